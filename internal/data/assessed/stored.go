package assessed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
)

// ValidateStored is [Stock.Validate] for a stock that no reader has built. It covers the
// parts that a reader cannot get wrong too.
func (s *Stock) ValidateStored() error {
	if err := s.Validate(); err != nil {
		return err
	}
	if !s.holdsData() {
		return check.Invalid("this is JSON, but it holds no table or series of a stock")
	}
	for _, c := range s.Columns {
		if err := check.Series(fmt.Sprintf("the column %q", c.Name), c.Series, anyNumber); err != nil {
			return err
		}
	}
	for _, f := range s.Lengths {
		if len(f.Lengths) != len(f.Numbers) {
			return check.Invalid("%d has %d lengths and %d numbers", f.Year, len(f.Lengths), len(f.Numbers))
		}
		err := cmp.Or(
			check.Each("Lengths", f.Lengths, check.NonNegative),
			check.Each("Numbers", f.Numbers, check.NonNegative),
		)
		if err != nil {
			return check.In(fmt.Sprint("the length frequency of ", f.Year), err)
		}
	}
	return nil
}

func anyNumber(string, float64) error { return nil }

func (s *Stock) holdsData() bool {
	hasTable := slices.ContainsFunc(Quantities, func(q Quantity) bool { return !q.Table(s).IsZero() })
	hasSeries := slices.ContainsFunc(SeriesKinds, func(k SeriesKind) bool { return k.Series(&s.Summary).Len() > 0 })
	hasOthers := len(s.Surveys) > 0 || len(s.Columns) > 0 || len(s.Lengths) > 0
	return hasTable || hasSeries || hasOthers || !IsEmpty(s.Reported)
}
