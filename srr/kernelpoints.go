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

// resolve checks a fit, which may have been stored or made by hand, and fills the
// defaults of its settings.
func (k *KernelFit) resolve() error {
	lacksBandwidth := func(c Covariate) bool { return c.Bandwidth == 0 }
	if k.Settings.Bandwidth == 0 || slices.ContainsFunc(k.Settings.Covariates, lacksBandwidth) {
		return check.Invalid("the kernel fit has no bandwidth; make it with FitKernel")
	}
	return k.Settings.resolve(k.Data)
}

// Weights returns the distribution of recruitment at an SSB, as the probability
// of each observed recruitment in the order of the pairs.
func (k KernelFit) Weights(ssb float64) ([]float64, error) {
	if err := cmp.Or(
		k.resolve(),
		check.NonNegative("SSB", ssb),
	); err != nil {
		return nil, err
	}
	return k.weights(ssb), nil
}

// Quantile returns the lowest observed recruitment whose cumulative probability
// at an SSB reaches p.
func (k KernelFit) Quantile(ssb, p float64) (float64, error) {
	weights, err := k.Weights(ssb)
	if err != nil {
		return 0, err
	}
	if err := check.Fraction("the probability", p); err != nil {
		return 0, err
	}
	return k.quantile(k.byRecruitment(), weights, p), nil
}

// ProbabilityPoor returns the chance of recruitment at or below poor.
func (k KernelFit) ProbabilityPoor(ssb, poor float64) (float64, error) {
	return k.probability(ssb, poor, func(r float64) bool { return r <= poor })
}

// ProbabilityGood returns the chance of recruitment at or above good.
func (k KernelFit) ProbabilityGood(ssb, good float64) (float64, error) {
	return k.probability(ssb, good, func(r float64) bool { return r >= good })
}

// probability returns the chance of an event, after checking the SSB and the
// recruitment that bounds the event.
func (k *KernelFit) probability(ssb, bound float64, event func(recruits float64) bool) (float64, error) {
	weights, err := k.Weights(ssb)
	if err != nil {
		return 0, err
	}
	if err := check.Positive("the recruitment", bound); err != nil {
		return 0, err
	}
	return k.chanceOf(weights, event), nil
}

// chanceOfPoor returns the chance of recruitment at or below poor, as a function of SSB.
func (k *KernelFit) chanceOfPoor(poor float64) func(ssb float64) float64 {
	return func(ssb float64) float64 {
		return k.chanceOf(k.weights(ssb), func(r float64) bool { return r <= poor })
	}
}

// SSBAtProbability returns the SSB at which, coming down from the safest SSB,
// the chance of recruitment at or below poor first rises to p.
func (k KernelFit) SSBAtProbability(poor, p float64) (float64, error) {
	if err := cmp.Or(
		k.resolve(),
		check.Positive("poor recruitment", poor),
		check.Probability("the probability", p),
	); err != nil {
		return 0, err
	}
	grid := k.ssbGrid()
	chanceAt := k.chanceOfPoor(poor)
	chances := stats.Map(grid, chanceAt)
	safest := floats.MinIdx(chances)
	if chances[safest] >= p {
		return 0, check.Undefined(
			"the chance of recruitment at or below %s is above %g at every observed SSB", format.Number(poor), p)
	}
	for i := safest - 1; i >= 0; i-- {
		if chances[i] >= p {
			excess := func(ssb float64) float64 { return chanceAt(ssb) - p }
			return solve.Root(excess, grid[i], grid[i+1]), nil
		}
	}
	return 0, check.Undefined(
		"the chance of recruitment at or below %s does not rise to %g at low SSB", format.Number(poor), p)
}

// HalfMaximum returns half of the highest median recruitment at any observed
// SSB, which [KernelFit.NP50] takes as poor.
func (k KernelFit) HalfMaximum() (float64, error) {
	if err := k.resolve(); err != nil {
		return 0, err
	}
	order := k.byRecruitment()
	medianAt := func(ssb float64) float64 { return k.quantile(order, k.weights(ssb), 0.5) }
	return slices.Max(stats.Map(k.ssbGrid(), medianAt)) / 2, nil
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
	const (
		cornersTried = 64
		leastClimb   = 0.05 // in probability, from the corner to the lowest SSB
	)
	if err := cmp.Or(
		k.resolve(),
		check.Positive("poor recruitment", poor),
	); err != nil {
		return 0, err
	}
	grid := k.ssbGrid()
	chances := stats.Map(grid, k.chanceOfPoor(poor))
	lowest, highest := grid[0], grid[len(grid)-1]
	span := highest - lowest

	// Such a line is straight in the shortfall of SSB from its corner, so the best
	// corner is that whose shortfalls correlate most with the chances.
	shortfalls := func(corner float64) []float64 {
		return stats.Map(grid, func(ssb float64) float64 { return max(0, corner-ssb) / span })
	}
	loss := func(corner float64) float64 {
		r, _ := stats.Correlation(shortfalls(corner), chances) // zero if the chances are level
		return -r
	}
	corner, _ := solve.GridMinimum(loss, solve.Linear(grid[1], highest, cornersTried))

	var climb float64 // zero if no line can be fitted
	line, ok := stats.Polynomial(shortfalls(corner), chances, 1)
	if ok {
		climb = line[1] * (corner - lowest) / span
	}
	if climb < leastClimb {
		return 0, check.Undefined(
			"the chance of recruitment at or below %s does not climb at low SSB", format.Number(poor))
	}
	if corner == highest {
		return 0, check.Undefined(
			"the chance of recruitment at or below %s climbs all the way from the highest SSB", format.Number(poor))
	}
	return corner, nil
}
