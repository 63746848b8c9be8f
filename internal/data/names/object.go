package names

import (
	"path"
	"strings"
)

const objectPrefix = `object "`

// Object returns what stands for a file's name where the file is a table in an R file.
func Object(name string) string {
	return objectPrefix + strings.NewReplacer("/", " ", `\`, " ").Replace(name) + `"`
}

// objectStem returns the name in a path that ends in what [Object] gave.
func objectStem(name string) (string, bool) {
	rest, isObject := strings.CutPrefix(path.Base(name), objectPrefix)
	stem, isClosed := strings.CutSuffix(rest, `"`)
	return stem, isObject && isClosed
}
