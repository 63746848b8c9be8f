package hcr

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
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

	// run knows each year's biology. It is nil outside a simulation.
	run *weather
}

// Stock returns a copy of the data in the form that an assessment takes. M,
// maturity and weights are known without error.
func (o Observations) Stock() stock.Stock {
	years := o.CatchAtAge.Years
	s := stock.Stock{
		Catch: stock.Removals{Numbers: o.CatchAtAge.Within(years)}, Surveys: []stock.Survey{{Name: "survey", Index: o.SurveyAtAge.Within(years)}},
		Summary: stock.Summary{Catch: o.Catch.Within(years), Index: o.Index.Within(years)},
	}
	r := o.run
	if r == nil {
		return s
	}
	timing := fishref.Defined(r.options.Sampling.Survey.Timing)
	s.Fbar, s.PlusGroup, s.Surveys[0].Start, s.Surveys[0].End = r.stock.Mean.Fbar, r.stock.Mean.PlusGroup, timing, timing
	table := func(row func(t int) []float64, isWeight bool) stock.Table {
		out := stock.Table{Ages: r.stock.Mean.Ages(), Years: fishref.Range{First: r.start.Year, Last: r.start.Year + min(years.Len(), len(r.drawn)) - 1}}
		for t := range out.Years.Len() {
			values := make([]float64, out.Ages.Len())
			for a, x := range row(t) {
				if values[a] = x; isWeight {
					values[a] *= r.weight[t]
				}
			}
			out.Values = append(out.Values, values)
		}
		return out
	}
	s.M = table(func(t int) []float64 { return r.biology(t).M }, false)
	s.Maturity = table(func(t int) []float64 { return r.biology(t).Maturity }, false)
	s.MBeforeSpawning = table(func(t int) []float64 { return r.biology(t).MBeforeSpawning }, false)
	s.FBeforeSpawning = table(func(t int) []float64 { return r.fishery(int(r.drawn[t])).FBeforeSpawning }, false)
	s.StockWeight = table(func(t int) []float64 { return r.biology(t).StockWeight }, true)
	s.Catch.Weight = table(func(t int) []float64 { return r.reported[r.drawn[t]].weight }, true)
	if r.stock.AllLanded || r.options.UnreportedDiscards {
		return s
	}

	// Without the split, an assessment would take all of the catch for landings.
	s.Landings.Weight = table(func(t int) []float64 { return r.biology(t).Landings.Weight }, true)
	s.Landings.Numbers = table(func(t int) []float64 { return r.reported[r.drawn[t]].landed }, false)
	s.Discards.Weight = table(func(t int) []float64 { return r.reported[r.drawn[t]].discardWeight }, true)
	for t, row := range s.Landings.Numbers.Values {
		for a := range row {
			caught, _ := s.Catch.Numbers.At(s.Landings.Numbers.Ages.First+a, r.start.Year+t)
			row[a] *= caught
		}
	}
	return s
}

// A reportedPart is the share of the fish caught that enters the data at each
// age, and their mean weight.
type reportedPart struct {
	share, weight []float64
	// landed is the share of the fish caught that is landed, and discardWeight the
	// mean weight of the rest.
	landed, discardWeight []float64
}

func (l *loop) fishery(pairing int) *perrecruit.Schedule {
	return &l.stock.Selectivity[pairing%len(l.stock.Selectivity)]
}

func (r *weather) biology(t int) *perrecruit.Schedule {
	return &r.stock.Biology[int(r.drawn[t])/len(r.stock.Selectivity)]
}

