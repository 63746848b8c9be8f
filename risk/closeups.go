package risk

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// A window is some values of F, evenly spaced in logs.
type window struct {
	low, high float64
	count     int
}

func (w window) fs() []float64 {
	return stats.Map(solve.Linear(math.Log(w.low), math.Log(w.high), w.count), func(x float64) float64 {
		return min(math.Exp(x), perrecruit.MaxF)
	})
}

// holds reports whether an F lies inside the window, and not at an end of it.
func (w window) holds(f float64) bool {
	const inside = 1 + 1e-6
	return f > w.low*inside && f < w.high/inside
}

// towards returns a window about an F that lay outside this one. A reading that is far
// outside is no more than a direction.
func (w window) towards(f float64, keepsWidth bool) window {
	reach := math.Sqrt(w.high / w.low)
	f = min(max(f, w.low/reach/reach), w.high*reach*reach)
	if !keepsWidth {
		reach *= reach
	}
	high := min(f*reach, perrecruit.MaxF)
	return window{low: high / reach / reach, high: high, count: w.count}
}

// onSideOf keeps a window on the same side of a peak as an earlier one, since the curve
// crosses the same level on the other side too. A peak of zero is none.
func (w window) onSideOf(peak float64, earlier window) window {
	switch {
	case peak == 0:
	case earlier.low >= peak:
		w.low = max(w.low, peak)
		w.high = max(w.high, earlier.high)
	case earlier.high <= peak:
		w.low = min(w.low, earlier.low)
		w.high = min(w.high, peak)
	}
	return w
}

// windowAbout reaches far enough to hold the point's true value.
func windowAbout(e estimate) window {
	const (
		standardErrors = 4
		leastReach     = 0.01
		mostReach      = 0.4
		rows           = 5
	)
	f := max(e.value.Or(0), negligibleF)
	reach := min(max(standardErrors*e.mcError.SE.Or(math.Inf(1))/f, leastReach), mostReach)
	return window{low: f * math.Exp(-reach), high: min(f*math.Exp(reach), perrecruit.MaxF), count: rows}
}

// closeUps yields one for each point that exists. Each is made only when its turn comes,
// as the range falls from the Fmsy that the first has left.
func (r *ScanResult) closeUps(c *curves) iter.Seq[closeUp] {
	all := slices.Concat(r.yieldEstimates(), r.riskEstimates())
	return func(yield func(closeUp) bool) {
		atRisk := 0
		for i, e := range all {
			var next closeUp
			switch {
			case e.name == PointAtRisk:
				crossing := r.AtRisk[atRisk]
				next = riskCloseUp(e, slices.Index(r.Settings.thresholds(), crossing.Threshold), crossing.Probability)
				atRisk++
			case !e.value.IsDefined(), e.name == PointMSY, e.name == PointBmsy:
				continue
			case e.name == PointFmsy:
				next = peakCloseUp(all[i:i+3], c, medianYield)
			default:
				next = r.closeUpOf(e, c)
			}
			if !yield(next) {
				return
			}
		}
	}
}

func (r *ScanResult) closeUpOf(e estimate, c *curves) closeUp {
	const blim = 0 // its place among the thresholds
	switch e.name {
	case PointFMeanYield:
		return peakCloseUp([]estimate{e}, c, meanYield)
	case PointF05:
		return riskCloseUp(e, blim, 0.05)
	case PointF10:
		return riskCloseUp(e, blim, 0.1)
	case PointF50:
		return riskCloseUp(e, blim, 0.5)
	case PointFcrash05:
		return crashCloseUp(e, c, catchP05, func(row *Row) float64 { return row.Catch.P05 })
	case PointFcrash50:
		return crashCloseUp(e, c, catchMedian, func(row *Row) float64 { return row.Catch.Median })
	default:
		return rangeCloseUp(e, r.Fmsy.Or(0))
	}
}

