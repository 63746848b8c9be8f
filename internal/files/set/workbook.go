package set

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A workbook is one that is being read.
type workbook struct {
	reader *Reader
	file   textfile.File
	sheets []book.Sheet
	// pages has the sheets that were decoded, by name, and size their text in all.
	pages map[string]page
	size  int
}

// A page is a sheet as text, or why it cannot be.
type page struct {
	file  textfile.File
	notes fishref.Notes
	err   error
}

func (p page) isEmpty() bool { return p.err == nil && p.file.Text == "" }

// openWorkbook opens one once, however many of its sheets are read in a row.
func (r *Reader) openWorkbook(f textfile.File) (*workbook, error) {
	if w := r.lastWorkbook; w != nil && w.file.Name == f.Name {
		return w, nil
	}
	if err := book.CheckWorkbook(f); err != nil {
		return nil, err
	}
	if r.Workbooks == nil {
		return nil, f.Errorf(0, 0, "this is an Excel workbook; set Workbooks to workbook.Reader{}, "+
			"from the package stock/workbook, or save the sheet as CSV")
	}
	sheets, err := r.Workbooks(strings.NewReader(f.Binary), int64(len(f.Binary)))
	if err != nil {
		return nil, check.In(f.Name, err)
	}
	r.lastWorkbook = &workbook{reader: r, file: f, sheets: sheets, pages: map[string]page{}}
	return r.lastWorkbook, nil
}

// workbook reads one sheet, or all as a folder if they are the tables of one stock.
func (r *Reader) workbook(f textfile.File, want found.Request) (found.Content, error) {
	w, err := r.openWorkbook(f)
	if err != nil {
		return found.Content{}, err
	}
	if want.Sheet != "" {
		chosen, ok := w.named(want.Sheet)
		if !ok {
			return found.Content{}, f.Errorf(0, 0, "there is no sheet %q; the sheets are %s",
				want.Sheet, quoted(w.sheets))
		}
		c, err := w.read(chosen, want)
		c.Used.Sheet = true
		return c, err
	}
	if len(r.sheetFiles) > 0 {
		return w.readUnchosen(want)
	}
	// No sheet's name has a slash, so what follows one chooses within the sheet.
	name, within, _ := strings.Cut(want.Assessment, "/")
	if chosen, ok := w.named(name); ok {
		return w.readAssessment(chosen, within, want)
	}
	return w.readUnchosen(want)
}

// named finds a sheet by its name as spelt, or else in any case and without outer blanks.
func (w *workbook) named(name string) (book.Sheet, bool) {
	i := slices.IndexFunc(w.sheets, func(s book.Sheet) bool { return s.Name == name })
	if i < 0 {
		i = slices.IndexFunc(w.sheets, func(s book.Sheet) bool {
			return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(name))
		})
	}
	if i < 0 || name == "" {
		return book.Sheet{}, false
	}
	return w.sheets[i], true
}

// readAssessment reads the sheet that Assessment names. One that holds several stocks
// may be named for one of them.
func (w *workbook) readAssessment(s book.Sheet, within string, want found.Request) (found.Content, error) {
	want.Assessment = within
	c, err := w.read(s, want)
	several, isSeveral := errors.AsType[found.SeveralError](err)
	if isSeveral {
		isNamesake := func(name string) bool { return strings.EqualFold(name, s.Name) }
		if within == "" && slices.ContainsFunc(several.Names, isNamesake) {
			return w.readAssessment(s, s.Name, want)
		}
		several.Names = stats.Map(several.Names, func(name string) string { return s.Name + "/" + name })
		several.Err = check.Invalid("%v, with Sheet set to %q", several.Err, s.Name)
		return found.Content{}, several
	}
	c.Used.Assessment = c.Used.Assessment || within == ""
	return c, err
}

