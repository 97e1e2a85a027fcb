// Package golden offers proved test data for programs that compute Walsh's map, and
// the named examples of the paper.
package golden

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"mpwalsh/verify"
)

//go:generate go run ../cmd/mpwalsh golden -o data

//go:embed data/*.json
var data embed.FS

// Names returns the names of the stored cases, in the order of their files.
func Names() []string {
	entries, _ := data.ReadDir("data") // the directory is compiled in
	names := make([]string, len(entries))
	for k, entry := range entries {
		names[k] = strings.TrimSuffix(entry.Name(), ".json")
	}
	return names
}

// Load returns a stored case, which has 50 digits. Its Golden field is set.
func Load(name string) (*verify.Certificate, error) {
	text, err := data.ReadFile(path.Join("data", name+".json"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no golden case %q", name)
	} else if err != nil {
		return nil, err
	}
	return verify.Read(bytes.NewReader(text))
}

// Cases returns all stored cases, in the order of [Names].
func Cases() ([]*verify.Certificate, error) {
	var cases []*verify.Certificate
	for _, name := range Names() {
		c, err := Load(name)
		if err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}
