package names

import (
	"path"
	"slices"
	"strings"
)

// Sheet returns what stands for a file's name where the file is a sheet of a workbook.
func Sheet(name string) string { return `sheet "` + strings.ReplaceAll(name, "/", " ") + `"` }

// IsSheet reports whether a path ends in a name that [Sheet] gave.
func IsSheet(name string) bool {
	base := path.Base(name)
	return strings.HasPrefix(base, `sheet "`) && strings.HasSuffix(base, `"`)
}

// sheetStem returns a sheet's own name. A dot is part of that, as in stock.n, unless
// the sheet is named after the file that was pasted into it.
func sheetStem(base string) string {
	name := strings.TrimSuffix(strings.TrimPrefix(base, `sheet "`), `"`)
	extension := path.Ext(name)
	if slices.Contains(strings.Fields(".csv .tsv .txt .dat .sen .sum"), strings.ToLower(extension)) {
		return strings.TrimSuffix(name, extension)
	}
	return name
}
