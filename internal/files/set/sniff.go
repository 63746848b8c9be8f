package set

import (
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/files/formats/lowestoft"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A sniff is a file's kind, and its type code if it is Lowestoft data.
type sniff struct {
	kind kind
	code int
}

// largestSniffed is far larger than any file of a set that is known by its content alone.
const largestSniffed = 32 << 20

// sniff looks at a file. A folder may hold anything, so a failure is only a kind.
func (r *Reader) sniff(name string) sniff {
	s, known := r.sniffs[name]
	if !known {
		s = r.lookAt(name)
		r.sniffs[name] = s
	}
	return s
}

func (r *Reader) lookAt(name string) sniff {
	isLarge := r.sizeOf(name) > largestSniffed
	switch {
	case r.isPacked(name) || (isLarge && hasExtension(name, ".sso", ".rdat", ".json", ".xml")):
		return sniff{kind: unopened}
	case isLarge:
		return sniff{kind: delimited}
	}
	f, err := r.load(name)
	if err != nil {
		return sniff{kind: unreadable}
	}
	s := sniff{kind: formatOf(f).kind}
	if s.kind == lowestoftData {
		s.code = lowestoft.Code(f)
	}
	return s
}

// sizeOf is zero for anything but an ordinary file.
func (r *Reader) sizeOf(name string) int64 {
	if r.FS == nil {
		return 0
	}
	info, err := fs.Stat(r.FS, name)
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	return info.Size()
}

// isPacked reports whether a file is compressed or binary, by its first bytes alone.
func (r *Reader) isPacked(name string) bool {
	if r.sizeOf(name) == 0 {
		return false
	}
	in, err := r.FS.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = in.Close() }() // it was only read
	head, err := io.ReadAll(io.LimitReader(in, textfile.SignatureBytes))
	return err == nil && textfile.IsPacked(string(head))
}

func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(name)))
}

// ofKind returns a folder's files of a kind that are not yet accounted for.
func (r *Reader) ofKind(dir string, wanted kind) []string {
	isUnwanted := func(name string) bool { return r.settled[name] || r.sniff(name).kind != wanted }
	return slices.DeleteFunc(r.list(dir), isUnwanted)
}
