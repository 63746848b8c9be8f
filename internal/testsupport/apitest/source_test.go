package apitest

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"sync"

	"github.com/fishref/fishref/internal/testsupport/must"
)

var packages = []string{
	".", "perrecruit", "srr", "stock", "stock/sample", "stock/xsa", "refpoints", "refpoints/ices", "risk", "hcr", "dls", "dls/lifehistory", "dls/production", "report",
}

func sources() (files []*ast.File) {
	for _, dir := range packages {
		for _, name := range must.Get(filepath.Glob(filepath.Join("..", "..", "..", dir, "*.go"))) {
			if !strings.HasSuffix(name, "_test.go") {
				files = append(files, must.Get(parser.ParseFile(token.NewFileSet(), name, nil, 0)))
			}
		}
	}
	return files
}

// exported lists the API's functions and methods.
var exported = sync.OnceValue(func() (names []string) {
	for _, file := range sources() {
		for _, decl := range file.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			name := f.Name.Name
			if f.Recv != nil {
				receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*"), "[")
				name = receiver + "." + name
			}
			if f.Name.IsExported() && ast.IsExported(name) {
				names = append(names, file.Name.Name+"."+name)
			}
		}
	}
	return names
})
