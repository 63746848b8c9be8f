package xsa

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
)

// A tuner adjusts a grid's survivors until they agree with the surveys.
type tuner struct {
	*grid
	options Options
	series  []*series

	// These are by cell. spared is exp(-F from there to the cohort's end).
	logN, spared []float64
	// These are by cohort.
	corrections  []weightedMean // estimates of log(survivors / the present survivors)
	levelsBefore []float64
	// shrinkFactors, if there are any, multiply the mean F that each cohort is shrunk toward.
	shrinkFactors []float64
}

// A weightedMean gathers values one at a time.
type weightedMean struct {
	sum, weight float64
}

func (m *weightedMean) add(x, weight float64) {
	m.sum += weight * x
	m.weight += weight
}

const (
	// startingF is the terminal F of every cohort before the first iteration.
	startingF = 0.65
	// divergedF is an F that no fishery has. An iteration that reaches it has run away.
	divergedF = 100
	// leastWeight keeps a divisor above zero while a series' cohorts have no numbers.
	leastWeight = 1e-9
)

func newTuner(g *grid, o Options) *tuner {
	cells := len(g.n)
	cohorts := len(g.survivors)
	return &tuner{
		grid:         g,
		options:      o,
		logN:         make([]float64, cells),
		spared:       make([]float64, cells),
		corrections:  make([]weightedMean, cohorts),
		levelsBefore: make([]float64, cohorts),
	}
}

// tune iterates until terminal F settles, or MaxIterations. It returns the last
// change in terminal F.
func (t *tuner) tune() (iterations int, change float64, err error) {
	t.seed(func(int, int) float64 { return startingF })
	change = math.Inf(1)
	for change > t.options.Tolerance && iterations < t.options.MaxIterations {
		change = t.iterate()
		iterations++
		if err := t.stopped(); err != nil {
			return 0, 0, err
		}
	}
	// A NaN fails both comparisons.
	isBounded := slices.Max(t.n) < check.Huge && slices.Max(t.f) < divergedF
	if math.IsNaN(change) || !isBounded {
		return 0, 0, check.NotConverged(
			"XSA diverged after %d iterations; try more shrinkage, or a younger PlateauAge", iterations)
	}

	// The catchabilities that are reported are those of the final numbers.
	t.calibrate()
	if err := t.stopped(); err != nil {
		return 0, 0, err
	}
	return iterations, change, nil
}

// iterate updates the survivors, and returns the summed change in terminal F.
func (t *tuner) iterate() float64 {
	for c := range t.levelsBefore {
		t.levelsBefore[c] = t.level(c)
	}

	// 1. Catchability follows from the present numbers.
	t.calibrate()

	// 2. Each observation gives an estimate of its cohort's survivors.
	clear(t.corrections)
	for _, s := range t.series {
		t.addEstimates(s)
	}

	// 3. So does the mean F. The new survivors are the weighted geometric mean of them all.
	for c := range t.survivors {
		t.shrink(c)
		if correction := t.corrections[c]; correction.weight > 0 {
			t.survivors[c] *= math.Exp(correction.sum / correction.weight)
		}
	}

	// 4. N and F follow from the survivors.
	t.backCalculate()

	var change float64
	for c, before := range t.levelsBefore {
		change += math.Abs(t.level(c) - before)
	}
	return change
}

// level is what must settle for a cohort: the F of its last catch, or if it was
// never caught, the log of its survivors.
func (t *tuner) level(c int) float64 {
	if last, ok := t.lastCatch(c); ok {
		return t.f[last.cell]
	}
	return math.Log(max(t.survivors[c], 1/check.Huge))
}

// calibrate finds each series' catchability and standard error, given N.
func (t *tuner) calibrate() {
	for c := range t.survivors {
		if t.stopped() != nil {
			return
		}
		t.traceCohort(c)
	}
	for _, s := range t.series {
		if t.stopped() != nil {
			return
		}
		t.calibrateSeries(s)
	}
}

