// Package set reads a file or a folder: it recognises each file's format, and
// finds the files that belong together.
package set

import (
	"errors"
	"path"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/formats/aberdeen"
	"github.com/fishref/fishref/internal/files/formats/flr"
	"github.com/fishref/fishref/internal/files/formats/foreign"
	"github.com/fishref/fishref/internal/files/formats/frasyr"
	"github.com/fishref/fishref/internal/files/formats/ica"
	"github.com/fishref/fishref/internal/files/formats/lengths"
	"github.com/fishref/fishref/internal/files/formats/lowestoft"
	"github.com/fishref/fishref/internal/files/formats/rfile"
	"github.com/fishref/fishref/internal/files/formats/sagxml"
	"github.com/fishref/fishref/internal/files/formats/synthesis"
	"github.com/fishref/fishref/internal/files/formats/wham"
	"github.com/fishref/fishref/internal/files/formats/wide"
	"github.com/fishref/fishref/internal/files/formats/yearly"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A kind is what a file's first lines show it to be.
type kind int

const (
	delimited kind = iota
	unreadable
	unopened // compressed, binary or large, and not worth opening to see
	foreignFile
	lowestoftData
	lowestoftIndex
	tuning
	aberdeenSen
	aberdeenSum
	icaSummary
	rFile
	synthesisReport
	sagXML
	frasyrResult
	whamExport
	zipArchive
	jsonText
)

// A fileFormat is a kind of file, and how to read one.
type fileFormat struct {
	kind kind
	is   func(textfile.File) bool
	read readFunc
}

type readFunc func(*Reader, textfile.File, found.Request) (found.Content, error)

// alone is for a format whose files need no others.
func alone(read func(textfile.File, found.Request) (found.Content, error)) readFunc {
	return func(_ *Reader, f textfile.File, want found.Request) (found.Content, error) { return read(f, want) }
}

// fileFormats are tried in order. A file that is none of them is a delimited table.
func fileFormats() []fileFormat {
	return []fileFormat{
		{kind: zipArchive, is: book.IsArchive, read: (*Reader).workbook},
		{kind: jsonText, is: textfile.File.IsJSON, read: (*Reader).stored},
		{kind: foreignFile, is: foreign.IsASPICResult, read: alone(foreign.ReadASPICResult)},
		{kind: rFile, is: rfile.Is, read: (*Reader).rFile},
		{kind: synthesisReport, is: synthesis.Is, read: (*Reader).synthesis},
		{kind: foreignFile, is: synthesis.IsOther, read: alone(synthesis.RefuseOther)},
		{kind: sagXML, is: sagxml.Is, read: alone(sagxml.Read)},
		{kind: frasyrResult, is: frasyr.IsCSV, read: alone(frasyr.ReadCSV)},
		{kind: whamExport, is: wham.IsCSV, read: (*Reader).whamExport},
		{kind: icaSummary, is: ica.Is, read: alone(ica.Read)},
		{kind: aberdeenSen, is: aberdeen.IsSen, read: (*Reader).aberdeen},
		{kind: lowestoftData, is: lowestoft.IsData, read: alone(lowestoft.Read)},
		{kind: foreignFile, is: foreign.Is, read: alone(foreign.Read)},
		{kind: tuning, is: lowestoft.IsTuning, read: alone(lowestoft.ReadTuning)},
		{kind: aberdeenSum, is: aberdeen.IsSum, read: (*Reader).aberdeen},
		{kind: lowestoftIndex, is: lowestoft.IsIndex, read: (*Reader).index},
	}
}

// tableFormats are tried in order. A table that is none of them is a yearly one.
var tableFormats = []struct {
	is   func(*sheet.Sheet, found.Request) bool
	read func(*sheet.Sheet, found.Request) (found.Content, error)
}{
	{is: flr.Is, read: flr.Read},
	{is: lengths.Is, read: lengths.Read},
	{is: wide.Is, read: wide.Read},
	{is: yearly.IsPoints, read: yearly.ReadPoints},
}

func formatOf(f textfile.File) fileFormat {
	for _, format := range fileFormats() {
		if format.is(f) {
			return format
		}
	}
	return fileFormat{kind: delimited, read: (*Reader).table}
}

// headedTable reads a table with a header. Unless the user has said what it holds, its name may.
func (r *Reader) headedTable(f textfile.File, want found.Request) (found.Content, error) {
	s, err := r.findIteration(f, want)
	if err != nil {
		return found.Content{}, err
	}
	var byName names.Match[names.Quantity]
	if want.Quantity == "" {
		byName = names.Table(f.Name)
	}
	if byName.Fit >= names.Qualified {
		want.Quantity = byName.Means
	}

	read := yearly.Read
	for _, format := range tableFormats {
		if format.is(&s, want) {
			read = format.read
			break
		}
	}
	c, err := read(&s, want)
	if _, isUnnamed := errors.AsType[found.UnnamedError](err); isUnnamed {
		if inputs, isOne, err := r.frasyrCatch(f); isOne {
			return inputs, err
		}
	}
	if err != nil {
		return found.Content{}, err
	}
	c.Notes = s.Notes.Merge(c.Notes)
	if c.Used.Quantity && byName.Fit == names.Qualified {
		c.Note(fishref.NoteAssumed, "by its name, %s was read as %s; set Quantity if it is not",
			path.Base(f.Name), byName.Means)
	}
	if c.Format == found.FLR && !want.KnowsFbar {
		r.fbarFromListing(&c, names.Stem(f.Name))
	}
	return c, nil
}

// fbarFromListing takes an FLR stock's Fbar ages from an index.csv beside it.
func (r *Reader) fbarFromListing(c *found.Content, stock string) {
	name, ok := r.find("index.csv")
	if !ok {
		return
	}
	listing, err := r.load(name)
	if err != nil {
		return // it is then no listing, and may be anything
	}
	ages, err := flr.FbarIn(listing, stock)
	if err != nil {
		c.Note(fishref.NoteLeftOut, "the Fbar ages were not taken from the listing: %v", err)
	} else if !ages.IsZero() {
		c.SetFbar(ages)
		c.Note(fishref.NoteAssumed, "the Fbar ages, %v, come from %s", ages, name)
		r.settled[name] = true
	}
}
