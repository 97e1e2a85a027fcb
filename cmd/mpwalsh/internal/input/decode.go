// Package input decodes the files that people save, in several encodings.
package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mpwalsh/mp/poly"
)

var errTooLong = fmt.Errorf("%w: input may be at most 32 MiB", poly.ErrLimit)

// Value returns an argument, or for @FILE the text of that file, and for @- that of stdin.
func Value(argument string, stdin io.Reader) (string, error) {
	name, isFile := strings.CutPrefix(argument, "@")
	if !isFile || strings.HasPrefix(name, "(") { // @(z) begins a MATLAB function
		return Decode([]byte(argument))
	}
	source := stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return "", err
		}
		defer file.Close()
		source = file
	}
	raw, err := io.ReadAll(io.LimitReader(source, poly.MaxInputBytes+1))
	if err != nil {
		return "", err
	}
	return Decode(raw)
}

// Decode turns the bytes of a text file into UTF-8 with plain line ends. Bytes that
// are neither marked nor valid UTF-8 are Windows-1252.
func Decode(raw []byte) (string, error) {
	if len(raw) > poly.MaxInputBytes {
		return "", errTooLong
	}
	if bytes.HasPrefix(raw, []byte("PK\x03\x04")) || bytes.HasPrefix(raw, []byte("MATLAB 5.0")) || bytes.HasPrefix(raw, []byte("\x93NUMPY")) {
		return "", errors.New("this is a spreadsheet or another binary file; save the numbers as CSV or text")
	}
	codec := wideEncoding(raw)
	if codec == nil && bytes.IndexByte(raw, 0) < 0 && !utf8.Valid(raw) {
		codec = charmap.Windows1252
	}
	if codec != nil {
		var err error
		if raw, err = codec.NewDecoder().Bytes(raw); err != nil {
			return "", err
		}
	}
	raw = bytes.TrimRight(bytes.TrimLeft(raw, "\ufeff"), "\x1a")
	if bytes.IndexByte(raw, 0) >= 0 {
		return "", errors.New("this is not text: it holds a zero byte")
	}
	return unfence(strings.ReplaceAll(strings.ReplaceAll(string(raw), "\r\n", "\n"), "\r", "\n")), nil
}

// unfence drops the fences of a Markdown code block around the whole text.
func unfence(text string) string {
	if body, closed := strings.CutSuffix(strings.TrimSpace(text), "```"); closed && strings.HasPrefix(body, "```") {
		if _, inside, found := strings.Cut(body, "\n"); found {
			return inside
		}
	}
	return text
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, or UTF-16 by the zero
// half of a first ASCII character.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe") || len(head) > 1 && head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff") || len(head) > 1 && head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Stream decodes a Unicode file of any length as it is read, and drops its mark.
func Stream(source io.Reader) io.Reader {
	buffered := bufio.NewReader(source)
	head, _ := buffered.Peek(4) // an error comes again with the first read
	if codec := wideEncoding(head); codec != nil {
		buffered = bufio.NewReader(codec.NewDecoder().Reader(buffered))
	}
	if r, _, err := buffered.ReadRune(); err == nil && r != '\ufeff' {
		_ = buffered.UnreadRune() // cannot fail after a read
	}
	return buffered
}
