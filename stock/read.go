package stock

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/textfile"
)

// Open reads a file or a folder on disk. Files that belong with it, such as
// those that an index lists, are looked for in its folder and never outside.
func Open(name string, o ReadOptions) (_ Stock, err error) {
	info, err := os.Stat(name)
	if err != nil {
		return Stock{}, err
	}
	if !info.IsDir() && !info.Mode().IsRegular() {
		pipe, err := os.Open(name)
		if err != nil {
			return Stock{}, err
		}
		s, err := Read(pipe, name, o)
		return s, errors.Join(err, pipe.Close())
	}
	if name, err = filepath.EvalSymlinks(name); err != nil {
		return Stock{}, err
	}
	dir, base := name, "."
	if !info.IsDir() {
		dir, base = filepath.Dir(name), filepath.Base(name)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return Stock{}, err
	}
	defer func() { err = errors.Join(err, root.Close()) }()
	return (&reader{fsys: root.FS(), prefix: filepath.ToSlash(dir), options: o}).run(base)
}

// ReadFS is [Open] on a file system.
func ReadFS(fsys fs.FS, name string, o ReadOptions) (Stock, error) {
	if fsys == nil {
		return Stock{}, check.Invalid("the file system is nil")
	}
	info, err := fs.Stat(fsys, name)
	if err != nil {
		return Stock{}, err
	}
	dir, base := name, "."
	if !info.IsDir() {
		dir, base = path.Dir(name), path.Base(name)
	}
	if fsys, err = fs.Sub(fsys, dir); err != nil {
		return Stock{}, err
	}
	return (&reader{fsys: fsys, prefix: dir, options: o}).run(base)
}

// Read reads one file that needs no others. The name appears in messages, and
// says what a file with one table holds.
func Read(in io.Reader, name string, o ReadOptions) (Stock, error) {
	r := &reader{options: o}
	if err := r.options.validate(); err != nil {
		return Stock{}, err
	}
	f, err := r.decode(in, name)
	if err == nil {
		err = r.file(f)
	}
	return r.finish(name, err)
}

// A reader gathers one stock from one or more files.
type reader struct {
	Stock
	// fsys is the set's folder, or nil. prefix is its path, for messages.
	fsys    fs.FS
	prefix  string
	options ReadOptions
	// landedFraction waits for the catch numbers.
	landedFraction Table
	// sawPlus says that a header marked a plus group.
	sawPlus bool
}

func (r *reader) run(name string) (Stock, error) {
	if err := r.options.validate(); err != nil {
		return Stock{}, err
	}
	if name == "." {
		return r.finish(r.prefix, r.folder())
	}
	f, err := r.load(name)
	if err == nil {
		err = r.file(f)
	}
	return r.finish(path.Join(r.prefix, name), err)
}

func (r *reader) finish(name string, err error) (Stock, error) {
	if err == nil {
		err = r.namedFiles()
	}
	if err != nil {
		return Stock{}, err
	}
	if r.Name == "" {
		r.Name = stem(name)
	}
	if err := r.reconcile(); err != nil {
		return Stock{}, fmt.Errorf("%s: %w", name, err)
	}
	return r.Stock, nil
}

func (r *reader) note(code fishref.NoteCode, format string, args ...any) {
	r.Notes = r.Notes.With(code, format, args...)
}

func (r *reader) decode(in io.Reader, name string) (textfile.File, error) {
	f, err := textfile.Read(in, name)
	f.Decimal = textfile.Decimal(r.options.Decimal)
	return f, err
}

func (r *reader) load(name string) (textfile.File, error) {
	shown := path.Join(r.prefix, name)
	info, err := fs.Stat(r.fsys, name)
	switch {
	case err != nil:
		return textfile.File{}, fmt.Errorf("%s: %w", shown, err)
	case !info.Mode().IsRegular():
		return textfile.File{}, check.Invalid("%s: this is not an ordinary file", shown)
	case info.Size() > textfile.MaxBytes:
		return textfile.File{}, textfile.TooLarge(shown)
	}
	in, err := r.fsys.Open(name)
	if err != nil {
		return textfile.File{}, fmt.Errorf("%s: %w", shown, err)
	}
	f, err := r.decode(in, shown)
	return f, errors.Join(err, in.Close())
}

// stem returns a file's name without its folder and extension.
func stem(name string) string {
	base := path.Base(filepath.ToSlash(name))
	return strings.TrimSuffix(base, path.Ext(base))
}

func (r *reader) file(f textfile.File) error {
	switch kindOf(f) {
	case lowestoftData:
		r.Format = FormatLowestoft
		return r.loneLowestoft(f)
	case lowestoftIndex:
		return r.index(f)
	case tuning:
		r.Format = FormatLowestoft
		return r.tuning(f)
	case aberdeenSen, aberdeenSum:
		return r.aberdeen(f)
	case icaSummary:
		return r.ica(f)
	case aspicInput:
		return f.Errorf(1, 0, "this is an ASPIC input file; read it with production.ReadASPIC")
	default:
		return r.delimited(f, r.options.Quantity)
	}
}

// put stores a table that a file held.
func (r *reader) put(name Quantity, t Table, f textfile.File) error {
	slot, _ := quantityNamed(string(name))
	switch slot {
	case SurveyIndex:
		r.Surveys = append(r.Surveys, Survey{Name: stem(f.Name), Index: t})
		return nil
	case LandedFraction:
		r.landedFraction = t
		return nil
	}
	for _, q := range quantities {
		if q.slot == slot && slot != "" {
			*q.table(&r.Stock) = t
			return check.In(f.Name, t.validate(q.label, q.most))
		}
	}
	return f.Errorf(0, 0, "the file holds one table by year and age, but does not say of what; set Quantity to an FLR slot such as %q", CatchNumbers)
}

func (r *reader) namedFiles() error {
	for _, named := range r.options.Files {
		name, found := r.find(named.Name)
		if !found {
			return check.Invalid("%s, named as %s, is not in the folder of the set", named.Name, named.Quantity)
		}
		f, err := r.load(name)
		if err == nil {
			format := r.Format
			err = r.single(f, named.Quantity)
			r.Format = format
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// single reads a file whose quantity is known, in any format.
func (r *reader) single(f textfile.File, q Quantity) error {
	if kindOf(f) == tuning {
		return r.tuning(f)
	}
	if kindOf(f) != lowestoftData {
		return r.delimited(f, q)
	}
	t, _, err := r.lowestoft(f)
	if err != nil {
		return err
	}
	return r.put(q, t, f)
}
