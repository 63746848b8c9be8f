package stock

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// oldestRecruits is far past the age at which any stock recruits.
const oldestRecruits = 50

// RecruitsAtAge returns recruitment at a younger or an older age, in the years
// that the fish were of that age. Going back from the recruitment age, numbers
// are raised by exp(M) for each year passed, with m giving M by calendar year
// (NAFO 2003); going forward they are lowered. Year classes that m does not
// cover are left out.
func RecruitsAtAge(recruits fishref.Series, from, to int, m fishref.Series) (fishref.Series, error) {
	if err := cmp.Or(
		check.Series("recruits", recruits, check.NonNegative),
		check.Series("M", m, check.LogSD),
		check.Between("the present age", from, 0, oldestRecruits),
		check.Between("the new age", to, 0, oldestRecruits),
	); err != nil {
		return fishref.Series{}, err
	}

	var moved fishref.Series
	for i, year := range recruits.Years {
		then := year + to - from
		between := fishref.Range{First: min(year, then), Last: max(year, then) - 1}
		rates := m.Within(between).Values
		if len(rates) != max(to-from, from-to) {
			continue
		}
		n := recruits.Values[i]
		for _, rate := range rates {
			if to > from {
				rate = -rate
			}
			n *= math.Exp(rate)
		}
		moved.Years = append(moved.Years, then)
		moved.Values = append(moved.Values, n)
	}
	if moved.Len() == 0 {
		return moved, check.Invalid("M, given for %v, covers the passage of no year class from age %d to %d",
			m.Span(), from, to)
	}
	return moved, nil
}
