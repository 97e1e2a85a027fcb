package read

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"mpwalsh/mp/internal/syntax"
)

// Titles, names and comments are skipped, but first searched for words that change what the
// numbers mean. Such words are never obeyed on their own: they must agree with how the list
// is read, or it is refused.

// notes holds where such words stand. A zero token stands for none.
type notes struct {
	ascending, descending syntax.Token
	chebyshev, monomial   syntax.Token
	notPairs              syntax.Token // the two columns are not two ends, or not re and im
	refusal               error
	variables             int
}

func found(t syntax.Token) bool { return t.End > 0 }

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

const (
	low, high = `(low|lowest|smallest|least|constant|const|zeroth)`, `(high|highest|largest|greatest|leading)`
	near      = `( \w+){0,3} `
	grade     = `(degrees?|powers?|order|exponents?)`
	families  = `(legendre|hermite|hermitee|laguerre|bernstein|jacobi|gegenbauer|ultraspherical|lagrange|newton|fourier)`
	expansion = `(basis|series|expansion|coefficients?|coeffs?|coefs?|form)`
)

// The patterns see a text in lower case, as its words and numbers with one space about each.
var (
	saysAscending = pattern(` (ascending|asc|little endian|polyrev|vecrev|coefficientlist|increasing` + near + grade + `|` + grade + near + `increas\w*|` + low + near + `first|` +
		low + near + `to ` + high + `|` + high + near + `last|(from|with|at) (the )?(` + low + `|` + grade + ` 0)|[a-z] 0 [a-z] 1|[a-z] 0 first) `)
	saysDescending = pattern(` (descending|desc|decreasing` + near + grade + `|` + grade + near + `decreas\w*|` + high + near + `first|` + high + near + `to ` + low + `|` + low + near + `last) `)
	saysConstant   = pattern(`^ (const|constant( term)?|[a-z] 0|degree 0) $`)
	saysChebyshev  = pattern(` (cheb\w* ` + expansion + `|basis` + near + `cheb\w*|cheb(coeffs?|fun|poly|fit|val)|t 0 t 1|t 1 t 0|(of|in|[a-z] [kjn]) t [kj]) |^ cheb\w* $`)
	saysMonomial   = pattern(` ((monomial|power|standard) (basis|coefficients?)|basis (monomial|power)\w*) `)
	saysOtherBasis = pattern(` (` + families + ` ` + expansion + `|basis` + near + families + `|cheb\w*` + near + `second kind) |^ ` + families + ` $`)
	saysRoots      = pattern(`^ (the )?(roots|zeros|zeroes|nodes|samples)( of \w+( \w)?)? $| (leading|monic)` + near + `(omitted|implied|implicit|left out) `)
	saysScale      = pattern(` ((multipl|divid|scal)\w*|factor|times|units)( \w+){0,2} (10+|1 e \d+|1 0 e \d+) | in (thousands|millions|percent) `)
	saysTimesTen   = pattern(`(^|[\s(\[])[×x*]\s*(10\s*(\^|\*\*|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])|1e|1000)`)
	saysFormat     = pattern(`^ ([dsu][rc][iqbf]|dense|sparse|secular) $| matrixmarket `)
	saysNotEnds    = pattern(` (radius|radii|rad|half ?width|(start|left|center|centre|mid|midpoint)s?( and)? (length|width)s?) |^ gaps $`)
	saysPolar      = pattern(` (polar|theta|θ|angle|phase|modulus|magnitude|r phi|r φ|abs arg|imag\w*( part)?( and| then)? real( part)?|im re|y x) `)
	octaveField    = pattern(`^[#%] (name|type|rows|columns|ndims): *(.*?)\s*$`)
)

func spelt(text string) string {
	var out strings.Builder
	class := 0
	for _, c := range strings.ToLower(text[:min(len(text), 2000)]) {
		own := 0
		if unicode.IsLetter(c) {
			own = 1
		} else if unicode.IsDigit(c) {
			own = 2
		}
		if own != 0 && own != class {
			out.WriteByte(' ')
		}
		if class = own; own != 0 {
			out.WriteRune(c)
		}
	}
	return out.String() + " "
}

