package main

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// contents is what a stock holds. A pointer is nil, and null in JSON, for what it lacks.
type contents struct {
	stock       stock.Stock
	ages, years *fishref.Range
	recruitAge  *int
	tables      []extent
	series      []series
	sexes       []sex
	surveys     []survey
	lengthYears []int
	ssbCheck    *ssbCheck
}

// An extent is what one table covers.
type extent struct {
	Name    string        `json:"name"`
	Ages    fishref.Range `json:"ages"`
	Years   fishref.Range `json:"years"`
	Missing int           `json:"missing"`
}

// Where a series comes from.
const (
	fromFile   = "file"
	workedOut  = "worked out"
	fromColumn = "column"
)

type series struct {
	Name   string `json:"name"`
	Source string `json:"source"`
	fishref.Series
}

type sex struct {
	Name   stock.SexName `json:"name"`
	Fleets []fleet       `json:"fleets"`
}

type fleet struct {
	Name     string `json:"name"`
	Lands    bool   `json:"lands"`
	Discards bool   `json:"discards"`
}

type survey struct {
	extent
	Start fishref.Value `json:"start"`
	End   fishref.Value `json:"end"`
}

// An ssbCheck holds ratios of the SSB that the tables give to the file's own.
type ssbCheck struct {
	Years     int     `json:"years"`
	Median    float64 `json:"median_ratio"`
	Worst     float64 `json:"worst_ratio"`
	WorstYear int     `json:"worst_year"`
}

func contentsOf(s stock.Stock) (contents, error) {
	history, err := s.History()
	if err != nil {
		return contents{}, err
	}
	c := contents{
		stock:       s,
		recruitAge:  s.RecruitAge,
		tables:      extentsOf(s),
		series:      seriesOf(s, history),
		sexes:       stats.Map(s.Sexes, sexOf),
		surveys:     stats.Map(s.Surveys, surveyOf),
		lengthYears: stats.Map(s.Lengths, func(f stock.LengthFrequency) int { return f.Year }),
	}
	c.ages = optional(s.Ages())
	if c.ages != nil && c.recruitAge == nil {
		c.recruitAge = &c.ages.First
	}
	c.years = c.span()
	c.ssbCheck, err = checkSSB(s, history.SSB)
	return c, err
}

func optional(r fishref.Range) *fishref.Range {
	if r.IsZero() {
		return nil
	}
	return &r
}

// span returns the years of the estimates or the catch at age, or else of all the data.
func (c contents) span() *fishref.Range {
	for _, t := range []stock.Table{c.stock.F, c.stock.N, c.stock.Catch.Numbers} {
		if len(t.Values) > 1 {
			return &t.Years
		}
	}
	years := slices.Clone(c.lengthYears)
	for _, s := range c.series {
		years = append(years, s.Span().First, s.Span().Last)
	}
	for _, t := range c.tables {
		years = append(years, t.Years.First, t.Years.Last)
	}
	for _, v := range c.surveys {
		years = append(years, v.Years.First, v.Years.Last)
	}
	if len(years) == 0 {
		return nil
	}
	return &fishref.Range{First: slices.Min(years), Last: slices.Max(years)}
}

func extentsOf(s stock.Stock) []extent {
	extents := []extent{}
	add := func(name string, t stock.Table) {
		if !t.IsZero() {
			extents = append(extents, extentOf(name, t))
		}
	}
	addPart := func(name string, part stock.Removals) {
		add(name+" numbers", part.Numbers)
		add(name+" weight", part.Weight)
		add(name+" F", part.F)
	}
	add("N", s.N)
	add("F", s.F)
	add("M", s.M)
	add("Maturity", s.Maturity)
	add("Stock weight", s.StockWeight)
	add("F before spawning", s.FBeforeSpawning)
	add("M before spawning", s.MBeforeSpawning)
	addPart("Catch", s.Catch)
	addPart("Landings", s.Landings)
	addPart("Discards", s.Discards)
	addPart("By-catch", s.Bycatch)
	return extents
}

func extentOf(name string, t stock.Table) extent {
	e := extent{Name: name, Ages: t.Ages, Years: t.Years}
	for _, x := range slices.Concat(t.Values...) {
		if math.IsNaN(x) {
			e.Missing++
		}
	}
	return e
}

// seriesOf returns the file's own series, those that it lacks and the tables give, and
// then its columns.
func seriesOf(s stock.Stock, history stock.Summary) []series {
	all := []series{}
	add := func(name string, own, derived fishref.Series) {
		if own.Len() > 0 {
			all = append(all, series{Name: name, Source: fromFile, Series: own})
		} else if derived.Len() > 0 {
			all = append(all, series{Name: name, Source: workedOut, Series: derived})
		}
	}
	own := s.Summary
	add("Recruits", own.Recruits, history.Recruits)
	add("SSB", own.SSB, history.SSB)
	add("Biomass", own.Biomass, history.Biomass)
	add("Fbar", own.Fbar, history.Fbar)
	add("F as reported", s.Reported.F, fishref.Series{})
	add("Catch", own.Catch, history.Catch)
	add("Landings", own.Landings, history.Landings)
	add("Discards", own.Discards, history.Discards)
	add("By-catch", own.Bycatch, history.Bycatch)
	add("Index", own.Index, history.Index)
	for _, column := range s.Columns {
		if column.Series.Len() > 0 {
			all = append(all, series{Name: column.Name, Source: fromColumn, Series: column.Series})
		}
	}
	return all
}

func sexOf(x stock.Sex) sex {
	takesAny := func(part stock.Removals) bool {
		isPositive := func(x float64) bool { return x > 0 }
		return slices.ContainsFunc(slices.Concat(slices.Concat(part.F.Values, part.Numbers.Values)...), isPositive)
	}
	fleets := stats.Map(x.Fleets, func(f stock.Fleet) fleet {
		return fleet{Name: f.Name, Lands: takesAny(f.Landings), Discards: takesAny(f.Discards)}
	})
	return sex{Name: x.Name, Fleets: fleets}
}

func surveyOf(v stock.Survey) survey {
	return survey{extent: extentOf(v.Name, v.Index), Start: v.Start, End: v.End}
}

// checkSSB takes the SSB of the stock's history, which is the file's own if it has one.
func checkSSB(s stock.Stock, own fishref.Series) (*ssbCheck, error) {
	if s.Summary.SSB.Len() == 0 {
		return nil, nil
	}
	s.Summary.SSB = fishref.Series{}
	tabled, err := s.History()
	if err != nil {
		return nil, err
	}

	var check ssbCheck
	var ratios []float64
	for i, year := range own.Years {
		ssb, known := tabled.SSB.At(year)
		if !known || own.Values[i] == 0 {
			continue
		}
		ratio := ssb / own.Values[i]
		if len(ratios) == 0 || math.Abs(ratio-1) > math.Abs(check.Worst-1) {
			check.Worst = ratio
			check.WorstYear = year
		}
		ratios = append(ratios, ratio)
	}
	if len(ratios) == 0 {
		return nil, nil
	}
	check.Years = len(ratios)
	check.Median = stats.Median(ratios)
	return &check, nil
}
