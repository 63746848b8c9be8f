package report

import (
	"image/color"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
)

const slopeAxis = "Slope (recruits per unit of SSB)"

// ChangePointLikelihood draws contours of the hockey stick's likelihood over its
// breakpoint and slope, and the slope's profile with the limits that leave the tails
// (O'Brien and Maxwell 2002). The contours bound the joint 50%, 80% and 95% regions,
// by chi-squared with two degrees of freedom, within the observed SSB.
func ChangePointLikelihood(d srr.Data, t srr.Tails, l Labels) (Figure, error) {
	b := newFigure("change-point-likelihood", "the likelihood of the change point", l, twoColumns)
	best, err := srr.FitHockeyStick(d)
	if err != nil {
		return b.abandon(err)
	}
	breakpoints, err := srr.ProfileBreakpoint(d, t)
	if err != nil {
		return b.abandon(err)
	}
	slopes, err := srr.ProfileSlope(d, t)
	if err != nil {
		return b.abandon(err)
	}

	p := b.panel(l.biomass("Breakpoint"), slopeAxis)
	regions := []struct {
		level float64
		fill  color.Color
	}{
		{level: 0.95, fill: outerBand},
		{level: 0.8, fill: innerBand},
		{level: 0.5, fill: sky},
	}
	for _, r := range regions {
		// The deviance is n log(variance / least variance), and its quantile -2 log(1 - level).
		variance := best.Sigma * best.Sigma * math.Pow(1-r.level, -2/float64(d.Len()))
		c := contour{b: b, pairs: d, variance: variance}
		for _, stretch := range c.stretches(breakpoints.Values) {
			low, high := c.slopes(stretch)
			p.band(format.Percent(r.level)+" joint region", stretch, low, high, r.fill)
		}
	}
	p.dots("Best fit", []float64{best.Curve.Breakpoint}, []float64{best.Curve.Slope}, black)
	b.caption("The regions are drawn only within the range of observed SSB.")

	b.slopeProfilePanel(slopes)
	return b.done()
}

func (b *builder) slopeProfilePanel(profile srr.Profile) {
	// Slopes whose log-likelihood has fallen further than this would squash the peak.
	const deepestFall = 10

	p := b.panel(slopeAxis, "Profile log-likelihood")
	p.down(
		markAt("Slope", profile.Estimate),
		Mark{Name: "Lower limit", Value: profile.Interval.Lower},
		Mark{Name: "Upper limit", Value: profile.Interval.Upper},
	)
	floor := slices.Max(profile.LogLik) - deepestFall
	first, last := 0, len(profile.LogLik)-1
	for first < last && profile.LogLik[first+1] < floor {
		first++
	}
	for last > first && profile.LogLik[last-1] < floor {
		last--
	}
	p.line("", profile.Values[first:last+1], profile.LogLik[first:last+1], lineStyle(0))
}

// A contour bounds the hockey sticks whose residuals have at most some mean square. At
// any breakpoint, that of a slope is the best slope's plus the squared log of their
// ratio, so the contour is exact and needs no grid of slopes.
type contour struct {
	b        *builder
	pairs    srr.Data
	variance float64
}

// at returns the best slope at a breakpoint, and the variance that it leaves to spare.
func (c contour) at(breakpoint float64) (slope, spare float64) {
	fit, err := srr.FitHockeyStickAt(c.pairs, breakpoint)
	c.b.fail(err)
	return fit.Curve.Slope, c.variance - fit.Sigma*fit.Sigma
}

func (c contour) spare(breakpoint float64) float64 {
	_, spare := c.at(breakpoint)
	return spare
}

// stretches returns the breakpoints of each separate part of the region. The grid
// must hold every peak of the profile.
func (c contour) stretches(grid []float64) (all [][]float64) {
	var stretch []float64
	for i, x := range grid {
		isInside := c.spare(x) > 0
		wasInside := len(stretch) > 0
		if i > 0 && isInside != wasInside {
			stretch = append(stretch, solve.Root(c.spare, grid[i-1], x))
		}
		if isInside {
			stretch = append(stretch, x)
		}
		if len(stretch) > 0 && (!isInside || i == len(grid)-1) {
			all = append(all, withRoundEnds(stretch))
			stretch = nil
		}
	}
	return all
}

// withRoundEnds adds points that crowd towards the ends, where the contour turns.
func withRoundEnds(stretch []float64) []float64 {
	const added = 60
	from := stretch[0]
	span := stretch[len(stretch)-1] - from
	for _, angle := range solve.Linear(0, math.Pi, added) {
		stretch = append(stretch, from+span*(1-math.Cos(angle))/2)
	}
	slices.Sort(stretch)
	return stretch
}

// slopes returns the region's lowest and highest slope at each breakpoint.
func (c contour) slopes(breakpoints []float64) (low, high []float64) {
	for _, x := range breakpoints {
		slope, spare := c.at(x)
		factor := math.Exp(math.Sqrt(max(spare, 0)))
		low = append(low, slope/factor)
		high = append(high, slope*factor)
	}
	return low, high
}