func (n *notes) refuse(at syntax.Token, format string, args ...any) {
	if n.refusal == nil {
		n.refusal = syntax.Errorf(at, format, args...)
	}
}

// heed searches a text that is skipped.
func (r *reader) heed(at syntax.Token, text string) {
	words, n := spelt(text), &r.notes
	note := func(place *syntax.Token, says func() *regexp.Regexp) {
		if !found(*place) && says().MatchString(words) {
			*place = at
		}
	}
	if saysScale().MatchString(words) || saysTimesTen().MatchString(text[:min(len(text), 2000)]) {
		n.refuse(at, "this says that the numbers are scaled; multiply them out, and remove it")
	}
	if saysFormat().MatchString(words) {
		n.refuse(at, "this begins a file of MPSolve or Matrix Market, whose first numbers are sizes; give the numbers alone")
	}
	switch r.role {
	case coefficients:
		note(&n.ascending, saysAscending)
		note(&n.descending, saysDescending)
		note(&n.chebyshev, saysChebyshev)
		note(&n.monomial, saysMonomial)
		if saysOtherBasis().MatchString(words) {
			n.refuse(at, "this names a basis that is not read; convert the polynomial to powers, or to the Chebyshev polynomials T_k")
		}
		if saysRoots().MatchString(words) {
			n.refuse(at, "this says that the numbers are not all the coefficients; give those, or write a product as in 2(z-1)(z+3)")
		}
	case intervals:
		note(&n.notPairs, saysNotEnds)
	case points, claims:
		note(&n.notPairs, saysPolar)
	}
}

// maxComments bounds the work on them. It is two for each coefficient.
const maxComments = 10_000

// heedComments also reads the fields of a file that Octave saved, and finds the comment that
// may be a header.
func (r *reader) heedComments() (last syntax.Token) {
	first, comments := r.Solid(0), 0
	for i, t := range r.Tokens {
		if t.Kind != syntax.Comment {
			continue
		}
		if comments++; comments > maxComments {
			r.notes.refuse(t, "%w", syntax.LimitError("a list may have at most 10,000 comments"))
			break
		}
		text := r.Of(t)
		isCommand := i > 0 && r.At(i-1).Kind == syntax.Prompt
		if isCommand {
			r.heedCommand(t, i > first)
		}
		if field := octaveField().FindStringSubmatch(text[:min(len(text), 200)]); field != nil && r.role != shapes {
			r.octaveField(t, field[1], field[2])
			text = field[2]
		}
		if r.heed(t, text); i < first && !isCommand {
			last = t
		} else if r.role == coefficients && r.InLine(first+1) >= i-3 && r.LineEnd(first) > i && saysConstant().MatchString(spelt(text)) {
			r.notes.ascending = t
		}
	}
	return last
}

func (r *reader) octaveField(at syntax.Token, key, value string) {
	r.page.complexPairs = r.page.complexPairs || key == "type" && strings.Contains(value, "complex")
	switch n, err := strconv.Atoi(value); {
	case key == "name":
		if r.notes.variables++; r.notes.variables > 1 {
			r.notes.refusal = errSecondVariable(at)
		}
	case key == "rows" && err == nil:
		r.page.sizes = append(r.page.sizes, size{at: at, rows: n, columns: unstated})
	case key == "columns" && err == nil:
		r.page.sizes = append(r.page.sizes, size{at: at, rows: unstated, columns: n})
	case key == "ndims" || key == "type" && r.notes.variables > 0 &&
		!slices.Contains([]string{"matrix", "scalar"}, strings.TrimPrefix(strings.TrimPrefix(value, "float "), "complex ")):
		r.notes.refuse(at, "Octave saved this as a range or another type that is no plain list; save full(x) with -ascii -double")
	}
}

func errSecondVariable(at syntax.Token) error {
	return syntax.Errorf(at, "a second variable begins here; keep one list, with intervals or points as its rows")
}
