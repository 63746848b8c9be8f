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
//
// ICES now gives category 2 advice from a production model, by a different rule. That
// is [github.com/fishref/fishref/dls/production.Posterior.Advise].
type Category2 struct {
	// F01 is by default that of the estimate's schedule.
	F01, Btrigger float64
}

// category2ChangeLimit is the fraction by which the advice may differ from the
// recent catch (ICES 2013).
const category2ChangeLimit = 0.2

// Explain returns the advice with its components.
func (r Category2) Explain(s *hcr.Situation) (Advice, error) {
	ssb, err := s.SSB(hcr.AdviceYear)
	if err != nil {
		return Advice{}, err
	}
	if r.F01 == 0 {
		r.F01, err = perrecruit.F01(s.Estimate.Schedule)
		if err != nil {
			return Advice{}, err
		}
	}
	if err := cmp.Or(
		check.Positive("F01", r.F01),
		check.NonNegative("Btrigger", r.Btrigger),
		check.Series("the catch", s.Data.Catch, check.NonNegative),
	); err != nil {
		return Advice{}, err
	}
	w := &worksheet{History: History{Catch: s.Data.Catch}, advice: blankAdvice("category 2")}

	// F is F0.1, reduced where SSB is below its trigger.
	b := safeguard(ssb, r.Btrigger)
	w.times("F0.1", r.F01, "the proxy for Fmsy")
	w.times("b", b, "SSB over its trigger, at most 1")
	f := r.F01 * b

	// The forecast turns that F into a catch.
	catch, err := s.Catch(risk.Target{Quantity: risk.F, Value: f})
	if err != nil {
		return Advice{}, err
	}
	if f > 0 {
		w.times("C/F", catch/f, "the forecast catch for each unit of that F")
	}

	recentCatch, err := w.recentMean("catch", s.Data.Catch, catchYears)
	if err != nil {
		return Advice{}, err
	}
	w.limitChange(recentCatch, category2ChangeLimit, category2ChangeLimit)
	return w.result()
}

// Advise implements [hcr.Rule].
func (r Category2) Advise(s *hcr.Situation) (risk.Target, error) {
	advice, err := r.Explain(s)
	if err != nil {
		return risk.Target{}, err
	}
	s.Note(advice.Notes)
	return risk.Target{Quantity: risk.Catch, Value: advice.Catch}, nil
}
