package book

import (
	"archive/zip"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// MaxParts is far more files than a workbook is made of.
const MaxParts = 50_000

// IsArchive reports whether a file is a zip archive, as a workbook is.
func IsArchive(f textfile.File) bool { return strings.HasPrefix(f.Binary, "PK\x03\x04") }

// otherArchives are known by a file that each holds.
var otherArchives = []struct{ part, what string }{
	{part: "xl/workbook.bin", what: "an Excel workbook in the binary .xlsb format; save it as .xlsx or CSV"},
	{part: "word/document.xml", what: "a Word document; copy its table into a CSV file"},
	{part: "ppt/presentation.xml", what: "a PowerPoint presentation; copy its table into a CSV file"},
	{part: "content.xml", what: "an OpenDocument file, such as .ods; save it as .xlsx or CSV"},
	{part: "index/document.iwa", what: "an Apple Numbers or Pages file; export it as .xlsx or CSV"},
}

// CheckWorkbook refuses, by name, a zip archive that is no .xlsx workbook.
func CheckWorkbook(f textfile.File) error {
	const entrySignature = "PK\x01\x02"
	if strings.Count(f.Binary, entrySignature) > MaxParts {
		return check.TooLarge("%s: the zip archive holds more than %d files", f.Name, MaxParts)
	}
	archive, err := zip.NewReader(strings.NewReader(f.Binary), int64(len(f.Binary)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return f.Errorf(0, 0, "this workbook or zip archive is cut short or damaged; "+
			"save it again, or save the sheet as CSV")
	}
	var parts []string
	for _, file := range archive.File {
		parts = append(parts, PartName(file.Name))
	}
	for _, other := range otherArchives {
		if slices.Contains(parts, other.part) {
			return f.Errorf(0, 0, "this is %s", other.what)
		}
	}
	if !slices.Contains(parts, "_rels/.rels") {
		return f.Errorf(0, 0, "this is a zip archive, and no workbook; unpack it")
	}
	return nil
}

// PartName returns the one spelling of a file's name within a workbook.
func PartName(name string) string {
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))[1:]
}
