package apitest

import (
	"go/ast"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// apidiff does not see struct tags.
func TestJSONKeysAreKept(t *testing.T) {
	var keys []string
	for _, file := range sources() {
		ast.Inspect(file, func(n ast.Node) bool {
			spec, ok := n.(*ast.TypeSpec)
			if !ok || !spec.Name.IsExported() {
				return true
			}
			if s, ok := spec.Type.(*ast.StructType); ok {
				for _, field := range s.Fields.List {
					if field.Tag != nil {
						key, _, _ := strings.Cut(reflect.StructTag(strings.Trim(field.Tag.Value, "`")).Get("json"), ",")
						keys = append(keys, file.Name.Name+"."+spec.Name.Name+":"+key)
					}
				}
			}
			return false
		})
	}
	conformance.Promised(t, "../../../testdata/promised/json-keys.txt", slices.DeleteFunc(keys, func(key string) bool { return strings.HasSuffix(key, ":-") }))
}
