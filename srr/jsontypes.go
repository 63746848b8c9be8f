package srr

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"

	"github.com/fishref/fishref/internal/base/check"
)

// These are the types that JSON can bring back. Their names are stored, so they never change.
var (
	storedCurves = storedTypes[Curve]{
		what: "curve",
		all: []storedType[Curve]{
			{name: "constant", zero: Constant{}},
			{name: "ricker", zero: Ricker{}},
			{name: "bevholt", zero: BevertonHolt{}},
			{name: "hockey", zero: HockeyStick{}},
			{name: "smooth_hockey", zero: SmoothHockeyStick{}},
			{name: "shepherd", zero: Shepherd{}},
			{name: "nsr", zero: NSR{}},
			{name: "tabulated", zero: Tabulated{}},
		},
	}
	storedErrors = storedTypes[Errors]{
		what: "distribution of errors",
		all: []storedType[Errors]{
			{name: "truncated_normal", zero: TruncatedNormal{}},
			{name: "laplace", zero: Laplace{}},
			{name: "resampled", zero: Resampled{}},
			{name: "spasmodic", zero: Spasmodic{}},
			{name: "empirical", zero: Empirical{}},
		},
	}
)

// storedTypes are the library's own implementations of an interface.
type storedTypes[T any] struct {
	what string
	all  []storedType[T]
}

type storedType[T any] struct {
	name string
	zero T
}

// nameOf returns the stored name of a value's type. For a user's type it is the name in Go.
func (s storedTypes[T]) nameOf(value T) string {
	of := reflect.TypeOf(value)
	if of == nil {
		return ""
	}
	for _, known := range s.all {
		plain := reflect.TypeOf(known.zero)
		if of == plain || of == reflect.PointerTo(plain) {
			return known.name
		}
	}
	return fmt.Sprintf("%T", value)
}

// read returns a value of the named type, or with no name, of the type that has its keys.
func (s storedTypes[T]) read(data json.RawMessage, name string) (none T, err error) {
	isAbsent := len(data) == 0 || string(data) == "null"
	if isAbsent && name == "" {
		return none, nil
	}
	if isAbsent {
		return none, check.Invalid("the stored %s has a type, %s, but no parameters", s.what, name)
	}
	for _, known := range s.all {
		if name == known.name || (name == "" && hasKeysOf(data, known.zero)) {
			return s.readAs(data, known)
		}
	}
	if name == "" {
		return none, check.Invalid("the stored %s has the keys of none of the library's, so it must be given again",
			s.what)
	}
	return none, check.Invalid("the stored %s is a %s, which is not one of the library's, so it must be given again",
		s.what, name)
}

func (s storedTypes[T]) readAs(data json.RawMessage, known storedType[T]) (none T, err error) {
	value := reflect.New(reflect.TypeOf(known.zero))
	if err := decodeStrictly(data, value.Interface()); err != nil {
		return none, check.Invalid("the stored %s of type %s cannot be read: %v", s.what, known.name, err)
	}

	// A parameter that was left out would be taken as zero.
	given := keysIn(data)
	for key := range keysOf(known.zero) {
		if !given[key] {
			return none, check.Invalid("the stored %s of type %s lacks a parameter, or has it as null",
				s.what, known.name)
		}
	}
	read, _ := reflect.TypeAssert[T](value.Elem()) // it has the type of known.zero
	return read, nil
}

func decodeStrictly(data json.RawMessage, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

// keysIn returns the keys of a JSON object, each with whether it has a value.
func keysIn(data json.RawMessage) map[string]bool {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(data, &fields) // what is no object has no keys
	keys := map[string]bool{}
	for key, value := range fields {
		keys[key] = string(value) != "null"
	}
	return keys
}

// keysOf returns the keys that a type always writes.
func keysOf(zero any) map[string]bool {
	data, _ := json.Marshal(zero) // the library's types always can be
	return keysIn(data)
}

// hasKeysOf reports whether an object has just the keys of a type.
func hasKeysOf(data json.RawMessage, zero any) bool {
	eitherWay := func(bool, bool) bool { return true }
	return maps.EqualFunc(keysIn(data), keysOf(zero), eitherWay)
}
