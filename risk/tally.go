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
	probability float64
	// figures are several where catch and landings are the same.
	figures      []figure
	value, slope float64
	below        montecarlo.Totals
}

// track asks for the error of a figure that is a quantile.
func (t *tally) track(f figure) {
	i := slices.IndexFunc(t.quantiles, func(q trackedQuantile) bool { return q.probability == f.probability() })
	if i < 0 {
		i = len(t.quantiles)
		t.quantiles = append(t.quantiles, trackedQuantile{probability: f.probability()})
	}
	t.quantiles[i].figures = append(t.quantiles[i].figures, f)
}

// slopeStep is how far to each side of a quantile its slope is measured, in probability.
func slopeStep(p float64) float64 {
	const shareOfTail = 0.2
	return shareOfTail * min(p, 1-p)
}

// add takes a batch's values, by replicate.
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
	for i, years := range b.byReplicate(values) {
		below[b.group[i]] += float64(stats.CountBelow(years, limit))
	}
}

// tallyFErrors summarises the errors in F of the batch in hand, once, if the rows need them.
func (s *simulator) tallyFErrors(keep detail) {
	b := &s.batch
	if b.keptFError != nil && !keep.onlyErrors && !slices.Contains(s.recorded, varF) {
		s.fErrors.add(s, b.keptFError)
		b.keptFError = nil
	}
}

// summarise finds the distribution of so many replicates, with the quantiles and the trim
// of the options. If isExact, the values are all of them.
func (t *tally) summarise(o *ScanOptions, values []float64, replicates int, isExact bool) {
	wanted := slices.Clone(o.Quantiles)
	for _, q := range t.quantiles {
		p := q.probability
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
		q.slope = (upper - lower) / (2 * slopeStep(q.probability))
	}
	t.summary.Extra = append([]float64(nil), t.summary.Extra[:len(o.Quantiles)]...)
}

// A laneTally gathers all that becomes one lane's point.
type laneTally struct {
	*simulator
	point *point
	keep  detail
	// tallies has one for each of the variables.
	variables []variable
	tallies   []tally
	// These are by group: how many values there are, their yield, and how many are below
	// each threshold.
	sizes, yields montecarlo.Totals
	below         []montecarlo.Totals
}

func (s *simulator) newTallies(block []point, variables []variable, keep detail) []*laneTally {
	isStreamed := s.options.batchSize(keep.replicates) < keep.replicates
	all := make([]*laneTally, len(block))
	for lane := range block {
		t := &laneTally{
			simulator: s,
			point:     &block[lane],
			keep:      keep,
			variables: variables,
			tallies:   make([]tally, len(variables)),
		}
		for j, v := range variables {
			if v == varSSB {
				t.below = make([]montecarlo.Totals, len(s.options.thresholds()))
			}
			if isStreamed {
				t.tallies[j].digest = s.digest(lane*len(variables) + j)
			}
			for _, f := range keep.errors {
				if f != meanYield && s.variableOf(f) == v {
					t.tallies[j].track(f)
				}
			}
		}
		all[lane] = t
	}
	return all
}

// add takes the batch's samples of the j-th variable. Several variables may be added at once.
func (t *laneTally) add(j int, values []float64) error {
	t.tallies[j].add(t.simulator, values)
	if !(t.tallies[j].sum <= math.MaxFloat64) {
		return check.Invalid("the stock overflows at F = %g; check the units and the recruitment curve", t.point.F)
	}
	if j == 0 {
		for _, group := range t.batch.group {
			t.sizes[group] += float64(t.options.KeptYears)
		}
	}
	switch t.variables[j] {
	case varSSB:
		for i, threshold := range t.options.thresholds() {
			countByGroup(&t.below[i], &t.batch, values, threshold)
		}
	case t.variableOf(meanYield):
		t.addYield(values)
	default:
	}
	return nil
}

func (t *laneTally) addYield(values []float64) {
	b := &t.batch
	meanYields := t.point.meanYields
	if b.first >= len(meanYields) && !slices.Contains(t.keep.errors, meanYield) {
		return
	}
	for i, years := range b.byReplicate(values) {
		sum := floats.Sum(years)
		t.yields[b.group[i]] += sum
		if b.first+i < len(meanYields) {
			meanYields[b.first+i] = sum / float64(len(years))
		}
	}
}

// finish fills in the point.
func (t *laneTally) finish() {
	p := t.point
	// This stands unless a trigger made it necessary to record realised F.
	p.RealisedF = stats.Scale(t.fErrors.summary, p.F)
	for j, v := range t.variables {
		*p.distribution(v) = t.tallies[j].summary
		for _, q := range t.tallies[j].quantiles {
			// With more values below it, a quantile is lower.
			deviations := montecarlo.Deviations(&q.below, &t.sizes)
			floats.Scale(-q.slope, deviations)
			for _, f := range q.figures {
				p.deviations[f] = deviations
			}
		}
	}
	if t.stock.AllLanded {
		p.Catch = p.Landings
	}
	if slices.Contains(t.keep.errors, meanYield) {
		p.deviations[meanYield] = montecarlo.Deviations(&t.yields, &t.sizes)
	}

	p.Below = make([]Risk, len(t.below))
	for i, threshold := range t.options.thresholds()[:len(t.below)] {
		p.Below[i] = Risk{Threshold: threshold, Probability: floats.Sum(t.below[i][:]) / floats.Sum(t.sizes[:])}
		if len(t.keep.errors) > 0 {
			p.belowDeviations = append(p.belowDeviations, montecarlo.Deviations(&t.below[i], &t.sizes))
		}
	}
}