// peakCloseUp fits the same polynomial over the same summit as the scan did. The estimates
// are the peak's F and, for the median, MSY and Bmsy.
func peakCloseUp(estimates []estimate, c *curves, of figure) closeUp {
	yieldsOf := func(c *curves) []float64 {
		if of == meanYield {
			return c.of(c.meanYield)
		}
		return c.of(c.medianYield)
	}
	read := func(about *curves, _ *Row) []fishref.Value {
		yields := yieldsOf(about)
		f, yield := about.polynomialPeak(summit{top: floats.MaxIdx(yields), last: len(yields) - 1}, yields)
		ssbAt := about.interpolant(func(row *Row) float64 { return row.SSB.Median })
		values := []fishref.Value{fishref.Defined(f), fishref.Defined(yield), fishref.Defined(ssbAt(f))}
		return values[:len(estimates)]
	}
	return closeUp{
		estimates: estimates,
		figures:   []figure{of, ssbMedian},
		window:    c.summitWindow(yieldsOf(c)),
		read:      read,
		isPeak:    true,
	}
}

// summitWindow ends where yield has fallen by about as much as at the ends of a summit. That
// is found between the rows, so that the window moves little from seed to seed.
func (c *curves) summitWindow(yields []float64) window {
	const margins = 1.5 // as a summit ends with the first row that is past one margin
	top := floats.MaxIdx(yields)
	level := (1 - margins*c.summitMargin(top, yields)) * yields[top]
	end := func(direction int) float64 {
		within := top
		for next := top + direction; next >= 0 && next < len(yields); next += direction {
			if yields[next] < level {
				share := (yields[within] - level) / (yields[within] - yields[next])
				return c.fs[within] + share*(c.fs[next]-c.fs[within])
			}
			within = next
		}
		return c.fs[within]
	}
	return window{low: max(end(downwards), negligibleF), high: end(upwards), count: cohort.Width}
}

func rangeCloseUp(e estimate, fmsy float64) closeUp {
	read := func(about *curves, atFmsy *Row) []fishref.Value {
		return []fishref.Value{about.crossing(about.medianYield, rangeShare*about.medianYield(atFmsy))}
	}
	w := windowAbout(e)
	if e.name == PointFmsyLower {
		w.high = min(w.high, fmsy)
	} else {
		w.low = max(w.low, fmsy)
	}
	return closeUp{estimates: []estimate{e}, figures: []figure{medianYield}, window: w, anchor: fmsy, read: read}
}

func riskCloseUp(e estimate, threshold int, level float64) closeUp {
	probit := func(row *Row) float64 {
		const certain = 1e-12 // a risk of 0 or 1 has no probit
		return stats.NormalQuantile(min(max(row.Below[threshold].Probability, certain), 1-certain))
	}
	read := func(about *curves, _ *Row) []fishref.Value {
		return []fishref.Value{about.crossing(probit, stats.NormalQuantile(level))}
	}
	return closeUp{estimates: []estimate{e}, figures: []figure{ssbMedian}, window: windowAbout(e), read: read}
}

func crashCloseUp(e estimate, c *curves, of figure, catch func(*Row) float64) closeUp {
	logCatch := func(row *Row) float64 { return math.Log(max(catch(row), leastCatch)) }
	read := func(about *curves, atPeak *Row) []fishref.Value {
		return []fishref.Value{about.crossing(logCatch, math.Log(crashShare)+logCatch(atPeak))}
	}
	return closeUp{
		estimates: []estimate{e},
		figures:   []figure{of},
		window:    windowAbout(e),
		anchor:    c.fs[floats.MaxIdx(c.of(catch))],
		read:      read,
	}
}

// crossing returns the F at which a curve that rises or falls meets a level. Outside the
// rows, the line through the first and the last stands for it.
func (c *curves) crossing(value func(*Row) float64, level float64) fishref.Value {
	first := value(&c.rows[0]) - level
	last := value(&c.rows[len(c.rows)-1]) - level
	if first*last < 0 {
		at := c.interpolant(value)
		return fishref.Defined(solve.Root(func(f float64) float64 { return at(f) - level }, c.fs[0], c.lastF()))
	}
	if first == last {
		return fishref.Undefined("the curve is level")
	}
	return fishref.Defined(c.fs[0] + (c.lastF()-c.fs[0])*first/(first-last))
}
