package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// Objects of JSON, and Python's dictionaries.

type field struct {
	name  string // in lower case
	at    syntax.Token
	value entry
}

func (r *reader) record() (fields []field) {
	open := r.Take()
	r.lenient, r.nesting = r.lenient+1, r.nesting+1
	r.Nested(func() {
		for r.Err == nil && r.Peek().Kind != syntax.Close {
			key := r.Take()
			name := strings.ToLower(strings.Trim(r.Of(key), `"'`))
			if key.Kind != syntax.String && key.Kind != syntax.Word || whole(name) >= 0 {
				r.Reject(key, "a key must be a name; give numbers by their degrees as a table headed degree,coefficient")
			}
			if colon := r.Take(); !colon.Is(syntax.Other, ":") {
				r.Reject(colon, "a colon is missing after this key")
			}
			if fields = append(fields, field{name, key, r.cell(syntax.Cell{Bracketed: true, Commas: true})}); r.Peek().Kind != syntax.Comma {
				break
			}
			r.Take()
		}
	})
	r.lenient, r.nesting = r.lenient-1, r.nesting-1
	r.Closing(open)
	return fields
}

func lookUp(fields []field, name string) (entry, bool) {
	if at := slices.IndexFunc(fields, func(f field) bool { return f.name == name }); at >= 0 {
		return fields[at].value, true
	}
	return entry{}, false
}

// harmless are the keys of numbers that say nothing about the list.
const harmless = "id version revision digits precision prec dps bits year date time timestamp seed index run case tol tolerance name label title comment description"

// setting returns a value as a word in lower case.
func (r *reader) setting(e entry) string { return strings.ToLower(strings.Trim(r.Of(e.at), `"'`)) }

// fromRecord lays out the one list of a record, or its lists if they are named as columns.
func (r *reader) fromRecord(e entry) (table, error) {
	if format, _ := lookUp(e.fields, "format"); strings.HasPrefix(r.setting(format), "mpwalsh/") {
		return r.fromCertificate(e)
	}
	m := &meaning{at: e.at}
	lists, err := r.sortFields(e.fields, m)
	switch {
	case err != nil:
		return table{}, err
	case len(lists) == 0 && !slices.ContainsFunc(e.fields, func(f field) bool { return !isColumnName(f.name) }):
		return r.fromRecords([]entry{e})
	case len(lists) == 0:
		return table{}, syntax.Errorf(e.at, "there are no numbers; an object must hold exactly one array")
	case len(lists) == 1:
		r.heed(lists[0].at, lists[0].name)
		t, err := r.fromEntries([]entry{lists[0].value}, false)
		if t.meaning == nil && r.role == coefficients {
			t.meaning = m
		}
		return t, err
	}
	t := table{rows: make([][]entry, len(lists[0].value.list.entries)), meaning: m}
	for _, column := range lists {
		if !isColumnName(column.name) || len(column.value.list.entries) != len(t.rows) {
			return t, syntax.Errorf(lists[1].at, "a second list begins here; an object must hold exactly one array, or columns such as re and im")
		}
		t.header = append(t.header, heading{column.name, column.at})
		for i, cell := range column.value.list.entries {
			t.rows[i] = append(t.rows[i], cell)
		}
	}
	return t, nil
}

// sortFields returns the lists, and takes the other fields into account.
func (r *reader) sortFields(fields []field, m *meaning) (lists []field, err error) {
	for _, f := range fields {
		value, number := r.setting(f.value), -1
		if f.value.node != nil {
			number = whole(value)
		}
		switch {
		case f.value.fields != nil:
			inner, err := r.sortFields(f.value.fields, m)
			if lists = append(lists, inner...); err != nil {
				return nil, err
			}
		case f.name == "domain" && r.role == coefficients:
			if m.domain = r.pair(f.value); r.Err != nil {
				return nil, r.Err
			}
		case f.value.list != nil:
			lists = append(lists, f)
		case r.role == coefficients && number >= 0 && (f.name == "degree" || f.name == "n" || f.name == "order"):
			r.page.sizes = append(r.page.sizes, size{at: f.value.at, rows: number, isDegree: true})
		case r.role == coefficients && slices.Contains([]string{"order", "ordering", "ascending", "descending", "basis", "reversed", "reverse"}, f.name):
			if err := m.take(f, value); err != nil {
				return nil, err
			}
		case f.value.node != nil && !slices.Contains(strings.Fields(harmless), f.name) && (len(lists) > 0 || !isColumnName(f.name) || hasList(fields)):
			return nil, syntax.Errorf(f.at, "the number under %.30s may belong to the list, or change what it means; remove it", r.Of(f.at))
		case value != "false":
			r.heed(f.at, f.name+" "+value)
			r.heed(f.value.at, value)
		}
	}
	return lists, nil
}

func hasList(fields []field) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return f.value.list != nil })
}

// take honours a field that gives the order or the basis.
func (m *meaning) take(f field, value string) error {
	words := spelt(value + " order")
	switch isTrue := value == "true"; {
	case f.name == "basis" && slices.Contains([]string{"monomial", "monomials", "power", "standard"}, value):
		m.basis = Monomial
	case f.name == "basis" && slices.Contains([]string{"chebyshev", "chebyshevt", "cheb"}, value):
		m.basis = Chebyshev
	case f.name == "basis":
		return syntax.Errorf(f.value.at, `this basis is not read; convert the polynomial to "monomial" or "chebyshev"`)
	case (f.name == "ascending" || f.name == "descending") && (isTrue || value == "false"):
		if m.order = Descending; isTrue == (f.name == "ascending") {
			m.order = Ascending
		}
	case saysAscending().MatchString(words) && !saysDescending().MatchString(words):
		m.order = Ascending
	case saysDescending().MatchString(words) && !saysAscending().MatchString(words):
		m.order = Descending
	default:
		return syntax.Errorf(f.at, `this order is not understood; write "order": "ascending" or "descending"`)
	}
	return nil
}

// fromRecords lays out records with the same keys as the rows of a table.
func (r *reader) fromRecords(records []entry) (t table, err error) {
	for _, f := range records[0].fields {
		t.header = append(t.header, heading{f.name, f.at})
		r.heed(f.at, f.name)
	}
	for _, record := range records {
		row := make([]entry, len(t.header))
		for k, column := range t.header {
			var present bool
			if row[k], present = lookUp(record.fields, column.name); !present || len(record.fields) != len(row) || len(row) > maxColumns {
				return t, syntax.Errorf(record.at, "the entries of this array are not all alike; give each the same keys")
			}
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}

// fromCertificate takes the midpoints of the centers.
func (r *reader) fromCertificate(e entry) (table, error) {
	components, _ := lookUp(e.fields, "components")
	if r.role != claims || components.list == nil {
		return table{}, syntax.Errorf(e.at, "this is a certificate; only --claim and check read one")
	}
	t := table{header: []heading{{"re", e.at}, {"im", e.at}}}
	for _, component := range components.list.entries {
		center, _ := lookUp(component.fields, "center")
		var row []entry
		for _, column := range t.header {
			part, _ := lookUp(center.fields, column.name)
			mid, present := lookUp(part.fields, "mid")
			if row = append(row, mid); !present {
				return t, syntax.Errorf(component.at, "this component of the certificate has no center")
			}
		}
		t.rows = append(t.rows, row)
	}
	r.notes = notes{} // its texts speak of the set
	return t, nil
}
