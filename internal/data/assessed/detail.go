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

func (s *Stock) validateSexes() error {
	for _, sex := range s.Sexes {
		if !slices.Contains([]SexName{Females, Males, BothSexes}, sex.Name) {
			return check.Invalid("a sex is named %q; it must be %q, %q or %q", sex.Name, Females, Males, BothSexes)
		}
		for _, t := range sex.tables() {
			if err := t.table.Validate(t.label, t.most); err != nil {
				return check.In(fmt.Sprintf("sex %q", sex.Name), err)
			}
		}
	}
	return nil
}

// DropSexes leaves out the tables by sex and fleet, once the stock's own have changed.
func (s *Stock) DropSexes(why string) {
	if len(s.Sexes) > 0 {
		s.Sexes = nil
		s.Note(fishref.NoteLeftOut, "the tables by sex and fleet %s, and are left out", why)
	}
}

// DropDetail is [Stock.DropSexes], and leaves out the uncertainty at age too.
func (s *Stock) DropDetail(why string) {
	s.DropSexes(why)
	s.dropUncertaintyAtAge(why)
}

func (s *Stock) dropUncertaintyAtAge(why string) {
	u := &s.Reported.Uncertainty
	if len(u.Covariance) == 0 && len(u.Draws) == 0 {
		return
	}
	s.Note(fishref.NoteLeftOut, "the file's uncertainties of N and F in %d %s, and are left out", u.Year, why)
	u.Year = 0
	u.Ages = fishref.Range{}
	u.Covariance = nil
	u.Draws = nil
}

// cutReported keeps what a file reports of some years.
func (s *Stock) cutReported(years fishref.Range) {
	u := &s.Reported.Uncertainty
	for _, series := range []*fishref.Series{&s.Reported.F, &u.SSB, &u.Recruits, &u.F} {
		if series.Len() > 0 {
			*series = series.Within(years)
		}
	}
	if u.Year > years.Last {
		s.dropUncertaintyAtAge("lie past the last year")
	}
}
