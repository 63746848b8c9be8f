package risk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A tally summarises one variable in one lane, batch after batch.
type tally struct {
	// digest serves if the run has several batches.
	digest *stats.Digest
	sum    float64
	// summary is of the batches up to the one after which it was last brought up to date.
	summary    fishref.Distribution
	summarised int
	// quantiles are those whose errors are wanted.
	quantiles []trackedQuantile
}

// A trackedQuantile counts each group's values below it. How far those shares differ,
// times the slope of the quantile function, is its error.
type trackedQuantile struct {
	figure       figure
	value, slope float64
	below        montecarlo.Totals
}

// slopeStep is how far to each side of a quantile its slope is measured, in probability.
func slopeStep(p float64) float64 {
	const shareOfTail = 0.2
	return shareOfTail * min(p, 1-p)
}

// add takes a batch's values, by place.
func (t *tally) add(s *simulator, values []float64) {
	b := &s.batch
	if b.first == 0 {
		t.sum = 0
		t.summarised = 0
	}
	t.sum += floats.Sum(values)
	if !(t.sum <= math.MaxFloat64) {
		return
	}
	if !b.isWholeRun() {
		if b.first == 0 {
			t.digest.Reset()
		}
		t.digest.Add(values)
	}

	// The counts need only be about the right quantile, so it is found again as the
	// replicates double, and at the end.
	seen := b.first + b.count
	if seen == b.runReplicates || (len(t.quantiles) > 0 && seen >= 2*t.summarised) {
		t.summarise(&s.options, values, seen, b.isWholeRun())
	}
	for i := range t.quantiles {
		countByGroup(&t.quantiles[i].below, b, values, t.quantiles[i].value)
	}
}

func countByGroup(below *montecarlo.Totals, b *batch, values []float64, limit float64) {
	for group := range below {
		below[group] += float64(stats.CountBelow(b.ofGroup(values, group), limit))
	}
}

// summarise finds the distribution of so many replicates, with the quantiles and the trim
// of the options. If isExact, the values are all of them.
func (t *tally) summarise(o *ScanOptions, values []float64, replicates int, isExact bool) {
	wanted := slices.Clone(o.Quantiles)
	for _, q := range t.quantiles {
		p := q.figure.probability()
		wanted = append(wanted, p-slopeStep(p), p, p+slopeStep(p))
	}

	t.summarised = replicates
	mean := t.sum / float64(replicates*o.KeptYears)
	switch {
	case isExact && o.Trim > 0:
		t.summary = stats.SummariseAbout(stats.TrimmedMean(values, o.Trim), values, wanted...)
	case isExact:
		t.summary = stats.SummariseAbout(mean, values, wanted...)
	case o.Trim > 0:
		t.summary = t.digest.Summarise(t.digest.TrimmedMean(o.Trim), wanted...)
	default:
		t.summary = t.digest.Summarise(mean, wanted...)
	}

	about := t.summary.Extra[len(o.Quantiles):]
	for i := range t.quantiles {
		q := &t.quantiles[i]
		lower, upper := about[3*i], about[3*i+2]
		q.value = about[3*i+1]
		q.slope = (upper - lower) / (2 * slopeStep(q.figure.probability()))
	}
	t.summary.Extra = append([]float64(nil), t.summary.Extra[:len(o.Quantiles)]...)
}

// A laneTally gathers all that becomes one lane's point.
type laneTally struct {
	*simulator
	point *point
	keep  detail
	// variables has one tally for each that is recorded.
	variables []tally
	// These are by group: how many values there are, their yield, and how many are below
	// each threshold.
	sizes, yields montecarlo.Totals
	below         []montecarlo.Totals
}

func (s *simulator) newTallies(block []point, keep detail) []*laneTally {
	isStreamed := s.options.batchSize(keep.replicates) < keep.replicates
	if needed := len(block) * len(s.recorded); isStreamed && len(s.digests) < needed {
		s.digests = append(s.digests, make([]stats.Digest, needed-len(s.digests))...)
	}
	tallies := make([]*laneTally, len(block))
	for lane := range block {
		t := &laneTally{
			simulator: s,
			point:     &block[lane],
			keep:      keep,
			variables: make([]tally, len(s.recorded)),
			below:     make([]montecarlo.Totals, len(s.options.thresholds())),
		}
		for i, v := range s.recorded {
			if isStreamed {
				t.variables[i].digest = &s.digests[lane*len(s.recorded)+i]
			}
			for _, f := range keep.errors {
				if f != meanYield && s.variableOf(f) == v {
					t.variables[i].quantiles = append(t.variables[i].quantiles, trackedQuantile{figure: f})
				}
			}
		}
		tallies[lane] = t
	}
	return tallies
}

// add takes the lane's samples of the batch in hand.
func (t *laneTally) add(lane, lanes int) error {
	for i, v := range t.recorded {
		values := t.sample(i, lane, lanes)
		t.variables[i].add(t.simulator, values)
		if !(t.variables[i].sum <= math.MaxFloat64) {
			return check.Invalid("the stock overflows at F = %g; check the units and the recruitment curve", t.point.F)
		}
		switch v {
		case varSSB:
			t.addSSB(values)
		case t.variableOf(meanYield):
			t.addYield(values)
		default:
		}
	}
	return nil
}

func (t *laneTally) addSSB(values []float64) {
	for group := range t.sizes {
		t.sizes[group] += float64(len(t.batch.ofGroup(values, group)))
	}
	for i, threshold := range t.options.thresholds() {
		countByGroup(&t.below[i], &t.batch, values, threshold)
	}
}

func (t *laneTally) addYield(values []float64) {
	b := &t.batch
	kept := t.options.KeptYears
	for i := 0; i < b.count && b.first+i < len(t.point.meanYields); i++ {
		t.point.meanYields[b.first+i] = stats.Mean(values[b.place[i]*kept:][:kept])
	}
	if slices.Contains(t.keep.errors, meanYield) {
		for group := range t.yields {
			t.yields[group] += floats.Sum(b.ofGroup(values, group))
		}
	}
}

// finish fills in the point.
func (t *laneTally) finish() {
	p := t.point
	// This stands unless a trigger made it necessary to record realised F.
	p.RealisedF = stats.Scale(t.fErrors.summary, p.F)
	for i, v := range t.recorded {
		*p.distribution(v) = t.variables[i].summary
		for _, q := range t.variables[i].quantiles {
			// With more values below it, a quantile is lower.
			p.deviations[q.figure] = montecarlo.Deviations(&q.below, &t.sizes)
			floats.Scale(-q.slope, p.deviations[q.figure])
		}
	}
	if t.stock.AllLanded {
		p.Catch = p.Landings
	}
	if slices.Contains(t.keep.errors, meanYield) {
		p.deviations[meanYield] = montecarlo.Deviations(&t.yields, &t.sizes)
	}

	p.Below = make([]Risk, len(t.below))
	for i, threshold := range t.options.thresholds() {
		p.Below[i] = Risk{Threshold: threshold, Probability: floats.Sum(t.below[i][:]) / floats.Sum(t.sizes[:])}
		if len(t.keep.errors) > 0 {
			p.belowDeviations = append(p.belowDeviations, montecarlo.Deviations(&t.below[i], &t.sizes))
		}
	}
}
