package apitest

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// root is the top of the module, from this package.
const root = "../../.."

// packages lists the folders of the API.
var packages = []string{
	".",
	"perrecruit",
	"srr",
	"stock", "stock/sample", "stock/workbook", "stock/xsa",
	"refpoints", "refpoints/ices",
	"risk",
	"hcr", "hcr/mixed",
	"dls", "dls/index", "dls/length", "dls/lifehistory", "dls/production",
	"report",
	"stock/reported", "stock/diagnostic",
}

// sources returns the API's files, without their tests.
func sources(t *testing.T) []*ast.File {
	t.Helper()
	files, err := parseSources()
	require.NoError(t, err)
	return files
}

var parseSources = sync.OnceValues(func() ([]*ast.File, error) {
	var files []*ast.File
	for _, dir := range packages {
		names, err := filepath.Glob(filepath.Join(root, dir, "*.go"))
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if strings.HasSuffix(name, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
		}
	}
	return files, nil
})

// exported lists the API's functions and methods, as in "srr.Data.Len".
func exported(t *testing.T) []string {
	t.Helper()
	var names []string
	for _, file := range sources(t) {
		for _, decl := range file.Decls {
			f, isFunc := decl.(*ast.FuncDecl)
			if !isFunc || !f.Name.IsExported() {
				continue
			}
			name := f.Name.Name
			if f.Recv != nil {
				name = bareType(types.ExprString(f.Recv.List[0].Type)) + "." + name
			}
			if ast.IsExported(name) {
				names = append(names, file.Name.Name+"."+name)
			}
		}
	}
	return names
}

// bareType takes the star and any type arguments off the name of a type.
func bareType(name string) string {
	bare, _, _ := strings.Cut(strings.TrimPrefix(name, "*"), "[")
	return bare
}

// stringConstants lists the string constants of each type, as in "risk.Weighting".
func stringConstants(t *testing.T) map[string][]string {
	t.Helper()
	constants := map[string][]string{}
	for _, file := range sources(t) {
		for node := range ast.Preorder(file) {
			spec, isValue := node.(*ast.ValueSpec)
			if !isValue || spec.Type == nil || len(spec.Values) != 1 {
				continue
			}
			literal, isLiteral := spec.Values[0].(*ast.BasicLit)
			if !isLiteral || literal.Kind != token.STRING {
				continue
			}
			text, err := strconv.Unquote(literal.Value)
			require.NoError(t, err)
			name := file.Name.Name + "." + types.ExprString(spec.Type)
			constants[name] = append(constants[name], text)
		}
	}
	return constants
}
