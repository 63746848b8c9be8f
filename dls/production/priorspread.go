package production

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A priorSpread is the mean and standard deviation of a prior's logarithm.
type priorSpread struct{ mean, sd float64 }

// spreadOf finds a prior's spread on a grid that closes in on it, and reports
// false if the prior has no density above zero.
func spreadOf(p Prior) (priorSpread, bool) {
	const (
		points = 4001
		passes = 4
		// Each grid spans so many of the last one's standard deviations on each side.
		sdsKept = 8
	)
	low, high, found := logSupport(p)
	if !found {
		return priorSpread{}, false
	}
	var s priorSpread
	for range passes {
		grid := solve.Linear(low, high, points)
		logWeights := stats.Map(grid, func(x float64) float64 { return logDensityOfLog(p, x) })
		top := slices.Max(logWeights)
		if math.IsInf(top, -1) {
			break
		}
		weights := stats.Map(logWeights, func(w float64) float64 { return math.Exp(w - top) })
		s.mean, s.sd = stat.PopMeanStdDev(grid, weights)

		// One step more keeps a prior that is narrower than the step.
		reach := sdsKept*s.sd + grid[1] - grid[0]
		low = max(low, s.mean-reach)
		high = min(high, s.mean+reach)
	}
	return s, s.sd > 0
}

// widestLog is how far from zero a prior is sought. It covers 1e-30 to 1e30.
const widestLog = 70.0

// logSupport returns a span of logs that holds the prior, and that a grid will not
// step over.
func logSupport(p Prior) (low, high float64, found bool) {
	switch p := p.(type) {
	case LogUniform:
		from, to := p.support()
		low, high = clampedLogs(from, to)
		return low, high, from < to && to > 0
	case distuv.Uniform:
		low, high = clampedLogs(max(p.Min, 0), p.Max)
		return low, high, p.Min < p.Max && p.Max > 0
	default:
		return searchSupport(p)
	}
}

// clampedLogs returns the logs of two bounds, no farther out than widestLog.
func clampedLogs(from, to float64) (low, high float64) {
	return max(math.Log(from), -widestLog), min(math.Log(to), widestLog)
}

// searchSupport tries ever finer grids, down to a step of a hundred-thousandth.
func searchSupport(p Prior) (low, high float64, found bool) {
	const (
		fewestSteps = 4000
		mostSteps   = 16_384_000
		refinement  = 8
	)
	for steps := fewestSteps; steps <= mostSteps; steps *= refinement {
		step := 2 * widestLog / float64(steps)
		low = math.Inf(1)
		high = math.Inf(-1)
		for i := range steps + 1 {
			x := -widestLog + float64(i)*step
			if logDensityOfLog(p, x) > math.Inf(-1) {
				low = min(low, x)
				high = x
			}
		}
		if low <= high {
			return max(low-step, -widestLog), min(high+step, widestLog), true
		}
	}
	return 0, 0, false
}
