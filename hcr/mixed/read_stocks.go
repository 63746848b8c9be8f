package mixed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// stockFacts are what the tables of stocks say of one stock.
type stockFacts map[*column]fishref.Value

// addStocks takes the targets from one file, and all else about a stock from any.
func (a *assembly) addStocks() error {
	if err := a.chooseTargets(); err != nil {
		return err
	}
	a.facts = make([]stockFacts, len(a.fishery.Stocks))
	for i := range a.facts {
		a.facts[i] = stockFacts{}
	}
	for _, s := range a.sources {
		for _, t := range s.tables {
			if t.layout != stocksLayout || (s != a.targets && t.hasOnlyTargets()) {
				continue
			}
			if err := a.addFacts(s, t); err != nil {
				return err
			}
		}
	}
	for i, facts := range a.facts {
		a.fishery.Stocks[i].TargetF = facts[targetColumn]
		a.fishery.Stocks[i].Biomass = facts[biomassColumn]
	}
	return nil
}

func (t *table) hasOnlyTargets() bool {
	isOther := func(c *column) bool { return c != targetColumn && c.isAmong(t.Header.Cells) }
	return !slices.ContainsFunc(stocksLayout.optional, isOther)
}

// chooseTargets takes the file that the user named, or else the first of those that
// have the most of the fishery's stocks.
func (a *assembly) chooseTargets() error {
	var rivals []*source
	for _, s := range a.sources {
		if _, hasTargets := a.targetsIn(s); hasTargets && s != a.targets {
			rivals = append(rivals, s)
		}
	}
	isNamed := a.targets != nil
	if !isNamed && len(rivals) == 0 {
		a.note(fishref.NoteLeftOut, "no file has targets: add a table with the columns %s and %s, or set Targets",
			stockColumn.name, targetColumn.name)
		return nil
	}
	if !isNamed {
		slices.SortStableFunc(rivals, func(s, other *source) int {
			count, _ := a.targetsIn(s)
			otherCount, _ := a.targetsIn(other)
			return cmp.Compare(otherCount, count)
		})
		a.targets = rivals[0]
		rivals = rivals[1:]
	}

	count, hasTargets := a.targetsIn(a.targets)
	others := format.List(stats.Map(rivals, (*source).name))
	switch {
	case !hasTargets:
		return check.Invalid("%s has no targets, which need the columns %s and %s",
			a.targets.path, stockColumn.name, targetColumn.name)
	case count == 0:
		return check.Invalid("the targets in %s are for none of the stocks that the fleets catch, such as %q",
			a.targets.path, a.fishery.Stocks[0].Name)
	case len(rivals) > 0 && isNamed:
		a.note(fishref.NoteLeftOut, "the targets are those of %s, and not of %s", a.targets.name(), others)
	case len(rivals) > 0:
		a.note(fishref.NoteAssumed, "the targets were taken from %s, and not from %s; to choose, set Targets",
			a.targets.name(), others)
	}
	return nil
}

// targetsIn counts the fishery's stocks in a file's tables of targets, and reports
// whether it has any such table.
func (a *assembly) targetsIn(s *source) (count int, hasTargets bool) {
	for _, t := range s.tables {
		if t.layout != stocksLayout || !targetColumn.isAmong(t.Header.Cells) {
			continue
		}
		hasTargets = true
		at := slices.IndexFunc(t.Header.Cells, stockColumn.isHeaded)
		for _, row := range t.Rows {
			if _, isKnown := a.stockAt[tidy(row.Cell(at))]; isKnown {
				count++
			}
		}
	}
	return count, hasTargets
}

func (a *assembly) addFacts(s *source, t *table) error {
	records, err := a.recordsOf(s, t)
	if err != nil {
		return err
	}
	if err := refuseRepeats(records); err != nil {
		return err
	}
	byStock, err := a.byStock(records)
	if err != nil {
		return err
	}
	for i, rows := range byStock {
		if len(rows) == 0 {
			continue
		}
		r := rows[0]
		for _, c := range stocksLayout.optional {
			given := r.numbers[c]
			if !given.IsDefined() || (c == targetColumn && s != a.targets) {
				continue
			}
			if before := a.facts[i][c]; before.IsDefined() && before != given {
				return r.errorf("the %s of %s is %v here, and %v elsewhere", c.name, r.key(), given, before)
			}
			a.facts[i][c] = given
			if c == targetColumn {
				stock := &a.fishery.Stocks[i]
				stock.TargetBasis = cmp.Or(t.targetBasis(), stock.TargetBasis)
			}
		}
	}
	return nil
}

