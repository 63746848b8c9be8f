package set

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/formats/flr"
	"github.com/fishref/fishref/internal/files/formats/rfile"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A NamedFile says which file of a set holds a quantity.
type NamedFile struct {
	Quantity names.Quantity
	Name     string
}

// A Reader gathers what one set of files holds. It may be asked again with another
// Request.Assessment, and then loads no file afresh.
type Reader struct {
	// FS is the set's folder, or nil for a lone stream. Prefix is its path, for messages.
	FS     fs.FS
	Prefix string

	Request found.Request
	// Files come before any that would be found for their quantities.
	Files   []NamedFile
	Decimal textfile.Decimal
	// Workbooks is nil if they are not to be read.
	Workbooks book.Decoder
	// Stored decodes the library's own JSON of a stock.
	Stored func(textfile.File) (assessed.Stock, error)

	// sheets stands in for FS within a workbook, and sheetFiles are Files that name sheets.
	sheets     *sheetFolder
	sheetFiles []NamedFile
	// settled has the files that were read, or that a note accounts for.
	settled map[string]bool
	sniffs  map[string]sniff
	// kept has the files that were read, as far as memory allows.
	kept      map[string]textfile.File
	keptBytes int
	// stockTables were split to find an assessment in.
	stockTables []sheet.Sheet
	// iterated has the tables of iterations by file, once all of those are being read.
	iterated map[string]*flr.Iterations
	// rObjects are those of the last R file that was read.
	rObjects     *rfile.File
	lastWorkbook *workbook
	// offers has what each file of a folder holds alone, where that has been asked.
	offers map[string]offer
	// packedTables count among the tables of a set while it is read with them.
	packedTables []string
	// isFolder says that the whole folder is being read, and not one file of it.
	isFolder bool
	// hasTypedNumbers says that a file was read whose decimal mark could have been either.
	hasTypedNumbers bool
}

// Stream reads one file that needs no others. It takes the input only the first time.
func (r *Reader) Stream(in io.Reader, name string) (found.Content, error) {
	f, isKept := r.kept[name]
	if !isKept {
		var err error
		f, err = r.decode(in, name)
		if err != nil {
			return found.Content{}, err
		}
		r.keep(name, f)
		r.takeFilesAsSheets(f)
	}
	return r.gather(func() (found.Content, error) { return r.interpret(f, r.Request) })
}

// File reads a file of the folder, and those that belong with it.
func (r *Reader) File(name string) (found.Content, error) {
	if len(r.Files) > 0 {
		f, _ := r.load(name) // any fault is met again in reading it
		r.takeFilesAsSheets(f)
	}
	return r.gather(func() (found.Content, error) { return r.read(name, r.Request) })
}

// Folder reads the whole folder, and notes whatever in it was not read.
func (r *Reader) Folder() (found.Content, error) {
	r.isFolder = true
	c, err := r.gather(r.folder)
	if err != nil {
		return found.Content{}, err
	}
	r.noteUnread(&c)
	return c, nil
}

// gather reads the files that the user named, and then the rest.
func (r *Reader) gather(rest func() (found.Content, error)) (found.Content, error) {
	r.settled = map[string]bool{}
	if r.sniffs == nil {
		r.sniffs = map[string]sniff{}
	}
	var c found.Content
	for _, named := range r.Files {
		name, ok := r.find(named.Name)
		if !ok {
			return found.Content{}, check.Invalid("%s, named as %s, is not in the folder of the set",
				named.Name, named.Quantity)
		}
		one, err := r.readAs(name, named.Quantity)
		if err != nil {
			return found.Content{}, err
		}
		if named.Quantity != names.SurveyIndex && !one.Has(named.Quantity) {
			return found.Content{}, check.Invalid("%s is named as %s, but holds no such table by year and age",
				named.Name, named.Quantity)
		}
		if err := c.Merge(one); err != nil {
			return found.Content{}, err
		}
	}

	others, err := rest()
	if err != nil {
		return found.Content{}, err
	}
	if err := c.Merge(others); err != nil {
		return found.Content{}, err
	}
	c.Format = cmp.Or(others.Format, c.Format)
	if r.Decimal != "" && !r.hasTypedNumbers {
		c.Note(fishref.NoteLeftOut, "Decimal is not used, as this format has only one way to write a number")
	}
	return c, nil
}

func (r *Reader) isNamed(q names.Quantity) bool {
	return slices.ContainsFunc(r.Files, func(f NamedFile) bool { return f.Quantity == q })
}

