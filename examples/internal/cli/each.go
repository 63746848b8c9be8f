package cli

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

// TakeEach is [Take] for every assessment and iteration of every path, or else for the
// samples. The part is also given each one that could not be read.
func TakeEach[T any](
	a *App,
	fallback func() []Sample,
	part func(stock.Entry) (T, fishref.Notes),
) ([]T, error) {
	read, err := a.entryReader(fallback)
	if err != nil {
		return nil, err
	}
	entries, err := read()
	if err != nil {
		return nil, err
	}
	takeAll := func(entries []stock.Entry) (taken []T, notes []fishref.Notes) {
		for _, e := range entries {
			one, more := part(e)
			taken = append(taken, one)
			notes = append(notes, e.Stock.Notes.Merge(more))
		}
		return taken, notes
	}
	taken, notes := takeAll(entries)
	a.noteEach(entries, notes)

	readUnder := a.Reading
	a.noteIdleDataFlags(func() bool {
		others := entries
		if !reflect.DeepEqual(a.Reading, readUnder) {
			again, err := read()
			if err != nil {
				return false
			}
			others = again
		}
		takenOfOthers, _ := takeAll(others)
		return equalAsJSON(taken, takenOfOthers)
	})
	return taken, nil
}

var digits = regexp.MustCompile(`[0-9][0-9.]*`)

// noteEach gives each note once, with the entries that it is about unless that is all.
// Of many that differ only in their numbers, the first stands for the rest.
func (a *App) noteEach(entries []stock.Entry, notes []fishref.Notes) {
	const mostAlike = 3
	var kinds []string
	alike := map[string]fishref.Notes{}
	about := map[fishref.Note][]string{}
	for i, e := range entries {
		for _, n := range notes[i] {
			kind := digits.ReplaceAllString(n.Text, "")
			if alike[kind] == nil {
				kinds = append(kinds, kind)
			}
			if about[n] == nil {
				alike[kind] = append(alike[kind], n)
			}
			about[n] = append(about[n], e.Name)
		}
	}
	for _, kind := range kinds {
		shown := alike[kind]
		var more string
		if len(shown) > mostAlike {
			more = fmt.Sprintf(" (and %d like notes, with other numbers)", len(shown)-1)
			shown = shown[:1]
		}
		for _, n := range shown {
			if len(about[n]) == len(entries) && more == "" {
				a.Note(fishref.Notes{n})
			} else {
				a.NoteOn(format.List(about[n])+more, fishref.Notes{n})
			}
		}
	}
}

func (a *App) entryReader(fallback func() []Sample) (func() ([]stock.Entry, error), error) {
	if len(a.Paths) == 0 {
		samples := fallback()
		return func() ([]stock.Entry, error) { return entriesOf(samples, a.Reading) }, nil
	}
	var sources []source
	for _, path := range a.Paths {
		s, err := newSource(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}
	return func() (all []stock.Entry, err error) {
		counts := make([]int, len(sources))
		for i, s := range sources {
			entries, err := s.entries(a.Reading, s.path)
			if err != nil {
				return nil, err
			}
			all = append(all, entries...)
			counts[i] = len(entries)
		}
		if a.EntriesByPath == nil { // later readings only try out the flags
			a.EntriesByPath = counts
		}
		return all, nil
	}, nil
}

func entriesOf(samples []Sample, o stock.ReadOptions) (entries []stock.Entry, err error) {
	for _, given := range samples {
		s, err := given.under(o)
		if err != nil {
			return nil, err
		}
		entries = append(entries, stock.Entry{Name: s.Name, Stock: s})
	}
	return entries, nil
}

// entries reads each iteration of each of the source's assessments that the options allow.
func (s source) entries(o stock.ReadOptions, name string) ([]stock.Entry, error) {
	entries, err := s.iterations(o)
	several, isSeveral := errors.AsType[*stock.SeveralError](err)
	if !isSeveral || slices.Contains(several.Names, o.Assessment) {
		for i, e := range entries {
			entries[i].Name = strings.TrimSuffix(fmt.Sprintf("%s #%s", name, e.Name), " #")
		}
		return entries, err
	}
	for _, assessment := range several.Names {
		o.Assessment = assessment
		within := fmt.Sprintf("%s: %s", s.path, assessment)
		more, err := s.entries(o, within)
		if err != nil {
			more = []stock.Entry{{Name: within, Err: err}}
		}
		entries = append(entries, more...)
	}
	return entries, nil
}

func (s source) iterations(o stock.ReadOptions) ([]stock.Entry, error) {
	if o.Iteration != 0 {
		one, err := s.open(o)
		if err != nil {
			return nil, err
		}
		return []stock.Entry{{Stock: one}}, nil
	}
	o.Workbooks = workbook.Reader{}
	if s.piped != nil {
		return stock.ReadIterations(bytes.NewReader(s.piped), s.path, o)
	}
	return stock.OpenIterations(s.path, o)
}
