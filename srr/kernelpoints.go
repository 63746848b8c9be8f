package srr

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

func (k *KernelFit) ready() error {
	if k.Settings.Bandwidth == 0 || slices.ContainsFunc(k.Settings.Covariates, func(c Covariate) bool { return c.Bandwidth == 0 }) {
		return check.Invalid("the kernel fit has no bandwidth; make it with FitKernel")
	}
	return k.Settings.resolve(k.Data)
}

// Weights returns the distribution of recruitment at an SSB, as the probability
// of each observed recruitment in the order of the pairs.
func (k KernelFit) Weights(ssb float64) ([]float64, error) {
	if err := cmp.Or(k.ready(), check.NonNegative("SSB", ssb)); err != nil {
		return nil, err
	}
	return k.weights(ssb, -1), nil
}

// Quantile returns the lowest observed recruitment whose cumulative probability
// at an SSB reaches p.
func (k KernelFit) Quantile(ssb, p float64) (float64, error) {
	w, err := k.Weights(ssb)
	if err = cmp.Or(err, check.Fraction("the probability", p)); err != nil {
		return 0, err
	}
	return k.quantile(k.byRecruitment(), w, p), nil
}

// ProbabilityPoor returns the chance of recruitment at or below poor.
func (k KernelFit) ProbabilityPoor(ssb, poor float64) (float64, error) {
	return k.probability(ssb, poor, func(r float64) bool { return r <= poor })
}

// ProbabilityGood returns the chance of recruitment at or above good.
func (k KernelFit) ProbabilityGood(ssb, good float64) (float64, error) {
	return k.probability(ssb, good, func(r float64) bool { return r >= good })
}

func (k *KernelFit) probability(ssb, level float64, counts func(float64) bool) (float64, error) {
	w, err := k.Weights(ssb)
	if err = cmp.Or(err, check.Positive("the recruitment", level)); err != nil {
		return 0, err
	}
	return k.mass(w, counts), nil
}

func (k *KernelFit) poorAt(poor float64) func(ssb float64) float64 {
	return func(ssb float64) float64 {
		return k.mass(k.weights(ssb, -1), func(r float64) bool { return r <= poor })
	}
}

// SSBAtProbability returns the SSB at which, coming down from the safest SSB,
// the chance of recruitment at or below poor first rises to p.
func (k KernelFit) SSBAtProbability(poor, p float64) (float64, error) {
	if err := cmp.Or(k.ready(), check.Positive("poor recruitment", poor), check.Probability("the probability", p)); err != nil {
		return 0, err
	}
	grid, chance := k.grid(), k.poorAt(poor)
	chances := stats.Map(grid, chance)
	safest := floats.MinIdx(chances)
	if chances[safest] >= p {
		return 0, check.Undefined("the chance of recruitment at or below %s is above %g at every observed SSB", format.Number(poor), p)
	}
	for i := safest - 1; i >= 0; i-- {
		if chances[i] >= p {
			return solve.Root(func(s float64) float64 { return chance(s) - p }, grid[i], grid[i+1]), nil
		}
	}
	return 0, check.Undefined("the chance of recruitment at or below %s does not rise to %g at low SSB", format.Number(poor), p)
}

// HalfMaximum returns half of the highest median recruitment at any observed
// SSB, which [KernelFit.NP50] takes as poor.
func (k KernelFit) HalfMaximum() (float64, error) {
	if err := k.ready(); err != nil {
		return 0, err
	}
	order := k.byRecruitment()
	return slices.Max(stats.Map(k.grid(), func(s float64) float64 { return k.quantile(order, k.weights(s, -1), 0.5) })) / 2, nil
}

// NP50 returns the SSB at which median recruitment falls to half of its highest
// value: the kernel's counterpart of BH50 and RK50.
func (k KernelFit) NP50() (float64, error) {
	poor, err := k.HalfMaximum()
	if err != nil {
		return 0, err
	}
	return k.SSBAtProbability(poor, 0.5)
}

// ClimbPoint returns the SSB below which the chance of recruitment at or below
// poor starts to climb. The sources read this from a plot. Here it is the corner
// of the least-squares line that is level above the corner and straight below.
// It is undefined if that line climbs by less than 0.05.
func (k KernelFit) ClimbPoint(poor float64) (float64, error) {
	if err := cmp.Or(k.ready(), check.Positive("poor recruitment", poor)); err != nil {
		return 0, err
	}
	grid := k.grid()
	chances, span := stats.Map(grid, k.poorAt(poor)), grid[len(grid)-1]-grid[0]
	below := func(corner float64) []float64 {
		return stats.Map(grid, func(s float64) float64 { return max(0, corner-s) / span })
	}
	corners := solve.Linear(grid[1], grid[len(grid)-1], 64)
	corner, _ := solve.GridMinimum(func(c float64) float64 { r, _ := stats.Correlation(below(c), chances); return -r }, corners)
	line, ok := stats.Polynomial(below(corner), chances, 1)
	switch {
	case !ok || line[1]*(corner-grid[0])/span < 0.05:
		return 0, check.Undefined("the chance of recruitment at or below %s does not climb at low SSB", format.Number(poor))
	case corner == corners[len(corners)-1]:
		return 0, check.Undefined("the chance of recruitment at or below %s climbs all the way from the highest SSB", format.Number(poor))
	}
	return corner, nil
}