// readUnchosen reads a workbook of which no sheet was named. Hidden sheets do not count.
func (w *workbook) readUnchosen(want found.Request) (found.Content, error) {
	var shown, hidden []book.Sheet
	for _, s := range w.sheets {
		switch {
		case w.page(s).isEmpty():
		case s.Hidden:
			hidden = append(hidden, s)
		default:
			shown = append(shown, s)
		}
	}

	var c found.Content
	var err error
	switch {
	case len(shown) == 0 && len(hidden) == 0:
		err = w.file.Errorf(0, 0, "the workbook is empty")
	case len(shown) == 0:
		err = w.file.Errorf(0, 0, "only hidden sheets hold anything; set Sheet to one of %s", quoted(hidden))
	case len(w.reader.sheetFiles) > 0:
		c, err = w.readAsFolder(shown, want)
	case len(shown) == 1:
		c, err = w.read(shown[0], want)
	case want.Quantity == "" && w.isOneStock(shown):
		c, err = w.readAsFolder(shown, want)
	default:
		err = w.several(shown, want)
	}
	if len(hidden) > 0 {
		c.Note(fishref.NoteLeftOut, "these hidden sheets were not read: %s; set Sheet to read one", quoted(hidden))
	}
	return c, err
}

func (w *workbook) several(sheets []book.Sheet, want found.Request) error {
	if want.Assessment != "" {
		return w.file.Errorf(0, 0, "there is no sheet %q; set Sheet to one of %s", want.Assessment, quoted(sheets))
	}
	return found.SeveralError{
		Err:   w.file.Errorf(0, 0, "the workbook has %d sheets; set Sheet to one of %s", len(sheets), quoted(sheets)),
		Names: stats.Map(sheets, func(s book.Sheet) string { return s.Name }),
	}
}

func quoted(sheets []book.Sheet) string {
	return cmp.Or(format.List(stats.Map(sheets, func(s book.Sheet) string { return strconv.Quote(s.Name) })), "none")
}

// read reads one sheet on its own.
func (w *workbook) read(s book.Sheet, want found.Request) (found.Content, error) {
	p := w.page(s)
	if p.isEmpty() {
		return found.Content{}, check.Invalid("%s: the sheet is empty", w.placeOf(s))
	}
	if p.err != nil {
		return found.Content{}, p.err
	}
	// Where the sheet's name says nothing of what it holds, the workbook's may.
	isTelling := saysWhatItHolds(p.file.Name)
	if !isTelling && saysWhatItHolds(w.file.Name) {
		p.file.Name = w.file.Name
	}
	inside := w.readerOf(w.sheets, want)
	c, err := formatOf(p.file).read(inside, p.file, want)
	if err != nil {
		return found.Content{}, err
	}
	c.Notes = p.notes.Merge(c.Notes)
	if !isTelling && len(w.sheets) > 1 && !isDefaultName(s.Name) {
		c.Name = cmp.Or(c.Name, s.Name)
	}
	return c, nil
}

func saysWhatItHolds(name string) bool {
	return names.Table(name).Fit >= names.Qualified || names.IsSummary(name)
}

// isDefaultName reports whether a sheet is still called Sheet1, in some language.
func isDefaultName(name string) bool {
	defaults := strings.Fields("sheet feuil feuille tabelle hoja folha planilha foglio blad ark arkusz taul лист")
	return slices.Contains(defaults, strings.TrimRight(names.Squash(name), "0123456789"))
}

func (w *workbook) placeOf(s book.Sheet) string { return w.file.Name + ", " + names.Sheet(s.Name) }

// page decodes a sheet once.
func (w *workbook) page(s book.Sheet) page {
	p, isKnown := w.pages[s.Name]
	if isKnown {
		return p
	}
	if w.size > textfile.MaxBytes {
		return page{err: check.TooLarge("%s: the sheets hold more than %d MiB", w.file.Name, textfile.MaxBytes>>20)}
	}
	p.file, p.notes, p.err = w.decode(s)
	w.size += len(p.file.Text)
	w.pages[s.Name] = p
	return p
}

// freeFormKinds take the values of a row in their order, whatever their columns.
var freeFormKinds = []kind{lowestoftData, tuning, aberdeenSen, aberdeenSum, icaSummary}

func (w *workbook) decode(s book.Sheet) (textfile.File, fishref.Notes, error) {
	cells, notes, err := s.Cells()
	if err != nil {
		return textfile.File{}, nil, check.In(w.placeOf(s), err)
	}
	p, err := book.NewPage(w.placeOf(s), cells)
	if err != nil || p.IsEmpty() {
		return textfile.File{}, nil, err
	}
	name := path.Join(w.file.Name, names.Sheet(s.Name))
	f, err := p.Table(name, w.reader.Decimal)
	if err == nil && slices.Contains(freeFormKinds, formatOf(f).kind) {
		f, err = p.FreeForm(name, w.reader.Decimal)
	}
	return f, notes, err
}
