package verify

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxFileBytes admits the largest polynomial with the most digits.
const maxFileBytes = 4 << 30

// Read decodes one certificate, and proves nothing about it; see [Check].
//
// It refuses unknown, repeated and miscapitalised fields, since another reader
// might take from them what Check never saw.
func Read(r io.Reader) (*Certificate, error) {
	var text bytes.Buffer
	limited := &io.LimitedReader{R: r, N: maxFileBytes}
	err := scan(json.NewDecoder(io.TeeReader(limited, &text)))
	if limited.N == 0 {
		return nil, fmt.Errorf("%w: a certificate may take at most 4 GiB", ErrLimit)
	}
	var c Certificate
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(text.Bytes()))
		decoder.DisallowUnknownFields()
		if err = decoder.Decode(&c); err != nil { // a later format may have any fields
			var head struct{ Format string }
			if json.Unmarshal(text.Bytes(), &head) == nil && head.Format != Format {
				return nil, checkFormat(head.Format)
			}
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file is empty or truncated")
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
	if format != Format {
		return fmt.Errorf("%w: unknown format version %.40q; this version reads %q", ErrFormat, format, Format)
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
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("something follows the certificate")
	}
	return nil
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
