package apitest

import (
	"go/ast"
	"reflect"
	"strings"
	"testing"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// apidiff does not see struct tags.
func TestJSONKeysAreKept(t *testing.T) {
	var keys []string
	for _, file := range sources(t) {
		for node := range ast.Preorder(file) {
			spec, isType := node.(*ast.TypeSpec)
			if !isType || !spec.Name.IsExported() {
				continue
			}
			for _, key := range jsonKeys(spec) {
				keys = append(keys, file.Name.Name+"."+spec.Name.Name+":"+key)
			}
		}
	}
	conformance.Promised(t, root+"/testdata/promised/json-keys.txt", keys)
}

// jsonKeys returns the keys that a struct's tags give it.
func jsonKeys(spec *ast.TypeSpec) []string {
	s, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return nil
	}
	var keys []string
	for _, field := range s.Fields.List {
		if field.Tag == nil {
			continue
		}
		tag := reflect.StructTag(strings.Trim(field.Tag.Value, "`"))
		key, _, _ := strings.Cut(tag.Get("json"), ",")
		if key != "-" {
			keys = append(keys, key)
		}
	}
	return keys
}
