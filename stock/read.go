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
	return readSet(root.FS(), filepath.ToSlash(dir), base, o)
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
	return readSet(fsys, dir, base, o)
}

// Read reads one file that needs no others. The name appears in messages, and
// says what a file with one table holds.
func Read(in io.Reader, name string, o ReadOptions) (Stock, error) {
	reader, err := o.reader()
	if err != nil {
		return Stock{}, err
	}
	content, err := reader.Stream(in, name)
	if err != nil {
		return Stock{}, err
	}
	return o.reconcile(content, name, reader.Request)
}

// readSet reads a file of a folder, or with the name "." the whole folder. The
// prefix is the folder's path, for messages.
func readSet(folder fs.FS, prefix, name string, o ReadOptions) (Stock, error) {
	reader, err := o.reader()
	if err != nil {
		return Stock{}, err
	}
	reader.FS = folder
	reader.Prefix = prefix

	var content found.Content
	if name == "." {
		content, err = reader.Folder()
	} else {
		content, err = reader.File(name)
	}
	if err != nil {
		return Stock{}, err
	}
	return o.reconcile(content, path.Join(prefix, name), reader.Request)
}
