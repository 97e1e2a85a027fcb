package syntax

import (
	"errors"
	"slices"
)

// Read applies a reader to a text that may be a transcript of commands and their result.
//
// A command is what follows a prompt. If the text holds nothing else, the commands that
// have numbers are read. Otherwise they are skipped, but one that can be read must agree
// with the result.
func Read[T any](text string, dialect Dialect, read func(Source) (T, error), agree func(T, T) bool) (result T, err error) {
	s, err := Tokenize(text, dialect)
	if err != nil {
		return result, err
	}
	commands, hasResult, err := s.commands()
	if err != nil {
		return result, err
	}
	var echoes []Source
	for _, span := range commands {
		tokens := s.Tokens[span[0]:span[1]]
		hasNumber := slices.ContainsFunc(tokens, func(t Token) bool { return t.Kind == Number })
		if hasNumber && hasResult {
			echoes = append(echoes, Source{text, append(slices.Clone(tokens), Token{End, 0, s.At(span[1]).Start, s.At(span[1]).Start})})
		}
		if len(tokens) > 0 && (hasResult || !hasNumber) {
			for i := range tokens {
				tokens[i] = Token{Space, 0, tokens[len(tokens)-1].End, tokens[len(tokens)-1].End}
			}
			tokens[0].Kind, tokens[0].Start = Comment, s.At(span[0]-1).End
		}
	}
	if result, err = read(s); err != nil {
		return result, err
	}
	for _, echo := range echoes {
		start := int(echo.At(echo.Solid(0)).Start)
		if typed, err := read(echo); err == nil && !agree(typed, result) {
			return result, &Error{start, errors.New("this command holds other numbers than the result; keep the one that is meant")}
		}
	}
	return result, nil
}

// commands returns the spans of tokens after each prompt, up to the end of a line outside
// brackets, and whether anything else stands in the text.
func (s Source) commands() (spans [][2]int, hasResult bool, err error) {
	labelled := false
	for i := 0; i < len(s.Tokens)-1; i++ {
		switch t := s.Tokens[i]; {
		case t.Kind == Label && labelled:
			return nil, false, &Error{int(t.Start), errors.New("a second result begins here; keep the one that is meant")}
		case t.Kind == Label:
			labelled = true
		case t.Kind == Prompt:
			start := i + 1
			for depth := 0; s.At(i+1).Kind != End && (depth > 0 || s.At(i+1).Kind != Newline || s.continues(i)); i++ {
				if kind := s.At(i + 1).Kind; kind == Open {
					depth++
				} else if kind == Close {
					depth--
				}
			}
			spans = append(spans, [2]int{start, i + 1})
		default:
			hasResult = hasResult || !t.IsBlank()
		}
	}
	return spans, hasResult, nil
}

// continues reports whether the line that ends with token i goes on.
func (s Source) continues(i int) bool {
	for s.At(i).Kind == Space {
		i--
	}
	return s.At(i).Kind == Ellipsis || s.At(i).Is(Operator, "+-*/^")
}
