package verify

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// boundedReader ends an endless file, string or run of blanks. Its limits admit the
// largest polynomial with the most digits.
type boundedReader struct {
	source               io.Reader
	total, token, blanks int64
}

func (b *boundedReader) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	for _, c := range p[:n] {
		if b.token++; c == '"' {
			b.token = 0
		}
		if b.blanks++; c > ' ' {
			b.blanks = 0
		}
	}
	if b.total += int64(n); b.total > 4<<30 || b.token > 180<<20 || b.blanks > 64<<10 {
		return 0, fmt.Errorf("%w: a certificate may take 4 GiB, a string in it 180 MiB, and a run of blanks 64 KiB", ErrLimit)
	}
	return n, err
}

// Read decodes one certificate, and proves nothing about it; see [Check].
//
// It refuses missing, null, unknown, repeated and miscapitalised fields, since another reader
// might take from them what Check never saw.
func Read(r io.Reader) (*Certificate, error) {
	var text bytes.Buffer
	s := scanner{Decoder: json.NewDecoder(io.TeeReader(&boundedReader{source: r}, &text))}
	err := s.scan()
	var c Certificate
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(text.Bytes()))
		decoder.DisallowUnknownFields()
		if err = cmp.Or(decoder.Decode(&c), s.lacking); err != nil { // a later format may have any fields
			var head struct{ Format *string }
			if json.Unmarshal(text.Bytes(), &head) == nil && head.Format != nil && checkFormat(*head.Format) != nil {
				return nil, checkFormat(*head.Format)
			}
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file is empty or truncated")
	} else if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
		err = fmt.Errorf("the file is truncated, or is not JSON: %w", err)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	if err := checkFormat(c.Format); err != nil {
		return nil, err
	}
	return &c, nil
}

func checkFormat(format string) error {
	if format != Format && format != Format2 && format != Format3 {
		return fmt.Errorf("%w: unknown format version %.40q; this version reads %q, %q and %q", ErrFormat, format, Format, Format2, Format3)
	}
	return nil
}

// scanner finds what decoding into a struct would let pass.
type scanner struct {
	*json.Decoder
	values  int
	lacking error // the first field that is missing, or stands for nothing
}

// scan reads one object and the end of the input, and stops at the first fault.
func (s *scanner) scan() error {
	s.UseNumber()
	if err := s.value("", 0); err != nil {
		return err
	}
	switch _, err := s.Token(); {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, ErrLimit):
		return err
	}
	return errors.New("something follows the certificate")
}

// value reads that of the field with the name, or an entry of it.
func (s *scanner) value(name string, depth int) error {
	const maxDepth, maxValues = 16, 1 << 20 // the largest golden case has about 200,000
	token, err := s.Token()
	open, nested := token.(json.Delim)
	switch s.values++; {
	case err != nil:
		return err
	case depth == 0 && open != '{':
		return errors.New("it is not a JSON object")
	case depth > maxDepth || s.values > maxValues:
		return fmt.Errorf("%w: more values, or deeper nesting, than any certificate has", ErrLimit)
	case token == nil && (name != "map" || depth != 2), token == json.Number("0") && (name == "zeros" || name == "components"):
		s.lacking = cmp.Or(s.lacking, fmt.Errorf("the field %.40q is null, or a count of 0", name))
	}
	if !nested {
		return nil
	}
	seen := map[string]bool{}
	for s.More() {
		key := name
		if open == '{' {
			if token, err = s.Token(); err != nil {
				return err
			}
			if key, _ = token.(string); seen[key] || strings.Trim(key, "abcdefghijklmnopqrstuvwxyz0123456789_") != "" {
				return fmt.Errorf("the field %.40q is repeated or unknown", key)
			}
			seen[key] = true
		}
		if err := s.value(key, depth+1); err != nil {
			return err
		}
	}
	if open == '{' {
		s.lacking = cmp.Or(s.lacking, missingField(name, seen))
	}
	_, err = s.Token()
	return err
}
