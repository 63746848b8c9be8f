package synthesis

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A timeSeries is the totals of the assessed years, with the areas added up.
type timeSeries struct {
	years          fishref.Range
	areas, seasons int
	// spawningSeason counts from 1, as the report's seasons do.
	spawningSeason int
	hasTwoSexes    bool
	changesSex     bool
	isPope         bool
	hasForecast    bool
	// fleets are the numbers of those that take fish.
	fleets []int
	// totals has each column, by year and then season.
	totals map[string][]float64
}

func readTimeSeries(r *report) (*timeSeries, error) {
	t := r.table(timeSeriesSection, "SpawnBio")
	const mostColumns = 8000 // those of a thousand fleets
	if len(t.header.words) > mostColumns {
		return nil, check.TooLarge("%s, line %d: there are more than %d columns", r.Name, t.header.line, mostColumns)
	}
	x, err := t.index("Era", "TIME", "Area", "Yr", "Seas")
	if err != nil {
		return nil, err
	}
	if x.isEmpty() {
		return nil, r.Errorf(0, 0, "this Stock Synthesis report has no %s, so it is cut short or was written "+
			"without its results", timeSeriesSection)
	}
	if _, err := t.columns("Era", "Bio_all", "Recruit_0"); err != nil {
		return nil, err
	}
	isForecast := func(line textfile.Line) bool { return strings.Contains(line.Text, "FORE") }
	s := &timeSeries{
		isPope:      strings.Contains(r.title(timeSeriesSection), "Pope"),
		hasTwoSexes: t.has("SmryBio_SX:2_GP:1"),
		hasForecast: slices.ContainsFunc(t.rows, isForecast),
	}
	if err := s.findExtent(x); err != nil {
		return nil, err
	}
	if err := s.addUp(x); err != nil {
		return nil, err
	}
	_, s.changesSex = s.totals[maleBiomass]
	s.findSpawningSeason()
	if err := s.findFleets(t); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *timeSeries) findExtent(x *index) error {
	s.years = fishref.Range{First: int(x.order[0][1]), Last: int(x.order[0][1])}
	for _, id := range x.order {
		area, year, season := int(id[0]), int(id[1]), int(id[2])
		if area < 1 || season < 1 || area > len(x.order) || season > len(x.order) {
			return x.Errorf(x.lines[id].Number, 0, "%s cannot have a row for %s", x.name, x.describe(id))
		}
		s.areas = max(s.areas, area)
		s.seasons = max(s.seasons, season)
		s.years.First = min(s.years.First, year)
		s.years.Last = max(s.years.Last, year)
	}
	return check.In(x.Name, atage.CheckExtent(fishref.Range{}, s.years))
}

// addUp grows the totals row by row, so that they never outgrow the file.
func (s *timeSeries) addUp(x *index) error {
	const mostTotals = textfile.MaxCells / 5
	if len(x.order)*len(x.header.words) > mostTotals {
		return check.TooLarge("%s: %s has more than %d values", x.Name, x.name, mostTotals)
	}
	s.totals = map[string][]float64{}
	for year := s.years.First; year <= s.years.Last; year++ {
		for season := 1; season <= s.seasons; season++ {
			totals, err := s.overAreas(x, year, season)
			if err != nil {
				return err
			}
			for name, total := range totals {
				s.totals[name] = append(s.totals[name], total)
			}
		}
	}
	return nil
}

func (s *timeSeries) overAreas(x *index, year, season int) (map[string]float64, error) {
	totals := map[string]float64{}
	for area := 1; area <= s.areas; area++ {
		r, err := x.find(area, year, season)
		if err != nil {
			return nil, err
		}
		for column, header := range x.header.words {
			name := totalOf(header)
			if name == "" {
				continue
			}
			value, err := x.number(r, column)
			if err != nil {
				return nil, err
			}
			totals[name] += value
		}
	}
	return totals, nil
}

// The totals that add up the growth patterns.
const (
	femaleOutput = "females"
	maleBiomass  = "males"
)

// totalOf returns the total that a column adds to, if any does.
func totalOf(header string) string {
	name, _, _ := strings.Cut(header, ":")
	switch name {
	case "spawnbio_gp", "spbio_gp":
		return femaleOutput
	case "malespawnbio_gp", "malespbio_gp":
		return maleBiomass
	case "bio_all", "spawnbio", "recruit_0", "dead(b)", "retain(b)", "sel(n)", "dead(n)", "retain(n)":
		return header
	}
	return ""
}

