package report

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/stock"
)

// Retrospective draws SSB, F and recruits in each peel beside the reference.
func Retrospective(reference stock.Stock, peels []stock.Stock, l Labels) (Figure, error) {
	b := newFigure("retrospective", "retrospective assessments", l, twoColumns)
	whole, err := reference.History()
	if err != nil {
		return b.abandon(err)
	}
	var ssb, fbar, recruits []fishref.Series
	for _, peel := range peels {
		h, err := peel.History()
		if err != nil {
			return b.abandon(err)
		}
		ssb = append(ssb, h.SSB)
		fbar = append(fbar, h.Fbar)
		recruits = append(recruits, h.Recruits)
	}
	b.peelsPanel("SSB", l.biomass("SSB"), whole.SSB, ssb)
	b.peelsPanel("F", fAxis, whole.Fbar, fbar)
	b.peelsPanel("recruits", l.recruits(), whole.Recruits, recruits)
	return b.done()
}

// peelsPanel draws one quantity, and puts its Mohn's rho, if any, in the caption.
func (b *builder) peelsPanel(quantity, axis string, reference fishref.Series, peels []fishref.Series) {
	p := b.yearPanel(yearAxis, axis).fromZero()
	for _, peel := range peels {
		p.series("Peel", peel, peelStyle)
		if peel.Len() > 0 {
			last := peel.Len() - 1
			p.dots("Its last year", floatsOf(peel.Years[last:]), peel.Values[last:], vermilion)
		}
	}
	p.series("Reference", reference, lineStyle(0))

	rho, err := refpoints.MohnsRho(reference, peels)
	if err == nil {
		b.caption("Mohn's rho of %s is %.2f.", quantity, rho.Mean)
	}
}

// Margins draws the past errors from which the 2002 framework takes Fpa and Bpa.
func Margins(r ices.PrecautionaryResult, l Labels) (Figure, error) {
	b := newFigure("margins", "errors of past assessments", l, twoColumns)
	b.realisedFPanel(r)
	b.assessedSSBPanel(r, l)
	return b.done()
}

// realisedFPanel draws realised against intended F, with a line for each year.
func (b *builder) realisedFPanel(r ices.PrecautionaryResult) {
	if len(r.Realisations) == 0 {
		return
	}
	p := b.panel("Intended "+fAxis, "Realised "+fAxis).fromOrigin()
	var intended, realised []float64
	for i, x := range r.Realisations {
		intended = append(intended, x.Intended)
		realised = append(realised, x.Realised)
		endsYear := i+1 == len(r.Realisations) || r.Realisations[i+1].Year != x.Year
		if endsYear {
			p.lineOrDot("One year's forecast", intended, realised, forecastStyle)
			intended, realised = nil, nil
		}
	}
	p.across(Mark{Name: "Flim", Value: r.Flim.Value})
	p.down(Mark{Name: "Fpa", Value: r.Fpa.Value})
	p.top = 2 * r.Flim.Value.Or(0) // so that Flim is no lower than the middle
}

// assessedSSBPanel draws each year's SSB as it was first assessed against the truth.
func (b *builder) assessedSSBPanel(r ices.PrecautionaryResult, l Labels) {
	truth, assessed, years := paired(r.Inputs.History.SSB, r.AssessedSSB)
	if len(years) == 0 {
		return
	}
	p := b.panel(l.biomass("True SSB"), l.biomass("Assessed SSB")).fromOrigin()
	highest := largest(truth)
	ends := []float64{0, highest}
	p.line("No error", ends, ends, thin)
	if bpa, ok := r.Bpa.Value.Get(); ok {
		blim := cmp.Or(r.Blim.Value.Or(0), bpa) // with no Blim, the slope is 1
		p.line("Slope Bpa / Blim", ends, []float64{0, highest * bpa / blim}, lineStyle(1))
	}
	p.tagged("Year", truth, assessed, years)
}
