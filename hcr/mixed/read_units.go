package mixed

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
)

// A measure is some columns whose numbers meet in the forecast, and so need one unit.
type measure struct {
	name    string
	columns []*column
	// within is the key whose rows meet, or nil if all do.
	within *column
	// isOpen says that any word in brackets may be a unit. Otherwise only masses and multiples are.
	isOpen bool
}

var (
	numbersMeasure = &measure{name: "numbers and recruits", columns: []*column{numbersColumn, recruitsColumn}}
	biomassMeasure = &measure{name: "biomasses", columns: []*column{biomassColumn}}
	weightsMeasure = &measure{
		name:    "weights at age",
		columns: []*column{landingsWeightColumn, discardsWeightColumn, stockWeightColumn},
	}
	measures = []*measure{
		numbersMeasure, biomassMeasure, weightsMeasure,
		{name: "landings", columns: []*column{landingsColumn}, within: stockColumn, isOpen: true},
		{name: "revenues", columns: []*column{revenueColumn}, within: fleetColumn, isOpen: true},
		{name: "efforts", columns: []*column{effortColumn, qColumn, landingsQColumn}, within: fleetColumn, isOpen: true},
	}

	// unscaled are the columns that are rates or fractions, and so have no multiple.
	unscaled = []*column{
		shareColumn, qColumn, landingsQColumn, landedColumn, targetColumn,
		mColumn, maturityColumn, fBeforeColumn, mBeforeColumn,
	}
	// principal are those that a column headed "unit" is about. No table has two.
	principal = []*column{effortColumn, landingsColumn, numbersColumn, biomassColumn}
)

// A meeting is the numbers of a measure that are of one fleet or stock, or of all.
type meeting struct {
	measure *measure
	of      string
}

// A statement is a unit, and where it is given.
type statement struct {
	unit  names.Unit
	place string
}

// A unitsSeen has the first column of a meeting that states a unit, and the first that does not.
type unitsSeen struct{ stated, silent statement }

// unitColumn returns the place of a column that gives another's unit row by row, or -1.
func (t *table) unitColumn(c *column) int {
	return slices.IndexFunc(t.Header.Cells, func(header string) bool {
		of, isUnit := strings.CutSuffix(strings.TrimSuffix(names.Squash(header), "s"), "unit")
		return isUnit && (of == names.Squash(c.name) || (of == "" && slices.Contains(principal, c)))
	})
}

// statements returns what a column's header, and any rows of units under it, say of its unit.
func (t *table) statements(c *column) []statement {
	header := t.Header.Cell(t.at[c])
	all := []statement{{unit: names.UnitOf(header), place: t.place(header)}}
	for _, row := range t.unitRows() {
		cell := row.Cell(t.at[c])
		all = append(all, statement{unit: names.ParseUnit(cell), place: t.place(header + " " + cell)})
	}
	return all
}

func (t *table) place(label string) string {
	return fmt.Sprintf("%q in %s", strings.TrimSpace(label), filepath.Base(t.Name))
}

// checkUnits refuses a unit that is not that of the numbers which these will meet.
func (a *assembly) checkUnits(t *table, records []record) error {
	for _, c := range unscaled {
		if !t.has(c) {
			continue
		}
		for _, s := range t.statements(c) {
			if !s.unit.IsMass && s.unit.Size != 0 && s.unit.Size != 1 {
				return t.Errorf(t.Header.Line, t.at[c]+1, "%s is scaled; give the plain values, as 0.2 for 20%%", s.place)
			}
		}
	}
	for _, m := range measures {
		for _, c := range m.columns {
			if err := a.checkColumn(m, c, t, records); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *assembly) checkColumn(m *measure, c *column, t *table, records []record) error {
	if !t.has(c) {
		return nil
	}
	ofColumn := t.statements(c)
	byRow := t.unitColumn(c)
	for _, r := range records {
		if r.number(c) == 0 {
			continue // the same in any unit
		}
		statements := slices.Clone(ofColumn)
		if byRow >= 0 {
			cell := r.row.Cell(byRow)
			statements = append(statements, statement{unit: names.ParseUnit(cell), place: t.place(c.name + " " + cell)})
		}
		if err := a.meet(meeting{measure: m, of: r.name(m.within)}, c, r, statements); err != nil {
			return err
		}
	}
	return nil
}

// meet holds what is said of one cell's unit against what was said before.
func (a *assembly) meet(at meeting, c *column, r record, statements []statement) error {
	seen := a.units[at]
	isCatchability := c == qColumn || c == landingsQColumn
	isStated := false
	for _, s := range statements {
		if isCatchability {
			s.unit = names.ParseUnit(s.unit.Per)
		}
		if s.unit.IsMass || !at.measure.isOpen {
			s.unit = s.unit.Bare()
		}
		if s.unit == (names.Unit{}) {
			continue
		}
		isStated = true
		seen.stated = cmp.Or(seen.stated, s)
		if !s.unit.Agrees(seen.stated.unit) {
			return r.errorf("%s and %s state different units; give the %s in one",
				s.place, seen.stated.place, at.measure.name)
		}
	}
	// A catchability is for a unit of effort, whatever that is.
	if !isStated && !isCatchability {
		seen.silent = cmp.Or(seen.silent, statements[0])
	}
	if seen != a.units[at] && seen.stated.place != "" && seen.silent.place != "" {
		a.note(fishref.NoteAssumed, "%s states no unit, and is taken to be in that of %s",
			seen.silent.place, seen.stated.place)
	}
	a.units[at] = seen
	return nil
}

// checkYieldUnits refuses stocks by age whose catches would not be in the unit of the others' biomass.
func (a *assembly) checkYieldUnits() error {
	numbers := a.units[meeting{measure: numbersMeasure}].stated
	weights := a.units[meeting{measure: weightsMeasure}].stated
	biomass := a.units[meeting{measure: biomassMeasure}].stated
	if numbers.unit.Size == 0 || !weights.unit.IsMass || !biomass.unit.IsMass {
		return nil
	}
	product := names.Unit{Size: numbers.unit.Size * weights.unit.Size, IsMass: true}
	if product.Agrees(biomass.unit) {
		return nil
	}
	return check.Invalid("%s times %s is not in the unit of %s, so the stocks' catches would be in different units",
		numbers.place, weights.place, biomass.place)
}
