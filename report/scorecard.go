package report

import (
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The number of grades in each kind of scorecard.
const (
	trafficLightLevels = 3
	quintileLevels     = 5
)

// A grade is how one level of a scorecard is shown.
type grade struct {
	name string
	tile tile
}

// The grades of each kind of scorecard, the worst first.
var (
	trafficLightGrades = []grade{
		{name: "Red", tile: tile{fill: vermilion, sign: "−"}},
		{name: "Yellow", tile: tile{fill: yellow, sign: "o"}},
		{name: "Green", tile: tile{fill: green, sign: "+"}},
	}
	quintileGrades = []grade{
		{name: "Worst fifth", tile: tile{fill: vermilion, sign: "1"}},
		{name: "Second", tile: tile{fill: orange, sign: "2"}},
		{name: "Middle", tile: tile{fill: outerBand, sign: "3"}},
		{name: "Fourth", tile: tile{fill: innerBand, sign: "4"}},
		{name: "Best fifth", tile: tile{fill: sky, sign: "5"}},
	}
)

// Scorecard draws a traffic light or a quintile table. A year without a value is
// blank.
func Scorecard(c dls.Scorecard, l Labels) (Figure, error) {
	b := newFigure("quintiles", "indicators by quintile", l, oneColumn)
	grades := quintileGrades
	if c.Levels == trafficLightLevels {
		b = newFigure("traffic-light", "traffic light", l, oneColumn)
		grades = trafficLightGrades
	}
	if err := validateScorecard(c); err != nil {
		return b.abandon(err)
	}
	const rowHeight, axisHeight = 16, 50
	b.figure.PanelHeight = vg.Length(rowHeight*len(c.Indicators) + axisHeight)

	var grid tiles
	for row, indicator := range c.Indicators {
		for i, level := range indicator.Grades {
			year := indicator.Series.Years[i]
			grid.points = append(grid.points, plotter.XY{X: float64(year), Y: float64(-row)})
			grid.tiles = append(grid.tiles, grades[level-1].tile)
		}
	}
	p := b.yearPanel(yearAxis, "")
	p.Add(grid)
	p.nameRows(indicatorNames(c))
	for _, g := range grades {
		p.Keys = append(p.Keys, Key{Label: g.name, Symbol: g.tile})
	}
	return b.done()
}

// ScorecardTable has a row for each year, and each indicator's grade from 1, the
// worst.
func ScorecardTable(c dls.Scorecard) (Table, error) {
	if err := validateScorecard(c); err != nil {
		return Table{}, err
	}
	t := Table{
		Name:   "quintiles",
		Title:  "Quintiles, from 1 (worst) to 5 (best)",
		Header: append([]string{"Year", "Score"}, indicatorNames(c)...),
	}
	if c.Levels == trafficLightLevels {
		t.Name = "traffic-light"
		t.Title = "Traffic light: 1 red, 2 yellow, 3 green"
	}
	for i, year := range c.Score.Years[:c.Score.Len()] {
		score := fishref.Defined(c.Score.Values[i])
		row := []Cell{Number(float64(year)), fractionCell(score)}
		for _, indicator := range c.Indicators {
			row = append(row, gradeCell(indicator, year))
		}
		t.Rows = append(t.Rows, row)
	}
	return t, nil
}

// gradeCell is blank in a year that the indicator lacks.
func gradeCell(indicator dls.Graded, year int) Cell {
	i := slices.Index(indicator.Series.Years, year)
	if i < 0 {
		return Cell{Value: fishref.Undefined("no value")}
	}
	return Number(float64(indicator.Grades[i]))
}

func indicatorNames(c dls.Scorecard) []string {
	return stats.Map(c.Indicators, func(g dls.Graded) string { return g.Name })
}

func validateScorecard(c dls.Scorecard) error {
	isOffScale := func(level int) bool { return level < 1 || level > c.Levels }
	isMalformed := func(g dls.Graded) bool {
		return len(g.Grades) != len(g.Series.Years) || slices.ContainsFunc(g.Grades, isOffScale)
	}
	isKnownKind := c.Levels == trafficLightLevels || c.Levels == quintileLevels
	if !isKnownKind || len(c.Indicators) == 0 || slices.ContainsFunc(c.Indicators, isMalformed) {
		return check.Invalid("the scorecard is not one from dls.TrafficLight or dls.Quintiles")
	}
	return nil
}
