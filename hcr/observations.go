package hcr

import (
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// Observations are the data as they were reported and sampled.
type Observations struct {
	Catch fishref.Series `json:"catch"`
	// Index is the survey's biomass.
	Index fishref.Series `json:"index"`
	// MeanLength has no value for a year without catch.
	MeanLength  fishref.Series `json:"mean_length"`
	CatchAtAge  stock.Table    `json:"catch_at_age"`
	SurveyAtAge stock.Table    `json:"survey_at_age"`

	// environment knows each year's biology. It is nil outside a simulation.
	environment *environment
}

// Stock returns a copy of the data in the form that an assessment takes. M,
// maturity and weights are known without error.
func (o Observations) Stock() stock.Stock {
	years := o.CatchAtAge.Years
	s := stock.Stock{
		Catch: stock.Removals{Numbers: o.CatchAtAge.Within(years)},
		Surveys: []stock.Survey{
			{Name: "survey", Index: o.SurveyAtAge.Within(years)},
		},
		Summary: stock.Summary{
			Catch: o.Catch.Within(years),
			Index: o.Index.Within(years),
		},
	}
	if o.environment != nil {
		o.environment.addKnown(&s, years.Len())
	}
	return s
}

// addKnown gives a stock what is known without error of the first years.
func (e *environment) addKnown(s *stock.Stock, years int) {
	s.Fbar = e.stock.Mean.Fbar
	s.PlusGroup = e.stock.Mean.PlusGroup
	timing := fishref.Defined(e.options.Sampling.Survey.Timing)
	s.Surveys[0].Start = timing
	s.Surveys[0].End = timing

	years = min(years, len(e.drawn))
	s.M = e.table(years, func(p *pairing) []float64 { return p.biology.M })
	s.Maturity = e.table(years, func(p *pairing) []float64 { return p.biology.Maturity })
	s.MBeforeSpawning = e.table(years, func(p *pairing) []float64 { return p.biology.MBeforeSpawning })
	s.FBeforeSpawning = e.table(years, func(p *pairing) []float64 { return p.fishery.FBeforeSpawning })
	s.StockWeight = e.weightTable(years, func(p *pairing) []float64 { return p.biology.StockWeight })
	s.Catch.Weight = e.weightTable(years, func(p *pairing) []float64 { return p.reportedWeight })
	if e.stock.AllLanded || e.options.UnreportedDiscards {
		return
	}

	// Without the split, an assessment would take all of the catch for landings.
	s.Landings.Weight = e.weightTable(years, func(p *pairing) []float64 { return p.biology.Landings.Weight })
	s.Discards.Weight = e.weightTable(years, func(p *pairing) []float64 { return p.discardWeight })
	landed := e.table(years, func(p *pairing) []float64 { return p.landedShare })
	for t, row := range landed.Values {
		for a := range row {
			caught, _ := s.Catch.Numbers.At(landed.Ages.First+a, landed.Years.First+t)
			row[a] *= caught
		}
	}
	s.Landings.Numbers = landed
}

// table copies one vector at age for each of the first years. A vector that the
// model leaves out is all zeros.
func (e *environment) table(years int, atAge func(*pairing) []float64) stock.Table {
	table := stock.Table{Ages: e.stock.Mean.Ages(), Years: e.firstYears(years)}
	for t := range table.Years.Len() {
		row := make([]float64, table.Ages.Len())
		copy(row, atAge(e.pairing(t)))
		table.Values = append(table.Values, row)
	}
	return table
}

// weightTable is table with each year's weight factor applied.
func (e *environment) weightTable(years int, atAge func(*pairing) []float64) stock.Table {
	table := e.table(years, atAge)
	for t, row := range table.Values {
		floats.Scale(e.weightFactor[t], row)
	}
	return table
}
