package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A light is one column of the traffic light of length-based indicators.
type light struct {
	name, property string
	of             func(length.IndicatorYear) length.Ratio
}

// lights are in the order of ICES's table.
var lights = []light{
	{
		name: "Lc/Lmat", property: "Immature fish",
		of: func(y length.IndicatorYear) length.Ratio { return y.LcOverLmat },
	},
	{
		name: "L25/Lmat", property: "Immature fish",
		of: func(y length.IndicatorYear) length.Ratio { return y.L25OverLmat },
	},
	{
		name: "Lmax5/Linf", property: "Large fish",
		of: func(y length.IndicatorYear) length.Ratio { return y.Lmax5OverLinf },
	},
	{
		name: "Pmega", property: "Large fish",
		of: func(y length.IndicatorYear) length.Ratio { return y.Pmega },
	},
	{
		name: "Lmean/Lopt", property: "Optimal yield",
		of: func(y length.IndicatorYear) length.Ratio { return y.LmeanOverLopt },
	},
	{
		name: "Lmean/LF=M", property: "MSY",
		of: func(y length.IndicatorYear) length.Ratio { return y.LmeanOverLref },
	},
}

// heading returns the light's name with its threshold.
func (l light) heading(r length.IndicatorResult) string {
	return fmt.Sprintf("%s > %g", l.name, l.of(r.Years[0]).Threshold)
}

var (
	goodLight = grade{name: "Above the threshold", tile: tile{fill: green, sign: "+"}}
	poorLight = grade{name: "Not above it", tile: tile{fill: vermilion, sign: "−"}}
)

func gradeOf(r length.Ratio) grade {
	if r.Good {
		return goodLight
	}
	return poorLight
}

func validateIndicators(r length.IndicatorResult) error {
	if len(r.Years) == 0 {
		return check.Invalid("the result is not one from length.Indicators")
	}
	return nil
}

// LengthIndicatorTable has a row of lengths for each year.
func LengthIndicatorTable(r length.IndicatorResult) Table {
	t := Table{
		Name:   "length-indicators",
		Title:  "Length-based indicators; Lopt is " + Number(r.Lopt).Text,
		Header: []string{"Year", "Lc", "Lc (first mode)", "Lc (highest)", "L25", "L95", "Lmax5", "Lmean", "LF=M"},
	}
	for _, y := range r.Years {
		numbers := []float64{float64(y.Year), y.Lc, y.LcFirstMode, y.LcHighestMode}
		numbers = append(numbers, y.L25, y.L95, y.Lmax5, y.Lmean, y.Lref)
		t.Rows = append(t.Rows, stats.Map(numbers, Number))
	}
	return t
}

// LengthTrafficLightTable has a row for each year, and each ratio with its light.
func LengthTrafficLightTable(r length.IndicatorResult) (Table, error) {
	if err := validateIndicators(r); err != nil {
		return Table{}, err
	}
	t := Table{
		Name:   "length-traffic-light",
		Title:  "Traffic light: + is above the threshold (green), and − is not (red)",
		Header: []string{"Year"},
	}
	for _, l := range lights {
		t.Header = append(t.Header, l.heading(r))
	}
	for _, y := range r.Years {
		row := []Cell{Number(float64(y.Year))}
		for _, l := range lights {
			row = append(row, lightCell(l.of(y)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t, nil
}

func lightCell(r length.Ratio) Cell {
	const decimals = 2
	cell := Optional(r.Value)
	if value, ok := r.Value.Get(); ok {
		cell.Text = format.Fixed(value, decimals) + " " + gradeOf(r).tile.sign
	}
	return cell
}

// LengthTrafficLight draws each ratio of each year as green or red.
func LengthTrafficLight(r length.IndicatorResult, l Labels) (Figure, error) {
	b := newFigure("length-traffic-light", "traffic light of length-based indicators", l, oneColumn)
	if err := validateIndicators(r); err != nil {
		return b.abandon(err)
	}
	const rowHeight, axisHeight = 18, 50
	b.figure.PanelHeight = vg.Length(rowHeight*len(lights) + axisHeight)

	var grid tiles
	for row, light := range lights {
		for _, y := range r.Years {
			ratio := light.of(y)
			if !ratio.Value.IsDefined() {
				b.caption("%s is not drawn: %s.", light.name, ratio.Value.Reason())
				continue
			}
			grid.points = append(grid.points, plotter.XY{X: float64(y.Year), Y: float64(-row)})
			grid.tiles = append(grid.tiles, gradeOf(ratio).tile)
		}
	}
	p := b.yearPanel(yearAxis, "")
	p.Add(grid)
	p.nameRows(stats.Map(lights, func(l light) string { return l.heading(r) }))
	for _, g := range []grade{goodLight, poorLight} {
		p.Keys = append(p.Keys, Key{Label: g.name, Symbol: g.tile})
	}
	return b.done()
}

// LengthIndicators draws each ratio through the years, against its threshold.
func LengthIndicators(r length.IndicatorResult, l Labels) (Figure, error) {
	b := newFigure("length-indicators", "length-based indicators", l, twoColumns)
	if err := validateIndicators(r); err != nil {
		return b.abandon(err)
	}
	const panelHeight = 5.5 * vg.Centimeter // so that three rows fit a page
	b.figure.PanelHeight = panelHeight
	for _, light := range lights {
		var s fishref.Series
		for _, y := range r.Years {
			if value, ok := light.of(y).Value.Get(); ok {
				s.Years = append(s.Years, y.Year)
				s.Values = append(s.Values, value)
			}
		}
		first := light.of(r.Years[0])
		if s.Len() == 0 {
			b.caption("%s is not drawn: %s.", light.name, first.Value.Reason())
			continue
		}
		p := b.yearsPanel(light.name, s.Years)
		p.Title.Text = light.property
		p.add("Threshold; above is good", rule{at: first.Threshold, style: markStyle(1)})
		p.series("", s, lineStyle(0))
		p.dots("", floatsOf(s.Years), s.Values, blue)
	}
	return b.done()
}

// yearsPanel is a yearPanel whose axis spans some years, even if there is only one.
func (b *builder) yearsPanel(axis string, years []int) *panel {
	p := b.yearPanel(yearAxis, axis)
	if len(years) > 0 {
		p.X.Min = float64(slices.Min(years)) - halfCell
		p.X.Max = float64(slices.Max(years)) + halfCell
	}
	return p
}
