package assessed

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
)

// A SexName is spelt as stock.SexName is.
type SexName string

// The sexes.
const (
	Females   SexName = "female"
	Males     SexName = "male"
	BothSexes SexName = "both"
)

// A Sex has the fields of stock.Sex.
type Sex struct {
	Name                        SexName
	N, M, Maturity, StockWeight atage.Table
	Fleets                      []Fleet
}

// A Fleet has the fields of stock.Fleet.
type Fleet struct {
	Name               string
	Landings, Discards Removals
}

// A sexTable is one of the tables of a sex or of its fleets.
type sexTable struct {
	label string
	most  float64
	table *atage.Table
}

func (x *Sex) tables() []sexTable {
	tables := []sexTable{
		{label: "N", most: check.Huge, table: &x.N},
		{label: "M", most: HighestM, table: &x.M},
		{label: "maturity", most: 1, table: &x.Maturity},
		{label: "stock weight", most: check.Huge, table: &x.StockWeight},
	}
	add := func(label string, part *Removals) {
		tables = append(tables,
			sexTable{label: label + " numbers", most: check.Huge, table: &part.Numbers},
			sexTable{label: label + " weight", most: check.Huge, table: &part.Weight},
			sexTable{label: label + " F", most: HighestF, table: &part.F},
		)
	}
	for i := range x.Fleets {
		fleet := &x.Fleets[i]
		add(fmt.Sprintf("fleet %q: landed", fleet.Name), &fleet.Landings)
		add(fmt.Sprintf("fleet %q: discarded", fleet.Name), &fleet.Discards)
	}
	return tables
}

// ChangeSexes replaces each table of the sexes, in lists of the stock's own.
func (s *Stock) ChangeSexes(change func(atage.Table) atage.Table) {
	s.Sexes = slices.Clone(s.Sexes)
	for i := range s.Sexes {
		sex := &s.Sexes[i]
		sex.Fleets = slices.Clone(sex.Fleets)
		for _, t := range sex.tables() {
			*t.table = change(*t.table)
		}
	}
}

// ScaleWeights multiplies every weight at age, those by sex and fleet too.
func (s *Stock) ScaleWeights(factor float64) {
	weights := s.Weights()
	s.ChangeSexes(atage.Table.Clone)
	for i := range s.Sexes {
		sex := &s.Sexes[i]
		weights = append(weights, &sex.StockWeight)
		for j := range sex.Fleets {
			weights = append(weights, &sex.Fleets[j].Landings.Weight, &sex.Fleets[j].Discards.Weight)
		}
	}
	for _, t := range weights {
		*t = t.With(func(_, _ int, w float64) float64 { return factor * w })
	}
}

func (s *Stock) validateSexes() error {
	for i, sex := range s.Sexes {
		if !slices.Contains([]SexName{Females, Males, BothSexes}, sex.Name) {
			return check.Invalid("a sex is named %q; it must be %q, %q or %q", sex.Name, Females, Males, BothSexes)
		}
		if slices.ContainsFunc(s.Sexes[:i], func(earlier Sex) bool { return earlier.Name == sex.Name }) {
			return check.Invalid("two sexes are named %q", sex.Name)
		}
		if err := s.validateSex(sex); err != nil {
			return check.In(fmt.Sprintf("sex %q", sex.Name), err)
		}
	}
	return nil
}

func (s *Stock) validateSex(sex Sex) error {
	lead := s.LeadingTable()
	for _, t := range sex.tables() {
		if err := t.table.Validate(t.label, t.most); err != nil {
			return err
		}
		if !t.table.IsZero() && !lead.IsZero() && !lead.Ages.Covers(t.table.Ages) {
			return check.Invalid("%s has the ages %v, but the stock has %v", t.label, t.table.Ages, lead.Ages)
		}
	}
	return nil
}

// DropSexes leaves out the tables by sex and fleet, once they no longer add up to the stock's own.
func (s *Stock) DropSexes(why string) {
	if len(s.Sexes) == 0 {
		return
	}
	s.Note(fishref.NoteLeftOut, "the tables by sex and fleet are left out, as %s", why)
	if len(s.Sexes) > 1 {
		s.Notes = s.Notes.Merge(fishref.Notes{SexesLost})
	}
	s.Sexes = nil
}

const sexesAsOne = "the two sexes are taken as one, in the mix that fishing has left, so the unfished state and " +
	"the points that rest on it are approximate"

// SexesLost is the note of a stock that had two sexes, and has only their joined tables.
var SexesLost = fishref.Note{Code: fishref.NoteApproximate, Text: sexesAsOne}

// NotesOnJoinedSexes are for whatever takes a schedule from the joined tables.
func (s *Stock) NotesOnJoinedSexes() (notes fishref.Notes) {
	switch {
	case len(s.Sexes) > 1:
		return notes.With(fishref.NoteApproximate, "%s; Stock.Fishery and the msy program keep them apart", sexesAsOne)
	case slices.Contains(s.Notes, SexesLost):
		return fishref.Notes{SexesLost}
	}
	return nil
}
