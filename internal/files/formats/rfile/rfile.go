// Package rfile finds the assessments and tables among the objects of an R file.
package rfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/dput"
	"github.com/fishref/fishref/internal/files/formats/foreign"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Is reports whether a file holds R objects.
func Is(f textfile.File) bool { return f.Binary != "" || dput.Is(f) }

// A File is the objects of one, and what they have been found to be.
type File struct {
	source textfile.File
	root   *node
	// entries are in the order of the file.
	entries []*entry
	// shortNames counts the entries of each short name, in lower case.
	shortNames map[string]int
	// topNames are those of the objects at the top that hold an entry.
	topNames map[string]bool
}

// Open decodes a file, and finds what it holds.
func Open(f textfile.File) (*File, error) {
	saved, err := decode(f)
	if err != nil {
		return nil, err
	}
	only := saved.Object
	if saved.IsWorkspace && len(only.List()) == 1 {
		only = only.Items[0]
	}
	if what := foreign.Object(only); what != "" {
		return nil, f.Errorf(0, 0, "this is %s", what)
	}
	file := &File{
		source:     f,
		root:       &node{object: saved.Object},
		shortNames: map[string]int{},
		topNames:   map[string]bool{},
	}
	file.entries, err = find(file.root, saved.IsWorkspace)
	if err != nil {
		return nil, check.In(f.Name, err)
	}
	for _, e := range file.entries {
		file.shortNames[strings.ToLower(e.name)]++
		for n := e.node; n.parent != nil; n = n.parent {
			if n.parent == file.root {
				file.topNames[n.name] = true
			}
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

// IsOf reports whether the objects are those of a file.
func (f *File) IsOf(source textfile.File) bool {
	return f.source.Name == source.Name && f.source.Binary == source.Binary && f.source.Text == source.Text
}

// A TableReader reads a delimited table.
type TableReader func(textfile.File, found.Request) (found.Content, error)

// A reading is one request of a file.
type reading struct {
	*File
	want      found.Request
	readTable TableReader
	// used has the objects that went into the content.
	used []*node
	// stocksOf names the stocks of each table that was tried and has several.
	stocksOf map[*entry][]string
}

// Read reads the assessment that was asked for, or else the only one.
func (f *File) Read(want found.Request, readTable TableReader) (found.Content, error) {
	r := &reading{File: f, want: want, readTable: readTable, stocksOf: map[*entry][]string{}}
	if len(f.entries) == 0 {
		return found.Content{}, f.nothingToRead()
	}
	named, within, isNamed := f.named(want.Assessment)
	choices := r.best(named)
	switch {
	case choices[0].rank == buriedRank && !isNamed:
		return found.Content{}, check.Invalid("%v; to read a table within an object, set Assessment to one of %s",
			f.nothingToRead(), quoted(f.namesOf(choices)))
	case len(choices) > 1 && !isNamed && want.Assessment != "":
		return found.Content{}, f.noSuchName(want.Assessment, choices)
	case len(choices) > 1:
		return found.Content{}, r.several(choices)
	}

	e := choices[0]
	r.want.Assessment = within
	c, err := r.read(e)
	if several, isSeveral := errors.AsType[found.SeveralError](err); isSeveral && isNamed {
		return found.Content{}, f.severalWithin(e, several)
	}
	if err != nil {
		return found.Content{}, err
	}
	if within != "" && !c.Used.Assessment {
		return found.Content{}, f.noSuchName(want.Assessment, choices)
	}
	c.Used.Assessment = c.Used.Assessment || isNamed
	if isNamed && e.rank <= fitRank {
		c.Name = cmp.Or(c.Name, strings.Clone(f.nameOf(e)))
	}
	if !isNamed {
		r.noteUnread(&c)
	}
	return c, nil
}

func (r *reading) read(e *entry) (found.Content, error) {
	r.used = append(r.used, e.node)
	switch e.rank {
	case pointsRank:
		return r.pointsAlone(e)
	case tableRank, buriedRank:
		return r.table(e, r.want)
	case tablesRank:
		return r.tables(e)
	}
	var fit *entry
	if stock := r.stockOf(e); stock != nil {
		fit, e = e, stock
		r.used = append(r.used, e.node)
	}
	c, err := r.assessment(e, fit)
	if err != nil {
		return found.Content{}, err
	}
	r.addIndices(&c, e)
	r.addPoints(&c, e)
	return c, nil
}

// fileOf names an object in messages, where the file has others.
func (f *File) fileOf(n *node) textfile.File {
	source := f.source
	if n.parent != nil && (n.parent != f.root || len(f.root.object.List()) > 1) {
		source.Name += ", " + n.path()
	}
	return source
}

func (r *reading) several(choices []*entry) error {
	var all []string
	for _, e := range choices {
		all = append(all, r.namesWithin(e)...)
	}
	return found.SeveralError{
		Err: r.source.Errorf(0, 0, "the file holds %d %s; set Assessment to one of %s",
			len(all), choices[0].rank.plural(), quoted(all)),
		Names: all,
	}
}

// namesWithin has a name for each stock of a table that was found to have several.
func (r *reading) namesWithin(e *entry) []string {
	if len(r.stocksOf[e]) == 0 {
		return r.namesOf([]*entry{e})
	}
	return stats.Map(r.stocksOf[e], func(name string) string { return r.nameOf(e) + "/" + name })
}

func (f *File) severalWithin(e *entry, several found.SeveralError) error {
	prefix := f.nameOf(e) + "/"
	return found.SeveralError{
		Err:   check.Invalid("%v, after %q", several.Err, prefix),
		Names: stats.Map(several.Names, func(name string) string { return prefix + name }),
	}
}

func (f *File) noSuchName(wanted string, choices []*entry) error {
	if slices.ContainsFunc(choices, func(e *entry) bool { return e.rank == pointsRank }) {
		return f.source.Errorf(0, 0, "there is no assessment %q; the file holds only reference points", wanted)
	}
	return f.source.Errorf(0, 0, "there is no assessment %q; set Assessment to one of %s",
		wanted, quoted(f.namesOf(choices)))
}
