package input

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
)

// readJSON lays out an array of numbers, of arrays or of objects, or an object with
// one such array. Other text, such as [1, 2/3], is not JSON.
func readJSON(text string) (t table, isJSON bool, err error) {
	text = strings.TrimSpace(text)
	if !strings.Contains(text, `"`) && !strings.Contains(text, "null") || !strings.ContainsAny(text[:1], "[{") || !json.Valid([]byte(text)) {
		return t, false, nil // bare numbers read the same without JSON's rules
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var root any
	if err := decoder.Decode(&root); err != nil {
		return t, true, err
	}
	if object, isObject := root.(map[string]any); isObject {
		maps.DeleteFunc(object, func(_ string, value any) bool {
			_, isArray := value.([]any)
			return !isArray
		})
		if len(object) != 1 {
			return t, true, errors.New("a JSON object must hold exactly one array")
		}
		root = slices.Collect(maps.Values(object))[0]
	}
	entries, _ := root.([]any)
	if len(entries) == 0 {
		return t, true, errors.New("there are no numbers")
	}
	var keys []string
	switch first := entries[0].(type) {
	case map[string]any:
		keys = slices.Sorted(maps.Keys(first))
		for _, key := range keys {
			t.header = append(t.header, strings.ToLower(key))
		}
	case []any:
		t.grouped = len(entries) > 1
	default:
		t.bracketed, entries = true, []any{root}
	}
	for _, entry := range entries {
		values, isArray := entry.([]any)
		if object, isObject := entry.(map[string]any); isObject && len(object) == len(keys) {
			for _, key := range keys {
				values = append(values, object[key])
			}
		} else if !isArray || keys != nil {
			return t, true, errors.New("the entries of the JSON array are not all alike")
		}
		row, err := jsonCells(values)
		if err != nil {
			return t, true, err
		}
		t.rows = append(t.rows, row)
	}
	return t, true, nil
}

func jsonCells(values []any) ([]string, error) {
	cells := make([]string, len(values))
	for k, value := range values {
		switch value := value.(type) {
		case json.Number:
			cells[k] = value.String()
		case string:
			cells[k] = strings.TrimSpace(value)
		case nil:
		default:
			return nil, errors.New("a JSON entry is neither a number nor a string")
		}
		if cells[k] == "" {
			return nil, errEmptyCell
		}
	}
	return cells, nil
}
