// Package jsonfile decodes JSON strictly. Where encoding/json passes over an unknown key,
// a repeated one or a null, this refuses it and says where it is.
package jsonfile

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// These keep the decoding of a file under 2 GiB of memory.
const (
	MaxValues  = 10_000_000
	MaxObjects = 100_000
)

// Decode returns the struct that a file holds. Errors say what it should be, as in "a stock".
func Decode[T any](f textfile.File, what string) (T, error) {
	var decoded T
	w := walker{file: f, what: what, in: json.NewDecoder(strings.NewReader(f.Text))}
	w.in.UseNumber()
	if err := w.value(place{of: reflect.TypeFor[T]()}); err != nil {
		return decoded, err
	}
	if _, err := w.in.Token(); !errors.Is(err, io.EOF) {
		return decoded, w.errorf("the JSON goes on after %s", what)
	}
	if err := json.Unmarshal([]byte(f.Text), &decoded); err != nil {
		return decoded, f.Errorf(0, 0, "%v", err)
	}
	return decoded, nil
}

// A walker holds JSON against a type before any of it is stored. It goes no deeper than the type.
type walker struct {
	file            textfile.File
	what            string
	in              *json.Decoder
	values, objects int
}

// A place is where a value stands.
type place struct {
	of reflect.Type
	// path is the keys that lead to it.
	path string
	// allowsGaps says that it lies within a type that decodes itself, and takes null for a number.
	allowsGaps bool
}

func (w *walker) errorf(format string, args ...any) error {
	before := w.file.Text[:w.in.InputOffset()]
	line := strings.Count(before, "\n") + 1
	column := len(before) - strings.LastIndexByte(before, '\n') - 1
	return w.file.Errorf(line, column, format, args...)
}

func (w *walker) token() (json.Token, error) {
	token, err := w.in.Token()
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, w.errorf("the JSON is cut short")
	case err != nil:
		return nil, w.errorf("the JSON is damaged: %v", err)
	}
	return token, nil
}

func (w *walker) value(at place) error {
	w.values++
	if w.values > MaxValues || w.objects > MaxObjects {
		return check.TooLarge("%s: the JSON has more than %d values, or %d objects", w.file.Name, MaxValues, MaxObjects)
	}
	token, err := w.token()
	if err != nil {
		return err
	}
	switch {
	case at.of == reflect.TypeFor[fishref.Value]():
		at.of = reflect.TypeFor[float64]()
		at.allowsGaps = true
	case at.of.Kind() == reflect.Pointer && token != nil:
		at.of = at.of.Elem()
	}

	switch kind := at.of.Kind(); {
	case kind == reflect.Struct && token == json.Delim('{'):
		return w.object(at)
	case kind == reflect.Slice && token == json.Delim('['):
		return w.list(at)
	case at.path == "":
		return w.errorf("this is JSON, but not that of %s, which is one object", w.what)
	case !at.takes(token):
		return w.errorf("this is JSON, but not that of %s, in which %q needs %s", w.what, at.path, needed[kind])
	}
	return nil
}

var needed = map[reflect.Kind]string{
	reflect.Struct:  "an object",
	reflect.Slice:   "a list",
	reflect.String:  "text",
	reflect.Bool:    "true or false",
	reflect.Int:     "a whole number",
	reflect.Float64: "a finite number",
}

// takes reports whether a token that opens nothing may stand at a place.
func (at place) takes(token json.Token) bool {
	kind := at.of.Kind()
	switch x := token.(type) {
	case nil:
		mayBeAbsent := kind == reflect.Struct || kind == reflect.Slice || kind == reflect.Pointer
		return mayBeAbsent || (kind == reflect.Float64 && at.allowsGaps)
	case string:
		return kind == reflect.String
	case bool:
		return kind == reflect.Bool
	case json.Number:
		if kind == reflect.Int {
			_, err := strconv.Atoi(string(x))
			return err == nil
		}
		_, err := x.Float64()
		return kind == reflect.Float64 && err == nil
	}
	return false
}

func (w *walker) list(at place) error {
	at.of = at.of.Elem()
	for w.in.More() {
		if err := w.value(at); err != nil {
			return err
		}
	}
	_, err := w.token()
	return err
}

func (w *walker) object(at place) error {
	w.objects++
	decodesItself := reflect.PointerTo(at.of).Implements(reflect.TypeFor[json.Unmarshaler]())
	var seen []string
	for w.in.More() {
		token, err := w.token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		field := place{of: fieldType(at.of, key), path: key, allowsGaps: at.allowsGaps || decodesItself}
		if at.path != "" {
			field.path = at.path + "." + key
		}
		if field.of == nil {
			return w.errorf("this is JSON, but not that of %s, which has no key %.60q", w.what, field.path)
		}
		if slices.Contains(seen, key) {
			return w.errorf("the key %q is given twice", field.path)
		}
		seen = append(seen, key)
		if err := w.value(field); err != nil {
			return err
		}
	}
	_, err := w.token()
	return err
}

// fieldType returns that of the field with a key, or nil.
func fieldType(of reflect.Type, key string) reflect.Type {
	for field := range of.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == key && name != "" && name != "-" {
			return field.Type
		}
	}
	return nil
}
