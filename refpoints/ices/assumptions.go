package ices

import (
	"cmp"
	"fmt"

	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
)

// An Assumption is one number that all the scenarios share.
type Assumption struct {
	// Key is one of f, ssb, recruits, catch, landings, discards, tac and last_advice.
	Key   string  `json:"key"`
	Name  string  `json:"name"`
	Year  int     `json:"year"`
	Value float64 `json:"value"`
	Basis string  `json:"basis"`
}

const (
	fromAssessment = "the assessment"
	fromForecast   = "the forecast"
)

// assumptions lists the intermediate years, what they leave for the advice year, and what
// the changes are measured from. It takes the forecast with no fishing in the advice year.
func (f *forecaster) assumptions(unfished risk.CatchOptions) ([]Assumption, error) {
	o := &f.options
	before := o.AdviceYear - 1
	var all []Assumption
	for _, year := range unfished.Intermediate {
		all = append(all, f.intermediateYear(year)...)
	}
	if len(unfished.Intermediate) == 0 {
		all = append(all, Assumption{Key: "f", Name: "F", Year: before, Value: f.start.F, Basis: fromAssessment})
	}

	// The advice year's SSB is common to the rows only if no fishing precedes it.
	fished, err := f.try(fishAt(1))
	if err != nil {
		return nil, err
	}
	if ssb := unfished.Options[0].SSB; edge.On(fished.SSB, ssb) {
		all = append(all, Assumption{Key: "ssb", Name: "SSB", Year: o.AdviceYear, Value: ssb, Basis: fromForecast})
	}
	all = append(all, f.recruitsIn(o.AdviceYear), f.recruitsIn(o.AdviceYear+1))

	if o.hasTAC() {
		basis := "given, of " + string(o.TAC.Quantity)
		all = append(all, Assumption{Key: "tac", Name: "TAC", Year: before, Value: o.TAC.Value, Basis: basis})
	}
	if advice, isGiven := o.LastAdvice.Get(); isGiven {
		all = append(all, Assumption{Key: "last_advice", Name: "Advice", Year: before, Value: advice, Basis: "given"})
	}
	return all, nil
}

func (f *forecaster) intermediateYear(year risk.Outcome) []Assumption {
	// One of the quantities was assumed, and the rest follow from it.
	of := func(q risk.Quantity, name string) Assumption {
		a := Assumption{Key: string(q), Name: name, Year: year.Year, Value: amountOf(year, q), Basis: fromForecast}
		switch q {
		case year.Target.Quantity:
			a.Basis = f.basisOf(year)
		case risk.F:
			a.Basis = "that which gives " + describeTarget(year.Target, year.Year)
		}
		return a
	}
	return []Assumption{
		of(risk.F, "F"),
		of(risk.Catch, "Catch"),
		of(risk.Landings, "Landings"),
		{Key: "discards", Name: "Discards", Year: year.Year, Value: year.Discards, Basis: fromForecast},
		of(risk.SSB, "SSB"),
		f.recruitsIn(year.Year),
	}
}

// basisOf says where an intermediate year's target comes from.
func (f *forecaster) basisOf(year risk.Outcome) string {
	target := year.Target
	switch {
	case target == fishAt(f.start.F):
		return "the status quo, which is the last assessed F"
	case target == f.options.TAC && year.Year == f.options.AdviceYear-1:
		return cmp.Or(target.Name, "the TAC")
	}
	return cmp.Or(target.Name, "given")
}

func (f *forecaster) recruitsIn(year int) Assumption {
	a := Assumption{
		Key:   "recruits",
		Name:  fmt.Sprint("Recruits at age ", f.schedule.FirstAge),
		Year:  year,
		Value: f.recruits.Recruits,
		Basis: fmt.Sprint("the geometric mean of ", f.options.RecruitmentYears),
	}
	if given, isGiven := f.options.Recruits.At(year); isGiven {
		a.Value = given
		a.Basis = "given"
	} else if year == f.start.Year && !f.start.AssumedRecruits {
		a.Value = f.start.Numbers[0]
		a.Basis = fromAssessment
	}
	return a
}
