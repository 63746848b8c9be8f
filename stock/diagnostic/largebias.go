package diagnostic

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// LargeBiasOptions are the settings of [LargeBias].
type LargeBiasOptions struct {
	// Level is the share of a peel's draws that its central interval holds: 0.9 by default.
	Level float64 `json:"level"`
	// FromCovariance says how to make draws for the peels that have only a covariance.
	FromCovariance stock.DrawOptions `json:"from_covariance"`
}

const defaultLevel = 0.9

// A Verdict says how a peel's last year compares with the full assessment.
type Verdict string

// The verdicts. Either of the last two is large bias.
const (
	Within  Verdict = "within"   // the peel's interval holds the reference
	TooHigh Verdict = "too_high" // all of the peel's interval is above the reference
	TooLow  Verdict = "too_low"  // all of it is below
)

// A Peel is one quantity in the last year of a retrospective assessment.
type Peel struct {
	Year int `json:"year"`
	// Estimate is the peel's, and Lower and Upper are the limits of its interval.
	Estimate float64 `json:"estimate"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
	// Reference is the full assessment's estimate for the same year.
	Reference float64 `json:"reference"`
	Verdict   Verdict `json:"verdict"`
}

// A BiasTest is the test of one quantity.
type BiasTest struct {
	// Peels are in order of year, the latest first.
	Peels []Peel `json:"peels"`
	// TooHigh and TooLow count the peels with those verdicts.
	TooHigh int `json:"too_high"`
	TooLow  int `json:"too_low"`
	// Reference is the full assessment's series.
	Reference fishref.Series `json:"reference"`
}

// LargeBiasResult is the result of [LargeBias].
type LargeBiasResult struct {
	SSB      BiasTest         `json:"ssb"`
	F        BiasTest         `json:"f"`
	Settings LargeBiasOptions `json:"settings"`
	Notes    fishref.Notes    `json:"notes"`
}

// LargeBias is the retrospective test of McKown, Correia and Cieri (2008, section V.G). A
// peel has large bias if the full assessment's estimate of its last year lies outside an
// interval of the peel's own draws. SSB and mean F are tested; if one cannot be, it has no
// peels, and a note says why.
//
// Each peel needs draws or a covariance of N and F in its last year. Those of
// xsa.Retrospective have draws when its Replicates are set.
func LargeBias(reference stock.Stock, peels []stock.Stock, o LargeBiasOptions) (LargeBiasResult, error) {
	if err := check.Default("Level", &o.Level, defaultLevel, check.Probability); err != nil {
		return LargeBiasResult{}, err
	}
	whole, err := reference.History()
	if err != nil {
		return LargeBiasResult{}, check.In("the reference", err)
	}
	if whole.SSB.Len() == 0 && whole.Fbar.Len() == 0 {
		return LargeBiasResult{}, check.Invalid(
			"the reference needs SSB or mean F, and so stock weights and maturity, or the Fbar ages")
	}

	r := LargeBiasResult{SSB: BiasTest{Reference: whole.SSB}, F: BiasTest{Reference: whole.Fbar}, Settings: o}
	if whole.SSB.Len() == 0 {
		r.note(fishref.NoteLeftOut, "SSB is not tested, as it needs stock weights and maturity")
	}
	if whole.Fbar.Len() == 0 {
		r.note(fishref.NoteLeftOut, "mean F is not tested, as it needs its ages; set Fbar")
	}
	lastYear := lastFished(reference, whole)
	for i, peel := range peels {
		place := fmt.Sprintf("peel %d of %d", i+1, len(peels))
		if !peel.Fbar.IsZero() && !reference.Fbar.IsZero() && peel.Fbar != reference.Fbar {
			return LargeBiasResult{}, check.Invalid("%s has the Fbar ages %v, and the reference has %v",
				place, peel.Fbar, reference.Fbar)
		}
		if err := r.add(peel, lastYear); err != nil {
			return LargeBiasResult{}, check.In(place, err)
		}
	}
	if len(r.SSB.Peels)+len(r.F.Peels) == 0 {
		return LargeBiasResult{}, check.Invalid("there are no peels that end before the reference does")
	}

	latestFirst := func(a, b Peel) int { return cmp.Compare(b.Year, a.Year) }
	slices.SortStableFunc(r.SSB.Peels, latestFirst)
	slices.SortStableFunc(r.F.Peels, latestFirst)
	if o.FromCovariance != (stock.DrawOptions{}) && !slices.ContainsFunc(peels, hasOnlyCovariance) {
		r.note(fishref.NoteLeftOut, "FromCovariance is not used, as the peels have draws")
	}
	return r, nil
}

// lastFished returns the reference's last year. Its SSB may run on into that of the survivors.
func lastFished(reference stock.Stock, whole stock.Summary) int {
	if whole.Fbar.Len() > 0 {
		return whole.Fbar.Span().Last
	}
	if years, ok := atage.Table(reference.F).FilledYears(); ok {
		return years.Last
	}
	return whole.SSB.Span().Last
}

func hasOnlyCovariance(s stock.Stock) bool {
	return len(s.Reported.Uncertainty.Draws) == 0
}

func (r *LargeBiasResult) note(code fishref.NoteCode, format string, args ...any) {
	r.Notes = r.Notes.With(code, format, args...)
}

// add tests one peel.
func (r *LargeBiasResult) add(peel stock.Stock, lastYear int) error {
	hasFbar := !peel.Fbar.IsZero()
	if !hasFbar {
		peel.Fbar = peel.Ages() // the last year and the draws need some, and SSB is the same with any
	}
	own, err := peel.History()
	if err != nil {
		return err
	}
	if own.Fbar.Len() == 0 {
		return check.Invalid("it has no F")
	}
	year := own.Fbar.Span().Last
	if year >= lastYear {
		r.note(fishref.NoteLeftOut, "the peel that ends in %d is left out, as the reference has no later year", year)
		return nil
	}
	testsSSB := r.canTest(r.SSB, own.SSB.Len() > 0, year, "SSB", "stock weights and maturity")
	testsF := r.canTest(r.F, hasFbar, year, "mean F", "Fbar ages")
	if !testsSSB && !testsF {
		return check.Invalid("it has neither SSB nor mean F in common with the reference")
	}
	start, err := drawsOf(peel, year, r.Settings.FromCovariance)
	if err != nil {
		return err
	}
	r.reviewPeel(peel, year, len(start.NumberDraws))

	if testsSSB {
		if err := r.SSB.add(year, own.SSB, start.LastSSBDraws, r.Settings.Level); err != nil {
			return check.In("SSB", err)
		}
	}
	if !testsF {
		return nil
	}
	fDraws, err := meanFDraws(peel, start)
	if err != nil {
		return err
	}
	return check.In("mean F", r.F.add(year, own.Fbar, fDraws, r.Settings.Level))
}

// canTest reports whether both the reference and a peel have a quantity, and notes a peel that lacks it.
func (r *LargeBiasResult) canTest(t BiasTest, peelHasIt bool, year int, quantity, needs string) bool {
	if t.Reference.Len() == 0 {
		return false
	}
	if !peelHasIt {
		r.note(fishref.NoteLeftOut, "%s is not tested in the peel that ends in %d, which has no %s",
			quantity, year, needs)
	}
	return peelHasIt
}

// drawsOf returns a peel's draws of its last year.
func drawsOf(peel stock.Stock, year int, o stock.DrawOptions) (stock.Survivors, error) {
	u := peel.Reported.Uncertainty
	if len(u.Draws) < 2 && len(u.Covariance) == 0 {
		return stock.Survivors{}, check.Invalid("it has no draws or covariance of N and F; for XSA, set Replicates")
	}
	if u.Year != year {
		return stock.Survivors{}, check.Invalid("it ends in %d, but its draws are of %d", year, u.Year)
	}
	start, _, err := peel.DrawnSurvivors(o) // its notes are about the year after, which is not tested
	return start, err
}

// meanFDraws returns the mean F of each of a peel's draws.
func meanFDraws(peel stock.Stock, start stock.Survivors) ([]float64, error) {
	if len(start.FDraws) == 0 {
		return nil, nil
	}

	// A start's rows end with the oldest age, and begin with that of the recruits.
	firstAge := peel.Ages().Last + 1 - len(start.FDraws[0])
	ages := fishref.Range{First: firstAge, Last: peel.Ages().Last}
	if !ages.Covers(peel.Fbar) {
		return nil, check.Invalid("its draws are of the ages %v, and its Fbar ages are %v", ages, peel.Fbar)
	}
	meanF := func(row []float64) float64 { return stats.Mean(row[peel.Fbar.First-firstAge:][:peel.Fbar.Len()]) }
	return stats.Map(start.FDraws, meanF), nil
}

// reviewPeel notes what makes a peel's verdict doubtful.
func (r *LargeBiasResult) reviewPeel(peel stock.Stock, year, draws int) {
	// With fewer draws beyond it, a limit is mostly chance.
	const fewestInTail = 5
	inTail := float64(draws) * (1 - r.Settings.Level) / 2
	if edge.Below(inTail, fewestInTail) {
		r.note(fishref.NoteImprecise, "%d draws are too few for a steady %s interval",
			draws, format.Percent(r.Settings.Level))
	}
	if slices.ContainsFunc(slices.Concat(r.SSB.Peels, r.F.Peels), func(p Peel) bool { return p.Year == year }) {
		r.note(fishref.NoteInconsistent, "more than one peel ends in %d, and each counts", year)
	}
	r.Notes = r.Notes.Merge(assessed.NotesOnDraws(peel.Notes, year))
	if u := peel.Reported.Uncertainty; !u.Ages.Covers(peel.Ages()) {
		r.note(fishref.NoteAssumed,
			"only the ages %v have draws, so N and F at the others are taken as exact", u.Ages)
	}
}

func (t *BiasTest) add(year int, estimates fishref.Series, draws []float64, level float64) error {
	estimate, hasEstimate := estimates.At(year)
	reference, hasReference := t.Reference.At(year)
	if !hasEstimate || !hasReference {
		return check.Invalid("the peel or the reference has no value in %d", year)
	}
	if len(draws) < 2 {
		return check.Invalid("the peel has no draws of it in %d", year)
	}
	if err := check.Each("the draws", draws, check.NonNegative); err != nil {
		return err
	}

	tail := (1 - level) / 2
	limits := stats.Quantiles(draws, tail, 1-tail)
	p := Peel{Year: year, Estimate: estimate, Lower: limits[0], Upper: limits[1], Reference: reference}
	switch {
	case edge.Above(p.Lower, reference):
		p.Verdict = TooHigh
		t.TooHigh++
	case edge.Below(p.Upper, reference):
		p.Verdict = TooLow
		t.TooLow++
	default:
		p.Verdict = Within
	}
	t.Peels = append(t.Peels, p)
	return nil
}