// findSpawningSeason goes by SSB, which is printed in that season alone.
func (s *timeSeries) findSpawningSeason() {
	s.spawningSeason = 1
	for season := s.seasons; season >= 1; season-- {
		if s.at("spawnbio", s.years.First, season) > 0 {
			s.spawningSeason = season
		}
	}
}

func (s *timeSeries) findFleets(t *table) error {
	for _, header := range t.header.words {
		suffix, isCatch := strings.CutPrefix(header, "dead(b):_")
		fleet, isFleet := textfile.Integer(suffix)
		if !isCatch || !isFleet || slices.Contains(s.fleets, fleet) {
			continue
		}
		for _, name := range []string{"dead(B)", "retain(B)", "sel(N)", "dead(N)", "retain(N)"} {
			if _, err := t.columns(fleetColumn(name, fleet)); err != nil {
				return err
			}
		}
		if slices.ContainsFunc(s.totals[header], func(catch float64) bool { return catch > 0 }) {
			s.fleets = append(s.fleets, fleet)
		}
	}
	return nil
}

// at is missing for a column that the report lacks.
func (s *timeSeries) at(total string, year, season int) float64 {
	values, ok := s.totals[total]
	if !ok || !s.years.Contains(year) {
		return math.NaN()
	}
	return values[(year-s.years.First)*s.seasons+season-1]
}

func (s *timeSeries) inYear(total string, year int) (sum float64) {
	for season := 1; season <= s.seasons; season++ {
		sum += s.at(total, year, season)
	}
	return sum
}

func (s *timeSeries) atSpawning(total string, year int) float64 {
	return s.at(total, year, s.spawningSeason)
}

func (s *timeSeries) ofFleets(name string, year int) (sum float64) {
	for _, fleet := range s.fleets {
		sum += s.inYear(fleetColumn(name, fleet), year)
	}
	return sum
}

// byYear returns a series over the assessed years, in which NaN is a gap.
func (s *timeSeries) byYear(of func(year int) float64) fishref.Series {
	values := make([]float64, s.years.Len())
	for i := range values {
		values[i] = of(s.years.First + i)
	}
	return fishref.NewSeries(s.years.First, values)
}

// deadDiscards is zero where the dead and the retained differ only by rounding.
func deadDiscards(dead, retained float64) float64 {
	if dead-retained <= printed*dead {
		return 0
	}
	return dead - retained
}

func (s *timeSeries) discardsOf(fleet, year, season int) float64 {
	return deadDiscards(s.at(fleetColumn("dead(B)", fleet), year, season),
		s.at(fleetColumn("retain(B)", fleet), year, season))
}

func (s *timeSeries) discardsIn(year int) (discards float64) {
	for _, fleet := range s.fleets {
		for season := 1; season <= s.seasons; season++ {
			discards += s.discardsOf(fleet, year, season)
		}
	}
	return discards
}

func (m *model) addSummary() {
	s := m.series
	add := func(role names.Role, of func(year int) float64) { m.AddSeries(role, s.byYear(of), m.report.File) }
	add(names.SSB, func(year int) float64 { return s.atSpawning("spawnbio", year) })
	add(names.Recruits, func(year int) float64 { return s.inYear("recruit_0", year) })
	add(names.Biomass, func(year int) float64 { return s.at("bio_all", year, 1) })
	add(names.Catch, func(year int) float64 { return s.ofFleets("dead(B)", year) })
	add(names.Landings, func(year int) float64 { return s.ofFleets("retain(B)", year) })
	if slices.ContainsFunc(s.byYear(s.discardsIn).Values, func(x float64) bool { return x > 0 }) {
		add(names.Discards, s.discardsIn)
	}

	if s.hasForecast {
		m.Note(fishref.NoteLeftOut, "the virgin and initial states, and the forecast after %d, are left out",
			s.years.Last)
	} else {
		m.Note(fishref.NoteLeftOut, "the virgin and initial states are left out")
	}
}

func fleetColumn(name string, fleet int) string {
	return strings.ToLower(name) + ":_" + strconv.Itoa(fleet)
}

func (s *timeSeries) hasDiscards(fleet int) bool {
	for year := s.years.First; year <= s.years.Last; year++ {
		for season := 1; season <= s.seasons; season++ {
			if s.discardsOf(fleet, year, season) > 0 {
				return true
			}
		}
	}
	return false
}
