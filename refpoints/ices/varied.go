package ices

import (
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// A varied is a simulated value, and how far it moves in each half-sample of the
// replicates. Those deviations are nil if they are unknown.
type varied struct {
	value      fishref.Value
	deviations []float64
}

func variedOf(value fishref.Value, e risk.MCError) varied {
	return varied{value: value, deviations: e.Deviations}
}

// fixed returns a value that no seed can move.
func fixed(value fishref.Value) varied {
	return varied{value: value, deviations: make([]float64, montecarlo.HalfSamples)}
}

// following returns a value with the deviations of a function of the half-sample. The
// function may give NaN for one that is unknown.
func following(value fishref.Value, inHalfSample func(h int) float64) varied {
	deviations := make([]float64, montecarlo.HalfSamples)
	for h := range deviations {
		deviation, isKnown := fishref.Defined(inHalfSample(h) - value.Or(math.NaN())).Get()
		if !isKnown {
			return varied{value: value}
		}
		deviations[h] = deviation
	}
	return varied{value: value, deviations: deviations}
}

// deviation is NaN if it is unknown.
func (v varied) deviation(h int) float64 {
	if v.deviations == nil {
		return math.NaN()
	}
	return v.deviations[h]
}

// in returns the value in a half-sample. An F that does not exist lies beyond all others.
func (v varied) in(h int) float64 {
	if x, ok := v.value.Get(); ok {
		return x + v.deviation(h)
	}
	return math.Inf(1)
}

// moves reports whether a seed could move the value.
func (v varied) moves() bool {
	return v.deviations == nil || slices.ContainsFunc(v.deviations, func(d float64) bool { return d != 0 })
}

func (v varied) standardError() fishref.Value {
	switch {
	case !v.value.IsDefined():
		return fishref.Value{}
	case v.deviations == nil:
		return fishref.Undefined("there are too few replicates to tell")
	}
	return fishref.Defined(montecarlo.StandardError(v.deviations))
}

// measured returns the point with the standard error of its value.
func (p Point) measured(v varied) Point {
	p.MCError = v.standardError()
	return p
}

// relativeError is zero for a point that no seed can move, and infinite if it is unknown.
func relativeError(value, mcError fishref.Value) float64 {
	if mcError == (fishref.Value{}) || mcError.Or(1) == 0 {
		return 0
	}
	return mcError.Or(math.Inf(1)) / value.Or(1)
}

// A figure picks one number from a row, with its error.
type figure func(risk.Row) (float64, risk.MCError)

func ssbP05(r risk.Row) (float64, risk.MCError)    { return r.SSB.P05, r.MCErrors.SSBP05 }
func ssbP25(r risk.Row) (float64, risk.MCError)    { return r.SSB.P25, r.MCErrors.SSBP25 }
func ssbMedian(r risk.Row) (float64, risk.MCError) { return r.SSB.Median, r.MCErrors.SSBMedian }
func blimRisk(r risk.Row) (float64, risk.MCError)  { return r.Below[0].Probability, r.MCErrors.Below[0] }

func medianOf(yield perrecruit.Yield) figure {
	return func(r risk.Row) (float64, risk.MCError) {
		if yield == perrecruit.Catch {
			return r.Catch.Median, r.MCErrors.MedianYield
		}
		return r.Landings.Median, r.MCErrors.MedianYield
	}
}

// A tangent is a figure at one F, and its slope there.
type tangent struct {
	varied
	slope float64
}

// tangents simulates a figure at and about each of some values of F.
func (s simulation) tangents(
	ctx context.Context, m risk.Model, o risk.ScanOptions, of figure, fs ...float64,
) ([]tangent, error) {
	// This is near enough for a straight line, and far enough to stand out from the noise.
	const step = 0.04
	about := func(f float64) []float64 {
		return []float64{f * (1 - step), f, min(f*(1+step), perrecruit.MaxF)}
	}
	o.F = slices.Compact(slices.Sorted(slices.Values(slices.Concat(stats.Map(fs, about)...))))
	o.RowErrors = true
	rows, _, err := risk.Simulate(ctx, m, s.settle(m, o))
	if err != nil {
		return nil, err
	}

	at := func(f float64) (float64, risk.MCError) { return of(rows[slices.Index(o.F, f)]) }
	return stats.Map(fs, func(f float64) tangent {
		value, mcError := at(f)
		t := tangent{varied: variedOf(fishref.Defined(value), mcError)}
		if ends := about(f); f > 0 {
			below, _ := at(ends[0])
			above, _ := at(ends[2])
			t.slope = (above - below) / (ends[2] - ends[0])
		}
		return t
	}), nil
}

// precisely repeats a simulation with more replicates, until its error is small enough.
func (s simulation) precisely(run func(simulation) (own, whole varied, err error)) (varied, error) {
	for {
		own, whole, err := run(s)
		if err != nil {
			return varied{}, err
		}
		relative := relativeError(own.value, own.standardError())
		if s.precision == 0 || relative <= s.precision || s.replicates >= s.mostReplicates {
			s.usage.add(s.replicates)
			return whole, nil
		}
		s.replicates = montecarlo.Needed(s.replicates, relative, s.precision, s.mostReplicates)
	}
}

// ssbAt returns a quantile of long-term SSB at an F that exists. The error of that F adds to
// its own, which alone is held to the precision.
func (s simulation) ssbAt(ctx context.Context, m risk.Model, f varied, o risk.ScanOptions, of figure) (varied, error) {
	return s.precisely(func(s simulation) (own, whole varied, err error) {
		tangents, err := s.tangents(ctx, m, o, of, f.value.Or(0))
		if err != nil {
			return varied{}, varied{}, err
		}
		t := tangents[0]
		return t.varied, following(t.value, func(h int) float64 { return t.in(h) + t.slope*f.deviation(h) }), nil
	})
}
