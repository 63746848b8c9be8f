package stock

import (
	"errors"
	"io"
	"io/fs"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// A SeveralError says that a file or a folder holds several assessments, and that the
// options chose no one of them. It wraps [fishref.ErrInvalid].
type SeveralError struct {
	// Names choose one each, as [ReadOptions.Assessment].
	Names   []string
	message string
}

func (e *SeveralError) Error() string {
	if e == nil || e.message == "" {
		return "there are several assessments; set Assessment to choose one"
	}
	return e.message
}

// Unwrap returns [fishref.ErrInvalid].
func (e *SeveralError) Unwrap() error { return fishref.ErrInvalid }

// List returns the names by which [ReadOptions.Assessment] chooses among the assessments
// of a file or a folder. Where there is only one, its name is empty.
func List(name string, o ReadOptions) ([]string, error) { return onDisk(name, o, origin.names) }

// An Entry is one of the assessments of a file or a folder.
type Entry struct {
	// Name is as [List] gives it.
	Name  string
	Stock Stock
	// Err says why this one could not be read. Its Stock is then empty.
	Err error
}

// OpenAll is [Open] for every assessment that a file or a folder holds, each under the
// same options. The error is that of the whole, or of an only assessment. A fault in one
// of several is in its entry, and loses no other.
func OpenAll(name string, o ReadOptions) ([]Entry, error) { return onDisk(name, o, origin.all) }

// ReadAllFS is [OpenAll] on a file system.
func ReadAllFS(fsys fs.FS, name string, o ReadOptions) ([]Entry, error) {
	from, err := inFS(fsys, name, o)
	if err != nil {
		return nil, err
	}
	return from.all()
}

// ReadAll is [Read] for every assessment of a file, as [OpenAll] gives them.
func ReadAll(in io.Reader, name string, o ReadOptions) ([]Entry, error) {
	from, err := inStream(in, name, o)
	if err != nil {
		return nil, err
	}
	return from.all()
}

func (from origin) requireNoChoice() error {
	if from.options.Assessment != "" {
		return check.Invalid("Assessment is %q, but all the assessments are asked for", from.options.Assessment)
	}
	return nil
}

func (from origin) names() ([]string, error) {
	if err := from.requireNoChoice(); err != nil {
		return nil, err
	}
	_, err := from.content("")
	if several, isSeveral := errors.AsType[*SeveralError](err); isSeveral {
		return several.Names, nil
	}
	if err != nil {
		return nil, err
	}
	return []string{""}, nil
}

func (from origin) all() ([]Entry, error) {
	if err := from.requireNoChoice(); err != nil {
		return nil, err
	}
	only, err := from.read("")
	if several, isSeveral := errors.AsType[*SeveralError](err); isSeveral {
		return from.entries(several.Names), nil
	}
	if err != nil {
		return nil, err
	}
	return []Entry{{Stock: only}}, nil
}

func (from origin) entries(names []string) []Entry {
	entries := make([]Entry, len(names))
	for i, name := range names {
		read, err := from.read(name)
		// The reader keeps what it has decoded, which two assessments may have in common.
		entries[i] = Entry{Name: name, Stock: read.Clone(), Err: err}
	}
	return entries
}
