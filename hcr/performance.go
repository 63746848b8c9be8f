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
	return Measure{mean, fishref.Defined(sd / math.Sqrt(float64(len(xs))))}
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
	if len(ssb) == 0 || len(ssb[0]) == 0 || slices.ContainsFunc(ssb, func(run []float64) bool { return len(run) != len(ssb[0]) || floats.HasNaN(run) }) {
		return Risks{}, check.Invalid("the risks need one or more runs of equal length, without NaN")
	}
	if err := check.Positive("Blim", blim); err != nil {
		return Risks{}, err
	}
	shares := stats.Map(ssb, func(run []float64) float64 { return stats.ShareBelow(run, blim) })
	r := Risks{Risk1: measure(shares), Risk2: measure(stats.Map(shares, math.Ceil))}
	for t := range ssb[0] {
		if year := measure(stats.Map(ssb, func(run []float64) float64 { return stats.ShareBelow(run[t:t+1], blim) })); t == 0 || year.Value > r.Risk3.Value {
			r.Risk3 = year
		}
	}
	return r, nil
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
	from, n := o.Window.First-l.start.Year, o.Window.Len()
	window := func(of func(Run) []float64) [][]float64 {
		return stats.Map(runs, func(r Run) []float64 { return of(r)[from:][:n] })
	}
	ssb, f := window(func(r Run) []float64 { return r.SSB }), window(func(r Run) []float64 { return r.F })
	yield := window(func(r Run) []float64 {
		if l.stock.Mean.Yield == perrecruit.Catch {
			return r.Catch
		}
		return r.Landings
	})
	p := Performance{
		MeanYield: measure(stats.Map(yield, stats.Mean)), Yield: stats.Summarise(slices.Concat(yield...)),
		SSB: stats.Summarise(slices.Concat(ssb...)), F: stats.Summarise(slices.Concat(f...)),
		CatchVariability: measure(stats.Map(runs, func(r Run) float64 {
			now, before := r.Catch[from:][:n], r.Catch[from-1:][:n]
			// A fishery that closes for good has changed by all that it had.
			total := cmp.Or(floats.Sum(now), before[0], 1)
			return floats.Distance(now, before, 1) / total
		})),
		Closures: measure(stats.Map(runs, func(r Run) float64 {
			return stats.ShareBelow(r.Advice.Values[from-len(o.History):][:n], math.SmallestNonzeroFloat64)
		})),
	}
	if risks, err := RisksOf(ssb, o.Blim); err == nil {
		p.Risks = &risks
	}
	if o.Flim > 0 {
		p.AboveFlim = new(measure(stats.Map(f, func(run []float64) float64 { return stats.ShareAbove(run, o.Flim) })))
	}
	return p
}
