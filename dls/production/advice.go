package production

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Advice is the result of [Posterior.Advise]. F is a year's catch over the biomass at
// its start, and catches are in the units of the data.
type Advice struct {
	Year  int     `json:"year"`
	Catch float64 `json:"catch"`
	// BOverBmsy is at the start of Year, and FOverFmsy is what the rule gives at its median.
	BOverBmsy fishref.Distribution `json:"b_over_bmsy"`
	FOverFmsy float64              `json:"f_over_fmsy"`
	// Intermediate has the years between the last catch and Year.
	Intermediate []IntermediateYear `json:"intermediate"`
	// Scenarios has the advice, the rule's median catch, Fmsy, the last year's F, no
	// fishing, and then those that were asked for.
	Scenarios []Scenario    `json:"scenarios"`
	Settings  AdviceOptions `json:"settings"`
	Notes     fishref.Notes `json:"notes"`
}

// An IntermediateYear is what is assumed of a year between the data and the advice.
type IntermediateYear struct {
	Year int `json:"year"`
	// Basis says in words what sets the catch.
	Basis     string               `json:"basis"`
	Catch     fishref.Distribution `json:"catch"`
	FOverFmsy fishref.Distribution `json:"f_over_fmsy"`
	// BOverBmsy is at the start of the year.
	BOverBmsy fishref.Distribution `json:"b_over_bmsy"`
}

// A Scenario turns an F into a catch for the advice year, and says what follows if
// exactly that catch is taken.
type Scenario struct {
	Name string `json:"name"`
	// PredictedCatch is what the F would yield, and Catch is its Quantile.
	PredictedCatch fishref.Distribution `json:"predicted_catch"`
	Quantile       float64              `json:"quantile"`
	Catch          float64              `json:"catch"`
	// FOverFmsy is that of Catch, and AboveFmsy the chance that it is more than 1.
	FOverFmsy fishref.Distribution `json:"f_over_fmsy"`
	AboveFmsy float64              `json:"above_fmsy"`
	// NextBOverBmsy is at the start of the year after, and BelowBlim the chance that
	// it is under the rule's limit.
	NextBOverBmsy fishref.Distribution `json:"next_b_over_bmsy"`
	BelowBlim     float64              `json:"below_blim"`
	// BiomassChange is the median change over the advice year, in per cent.
	BiomassChange float64 `json:"biomass_change"`
}

// Advise gives the catch advice of ICES category 2. Every draw is carried through the
// intermediate years, with process error. With B/Bmsy its median at the start of the
// advice year, the rule is
//
//	F = Fmsy × min(1, B / (0.5 Bmsy)), and 0 if B < 0.3 Bmsy.
//
// Each draw predicts a catch from that multiple of its own Fmsy, and its own biomass.
// The advice is the 35th percentile of those catches.
//
// Fmsy is r/2. Where there is a predator, it is less by the rate at which that would eat a
// stock at Bmsy, so that it still holds the stock there; F counts the fishery alone.
//
// The posterior must come from [StateSpace], as one read from JSON has no draws.
func (p Posterior) Advise(o AdviceOptions) (Advice, error) {
	if p.model == nil {
		return Advice{}, check.Invalid("advice needs a posterior from StateSpace")
	}
	if err := o.resolve(p.model); err != nil {
		return Advice{}, err
	}

	future := newForecast(&p, o)
	a := Advice{Year: o.Year, Settings: o}
	for future.year < o.Year {
		a.Intermediate = append(a.Intermediate, future.passIntermediateYear())
	}
	a.BOverBmsy = stats.Summarise(future.each((*forecastDraw).bOverBmsy))
	a.FOverFmsy = o.hockeyStick(a.BOverBmsy.Median)
	a.Scenarios = future.scenarios(a.FOverFmsy)
	a.Catch = a.Scenarios[0].Catch
	a.Notes = slices.Clone(p.Notes).Merge(future.notes).Merge(a.doubts(p.model))
	return a, nil
}

// scenarios returns the rows of the table, given the rule's F/Fmsy.
func (f *forecast) scenarios(ruleOverFmsy float64) []Scenario {
	const median = 0.5
	atRule := f.catchesAt(ruleOverFmsy)
	all := []Scenario{
		f.scenario("Advice", atRule, f.options.Quantile),
		f.scenario("F of the rule", atRule, median),
		f.scenario("F = Fmsy", f.catchesAt(1), median),
		f.scenario(fmt.Sprint("F = F in ", f.model.years.Last), f.each((*forecastDraw).catchAtLastF), median),
		f.scenario("F = 0", f.catchesAt(0), median),
	}
	for _, multiple := range f.options.FOverFmsy {
		all = append(all, f.scenario(fmt.Sprintf("F = %g Fmsy", multiple), f.catchesAt(multiple), median))
	}
	return all
}

// scenario takes one quantile of the predicted catches from every draw.
func (f *forecast) scenario(name string, predicted []float64, quantile float64) Scenario {
	catch := stats.Quantile(predicted, quantile)
	fOverFmsy := f.each(func(d *forecastDraw) float64 { return d.fOverFmsy(catch) })
	next := f.each(func(d *forecastDraw) float64 { return d.after(catch) / bmsyOverK })
	growth := f.each(func(d *forecastDraw) float64 { return d.after(catch) / d.p })
	return Scenario{
		Name:           name,
		PredictedCatch: stats.Summarise(predicted),
		Quantile:       quantile,
		Catch:          catch,
		FOverFmsy:      stats.Summarise(fOverFmsy),
		AboveFmsy:      stats.ShareAbove(fOverFmsy, 1),
		NextBOverBmsy:  stats.Summarise(next),
		BelowBlim:      stats.ShareBelow(next, f.options.BlimOverBmsy.Or(0)),
		BiomassChange:  100 * (stats.Median(growth) - 1),
	}
}

// doubts notes what an assessor should know before passing the advice on.
func (a *Advice) doubts(m *model) (notes fishref.Notes) {
	// ICES calls advice precautionary up to this chance of being below Blim.
	const acceptedRisk = 0.05

	switch risk := a.Scenarios[0].BelowBlim; {
	case a.FOverFmsy == 0:
		notes = notes.With(fishref.NoteCapped,
			"the median B/Bmsy at the start of %d is %s, below the limit of %g, so the advice is zero",
			a.Year, format.Number(a.BOverBmsy.Median), a.Settings.BlimOverBmsy.Or(0))
	case risk > acceptedRisk:
		notes = notes.With(fishref.NoteShortfall,
			"the advised catch leaves a chance of %.1f%% that biomass is below Blim in %d", 100*risk, a.Year+1)
	}
	if a.Settings.Predator.Or(0) > 0 {
		notes = notes.With(fishref.NoteAssumed,
			"the predator stays at %s, and what it would eat at Bmsy is taken off Fmsy",
			format.Number(a.Settings.Predator.Or(0)))
	}
	for _, s := range m.series {
		if m.ignoresLateValue(&s) {
			notes = notes.With(fishref.NoteLeftOut,
				"the advice ignores the value of %s that follows the last catch; to use it, set TimeOfYear", s.label())
		}
	}
	return notes
}
