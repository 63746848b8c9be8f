package risk

import (
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// An MCError is the Monte Carlo error of a simulated figure: how much it varies from seed
// to seed. That includes the error of a model's recruitment draws, unless they are fewer
// than 32 and are dealt again, when they are taken as curves that were chosen.
type MCError struct {
	// SE is the standard error, in the figure's own unit.
	SE fishref.Value `json:"se"`
	// Deviations are how far the figure moves in each of 63 balanced half-samples of the
	// replicates. Those are the same in all runs with one seed, so any function of several
	// figures has the root mean square of its own deviations as its standard error.
	Deviations []float64 `json:"-"`
}

func errorOf(deviations []float64) MCError {
	if deviations == nil {
		return MCError{SE: fishref.Undefined("there are too few replicates to tell")}
	}
	return MCError{SE: fishref.Defined(montecarlo.StandardError(deviations)), Deviations: deviations}
}

// RowErrors are the errors of some of a row's figures.
type RowErrors struct {
	SSBP05      MCError `json:"ssb_p05"`
	SSBP25      MCError `json:"ssb_p25"`
	SSBMedian   MCError `json:"ssb_p50"`
	MedianYield MCError `json:"yield_p50"`
	// Below has that of each of the row's risks.
	Below []MCError `json:"below"`
}

// withErrors returns the row with the errors of its rowFigures.
func (p point) withErrors() Row {
	p.MCErrors = &RowErrors{
		SSBP05:      errorOf(p.deviations[ssbP05]),
		SSBP25:      errorOf(p.deviations[ssbP25]),
		SSBMedian:   errorOf(p.deviations[ssbMedian]),
		MedianYield: errorOf(p.deviations[medianYield]),
		Below:       stats.Map(p.belowDeviations, errorOf),
	}
	return p.Row
}

// A figure is one of a row's from which points are read.
type figure int

const (
	ssbP05 figure = iota
	ssbP25
	ssbMedian
	medianYield
	meanYield
	catchP05
	catchMedian
	figureCount
)

// The figures whose errors a row gives, and those that Scan needs.
var (
	rowFigures  = []figure{ssbP05, ssbP25, ssbMedian, medianYield}
	scanFigures = []figure{ssbMedian, medianYield, meanYield, catchP05, catchMedian}
)

// probability returns that of a figure which is a quantile.
func (f figure) probability() float64 {
	switch f {
	case ssbP05, catchP05:
		return 0.05
	case ssbP25:
		return 0.25
	default:
		return 0.5
	}
}

// variableOf returns the recorded variable that a figure summarises.
func (s *simulator) variableOf(f figure) variable {
	isOfCatch := f == catchP05 || f == catchMedian || s.stock.Mean.Yield == perrecruit.Catch
	switch {
	case f <= ssbMedian:
		return varSSB
	case isOfCatch && !s.stock.AllLanded:
		return varCatch
	}
	return varLandings
}

// inHalfSample sets the figures that a scan reads as a half-sample has them, in a copy of the row.
func (p *point) inHalfSample(row *Row, h int, yield perrecruit.Yield) {
	move := func(x *float64, from float64, f figure) {
		if p.deviations[f] != nil {
			*x = max(0, from+p.deviations[f][h])
		}
	}
	yields, before := &row.Landings, &p.Landings
	if yield == perrecruit.Catch {
		yields, before = &row.Catch, &p.Catch
	}
	move(&row.SSB.Median, p.SSB.Median, ssbMedian)
	move(&row.Catch.P05, p.Catch.P05, catchP05)
	move(&row.Catch.Median, p.Catch.Median, catchMedian)
	move(&yields.Median, before.Median, medianYield)
	move(&yields.Mean, before.Mean, meanYield)

	for i, deviations := range p.belowDeviations {
		row.Below[i].Probability = min(max(p.Below[i].Probability+deviations[h], 0), 1)
	}
}

// hasErrors reports whether there were enough replicates for half-samples.
func (p *point) hasErrors() bool {
	return slices.ContainsFunc(p.deviations[:], func(d []float64) bool { return d != nil })
}

// errorsOf reads some values again in each half-sample of the rows, and returns their errors.
func (s *simulator) errorsOf(
	ctx context.Context, points []point, values []fishref.Value, read func(*curves) []fishref.Value,
) ([]MCError, error) {
	if !points[0].hasErrors() {
		return slices.Repeat([]MCError{errorOf(nil)}, len(values)), nil
	}
	readFinal := func(rows []Row) []fishref.Value {
		c := newCurves(rows, s.yield())
		c.isFinal = true
		return read(c)
	}
	var readings [montecarlo.HalfSamples][]fishref.Value
	err := s.pool.ForEach(ctx, len(readings), func() func(int) error {
		rows := rowsOf(points)
		for i := range rows {
			rows[i].Below = slices.Clone(rows[i].Below)
		}
		return func(h int) error {
			for i := range points {
				points[i].inHalfSample(&rows[i], h, s.yield())
			}
			readings[h] = readFinal(rows)
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	mcErrors := make([]MCError, len(values))
	// A peak that is a corner reads a little differently where the rows are final.
	centres := readFinal(rowsOf(points))
	for i, value := range values {
		if value.IsDefined() && centres[i].IsDefined() {
			value = centres[i]
		}
		mcErrors[i] = errorAmong(value, stats.Map(readings[:], func(r []fishref.Value) fishref.Value { return r[i] }))
	}
	return mcErrors, nil
}

// errorAmong takes a point's values in the half-samples. In the few that lack it, it is
// taken to move as far as in any.
func errorAmong(value fishref.Value, inHalfSamples []fishref.Value) MCError {
	const mostLacking = montecarlo.HalfSamples / 4
	x, ok := value.Get()
	if !ok {
		return MCError{SE: fishref.Undefined("the point is undefined")}
	}
	var furthest float64
	lacking := 0
	for _, v := range inHalfSamples {
		if !v.IsDefined() {
			lacking++
		} else if math.Abs(v.Or(x)-x) > math.Abs(furthest) {
			furthest = v.Or(x) - x
		}
	}
	if lacking > mostLacking {
		return MCError{SE: fishref.Undefined("with other random draws the point may not exist")}
	}
	return errorOf(stats.Map(inHalfSamples, func(v fishref.Value) float64 { return v.Or(x+furthest) - x }))
}
