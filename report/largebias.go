package report

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/diagnostic"
)

// LargeBias draws the interval of each peel's last year against the full assessment.
func LargeBias(r diagnostic.LargeBiasResult, l Labels) (Figure, error) {
	b := newFigure("large-bias", "retrospective test for large bias", l, twoColumns)
	b.caption("Each bar is the %s interval of the assessment that ended in that year.",
		format.Percent(r.Settings.Level))
	b.largeBiasPanel("SSB", l.biomass("SSB"), r.SSB)
	b.largeBiasPanel("F", fAxis, r.F)
	return b.done()
}

func (b *builder) largeBiasPanel(quantity, axis string, test diagnostic.BiasTest) {
	if len(test.Peels) == 0 {
		return
	}
	// A few years before the peels show the trend. The whole history would crowd the bars.
	const yearsBefore = 5
	years := stats.Map(test.Peels, func(p diagnostic.Peel) int { return p.Year })
	shown := fishref.Range{First: slices.Min(years) - yearsBefore, Last: test.Reference.Span().Last}

	p := b.yearPanel(yearAxis, axis).fromZero()
	p.series("Full assessment", test.Reference.Within(shown), draw.LineStyle{Color: black, Width: 1.2})
	for _, peel := range test.Peels {
		label, bar := "Large bias", draw.LineStyle{Color: vermilion, Width: 4}
		if peel.Verdict == diagnostic.Within {
			label, bar = "No large bias", draw.LineStyle{Color: sky, Width: 2}
		}
		x := float64(peel.Year)
		p.line(label, []float64{x, x}, []float64{peel.Lower, peel.Upper}, bar)
	}
	estimates := stats.Map(test.Peels, func(p diagnostic.Peel) float64 { return p.Estimate })
	p.dots("Peel's estimate", floatsOf(years), estimates, black)
	b.caption("%s was too high in %d of %d peels, and too low in %d.",
		quantity, test.TooHigh, len(test.Peels), test.TooLow)
}

// LargeBiasTable has a row for each quantity and peel.
func LargeBiasTable(r diagnostic.LargeBiasResult, l Labels) Table {
	t := Table{
		Name:   "large-bias",
		Title:  titled(l.Stock, "each peel's "+format.Percent(r.Settings.Level)+" interval against the full assessment"),
		Header: []string{"Quantity", "Last year", "Estimate", "Lower", "Upper", "Full assessment", "Verdict"},
	}
	addRows := func(quantity string, test diagnostic.BiasTest) {
		for _, p := range test.Peels {
			t.Rows = append(t.Rows, []Cell{
				Word(quantity), Word(strconv.Itoa(p.Year)),
				Number(p.Estimate), Number(p.Lower), Number(p.Upper), Number(p.Reference),
				Word(strings.ReplaceAll(string(p.Verdict), "_", " ")),
			})
		}
	}
	addRows("SSB", r.SSB)
	addRows("F", r.F)
	return t
}