// traceCohort fills a cohort's logN and spared. Following it back saves a logarithm
// and an exponential per cell.
func (t *tuner) traceCohort(c int) {
	logN := math.Log(t.survivors[c])
	unfished := t.survivors[c] // the numbers that would leave them under M alone
	for y, a := t.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
		i := t.cell(y, a)
		logN = logN + t.f[i] + t.m[i]
		unfished = unfished * t.expHalfM[i] * t.expHalfM[i]
		t.logN[i] = logN
		t.spared[i] = unfished / t.n[i]
	}
}

func (t *tuner) calibrateSeries(s *series) {
	// Log catchability is the mean log ratio of the index to N.
	var ratios weightedMean
	for k := range s.observations {
		o := &s.observations[k]
		if t.n[o.cell] == 0 {
			// A cohort that was never caught has no numbers until a survey gives it some.
			o.logRatio = math.NaN()
			continue
		}
		// Undo the deaths before the survey, and the mean of those during it.
		z := t.f[o.cell] + t.m[o.cell]
		o.logRatio = o.logIndex + s.start*z - t.logN[o.cell]
		if during := (s.end - s.start) * z; during > 0 {
			o.logRatio -= math.Log(-math.Expm1(-during) / during)
		}
		ratios.add(o.logRatio, o.taper)
	}
	weight := max(ratios.weight, leastWeight)
	if s.plateau == s {
		s.logQ = ratios.sum / weight
	} else {
		s.logQ = s.plateau.logQ // a younger age, so already calibrated
	}

	// The error of a prediction is that of the residuals, and that of their mean.
	var squares float64
	for k := range s.observations {
		o := &s.observations[k]
		if o.hasRatio() {
			residual := o.logRatio - s.logQ
			squares += o.taper * residual * residual
		}
	}
	variance := squares / max(ratios.weight-1, leastWeight)
	s.se = math.Sqrt(variance * (1 + 1/weight))
}

// addEstimates adds the survivors that a series implies to its cohorts' estimates.
func (t *tuner) addEstimates(s *series) {
	precision := math.Pow(max(s.se, t.options.MinSE), -2)
	for k := range s.observations {
		o := &s.observations[k]
		if !o.hasRatio() {
			// The cohort has no numbers to correct, so it starts from the survey's.
			t.survivors[o.cohort] = math.Exp(o.logIndex - s.logQ)
			continue
		}
		// The survey's survivors differ from the present ones by its residual.
		weight := o.taper * precision * t.spared[o.cell]
		t.corrections[o.cohort].add(o.logRatio-s.logQ, weight)
	}
}

// shrink adds the survivors that the mean F implies to a cohort's estimates.
func (t *tuner) shrink(c int) {
	last, ok := t.lastCatch(c)
	if !ok {
		return
	}
	endYear, _ := t.end(c)
	hasTerminalCatch := last.year == endYear
	isSurveyed := t.corrections[c].weight > 0
	if isSurveyed && (t.options.NoShrinkage || !hasTerminalCatch) {
		return
	}
	f := t.meanF(last.year, last.age)
	if t.shrinkFactors != nil {
		f *= t.shrinkFactors[c]
	}
	if f > 0 {
		implied := last.survival * t.survivorsAt(last.cell, f)
		weight := 1 / (t.options.ShrinkSE * t.options.ShrinkSE)
		t.corrections[c].add(math.Log(implied/t.survivors[c]), weight)
	}
}

// meanF is what a cohort's terminal F is shrunk toward.
func (t *tuner) meanF(y, a int) float64 {
	var sum float64

	// At the oldest age, it is the mean over the ages below.
	if a == t.ages-1 {
		for k := 1; k <= t.options.ShrinkAges; k++ {
			sum += t.f[t.cell(y, a-k)]
		}
		return sum / float64(t.options.ShrinkAges)
	}

	// At any other, it is the mean over the years before. Closed years do not count.
	count := 0
	for earlier := y - 1; earlier >= 0 && count < t.options.ShrinkYears; earlier-- {
		if !t.closed[earlier] {
			sum += t.f[t.cell(earlier, a)]
			count++
		}
	}
	return sum / float64(max(count, 1))
}
