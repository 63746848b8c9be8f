package dls

import (
	"cmp"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// Category2 is the rule for stocks whose assessment shows only trends (ICES
// 2013): the advice rule with F0.1 in place of Fmsy, held within 20% of the mean
// catch of the last three years. It needs an assessment, and so works on an
// [hcr.Situation].
type Category2 struct {
	// F01 is by default that of the estimate's schedule.
	F01, Btrigger float64
}

// Explain returns the advice with its components.
func (r Category2) Explain(s *hcr.Situation) (Advice, error) {
	ssb, err := s.SSB(hcr.AdviceYear)
	if err == nil && r.F01 == 0 {
		r.F01, err = perrecruit.F01(s.Estimate.Schedule)
	}
	if err = cmp.Or(err, check.Positive("F01", r.F01), check.NonNegative("Btrigger", r.Btrigger)); err != nil {
		return Advice{}, err
	}
	w := &worksheet{History: History{Catch: s.Data.Catch}, advice: Advice{Rule: "category 2", Uncapped: 1}, err: check.Series("the catch", s.Data.Catch, check.NonNegative)}
	f := w.times("F0.1", r.F01, "the proxy for Fmsy") * w.safeguard(ssb, r.Btrigger)
	w.advice.Components[1].Meaning = "SSB over its trigger, at most 1"
	catch, err := s.Catch(risk.Target{Quantity: risk.F, Value: f})
	if w.fail(err); f > 0 {
		w.times("C/F", catch/f, "the forecast catch for each unit of that F")
	}
	w.limit(w.mean("catch", s.Data.Catch, 3, 0), 0.2, 0.2)
	return w.done()
}

// Advise implements [hcr.Rule].
func (r Category2) Advise(s *hcr.Situation) (risk.Target, error) {
	a, err := r.Explain(s)
	return risk.Target{Quantity: risk.Catch, Value: a.Catch}, err
}
