package stock

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/reconcile"
	"github.com/fishref/fishref/internal/files/set"
)

// Open reads a file or a folder on disk. Files that belong with it, such as
// those that an index lists, are looked for in its folder and never outside.
//
// If it holds several assessments and the options choose none, the error is a
// [*SeveralError].
func Open(name string, o ReadOptions) (Stock, error) { return onDisk(name, o, origin.one) }

// ReadFS is [Open] on a file system.
func ReadFS(fsys fs.FS, name string, o ReadOptions) (Stock, error) {
	from, err := inFS(fsys, name, o)
	if err != nil {
		return Stock{}, err
	}
	return from.one()
}

// Read reads one file that needs no others. The name appears in messages, and
// says what a file with one table holds.
func Read(in io.Reader, name string, o ReadOptions) (Stock, error) {
	from, err := inStream(in, name, o)
	if err != nil {
		return Stock{}, err
	}
	return from.one()
}

// An origin is a file or a folder under some options. It can be read once for each of
// its assessments.
type origin struct {
	name    string
	options ReadOptions
	reader  *set.Reader
	gather  func() (found.Content, error)
	// harvest is set while the iterations are read in turn.
	harvest *reconcile.Harvest
}

// onDisk does some work on a path, which is open only until that ends.
func onDisk[T any](name string, o ReadOptions, work func(origin) (T, error)) (result T, err error) {
	info, err := os.Stat(name)
	if err != nil {
		return result, err
	}
	var from origin
	var opened io.Closer
	if info.IsDir() || info.Mode().IsRegular() {
		from, opened, err = inRoot(name, info.IsDir(), o)
	} else {
		from, opened, err = inPipe(name, o)
	}
	if opened != nil {
		defer func() {
			if closeErr := opened.Close(); closeErr != nil {
				err = errors.Join(err, closeErr)
			}
		}()
	}
	if err != nil {
		return result, err
	}
	return work(from)
}

func inPipe(name string, o ReadOptions) (origin, io.Closer, error) {
	pipe, err := os.Open(name)
	if err != nil {
		return origin{}, nil, err
	}
	from, err := inStream(pipe, name, o)
	return from, pipe, err
}

func inRoot(name string, isFolder bool, o ReadOptions) (origin, io.Closer, error) {
	name, err := filepath.EvalSymlinks(name)
	if err != nil {
		return origin{}, nil, err
	}
	dir, base := name, "."
	if !isFolder {
		dir, base = filepath.Dir(name), filepath.Base(name)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return origin{}, nil, err
	}
	from, err := inFolder(root.FS(), filepath.ToSlash(dir), base, o)
	return from, root, err
}

func inFS(fsys fs.FS, name string, o ReadOptions) (origin, error) {
	if fsys == nil {
		return origin{}, check.Invalid("the file system is nil")
	}
	info, err := fs.Stat(fsys, name)
	if err != nil {
		return origin{}, err
	}
	dir, base := name, "."
	if !info.IsDir() {
		dir, base = path.Dir(name), path.Base(name)
	}
	folder, err := fs.Sub(fsys, dir)
	if err != nil {
		return origin{}, err
	}
	return inFolder(folder, dir, base, o)
}

// inFolder is for a file of a folder, or with the name "." the whole folder. The
// prefix is the folder's path, for messages.
func inFolder(folder fs.FS, prefix, name string, o ReadOptions) (origin, error) {
	reader, err := o.reader()
	if err != nil {
		return origin{}, err
	}
	reader.FS = folder
	reader.Prefix = prefix
	gather := reader.Folder
	if name != "." {
		gather = func() (found.Content, error) { return reader.File(name) }
	}
	return origin{name: path.Join(prefix, name), options: o, reader: reader, gather: gather}, nil
}

func inStream(in io.Reader, name string, o ReadOptions) (origin, error) {
	reader, err := o.reader()
	if err != nil {
		return origin{}, err
	}
	gather := func() (found.Content, error) { return reader.Stream(in, name) }
	return origin{name: name, options: o, reader: reader, gather: gather}, nil
}

// one reads the assessment that the options choose.
func (from origin) one() (Stock, error) { return from.read(from.options.Assessment) }

func (from origin) read(assessment string) (Stock, error) {
	content, err := from.content(assessment)
	if err != nil {
		return Stock{}, err
	}
	return from.options.reconcile(content, from.name, from.reader.Request, from.harvest)
}

func (from origin) content(assessment string) (found.Content, error) {
	from.reader.Request.Assessment = assessment
	content, err := from.gather()
	if several, isSeveral := errors.AsType[found.SeveralError](err); isSeveral {
		return found.Content{}, &SeveralError{Names: several.Names, message: err.Error()}
	}
	return content, err
}
