package synthesis

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A catch is the fish that one fleet kills, of one group in one season.
type catch struct {
	*season
	fleet int
	dead  atage.Table
	// landedShare is the share of those that are kept.
	landedShare                 atage.Table
	landedWeight, discardWeight atage.Table
}

// selectivityTable has rows that start with what they hold, and then a fleet and a year.
func selectivityTable(r *report) *table {
	const yearColumn = 2
	return r.tableWhile(selectivitySection, "Factor", func(line textfile.Line) bool {
		column := 0
		for word := range r.wordsOf(line) {
			if column == yearColumn {
				return isInteger(word)
			}
			column++
		}
		return false
	})
}

func (p *population) factor(name string) (*index, error) {
	return p.selectivity.index("Factor", name, "Fleet", "Morph", "Yr", "Seas")
}

// catchAtAge returns the rows of a type. Older versions print only the dead, with no type.
func (p *population) catchAtAge(section, kind string) (*index, error) {
	return p.report.table(section, "Morph").index("Type", kind, "Area", "Fleet", "Morph", "Yr", "Seas")
}

func (p *population) readCatches() error {
	dead, err := p.catchAtAge(catchSection, "dead")
	if err != nil {
		return err
	}
	p.hasCatchAtAge = !dead.isEmpty()
	if !p.hasCatchAtAge {
		p.Note(fishref.NoteLeftOut, "the report has no %s, so there are no fleets, discards or catch weights",
			catchSection)
		return nil
	}
	areaOf := map[int]int{}
	for _, id := range dead.order {
		areaOf[int(id[1])] = int(id[0])
	}
	for _, fleet := range p.series.fleets {
		area, ok := areaOf[fleet]
		if !ok {
			return dead.Errorf(dead.header.line, 0, "%s lacks fleet %d, so it is cut short or damaged",
				dead.name, fleet)
		}
		for s := range p.each {
			if s.group.area != area {
				continue
			}
			c := &catch{season: s, fleet: fleet}
			c.dead, err = p.readCatch(dead, c)
			if err != nil {
				return err
			}
			s.catches = append(s.catches, c)
		}
	}
	return nil
}

func (p *population) readCatch(x *index, c *catch) (atage.Table, error) {
	t, err := p.byYear(func(year int) ([]float64, error) {
		return x.atAge(p.ages, c.group.area, c.fleet, c.group.number, year, c.number)
	})
	if err != nil {
		return atage.Table{}, err
	}
	if err := t.Validate("the catch", check.Huge); err != nil {
		return atage.Table{}, x.Errorf(x.header.line, 0, "fleet %d: %v", c.fleet, err)
	}
	return t, nil
}

func (s *season) dead(age, year int) (dead float64) {
	for _, c := range s.catches {
		dead += c.dead.Cell(age, year)
	}
	return dead
}

// shareCatches gives each season its fleets.
func (p *population) shareCatches() error {
	if !p.hasCatchAtAge {
		for s := range p.each {
			s.Fleets = []assessed.Fleet{{Name: "all", Landings: assessed.Removals{F: s.f}}}
		}
		return nil
	}
	retention, err := p.readRetention()
	if err != nil {
		return err
	}
	for _, fleet := range p.series.fleets {
		name := p.definitions.fleetName(fleet)
		discards := p.series.hasDiscards(fleet)
		for number := 1; number <= p.series.seasons; number++ {
			catches := p.catchesOf(fleet, number)
			if err := retention.split(catches); err != nil {
				return err
			}
			for _, c := range catches {
				c.Fleets = append(c.Fleets, c.asFleet(name, discards))
			}
		}
	}
	retention.note()
	return nil
}

func (p *population) catchesOf(fleet, number int) (catches []*catch) {
	for _, g := range p.groups {
		for _, c := range g.seasons[number-1].catches {
			if c.fleet == fleet {
				catches = append(catches, c)
			}
		}
	}
	return catches
}

// asFleet shares out the season's F by the fish that die.
func (c *catch) asFleet(name string, hasDiscards bool) assessed.Fleet {
	part := func(weight atage.Table, share func(landed float64) float64) assessed.Removals {
		return assessed.Removals{
			Weight: weight.With(func(age, year int, w float64) float64 { return w * c.overBaranov(age, year) }),
			F: c.dead.With(func(age, year int, dead float64) float64 {
				taken := assessed.Times(dead, share(c.landedShare.Cell(age, year)))
				return assessed.Times(taken, c.f.Cell(age, year)/c.season.dead(age, year))
			}),
		}
	}
	fleet := assessed.Fleet{Name: name, Landings: part(c.landedWeight, func(landed float64) float64 { return landed })}
	if hasDiscards {
		fleet.Discards = part(c.discardWeight, func(landed float64) float64 { return 1 - landed })
	}
	return fleet
}

// overBaranov returns the fish that are caught for each that the season's rates take. It
// is 1 but under Pope's method, and for recruits that settle within the season.
func (s *season) overBaranov(age, year int) float64 {
	f := s.f.Cell(age, year)
	ratio := s.dead(age, year) / (s.N.Cell(age, year) * f * deadPerZ(f+s.M.Cell(age, year)))
	const rounding = 1e-12 // of the root that gave F
	if !(ratio > 0 && ratio < check.Huge) || isNear(ratio, 1, rounding) {
		return 1
	}
	return ratio
}
