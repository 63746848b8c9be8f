package synthesis

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
)

// checkSurvivors notes the years whose rates do not leave the report's own numbers of
// the year after. A model that crashed can have such years.
func (m *model) checkSurvivors() {
	n := m.Tables[names.Numbers]
	natural := m.Tables[names.NaturalM]
	fishing := m.Tables[names.Mortality]
	years := n.YearsWhere(func(year int) bool {
		var survivors, next float64
		for age := n.Ages.First; age <= n.Ages.Last; age++ {
			survivors += n.Cell(age, year) * math.Exp(-natural.Cell(age, year)-fishing.Cell(age, year))
			if age > n.Ages.First {
				next += n.Cell(age, year+1)
			}
		}
		return math.Abs(survivors/next-1) > assessed.Agreement
	})
	if len(years) > 0 {
		m.Note(fishref.NoteInconsistent, "F and M in %s do not leave the report's own numbers of the year after",
			format.Years(years))
	}
}