// targetBasis returns what the header of the targets, or a row under it, says that they are.
func (t *table) targetBasis() TargetBasis {
	at := t.at[targetColumn]
	words := names.Words(t.Header.Cell(at))
	for _, row := range t.unitRows() {
		words = append(words, names.Words(row.Cell(at))...)
	}
	says := func(word string) bool { return slices.Contains(words, word) }
	switch {
	case says("obligation") || says("discards"):
		return "" // it may be with them or without
	case says("landings") || says("landed") || says("wanted"):
		return LandingsF
	case says("catch") || says("total"):
		return CatchF
	}
	return ""
}

// byStock groups some rows, and notes those of stocks that no fleet catches.
func (a *assembly) byStock(records []record) ([][]record, error) {
	groups := make([][]record, len(a.fishery.Stocks))
	var uncaught []string
	for _, r := range records {
		name := r.name(stockColumn)
		if i, isKnown := a.stockAt[name]; isKnown {
			groups[i] = append(groups[i], r)
			continue
		}
		if err := a.refuseRespelling(r); err != nil {
			return nil, err
		}
		uncaught = append(uncaught, name)
	}
	if len(uncaught) > 0 {
		a.note(fishref.NoteLeftOut, "these stocks are not in the table of catches, and are left out: %s",
			format.List(slices.Compact(slices.Sorted(slices.Values(uncaught)))))
	}
	return groups, nil
}

func (a *assembly) addPopulations() error {
	records, err := a.records(agesLayout)
	if err != nil {
		return err
	}
	byStock, err := a.byStock(records)
	if err != nil {
		return err
	}
	for i, rows := range byStock {
		stock := &a.fishery.Stocks[i]
		facts := a.facts[i]
		if len(rows) == 0 {
			if facts[fbarMinColumn].IsDefined() || facts[fbarMaxColumn].IsDefined() || facts[recruitsColumn].IsDefined() {
				a.note(fishref.NoteLeftOut, "%s has no table of ages, so its Fbar ages and recruits are not used", stock.Name)
			}
			continue
		}
		stock.Population, err = populationOf(rows, facts)
		if err != nil {
			return check.In(fmt.Sprintf("stock %q", stock.Name), err)
		}
		a.note(fishref.NoteAssumed, "each stock's last age is taken as a plus group")
	}
	return nil
}

// populationOf makes a population of one stock's rows.
func populationOf(rows []record, facts stockFacts) (*Population, error) {
	slices.SortFunc(rows, func(r, other record) int { return cmp.Compare(r.number(ageColumn), other.number(ageColumn)) })
	if err := checkAges(rows); err != nil {
		return nil, err
	}
	first, hasFirst := facts[fbarMinColumn].Get()
	last, hasLast := facts[fbarMaxColumn].Get()
	if !hasFirst || !hasLast {
		return nil, check.Invalid("its Fbar ages are not given; put %s and %s in the table of stocks",
			fbarMinColumn.name, fbarMaxColumn.name)
	}

	vector := func(c *column) []float64 { return stats.Map(rows, func(r record) float64 { return r.number(c) }) }
	landed := func(r record) float64 { return r.number(selectivityColumn) * r.numbers[landedColumn].Or(1) }
	discarded := func(r record) float64 { return r.number(selectivityColumn) - landed(r) }
	schedule := perrecruit.Schedule{
		FirstAge:        int(rows[0].number(ageColumn)),
		PlusGroup:       true,
		Fbar:            fishref.Range{First: int(first), Last: int(last)},
		M:               vector(mColumn),
		Maturity:        vector(maturityColumn),
		StockWeight:     vector(stockWeightColumn),
		Landings:        perrecruit.Fleet{Selectivity: stats.Map(rows, landed), Weight: vector(landingsWeightColumn)},
		Discards:        perrecruit.Fleet{Selectivity: stats.Map(rows, discarded), Weight: vector(discardsWeightColumn)},
		FBeforeSpawning: vector(fBeforeColumn),
		MBeforeSpawning: vector(mBeforeColumn),
	}
	return &Population{Numbers: vector(numbersColumn), Schedule: schedule, NextRecruits: facts[recruitsColumn]}, nil
}

// checkAges requires every age, and no gap in a column that the stock uses. Weights may
// have gaps, since the schedule refuses any that matters.
func checkAges(rows []record) error {
	always := []*column{numbersColumn, mColumn, selectivityColumn, maturityColumn}
	ifAnywhere := []*column{landedColumn, fBeforeColumn, mBeforeColumn}
	for _, c := range ifAnywhere {
		if slices.ContainsFunc(rows, func(r record) bool { return r.numbers[c].IsDefined() }) {
			always = append(always, c)
		}
	}
	for i, r := range rows {
		if wanted := rows[0].number(ageColumn) + float64(i); r.number(ageColumn) != wanted {
			return r.errorf("there is no row for age %.0f", wanted)
		}
		for _, c := range always {
			if !r.numbers[c].IsDefined() {
				return r.errorf("%s is missing at age %.0f", c.name, r.number(ageColumn))
			}
		}
	}
	return nil
}
