package report

import (
	"cmp"

	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
)

// ChangePointBootstrap draws the F statistic's distribution when there is no change
// point, beside the F distribution, and histograms of the resampled breakpoint, plateau
// and slope (O'Brien and Maxwell 2002).
func ChangePointBootstrap(c srr.ChangePoint, l Labels) (Figure, error) {
	b := newFigure("change-point-bootstrap", "resamples of the change point", l, twoColumns)
	h := c.Histograms
	if err := cmp.Or(
		validateHistogram("the F statistic", h.FStatistic),
		validateHistogram("the breakpoint", h.Breakpoint),
		validateHistogram("the plateau", h.Plateau),
		validateHistogram("the slope", h.Slope),
		check.Positive("the degrees of freedom", float64(c.ANOVA.DFHockey)),
	); err != nil {
		return b.abandon(err)
	}
	b.fStatisticPanel(c.ANOVA, h.FStatistic)

	stick := c.Fit.Curve
	b.parameterPanel(l.biomass("Breakpoint"), h.Breakpoint, stick.Breakpoint)
	b.parameterPanel("Plateau ("+cmp.Or(l.RecruitUnit, "input units")+")", h.Plateau, stick.Plateau())
	b.parameterPanel(slopeAxis, h.Slope, stick.Slope)
	b.caption("Each histogram leaves out up to 1%% of the resamples, at its ends.")
	return b.done()
}

func validateHistogram(name string, h srr.Histogram) error {
	if len(h.Shares) == 0 {
		return check.Invalid("there is no histogram of %s; run the analysis again", name)
	}
	return check.In("the histogram of "+name, cmp.Or(
		check.NonNegative("Low", h.Low),
		check.Positive("High - Low", h.High-h.Low),
		check.Each("Shares", h.Shares, check.NonNegative),
	))
}

func edgesOf(h srr.Histogram) []float64 { return solve.Linear(h.Low, h.High, len(h.Shares)+1) }

// fStatisticPanel shows how far the F distribution is from that of the statistic.
func (b *builder) fStatisticPanel(a srr.ANOVA, h srr.Histogram) {
	// An observed value further out than this would squash the bars.
	const timesLastBin = 2.5

	// The F density is infinite at zero, so it too is averaged over each bin.
	edges := edgesOf(h)
	width := (h.High - h.Low) / float64(len(h.Shares))
	tabled := distuv.F{D1: 1, D2: float64(a.DFHockey)}
	var centres, resampled, expected []float64
	for i, share := range h.Shares {
		centres = append(centres, edges[i]+width/2)
		resampled = append(resampled, share/width)
		expected = append(expected, (tabled.CDF(edges[i+1])-tabled.CDF(edges[i]))/width)
	}

	p := b.panel("F statistic with no change point", "Probability density").fromOrigin()
	p.resampleBars(edges, resampled)
	p.line("F distribution", centres, expected, lineStyle(1))
	b.caption("The observed F is %.3g, and its bootstrap p is %.2g.", a.FStatistic, a.PValue)
	if a.FStatistic > timesLastBin*h.High {
		b.caption("It lies beyond the end of the axis.")
		return
	}
	p.add("From the data", rule{at: a.FStatistic, vertical: true, style: markStyle(0)})
}

func (b *builder) parameterPanel(axis string, h srr.Histogram, estimate float64) {
	b.fail(check.Positive("the estimate", estimate))
	p := b.panel(axis, "Share of the resamples").fromZero()
	p.resampleBars(edgesOf(h), h.Shares)
	p.add("From the data", rule{at: estimate, vertical: true, style: markStyle(0)})
}

// resampleBars draws touching bars as one shape. There is one more edge than there are heights.
func (p *panel) resampleBars(edges, heights []float64) {
	xs := []float64{edges[0]}
	ys := []float64{0}
	for i, height := range heights {
		xs = append(xs, edges[i], edges[i+1])
		ys = append(ys, height, height)
	}
	outline := p.xys(append(xs, edges[len(heights)]), append(ys, 0))
	if len(outline) > 0 {
		p.add("Resamples", &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: innerBand, LineStyle: forecastStyle})
	}
}
