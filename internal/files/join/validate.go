package join

import (
	"fmt"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/textfile"
)

// validate finds the faults that a sum or a mean would hide.
func validate(groups []Group) error {
	if len(groups) == 0 || len(groups[0].Seasons) == 0 || groups[0].Seasons[0].N.IsZero() {
		return check.Invalid("there are no numbers at age, by which to join its parts")
	}
	extent := groups[0].Seasons[0].N
	for _, g := range groups {
		if len(g.Seasons) != len(groups[0].Seasons) {
			return check.Invalid("its parts have different numbers of seasons")
		}
		for _, s := range g.Seasons {
			if s.N.Ages != extent.Ages || s.N.Years != extent.Years {
				return check.Invalid("its parts have numbers for different ages or years")
			}
			if err := s.validate(); err != nil {
				return err
			}
		}
	}
	return checkSize(extent, len(sexesOf(groups)), len(fleetsOf(groups)))
}

func (s *Season) validate() error {
	type bounded struct {
		label string
		table atage.Table
		most  float64
	}
	tables := []bounded{
		{label: "N", table: s.N, most: check.Huge},
		{label: "M", table: s.M, most: assessed.HighestM},
		{label: "stock weight", table: s.StockWeight, most: check.Huge},
		{label: "maturity", table: s.Maturity, most: check.Huge},
		{label: "F before spawning", table: s.FBeforeSpawning, most: 1},
		{label: "M before spawning", table: s.MBeforeSpawning, most: 1},
	}
	add := func(label string, part assessed.Removals) {
		tables = append(tables,
			bounded{label: label + " F", table: part.F, most: assessed.HighestF},
			bounded{label: label + " weight", table: part.Weight, most: check.Huge},
			bounded{label: label + " numbers", table: part.Numbers, most: check.Huge},
		)
	}
	for _, fleet := range s.Fleets {
		add(fmt.Sprintf("fleet %q: landed", fleet.Name), fleet.Landings)
		add(fmt.Sprintf("fleet %q: discarded", fleet.Name), fleet.Discards)
	}
	for _, t := range tables {
		if err := t.table.Validate(t.label, t.most); err != nil {
			return err
		}
	}
	return nil
}

// checkSize refuses tables by sex and fleet that would hold more than one file may.
func checkSize(extent atage.Table, sexes, fleets int) error {
	const tablesOfSex, tablesOfFleet = 4, 6
	tables := sexes * (tablesOfSex + fleets*tablesOfFleet)
	if tables > textfile.MaxCells/extent.Size() {
		return check.TooLarge("the tables by sex and fleet would span more than %d cells in all", textfile.MaxCells)
	}
	return nil
}
