package verify

import (
	"bytes"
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
// It refuses unknown, repeated and miscapitalised fields, since another reader
// might take from them what Check never saw.
func Read(r io.Reader) (*Certificate, error) {
	var text bytes.Buffer
	err := scan(json.NewDecoder(io.TeeReader(&boundedReader{source: r}, &text)))
	var c Certificate
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(text.Bytes()))
		decoder.DisallowUnknownFields()
		if err = decoder.Decode(&c); err != nil { // a later format may have any fields
			var head struct{ Format string }
			if json.Unmarshal(text.Bytes(), &head) == nil && checkFormat(head.Format) != nil {
				return nil, checkFormat(head.Format)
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
	if format != Format && format != Format2 {
		return fmt.Errorf("%w: unknown format version %.40q; this version reads %q and %q", ErrFormat, format, Format, Format2)
	}
	return nil
}

// scan reads one object and the end of the input, and stops at the first fault.
func scan(decoder *json.Decoder) error {
	decoder.UseNumber()
	budget := 1 << 20 // values; the largest golden case has about 200,000
	if err := scanValue(decoder, 0, &budget); err != nil {
		return err
	}
	switch _, err := decoder.Token(); {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, ErrLimit):
		return err
	}
	return errors.New("something follows the certificate")
}

func scanValue(decoder *json.Decoder, depth int, budget *int) error {
	const maxDepth = 16
	token, err := decoder.Token()
	open, nested := token.(json.Delim)
	switch *budget--; {
	case err != nil:
		return err
	case depth == 0 && open != '{':
		return errors.New("it is not a JSON object")
	case depth > maxDepth || *budget < 0:
		return fmt.Errorf("%w: more values, or deeper nesting, than any certificate has", ErrLimit)
	case !nested:
		return nil
	}
	seen := map[string]bool{}
	for decoder.More() {
		if open == '{' {
			if token, err = decoder.Token(); err != nil {
				return err
			}
			key, _ := token.(string)
			if seen[key] || strings.Trim(key, "abcdefghijklmnopqrstuvwxyz0123456789_") != "" {
				return fmt.Errorf("the field %.40q is repeated or unknown", key)
			}
			seen[key] = true
		}
		if err := scanValue(decoder, depth+1, budget); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}
