package set

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A sheetFolder is some sheets of a workbook, which stand in for the files of a folder.
type sheetFolder struct {
	workbook *workbook
	sheets   []book.Sheet
}

func (d *sheetFolder) list(dir string) []string {
	if dir != "." {
		return nil
	}
	return stats.Map(d.sheets, func(s book.Sheet) string { return names.Sheet(s.Name) })
}

// find looks for a sheet with a file's name, and then for one with no extension.
func (d *sheetFolder) find(listed string) (string, bool) {
	base := path.Base(strings.ReplaceAll(listed, `\`, "/"))
	for _, name := range []string{base, names.Stem(base)} {
		if s, ok := d.workbook.named(name); ok {
			return names.Sheet(s.Name), true
		}
	}
	return "", false
}

func (d *sheetFolder) load(name string) (textfile.File, error) {
	w := d.workbook
	i := slices.IndexFunc(w.sheets, func(s book.Sheet) bool { return names.Sheet(s.Name) == name })
	if i < 0 {
		return textfile.File{}, w.file.Errorf(0, 0, "there is no %s", name)
	}
	p := w.page(w.sheets[i])
	if p.isEmpty() {
		return textfile.File{}, check.Invalid("%s: the sheet is empty", w.placeOf(w.sheets[i]))
	}
	return p.file, p.err
}

// takeFilesAsSheets takes the files that the user named as sheets, if what is opened is
// a workbook and none of them lies beside it.
func (r *Reader) takeFilesAsSheets(opened textfile.File) {
	exists := func(f NamedFile) bool {
		_, ok := r.find(f.Name)
		return ok
	}
	if book.IsArchive(opened) && r.Request.Sheet == "" && !slices.ContainsFunc(r.Files, exists) {
		r.sheetFiles = r.Files
		r.Files = nil
	}
}

// readerOf returns a reader whose folder is some of the sheets.
func (w *workbook) readerOf(sheets []book.Sheet, want found.Request) *Reader {
	return &Reader{
		Prefix:  w.file.Name,
		Request: want,
		Decimal: w.reader.Decimal,
		sheets:  &sheetFolder{workbook: w, sheets: sheets},
		settled: map[string]bool{},
		sniffs:  map[string]sniff{},
	}
}

// isOneStock reports whether some sheets are a set: two or more different parts of a
// stock, by their names or their formats, of which no fewer can be read than cannot.
func (w *workbook) isOneStock(sheets []book.Sheet) bool {
	type part struct {
		sniff
		quantity names.Quantity
	}
	inside := w.readerOf(sheets, w.reader.Request)
	if len(inside.frasyrSets()) > 0 {
		return true
	}
	parts := map[part]bool{}
	var sound, faulty int
	for _, name := range inside.list(".") {
		p := part{sniff: inside.sniff(name)}
		if m := names.Table(name); m.Fit >= names.Qualified {
			p.quantity = m.Means
		}
		switch {
		case slices.Contains([]kind{lowestoftData, aberdeenSen, aberdeenSum}, p.kind):
			sound++
		case p.quantity == names.SurveyIndex: // any workbook may have a sheet called Index
			continue
		case p.quantity != "" && inside.holds(name, p.quantity):
			sound++
		case p.quantity != "":
			faulty++
		case !names.IsSummary(name):
			continue
		}
		parts[p] = true
	}
	return sound >= max(1, faulty) && len(parts) > 1
}

// holds reports whether a file can be read as a table at age.
func (r *Reader) holds(name string, q names.Quantity) bool {
	c, err := r.readAs(name, q)
	return err == nil && c.Has(q)
}

func (w *workbook) readAsFolder(sheets []book.Sheet, want found.Request) (found.Content, error) {
	inside := w.readerOf(sheets, want)
	inside.Files = w.reader.sheetFiles
	c, err := inside.Folder()
	if _, isSeveral := errors.AsType[found.SeveralError](err); isSeveral {
		return found.Content{}, err
	}
	if err != nil {
		return found.Content{}, fmt.Errorf("%w; to read one sheet alone, set Sheet to one of %s", err, quoted(sheets))
	}
	for _, s := range w.sheets {
		if inside.settled[names.Sheet(s.Name)] {
			c.Notes = c.Notes.Merge(w.page(s).notes)
		}
	}
	return c, nil
}