func (r *Reader) read(name string, want found.Request) (found.Content, error) {
	f, err := r.take(name)
	if err != nil {
		return found.Content{}, err
	}
	return r.interpret(f, want)
}

func (r *Reader) interpret(f textfile.File, want found.Request) (found.Content, error) {
	format := formatOf(f)
	c, err := format.read(r, f, want)
	if err == nil && format.kind != rFile && format.kind != jsonText {
		r.hasTypedNumbers = true
	}
	return c, err
}

// readAs reads one file of a set as a quantity, or as its content says if that is empty.
func (r *Reader) readAs(name string, q names.Quantity) (found.Content, error) {
	want := r.Request
	want.Quantity = q
	c, err := r.read(name, want)
	c.Used.Quantity = false // the user's own was not asked for
	return c, err
}

// add reads one file of a set into its content.
func (r *Reader) add(c *found.Content, name string, q names.Quantity) error {
	one, err := r.readAs(name, q)
	if err != nil {
		return err
	}
	return check.In(r.Prefix, c.Merge(one))
}

func (r *Reader) decode(in io.Reader, name string) (textfile.File, error) {
	f, err := textfile.Read(in, name)
	f.Decimal = r.Decimal
	return f, err
}

// take loads a file that is then accounted for.
func (r *Reader) take(name string) (textfile.File, error) {
	r.settled[name] = true
	f, err := r.load(name)
	if err == nil {
		r.keep(name, f)
	}
	return f, err
}

// keep holds on to the first file, and to others while they take no more than one may.
func (r *Reader) keep(name string, f textfile.File) {
	size := len(f.Text) + len(f.Binary)
	_, isKept := r.kept[name]
	if isKept || (len(r.kept) > 0 && r.keptBytes+size > textfile.MaxBytes) {
		return
	}
	if r.kept == nil {
		r.kept = map[string]textfile.File{}
	}
	r.kept[name] = f
	r.keptBytes += size
}

func (r *Reader) load(name string) (textfile.File, error) {
	if r.sheets != nil {
		return r.sheets.load(name)
	}
	if f, isKept := r.kept[name]; isKept {
		return f, nil
	}
	shown := path.Join(r.Prefix, name)
	info, err := fs.Stat(r.FS, name)
	switch {
	case err != nil:
		return textfile.File{}, fmt.Errorf("%s: %w", shown, err)
	case !info.Mode().IsRegular():
		return textfile.File{}, check.Invalid("%s: this is not an ordinary file", shown)
	case info.Size() > textfile.MaxBytes:
		return textfile.File{}, textfile.TooLarge(shown)
	}
	in, err := r.FS.Open(name)
	if err != nil {
		return textfile.File{}, fmt.Errorf("%s: %w", shown, err)
	}
	f, err := r.decode(in, shown)
	return f, errors.Join(err, in.Close())
}

// folderOf returns the folder of the set that a loaded file came from.
func (r *Reader) folderOf(f textfile.File) string {
	for _, dir := range savedPlaces {
		if path.Join(r.Prefix, dir) == path.Dir(f.Name) {
			return dir
		}
	}
	return "."
}

// entries returns the files and the folders in a folder of the set, less hidden ones.
func (r *Reader) entries(dir string) (files, folders []string) {
	if r.sheets != nil {
		return r.sheets.list(dir), nil
	}
	if r.FS == nil {
		return nil, nil
	}
	all, _ := fs.ReadDir(r.FS, dir) // an absent folder has no files
	for _, e := range all {
		switch name := path.Join(dir, e.Name()); {
		case strings.HasPrefix(e.Name(), ".") || strings.HasPrefix(e.Name(), "~$"):
		case e.IsDir():
			folders = append(folders, name)
		default:
			files = append(files, name)
		}
	}
	return files, folders
}

func (r *Reader) list(dir string) []string {
	files, _ := r.entries(dir)
	return files
}

// find looks for a listed name as it is, then in any letter case, then by its
// last part. No name can lead out of the folder.
func (r *Reader) find(listed string) (string, bool) {
	if r.sheets != nil {
		return r.sheets.find(listed)
	}
	name := path.Clean(strings.ReplaceAll(listed, `\`, "/"))
	for _, name := range []string{name, path.Base(name)} {
		if !fs.ValidPath(name) {
			continue
		}
		files := r.list(path.Dir(name))
		if slices.Contains(files, name) {
			return name, true
		}
		if i := slices.IndexFunc(files, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
			return files[i], true
		}
	}
	return "", false
}
