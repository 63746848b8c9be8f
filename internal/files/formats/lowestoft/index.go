package lowestoft

import (
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/freeform"
	"github.com/fishref/fishref/internal/files/textfile"
)

// IsIndex reports whether a file is a list of other files.
func IsIndex(f textfile.File) bool {
	lines := freeform.AfterTitle(f, 3)
	sex, ok := freeform.LoneInteger(lines)
	return ok && sex == 1 && !textfile.IsNumber(lines[1].Fields(1).Cell(0))
}

// longestIndex is far more lines than the format has slots.
const longestIndex = 200

// Listed returns the names in an index, without its unused slots.
func Listed(index textfile.File) ([]string, error) {
	lines := freeform.AfterTitle(index, longestIndex+3)[1:]
	if len(lines) > longestIndex {
		return nil, check.TooLarge("%s: the index lists more than %d files", index.Name, longestIndex)
	}
	var listed []string
	for _, line := range lines {
		if name := textfile.Unquote(line.Text); strings.Trim(name, "*") != "" {
			listed = append(listed, name)
		}
	}
	return listed, nil
}