func (l *loop) reportedPart(pairing int) (p reportedPart) {
	fishery := l.fishery(pairing)
	biology := l.stock.Biology[pairing/len(l.stock.Selectivity)]
	for a, age := range l.stock.Years[pairing].Ages {
		total := fishery.Landings.Selectivity[a]
		for _, other := range [][]float64{fishery.Discards.Selectivity, fishery.Bycatch.Selectivity} {
			if len(other) > 0 {
				total += other[a]
			}
		}
		landed := fishref.Defined(fishery.Landings.Selectivity[a] / total).Or(0)
		discardWeight := fishref.Defined((age.CaughtWeight - age.LandedWeight) / (1 - landed)).Or(0)
		p.landed = append(p.landed, landed)
		p.discardWeight = append(p.discardWeight, discardWeight)
		if l.options.UnreportedDiscards {
			p.share = append(p.share, landed)
			p.weight = append(p.weight, biology.Landings.Weight[a])
		} else {
			p.share = append(p.share, 1)
			p.weight = append(p.weight, age.CaughtWeight)
		}
	}
	return p
}

// noise draws nothing when sd is zero. That keeps the streams of all rules in
// step, since they share one Sampling.
func (r *replicate) noise(sd float64) float64 {
	if sd == 0 {
		return 1
	}
	return math.Exp(sd * r.sampler.NormFloat64())
}

// observe records year t, which began with the numbers n.
func (r *replicate) observe(t int, n []float64, o dynamics.Outcome) {
	s, part, year := &r.options.Sampling, r.reported[r.drawn[t]], r.start.Year+t
	catchAtAge, surveyAtAge, stockWeight := r.data.CatchAtAge.Values[t], r.data.SurveyAtAge.Values[t], r.biology(t).StockWeight
	told := r.toldShare(year, o)
	q := r.noise(s.IndexSD) * math.Exp(s.CatchabilityTrend*float64(max(0, t-len(r.options.History))))
	var catch, index, fish, length float64
	for a, age := range r.years[t].Ages {
		caught, _ := cohort.Caught(o.F*age.Selectivity, age.M)
		catchAtAge[a] = n[a] * caught * part.share[a] * told * r.noise(s.CatchAtAgeSD)
		surveyAtAge[a] = n[a] * q * s.Survey.Catchability[a] * r.noise(s.SurveyAtAgeSD)
		if s.Survey.Timing > 0 {
			surveyAtAge[a] *= math.Exp(-s.Survey.Timing * (o.F*age.Selectivity + age.M))
		}
		catch += catchAtAge[a] * part.weight[a] * r.weight[t]
		index += surveyAtAge[a] * stockWeight[a] * r.weight[t]
		if len(s.LengthAtAge) > 0 {
			fish, length = fish+catchAtAge[a], length+catchAtAge[a]*s.LengthAtAge[a]
		}
	}
	add(&r.data.Catch, year, catch)
	add(&r.data.Index, year, index)
	if length *= r.noise(s.LengthSD); fish > 0 {
		add(&r.data.MeanLength, year, length/fish)
	}
}

func (r *replicate) toldShare(year int, o dynamics.Outcome) float64 {
	m, taken := r.options.Misreporting, o.Catch
	if year < m.From {
		return 1
	}
	if r.options.UnreportedDiscards {
		taken = o.Landings
	}
	if advised, ok := r.advice.At(year); ok && m.AboveAdvice && taken > 0 {
		return min(1-m.Share, advised/taken)
	}
	return 1 - m.Share
}

func add(s *fishref.Series, year int, x float64) {
	s.Years, s.Values = append(s.Years, year), append(s.Values, x)
}

// head returns the part of a series up to a year, without copying.
func head(s fishref.Series, year int) fishref.Series {
	n, _ := slices.BinarySearch(s.Years, year+1)
	return fishref.Series{Years: s.Years[:n:n], Values: s.Values[:n:n]}
}

// upTo returns the data of the first years.
func (r *replicate) upTo(years int) Observations {
	last := r.start.Year + years - 1
	table := func(t stock.Table) stock.Table {
		return stock.Table{Ages: t.Ages, Years: fishref.Range{First: r.start.Year, Last: last}, Values: t.Values[:years:years]}
	}
	d := &r.data
	return Observations{head(d.Catch, last), head(d.Index, last), head(d.MeanLength, last), table(d.CatchAtAge), table(d.SurveyAtAge), r.weather}
}
