package lifehistory

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// Traits describe a species. Only Linf is required.
type Traits struct {
	// Length is Linf (1 - exp(-K (age - T0))). K is by default 3.15 Linf^-0.64,
	// and T0 is -0.1.
	Linf float64       `json:"linf"`
	K    float64       `json:"k"`
	T0   fishref.Value `json:"t0"`
	// Weight is A x length^B: by default 1e-5 and 3, which gives kilograms.
	A float64 `json:"a"`
	B float64 `json:"b"`
	// M, if set, holds at all ages. By default log M = 0.55 - 1.61 log length +
	// 1.44 log Linf + log K, at mid-year.
	M float64 `json:"m"`
	// Maturity is logistic: 50% at A50, by default the age at length 0.72
	// Linf^0.93, and 95% at To95 years later, by default 1.
	A50  float64 `json:"a50"`
	To95 float64 `json:"to95"`
	// Selectivity is 1 from SelectedAge on, by default A50. Below that it falls as
	// a normal curve, to a half at SelectionWidth years younger, by default 2.
	SelectedAge    float64 `json:"selected_age"`
	SelectionWidth float64 `json:"selection_width"`
	// Recruitment is Beverton-Holt, by default with Steepness 0.9 and B0 1000.
	Steepness float64 `json:"steepness"`
	B0        float64 `json:"b0"`
	// PlusAge is by default the age at 95% of Linf. The first age is 1.
	PlusAge int `json:"plus_age"`
}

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

func (t *Traits) resolve() error {
	if err := cmp.Or(check.Positive("Linf", t.Linf), check.Default("K", &t.K, 3.15*math.Pow(t.Linf, -0.64), check.Positive),
		check.DefaultValue("T0", &t.T0, -0.1, check.Finite), check.Positive("1 - T0", 1-t.T0.Or(0))); err != nil {
		return err
	}
	ageAt := func(share float64) float64 { return t.T0.Or(0) - math.Log1p(-share)/t.K }
	t.A50 = cmp.Or(t.A50, ageAt(0.72*math.Pow(t.Linf, -0.07)))
	if err := cmp.Or(check.Default("A", &t.A, 1e-5, check.Positive), check.Default("B", &t.B, 3, check.LogSD), check.Default("M", &t.M, 0, check.Positive),
		check.Positive("A50", t.A50), check.Default("To95", &t.To95, 1, check.Positive), check.Default("SelectedAge", &t.SelectedAge, t.A50, check.Positive),
		check.Default("SelectionWidth", &t.SelectionWidth, 2, check.Positive), check.Default("Steepness", &t.Steepness, 0.9, check.Positive),
		check.Default("B0", &t.B0, 1000, check.Positive)); err != nil {
		return err
	}
	t.PlusAge = cmp.Or(t.PlusAge, int(math.Ceil(min(max(ageAt(0.95), t.SelectedAge+3, t.A50+3), 100))))
	if float64(t.PlusAge) < math.Ceil(t.SelectedAge) {
		return check.Invalid("PlusAge, %d, is below the first fully selected age, %g", t.PlusAge, t.SelectedAge)
	}
	return check.Size("PlusAge", t.PlusAge, 2, check.MaxAges)
}

// Build returns the stock that has the traits.
func Build(t Traits) (Stock, error) {
	if err := t.resolve(); err != nil {
		return Stock{}, err
	}
	first := int(math.Ceil(edge.Floor(t.SelectedAge)))
	s := Stock{Traits: t, Schedule: perrecruit.Schedule{FirstAge: 1, PlusGroup: true, Fbar: fishref.Range{First: first, Last: min(first+2, t.PlusAge)}}}
	length := func(age float64) float64 { return -t.Linf * math.Expm1(-t.K*(age-t.T0.Or(0))) }
	for age, v := 1.0, &s.Schedule; age <= float64(t.PlusAge); age++ {
		middle := length(age + 0.5)
		s.LengthAtAge = append(s.LengthAtAge, middle)
		v.M = append(v.M, cmp.Or(t.M, math.Exp(0.55)*math.Pow(middle, -1.61)*math.Pow(t.Linf, 1.44)*t.K))
		v.Maturity = append(v.Maturity, 1/(1+math.Pow(19, (t.A50-age)/t.To95)))
		v.StockWeight = append(v.StockWeight, t.A*math.Pow(length(age), t.B))
		v.Landings.Weight = append(v.Landings.Weight, t.A*math.Pow(middle, t.B))
		v.Landings.Selectivity = append(v.Landings.Selectivity, math.Exp2(-math.Pow(max(0, t.SelectedAge-age)/t.SelectionWidth, 2)))
	}
	unfished, err := s.Schedule.At(0)
	if err == nil {
		s.Curve, err = srr.BevertonHoltFromSteepness(t.Steepness, t.B0/unfished.SPR, unfished.SPR)
	}
	if err != nil {
		return Stock{}, err
	}
	return s, nil
}

// Model returns the stock for simulation, with lognormal recruitment errors of
// the given standard deviation and autocorrelation.
func (s Stock) Model(sigma, rho float64) (risk.Model, error) {
	draw := srr.Draw{Model: "bevholt", Curve: s.Curve, Sigma: sigma, Rho: rho}
	if err := cmp.Or(s.Schedule.Validate(), draw.Validate()); err != nil {
		return risk.Model{}, err
	}
	return risk.Model{Biology: []perrecruit.Schedule{s.Schedule.Clone()}, Recruitment: []srr.Draw{draw}}, nil
}
