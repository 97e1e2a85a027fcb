package input_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mpwalsh/cmd/mpwalsh/internal/input"
	"mpwalsh/mp/poly"
)

func TestEncodings(t *testing.T) {
	const text = "2·z² – 1\n"
	for name, codec := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "marked UTF-8": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		raw, err := codec.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		require.NoError(t, err)
		got, err := input.Value("@-", strings.NewReader(raw))
		require.NoError(t, err, name)
		assert.Equal(t, text, got, name)
		if name != "Windows-1252" {
			streamed, err := io.ReadAll(input.Stream(strings.NewReader(raw)))
			require.NoError(t, err)
			assert.Equal(t, strings.TrimSpace(text), strings.TrimSpace(string(streamed)), name)
		}
	}
	got, err := input.Value("```csv\n1,2\n```\n", nil)
	require.NoError(t, err)
	assert.Equal(t, "1,2\n", got)
	_, err = input.Value("@-", strings.NewReader("PK\x03\x04"))
	require.ErrorContains(t, err, "spreadsheet")
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessInputHitsTheLimit(t *testing.T) {
	_, err := input.Value("@-", endless{})
	require.ErrorIs(t, err, poly.ErrLimit)
}
