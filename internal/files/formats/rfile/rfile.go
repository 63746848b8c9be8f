// Package rfile finds the assessments and tables among the objects of an R file.
package rfile

import (
	"strconv"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/dput"
	"github.com/fishref/fishref/internal/files/formats/asap"
	"github.com/fishref/fishref/internal/files/formats/bam"
	"github.com/fishref/fishref/internal/files/formats/flstock"
	"github.com/fishref/fishref/internal/files/formats/frasyr"
	"github.com/fishref/fishref/internal/files/formats/samfit"
	"github.com/fishref/fishref/internal/files/formats/wham"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Is reports whether a file holds R objects.
func Is(f textfile.File) bool { return f.Binary != "" || dput.Is(f) }

type interpreter struct {
	is   func(*robject.Object) bool
	read func(*robject.Object, textfile.File, found.Request) (found.Content, error)
}

var interpreters = []interpreter{
	{is: flstock.Is, read: flstock.Read},
	{is: samfit.Is, read: samfit.Read},
	{is: wham.Is, read: wham.Read},
	{is: asap.Is, read: asap.Read},
	{is: bam.Is, read: bam.Read},
	{is: frasyr.Is, read: frasyr.Read},
}

type entry struct {
	interpreter
	name   string
	object *robject.Object
}

// A File is the objects of one.
type File struct {
	source  textfile.File
	entries []entry
}

// Open decodes a file, and finds what it holds.
func Open(f textfile.File) (*File, error) {
	saved, err := decode(f)
	if err != nil {
		return nil, err
	}
	file := &File{source: f}
	file.add("", saved.Object)
	for i, name := range saved.Object.Names() {
		if saved.IsWorkspace {
			file.add(name, saved.Object.Items[i])
		}
	}
	return file, nil
}

func decode(f textfile.File) (robject.Saved, error) {
	if f.Binary == "" {
		o, err := dput.Parse(f)
		return robject.Saved{Object: o}, err
	}
	saved, err := robject.Decode(f.Binary)
	return saved, check.In(f.Name, err)
}

func (f *File) add(name string, o *robject.Object) {
	for _, in := range interpreters {
		if in.is(o) {
			f.entries = append(f.entries, entry{interpreter: in, name: name, object: o})
			return
		}
	}
}

// IsOf reports whether the objects are those of a file.
func (f *File) IsOf(source textfile.File) bool {
	return f.source.Name == source.Name && f.source.Binary == source.Binary && f.source.Text == source.Text
}

// Read reads the assessment that was asked for, or the only one.
func (f *File) Read(want found.Request) (found.Content, error) {
	if len(f.entries) == 0 {
		return found.Content{}, f.source.Errorf(0, 0, "this R file holds no assessment")
	}
	for _, e := range f.entries {
		if len(f.entries) == 1 || e.name == want.Assessment {
			c, err := e.read(e.object, f.source, want)
			c.Used.Assessment = e.name == want.Assessment
			return c, err
		}
	}
	all := stats.Map(f.entries, func(e entry) string { return e.name })
	return found.Content{}, found.SeveralError{
		Err:   f.source.Errorf(0, 0, "set Assessment to one of %s", format.List(stats.Map(all, strconv.Quote))),
		Names: all,
	}
}
