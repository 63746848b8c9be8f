package srr

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// HockeyStick is the segmented regression R = Slope x min(S, Breakpoint)
// (Barrowman and Myers 2000).
type HockeyStick struct {
	Slope      float64 `json:"slope"`
	Breakpoint float64 `json:"breakpoint"`
}

// Recruitment implements [Curve].
func (c HockeyStick) Recruitment(ssb float64) float64 {
	if !(ssb > 0) {
		return 0
	}
	return c.Slope * min(ssb, c.Breakpoint)
}

// Plateau returns recruitment above the breakpoint.
func (c HockeyStick) Plateau() float64 { return c.Slope * c.Breakpoint }

func (c HockeyStick) validate() error {
	return cmp.Or(
		check.Positive("HockeyStick.Slope", c.Slope),
		check.Positive("HockeyStick.Breakpoint", c.Breakpoint),
	)
}

func (c HockeyStick) equilibrium(spr float64) float64 {
	// An F that was solved for the SPR of the slope stays on the plateau, whichever
	// way it was rounded.
	if edge.Below(c.Slope*spr, 1) {
		return 0
	}
	return spr * c.Plateau()
}

// FitHockeyStick finds the best breakpoint within the data exactly: it is an
// observed SSB, or the one closed-form candidate between two neighbours (Julious
// 2001). The time grows as n log n.
func FitHockeyStick(d Data) (Fit[HockeyStick], error) {
	if err := d.Validate(); err != nil {
		return Fit[HockeyStick]{}, err
	}
	s := newSample(d)
	var candidates []stick
	best := s.searchSticks(func(k stick) { candidates = append(candidates, k) })
	curve := s.hockeyStick(best)
	fit, err := Evaluate(d, "hockey", curve, 2)
	if err != nil {
		return Fit[HockeyStick]{}, err
	}

	n := float64(d.Len())
	var peaks []string
	for _, k := range otherPeaks(candidates, best, n) {
		other := s.hockeyStick(k)
		fit.Alternatives = append(fit.Alternatives, other)
		loss := fit.LogLik - logLik(n, k.rss)
		peaks = append(peaks, fmt.Sprintf("%s (%.2f lower)", format.Number(other.Breakpoint), loss))
	}
	if len(peaks) > 0 {
		fit.Notes = fit.Notes.With(fishref.NoteSecondPeak,
			"the hockey stick's log-likelihood is highest for a break at %s, but also peaks at %s",
			format.Number(curve.Breakpoint), strings.Join(peaks, ", "))
	}

	switch curve.Breakpoint {
	case s.lowestSSB():
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the breakpoint is at the lowest SSB: the data show no impaired recruitment, "+
				"and any lower break fits as well")
	case s.highestSSB():
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the breakpoint is at the highest SSB: the data show no plateau, and any higher break fits as well")
	}
	return fit, nil
}

// FitHockeyStickAt fits the slope for a given breakpoint: its log is the mean
// of log(R / min(S, breakpoint)).
func FitHockeyStickAt(d Data, breakpoint float64) (Fit[HockeyStick], error) {
	if err := cmp.Or(
		d.Validate(),
		check.Positive("the breakpoint", breakpoint),
	); err != nil {
		return Fit[HockeyStick]{}, err
	}
	s := newSample(d)
	curve := s.hockeyStick(s.stickAt(breakpoint))
	fit, err := Evaluate(d, "hockey", curve, 1)
	if err != nil {
		return Fit[HockeyStick]{}, err
	}
	if breakpoint < s.lowestSSB() || breakpoint > s.highestSSB() {
		fit.Notes = fit.Notes.With(fishref.NoteExtrapolation,
			"the fixed breakpoint, %s, lies outside the observed SSB", format.Number(breakpoint))
	}
	return fit, nil
}

// hockeyStickFamily has Slope as its level and Breakpoint as its shape.
func hockeyStickFamily(d Data) *family {
	return &family{
		name:  "hockey",
		data:  d,
		grids: [][]float64{breakGrid(d)},
		curve: func(level float64, p shape) Curve { return HockeyStick{Slope: level, Breakpoint: p[0]} },
	}
}

// fixedBreakFamily has Slope as its level, and no shape.
func fixedBreakFamily(d Data, breakpoint float64) *family {
	return &family{
		name:  "hockey",
		data:  d,
		curve: func(level float64, _ shape) Curve { return HockeyStick{Slope: level, Breakpoint: breakpoint} },
	}
}

// breakGrid holds each SSB and the points halfway, as the profile bends there.
func breakGrid(d Data) []float64 {
	s := newSample(d)
	grid := []float64{s.lowestSSB()}
	for _, p := range s.pairs {
		last := grid[len(grid)-1]
		if p.ssb > last {
			grid = append(grid, (last+p.ssb)/2, p.ssb)
		}
	}
	return grid
}

// HockeyStickModel is [FitHockeyStick] as a [Model], or [FitHockeyStickAt] if
// Breakpoint is set.
type HockeyStickModel struct {
	Breakpoint float64 `json:"breakpoint,omitempty"`
}

// Fit implements [Model].
func (m HockeyStickModel) Fit(d Data) (Fit[Curve], error) {
	if m.Breakpoint != 0 {
		return asCurveFit(FitHockeyStickAt(d, m.Breakpoint))
	}
	return asCurveFit(FitHockeyStick(d))
}
