package synthesis

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A morph is the fish of one sex, growth pattern, settlement and platoon.
type morph struct{ number, sex, pattern, settlement, platoon int }

const female = 1

// A group is a morph in one area.
type group struct {
	morph
	area    int
	seasons []*season
}

// A season is a group in one season of each year.
type season struct {
	join.Season
	group *group
	// number counts from 1.
	number  int
	catches []*catch
	// f is that of all fleets, over the whole season.
	f atage.Table
}

// A population is the tables at age as far as they have been read.
type population struct {
	*model
	ages   fishref.Range
	groups []*group
	// numbers are those at the start of each season.
	numbers *index
	// selectivity is the table that also has weights in the catch, and spawning output.
	selectivity               *table
	hasCatchAtAge, hasWeights bool
	// cells counts what has been read, which a limit bounds.
	cells int
}

// addTables reads the tables at age, and joins them into one stock.
func (m *model) addTables() error {
	p := &population{model: m, selectivity: selectivityTable(m.report)}
	if err := p.readNumbers(); err != nil {
		return err
	}
	if len(p.groups) == 0 {
		m.Note(fishref.NoteLeftOut, "the report has no %s, so it gives only the yearly totals; "+
			"for the tables at age, run the model with detailed output", numbersSection)
		return m.takeRecruitAge()
	}
	for _, step := range []func() error{
		p.readCatches,
		p.readMortality,
		p.readWeights,
		p.readSpawning,
		p.startAtSettlement,
		p.shareCatches,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	m.MarksPlusGroup = true
	m.RecruitAge = new(p.ages.First)
	if err := join.Into(&m.Content, m.report.File, p.joinGroups(), p.parts()...); err != nil {
		return err
	}
	if m.series.changesSex {
		m.Note(fishref.NoteAssumed, "the fish change sex, so the sexes are not kept apart, "+
			"and maturity has each year's sex ratio in it")
	}
	m.checkSurvivors()
	return nil
}

// each yields every season of every group.
func (p *population) each(yield func(*season) bool) {
	for _, g := range p.groups {
		for _, s := range g.seasons {
			if !yield(s) {
				return
			}
		}
	}
}

// mostCells keeps the tables, and those that are worked out from them, within a file's memory.
const mostCells = textfile.MaxCells / 4

// byYear makes a table of the rows that a function gives.
func (p *population) byYear(rowOf func(year int) ([]float64, error)) (atage.Table, error) {
	t := atage.Table{Ages: p.ages, Years: p.series.years}
	p.cells += t.Ages.Len() * t.Years.Len()
	if p.cells > mostCells {
		return atage.Table{}, check.TooLarge("%s: the tables at age have more than %d cells", p.report.Name, mostCells)
	}
	for year := t.Years.First; year <= t.Years.Last; year++ {
		values, err := rowOf(year)
		if err != nil {
			return atage.Table{}, err
		}
		t.Values = append(t.Values, values)
	}
	return t, nil
}

func (p *population) build(cell func(age, year int) float64) atage.Table {
	return atage.Build(p.ages, p.series.years, cell)
}

func (p *population) missing() []float64 { return slices.Repeat([]float64{math.NaN()}, p.ages.Len()) }

// stockAtAge returns the rows of numbers or biomass at the beginning or middle of each season: "B" or "M".
func (p *population) stockAtAge(section, time string) (*index, error) {
	return p.report.table(section, "Beg/Mid").index("Beg/Mid", time, "Area", "Morph", "Yr", "Seas")
}

func (p *population) ofSeason(x *index, s *season) (atage.Table, error) {
	return p.byYear(func(year int) ([]float64, error) {
		return x.atAge(p.ages, s.group.area, s.group.number, year, s.number)
	})
}

func (p *population) readNumbers() (err error) {
	p.numbers, err = p.stockAtAge(numbersSection, "B")
	if err != nil || p.numbers.isEmpty() {
		return err
	}
	p.ages, err = p.numbers.ages()
	if err != nil {
		return err
	}
	if err := atage.CheckExtent(p.ages, p.series.years); err != nil {
		return check.In(p.report.Name, err)
	}
	seen := map[ids]bool{}
	for _, id := range p.numbers.order {
		place := idsOf(int(id[0]), int(id[1]))
		if seen[place] {
			continue
		}
		seen[place] = true
		if err := p.addGroup(id); err != nil {
			return err
		}
	}
	return p.dropUnsettledAges()
}

// settlementColumn is the birth season in versions that have no settlements.
func settlementColumn(t *table) string {
	if t.has("Settlement") {
		return "Settlement"
	}
	return "BirthSeas"
}

// addGroup reads the group that a row belongs to.
func (p *population) addGroup(id ids) error {
	x := p.numbers
	g := &group{area: int(id[0]), morph: morph{number: int(id[1])}}
	r, err := x.row(x.lines[id])
	if err != nil {
		return err
	}
	columns, err := x.columns("Sex", "Bio_Pattern", settlementColumn(x.table), "Platoon")
	if err != nil {
		return err
	}
	for i, field := range []*int{&g.sex, &g.pattern, &g.settlement, &g.platoon} {
		*field, err = x.integer(r, columns[i])
		if err != nil {
			return err
		}
	}

	for number := 1; number <= p.series.seasons; number++ {
		s := &season{group: g, number: number}
		s.N, err = p.ofSeason(x, s)
		if err != nil {
			return err
		}
		if err := s.N.Validate("N", check.Huge); err != nil {
			return x.Errorf(x.header.line, 0, "%v", err)
		}
		g.seasons = append(g.seasons, s)
	}
	p.groups = append(p.groups, g)
	return nil
}

// dropUnsettledAges starts the tables at the age at which the first fish settle.
func (p *population) dropUnsettledAges() error {
	hasFish := func(age int) bool {
		for s := range p.each {
			if s.N.IsPositiveAt(age) {
				return true
			}
		}
		return false
	}
	for !hasFish(p.ages.First) {
		if p.ages.First == p.ages.Last {
			return p.report.Errorf(p.numbers.header.line, 0, "%s has no fish, so the run failed", numbersSection)
		}
		p.ages.First++
	}
	for s := range p.each {
		s.N = s.N.Cut(p.ages, s.N.Years)
	}
	return nil
}

func (p *population) joinGroups() []join.Group {
	groups := make([]join.Group, len(p.groups))
	for i, g := range p.groups {
		switch {
		case !p.series.hasTwoSexes || p.series.changesSex:
			groups[i].Sex = assessed.BothSexes
		case g.sex == female:
			groups[i].Sex = assessed.Females
		default:
			groups[i].Sex = assessed.Males
		}
		for _, s := range g.seasons {
			groups[i].Seasons = append(groups[i].Seasons, s.Season)
		}
	}
	return groups
}

// parts describes what there is more than one of.
func (p *population) parts() (parts []string) {
	add := func(what string, count int) {
		if count > 1 {
			parts = append(parts, fmt.Sprintf("%d %s", count, what))
		}
	}
	distinct := func(of func(*group) int) int {
		seen := map[int]bool{}
		for _, g := range p.groups {
			seen[of(g)] = true
		}
		return len(seen)
	}
	add("sexes", distinct(func(g *group) int { return g.sex }))
	add("areas", p.series.areas)
	add("seasons", p.series.seasons)
	add("growth patterns", distinct(func(g *group) int { return g.pattern }))
	add("settlements", distinct(func(g *group) int { return g.settlement }))
	add("platoons", distinct(func(g *group) int { return g.platoon }))
	add("fleets", len(p.series.fleets))
	return parts
}
