package refpoints

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Bloss returns the lowest observed SSB.
func Bloss(ssb []float64) (float64, error) {
	if len(ssb) == 0 {
		return 0, check.Invalid("there are no SSB values")
	}
	if err := check.Each("SSB", ssb, check.Positive); err != nil {
		return 0, err
	}
	return slices.Min(ssb), nil
}

// SSB50 returns the SSB that gives half of the curve's maximum recruitment
// (Mace 1994): BH50 for Beverton-Holt and RK50 for Ricker.
func SSB50(c srr.Curve) (float64, error) {
	most, err := srr.MaxRecruitment(c)
	if err != nil {
		return 0, err
	}
	return srr.SSBAtRecruitment(c, most/2)
}

// Serebryakov returns the SSB that gives a quantile of the observed recruitment
// when survival, R/SSB, is at its 90th percentile (Serebryakov 1991). Quantile
// 0.5 gives B50%R90%Surv, and 0.9 gives B90%R90%Surv.
func Serebryakov(d srr.Data, quantile float64) (float64, error) {
	survival, err := survivalQuantile(d, highSurvival)
	if err != nil {
		return 0, err
	}
	if err := check.Probability("the quantile", quantile); err != nil {
		return 0, err
	}
	return stats.Quantile(d.Recruits, quantile) / survival, nil
}

// EmpiricalBlim returns the mean of the three lowest SSBs that gave recruitment
// above the median.
func EmpiricalBlim(d srr.Data) (float64, error) {
	if err := d.Validate(); err != nil {
		return 0, err
	}
	median := stats.Median(d.Recruits)
	ssb := parentsOf(d, func(r float64) bool { return r > median })
	const averaged = 3
	if len(ssb) < averaged {
		return 0, check.Undefined("only %d year classes are above the median, and three are needed", len(ssb))
	}
	return stats.Mean(ssb[:averaged]), nil
}

// SpasmodicBlim returns the lowest SSB that gave a large year class: one at or
// above a quantile of recruitment, customarily 0.95.
func SpasmodicBlim(d srr.Data, quantile float64) (float64, error) {
	if err := cmp.Or(d.Validate(), check.Probability("the quantile", quantile)); err != nil {
		return 0, err
	}
	// Rounding must not lift the quantile above every year class.
	large := min(stats.Quantile(d.Recruits, quantile), slices.Max(d.Recruits))
	ssb := parentsOf(d, func(r float64) bool { return r >= large })
	return ssb[0], nil
}

// parentsOf returns the SSBs of some year classes, ascending.
func parentsOf(d srr.Data, wanted func(recruits float64) bool) []float64 {
	var ssb []float64
	for i, r := range d.Recruits {
		if wanted(r) {
			ssb = append(ssb, d.SSB[i])
		}
	}
	slices.Sort(ssb)
	return ssb
}

// SSBInYears returns the mean SSB over some years. A point defined in this way
// moves with each new assessment (de Cárdenas, Porteiro and Castro 2002).
func SSBInYears(ssb fishref.Series, years fishref.Range) (float64, error) {
	if err := check.Series("SSB", ssb, check.Positive); err != nil {
		return 0, err
	}
	within := ssb.Within(years)
	if within.Len() == 0 || within.Len() != years.Len() {
		return 0, check.Invalid("the SSB series has %d of the years %v", within.Len(), years)
	}
	return stats.Mean(within.Values), nil
}

// Rescale carries a biomass point from an old assessment to a new one, keeping
// its ratio to the SSB of the years that it is tied to.
func Rescale(point float64, oldSSB, newSSB fishref.Series, years fishref.Range) (float64, error) {
	if err := check.Positive("the point", point); err != nil {
		return 0, err
	}
	before, err := SSBInYears(oldSSB, years)
	if err != nil {
		return 0, check.In("old assessment", err)
	}
	after, err := SSBInYears(newSSB, years)
	if err != nil {
		return 0, check.In("new assessment", err)
	}
	return point * after / before, nil
}
