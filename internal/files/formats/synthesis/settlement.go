package synthesis

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// A settlement is when some recruits enter the stock.
type settlement struct {
	age, season int
	// delay is the years from the start of that season.
	delay float64
}

// readSettlements returns them by their timing's number. Version 3.24 has none, as its
// recruits enter at age 0 when a season starts.
func readSettlements(r *report) (map[int]settlement, error) {
	t := r.table(settlementSection, "settle_timing#")
	if t.isEmpty() {
		return nil, nil
	}
	columns, err := t.columns("settle_timing#", "Age", "Seas", "Time_w/in_seas")
	if err != nil {
		return nil, err
	}
	settlements := map[int]settlement{}
	for _, line := range t.rows {
		r := row{line: line.Number, words: t.words(line)}
		var timing int
		var s settlement
		for i, field := range []*int{&timing, &s.age, &s.season} {
			*field, err = t.integer(r, columns[i])
			if err != nil {
				return nil, err
			}
		}
		s.delay, err = t.number(r, columns[3])
		if err != nil {
			return nil, err
		}
		settlements[timing] = s
	}
	return settlements, nil
}

// takeRecruitAge is for a report with no numbers at age.
func (m *model) takeRecruitAge() error {
	settlements, err := readSettlements(m.report)
	if err != nil {
		return err
	}
	age := 0
	if len(settlements) > 0 {
		age = check.MaxAges
	}
	for _, s := range settlements {
		age = min(age, s.age)
	}
	m.RecruitAge = &age
	return nil
}

// startAtSettlement counts recruits as they settle. The report raises them to the start
// of their season by an M that they never meet, and then they are not the curve's.
func (p *population) startAtSettlement() error {
	settlements, err := readSettlements(p.report)
	if err != nil {
		return err
	}
	for s := range p.each {
		at := settlements[s.group.settlement]
		if at.season != s.number || !(at.delay > 0) || !p.ages.Contains(at.age) {
			continue
		}
		unmet := min(at.delay/p.definitions.durations[s.number-1], 1)
		a := at.age - p.ages.First
		for y, m := range s.M.Values {
			if s.N.Values[y][a] > 0 {
				s.N.Values[y][a] *= math.Exp(-unmet * m[a])
				m[a] *= 1 - unmet
			}
		}
	}
	return nil
}

// recruitLag returns the years from a spawning to its recruits. The derived quantities
// have recruits by the first of those, and the time series by the second.
func (m *model) recruitLag() (lag int, known bool) {
	const longestLag = 10
	years := m.series.years
	for lag := 0; lag <= longestLag && lag < years.Len(); lag++ {
		agrees := true
		for year := years.First; year+lag <= years.Last; year++ {
			spawned := m.derived.inYear("Recr", year).value
			agrees = agrees && isNear(spawned, m.series.inYear("recruit_0", year+lag), printed)
		}
		if agrees {
			return lag, true
		}
	}
	return 0, false
}

func (m *model) noteExtraLag(lag int) {
	if extra := lag - *m.RecruitAge; extra > 0 {
		m.Note(fishref.NoteInconsistent, "recruits settle at age %d, but come of an earlier spawning; "+
			"set ExtraLag to %d to pair them with their SSB", *m.RecruitAge, extra)
	}
}
