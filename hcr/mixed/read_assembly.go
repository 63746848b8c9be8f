package mixed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// An assembly makes one fishery of the tables in some files.
type assembly struct {
	folder  string
	sources []*source
	// targets is the file that has them, if there is one.
	targets *source
	// unknown names what the folder holds besides.
	unknown []string

	fishery          Fishery
	fleetAt, stockAt map[string]int
	facts            []stockFacts
	units            map[meeting]unitsSeen
	notes            fishref.Notes
}

func (a *assembly) note(code fishref.NoteCode, format string, args ...any) {
	a.notes = a.notes.With(code, format, args...)
}

func (a *assembly) assemble() error {
	a.fleetAt = map[string]int{}
	a.stockAt = map[string]int{}
	a.units = map[meeting]unitsSeen{}
	a.dropOtherFisheries()
	steps := []func() error{a.addEffort, a.addMetiers, a.addCatches, a.addStocks, a.addPopulations, a.checkYieldUnits}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}

	// The order of the rows must not decide a tie between choke stocks.
	slices.SortFunc(a.fishery.Fleets, func(f, other Fleet) int { return cmp.Compare(f.Name, other.Name) })
	slices.SortFunc(a.fishery.Stocks, func(s, other Stock) int { return cmp.Compare(s.Name, other.Name) })
	return nil
}

func (a *assembly) has(l *layout) bool {
	return slices.ContainsFunc(a.sources, func(s *source) bool { return s.has(l) })
}

// dropOtherFisheries leaves out a JSON file that is a whole fishery, if the folder has another.
func (a *assembly) dropOtherFisheries() {
	isWhole := func(s *source) bool { return s.isJSON && s.has(effortLayout) && s.has(catchesLayout) }
	hasLooseEffort := slices.ContainsFunc(a.sources, func(s *source) bool { return s.has(effortLayout) && !isWhole(s) })
	if !hasLooseEffort {
		return
	}
	a.sources = slices.DeleteFunc(a.sources, func(s *source) bool {
		if isWhole(s) {
			a.note(fishref.NoteLeftOut, "%s is a fishery of its own; give its path to read it", s.name())
		}
		return isWhole(s)
	})
}

// recordsOf reads a table, and keeps the notes on it and on its file.
func (a *assembly) recordsOf(s *source, t *table) ([]record, error) {
	records, err := t.records()
	a.notes = a.notes.Merge(s.notes).Merge(t.Notes)
	if err != nil {
		return nil, err
	}
	return records, a.checkUnits(t, records)
}

// records returns the rows of all the tables of a layout, which may be split among files.
func (a *assembly) records(l *layout) ([]record, error) {
	var all []record
	for _, s := range a.sources {
		for _, t := range s.tables {
			if t.layout != l {
				continue
			}
			records, err := a.recordsOf(s, t)
			if err != nil {
				return nil, err
			}
			all = append(all, records...)
		}
	}
	return all, refuseRepeats(all)
}

func refuseRepeats(records []record) error {
	seen := make(map[string]record, len(records))
	for _, r := range records {
		key := r.key()
		if first, isRepeat := seen[key]; isRepeat {
			return r.errorf("there is a second row for %s; the first is in %s", key, first.table.Name)
		}
		seen[key] = r
	}
	return nil
}

// missing is the error for a table that no file holds.
func (a *assembly) missing(l *layout) error {
	text := fmt.Sprintf("%s has no table of %s, which needs the columns %s", a.folder, l.name, l.headers())
	if len(a.unknown) > 0 {
		text += "; these were not recognised: " + format.List(a.unknown)
	}
	return check.Invalid("%s", text)
}
