package lifehistory

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// A Stock is the result of [Build].
type Stock struct {
	// Traits has the defaults filled in.
	Traits Traits `json:"traits"`
	// Schedule averages F over the first three fully selected ages.
	Schedule perrecruit.Schedule `json:"schedule"`
	Curve    srr.BevertonHolt    `json:"curve"`
	// LengthAtAge is at mid-year, as are the catch weights.
	LengthAtAge []float64 `json:"length_at_age"`
}

// Build returns the stock that has the traits.
func Build(t Traits) (Stock, error) {
	if err := t.resolve(); err != nil {
		return Stock{}, err
	}
	s := Stock{Traits: t}
	s.Schedule, s.LengthAtAge = t.atAge()

	// The curve has the steepness, and gives B0 with no fishing.
	unfished, err := s.Schedule.At(0)
	if err != nil {
		return Stock{}, err
	}
	r0 := t.B0 / unfished.SPR
	s.Curve, err = srr.BevertonHoltFromSteepness(t.Steepness, r0, unfished.SPR)
	if err != nil {
		return Stock{}, err
	}
	return s, nil
}

// atAge returns the schedule and the mid-year lengths, from age 1 to the plus group.
func (t *Traits) atAge() (s perrecruit.Schedule, lengths []float64) {
	s = perrecruit.Schedule{FirstAge: 1, PlusGroup: true, Fbar: t.fbarAges()}
	for age := 1.0; age <= float64(t.PlusAge); age++ {
		midYearLength := t.length(age + 0.5)
		lengths = append(lengths, midYearLength)
		s.M = append(s.M, t.naturalMortality(midYearLength))
		s.Maturity = append(s.Maturity, t.maturity(age))
		s.StockWeight = append(s.StockWeight, t.weight(t.length(age)))
		s.Landings.Weight = append(s.Landings.Weight, t.weight(midYearLength))
		s.Landings.Selectivity = append(s.Landings.Selectivity, t.selectivity(age))
	}
	return s, lengths
}

// fbarAges returns the first three fully selected ages, or as many as there are.
func (t *Traits) fbarAges() fishref.Range {
	const ages = 3
	// An age that is whole but for rounding is not rounded up.
	first := int(math.Ceil(edge.Floor(t.SelectedAge)))
	return fishref.Range{First: first, Last: min(first+ages-1, t.PlusAge)}
}

// Model returns the stock for simulation, with lognormal recruitment errors of
// the given standard deviation and autocorrelation.
func (s Stock) Model(sigma, rho float64) (risk.Model, error) {
	draw := srr.Draw{Model: "bevholt", Curve: s.Curve, Sigma: sigma, Rho: rho}
	if err := cmp.Or(
		s.Schedule.Validate(),
		draw.Validate(),
	); err != nil {
		return risk.Model{}, err
	}
	return risk.Model{
		Biology:     []perrecruit.Schedule{s.Schedule.Clone()},
		Recruitment: []srr.Draw{draw},
	}, nil
}
