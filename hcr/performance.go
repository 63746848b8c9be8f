package hcr

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// A Measure is a mean over replicates, and its Monte Carlo standard error. With
// one replicate that error is undefined.
type Measure struct {
	Value float64       `json:"value"`
	SE    fishref.Value `json:"se"`
}

func measure(xs []float64) Measure {
	mean, sd := stat.MeanStdDev(xs, nil)
	se := sd / math.Sqrt(float64(len(xs)))
	return Measure{Value: mean, SE: fishref.Defined(se)}
}

// Risks are ICES's three ways of counting the chance of SSB below Blim.
type Risks struct {
	// Risk1 is the mean over years of the yearly chance, and Risk3 its maximum,
	// which few replicates bias upward. Risk2 is the share of replicates that are
	// below at least once.
	Risk1 Measure `json:"risk1"`
	Risk2 Measure `json:"risk2"`
	Risk3 Measure `json:"risk3"`
}

// RisksOf returns the risks of SSB given by replicate and then by year.
func RisksOf(ssb [][]float64, blim float64) (Risks, error) {
	isFaulty := func(run []float64) bool { return len(run) != len(ssb[0]) || floats.HasNaN(run) }
	if len(ssb) == 0 || len(ssb[0]) == 0 || slices.ContainsFunc(ssb, isFaulty) {
		return Risks{}, check.Invalid("the risks need one or more runs of equal length, without NaN")
	}
	if err := check.Positive("Blim", blim); err != nil {
		return Risks{}, err
	}

	shareBelow := stats.Map(ssb, func(run []float64) float64 { return stats.ShareBelow(run, blim) })
	everBelow := stats.Map(shareBelow, math.Ceil) // 1 or 0
	risks := Risks{Risk1: measure(shareBelow), Risk2: measure(everBelow)}
	for t := range ssb[0] {
		below := stats.Map(ssb, func(run []float64) float64 { return stats.ShareBelow(run[t:t+1], blim) })
		chance := measure(below)
		if t == 0 || chance.Value > risks.Risk3.Value {
			risks.Risk3 = chance
		}
	}
	return risks, nil
}

// Performance is how a procedure did over the window.
type Performance struct {
	// Risks is nil without a Blim, and AboveFlim, the share of years with a true
	// F above it, without a Flim.
	Risks     *Risks   `json:"risks"`
	AboveFlim *Measure `json:"above_flim"`
	// Yield is landings or catch, as the model's schedules say.
	MeanYield Measure              `json:"mean_yield"`
	Yield     fishref.Distribution `json:"yield"`
	SSB       fishref.Distribution `json:"ssb"`
	F         fishref.Distribution `json:"f"`
	// CatchVariability is the summed yearly change in catch over the summed catch.
	CatchVariability Measure `json:"catch_variability"`
	// Closures is the share of years with advice of zero.
	Closures Measure `json:"closures"`
}

func (l *loop) performance(runs []Run) Performance {
	o := &l.options
	ssb := stats.Map(runs, func(r Run) []float64 { return l.inWindow(r.SSB, l.start.Year) })
	f := stats.Map(runs, func(r Run) []float64 { return l.inWindow(r.F, l.start.Year) })
	yield := stats.Map(runs, l.yield)
	p := Performance{
		MeanYield:        measure(stats.Map(yield, stats.Mean)),
		Yield:            stats.Summarise(slices.Concat(yield...)),
		SSB:              stats.Summarise(slices.Concat(ssb...)),
		F:                stats.Summarise(slices.Concat(f...)),
		CatchVariability: measure(stats.Map(runs, l.catchVariability)),
		Closures:         measure(stats.Map(runs, l.shareClosed)),
	}

	// RisksOf refuses a Blim that was not set, which leaves the risks nil.
	if risks, err := RisksOf(ssb, o.Blim); err == nil {
		p.Risks = &risks
	}
	if o.Flim > 0 {
		shareAbove := stats.Map(f, func(run []float64) float64 { return stats.ShareAbove(run, o.Flim) })
		p.AboveFlim = new(measure(shareAbove))
	}
	return p
}

// inWindow returns the part of some yearly values, from firstYear on, that the Window covers.
func (l *loop) inWindow(values []float64, firstYear int) []float64 {
	window := l.options.Window
	from := window.First - firstYear
	return values[from : from+window.Len()]
}

// yield returns a run's landings or catch in the window.
func (l *loop) yield(r Run) []float64 {
	if l.stock.Mean.Yield == perrecruit.Catch {
		return l.inWindow(r.Catch, l.start.Year)
	}
	return l.inWindow(r.Landings, l.start.Year)
}

func (l *loop) catchVariability(r Run) float64 {
	catch := l.inWindow(r.Catch, l.start.Year)
	// Dating each catch a year late gives that of the year before.
	previous := l.inWindow(r.Catch, l.start.Year+1)
	change := floats.Distance(catch, previous, 1)

	// A fishery that closes for good has changed by all that it had.
	total := cmp.Or(floats.Sum(catch), previous[0], 1)
	return change / total
}

func (l *loop) shareClosed(r Run) float64 {
	advice := l.inWindow(r.Advice.Values, l.firstAdviceYear())
	// Only zero is below the smallest number.
	return stats.ShareBelow(advice, math.SmallestNonzeroFloat64)
}
