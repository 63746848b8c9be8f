package hcr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/risk"
)

// A Procedure is a rule and the assessment that feeds it.
type Procedure struct {
	Name string
	Rule Rule
	// Assessment is by default the true state, a [Shortcut] with no error.
	Assessment Assessment
}

// Lags are the delays of the advice cycle, in years. Advice that is given in year
// y rests on data up to y - Data, and is for y + Management. They must not both
// be zero.
type Lags struct {
	Data       int `json:"data"`
	Management int `json:"management"`
}

// A Shift multiplies recruitment by Factor from a year on. The zero Shift changes
// nothing; with a year, a Factor of zero is a total failure.
type Shift struct {
	From   int     `json:"from"`
	Factor float64 `json:"factor"`
}

// Misreporting hides part of the catch from a year on.
type Misreporting struct {
	From int `json:"from"`
	// Share of the catch goes unreported. The fleet takes so much more that its
	// reported catch meets the advice, unless it is held to an F by Effort.
	Share float64 `json:"share"`
	// AboveAdvice hides all that is caught beyond the advice.
	AboveAdvice bool `json:"above_advice"`
}

// Sampling says how the stock and the fishery are observed. Each SD is that of a
// lognormal error that is independent from year to year.
type Sampling struct {
	// Survey's catchability is by default 1 at all ages, which makes the index
	// total biomass.
	Survey risk.Survey `json:"survey"`
	// CatchabilityTrend is the yearly change in log catchability, once the rule
	// has begun.
	CatchabilityTrend float64 `json:"catchability_trend"`
	// IndexSD is shared by all ages; the other two are each age's own.
	IndexSD       float64 `json:"index_sd"`
	SurveyAtAgeSD float64 `json:"survey_at_age_sd"`
	CatchAtAgeSD  float64 `json:"catch_at_age_sd"`
	// LengthAtAge, if given, yields the mean length of the reported catch.
	LengthAtAge []float64 `json:"length_at_age"`
	LengthSD    float64   `json:"length_sd"`
}

const defaultMaxF = 5.0

// Options are the settings of [Evaluate].
type Options struct {
	// History is the F in each year before the rule begins, from the start's
	// year on. Those years are observed too. By default they are the fewest that
	// the lags need, at the start's F.
	History []float64 `json:"history"`
	// Years is how long the rule runs: 30 by default.
	Years int `json:"years"`
	// FixedF turns feedback off: the stock is fished at these values, one for each
	// year, and the advice is only recorded.
	FixedF []float64 `json:"fixed_f"`
	// HistoryError multiplies History and FixedF.
	HistoryError Noise `json:"history_error"`
	// Lags are by default 1 and 1, as in ICES.
	Lags *Lags `json:"lags"`
	// StatusQuo is as in [Situation].
	StatusQuo bool `json:"status_quo"`
	// Effort applies advice on F to the true stock directly. By default it is
	// turned into a catch, by a forecast of the stock as it is perceived.
	Effort bool `json:"effort"`
	// Implementation multiplies the catch, or the F, that was advised.
	Implementation Noise `json:"implementation"`
	// MaxF is the most that the fleet can fish: 5 by default.
	MaxF float64 `json:"max_f"`

	Sampling     Sampling     `json:"sampling"`
	Misreporting Misreporting `json:"misreporting"`
	// UnreportedDiscards leaves all but landings out of the data. Advice is then
	// on landings, as is every catch that a rule sees or sets.
	UnreportedDiscards bool `json:"unreported_discards"`
	// WeightFactor is a year factor common to the weights of all ages.
	WeightFactor     Noise `json:"weight_factor"`
	RecruitmentShift Shift `json:"recruitment_shift"`

	// Blim and Flim are what risk is measured against, over the Window: by
	// default all the years of the rule.
	Blim   float64       `json:"blim"`
	Flim   float64       `json:"flim"`
	Window fishref.Range `json:"window"`
	// KeepRuns keeps each replicate, with its advice and its data.
	KeepRuns bool `json:"keep_runs"`
	// Replicates is 1000 by default.
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

func (o *Options) resolve(start risk.Start, ages int) error {
	o.Lags, o.Years = new(*cmp.Or(o.Lags, &Lags{1, 1})), cmp.Or(o.Years, len(o.FixedF))
	delay := o.Lags.Data + o.Lags.Management
	if err := cmp.Or(check.Between("the data lag", o.Lags.Data, 0, 50), check.Between("the management lag", o.Lags.Management, 0, 50),
		check.Between("the sum of the lags", delay, 1, 100), check.Count("Years", &o.Years, 30, check.MaxYears),
		check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates), check.Default("MaxF", &o.MaxF, defaultMaxF, check.Positive),
		check.Each("History", o.History, check.LogSD), check.Each("FixedF", o.FixedF, check.LogSD), o.HistoryError.validate("HistoryError"),
		o.Implementation.validate("Implementation"), o.WeightFactor.validate("WeightFactor"), o.Sampling.resolve(ages),
		check.NonNegative("the recruitment shift", o.RecruitmentShift.Factor), check.Positive("the reported share", 1-o.Misreporting.Share),
		check.Fraction("the unreported share", o.Misreporting.Share), check.NonNegative("Blim", o.Blim), check.NonNegative("Flim", o.Flim)); err != nil {
		return err
	}
	if o.RecruitmentShift == (Shift{}) {
		o.RecruitmentShift.Factor = 1
	}
	o.History, o.FixedF = slices.Clone(o.History), slices.Clone(o.FixedF)
	if len(o.History) == 0 {
		o.History = slices.Repeat([]float64{start.F}, delay)
	}
	first := start.Year + len(o.History)
	managed := fishref.Range{First: first, Last: first + o.Years - 1}
	o.Window = cmp.Or(o.Window, managed)
	switch {
	case len(o.History) < delay:
		return check.Invalid("History has %d years; the lags need at least %d", len(o.History), delay)
	case len(o.FixedF) > 0 && len(o.FixedF) != o.Years:
		return check.Invalid("FixedF has %d values for %d years", len(o.FixedF), o.Years)
	case !managed.Covers(o.Window):
		return check.Invalid("the Window, %d to %d, must lie within the years of the rule, %v", o.Window.First, o.Window.Last, managed)
	}
	return check.Size("the number of years of History", len(o.History), delay, check.MaxYears)
}

// words is the most memory that some evaluations hold, one after another.
func (o *Options) words(ages, evaluations int) float64 {
	// Allocation rounds a slice up by as much as an eighth.
	years := 1.125 * float64(len(o.History)+o.Years)
	replicates := float64(o.Replicates)
	const runWords = 100

	// The trajectory and the advice, and with KeepRuns the data too.
	run := 7*years + runWords
	var kept float64
	if o.KeepRuns {
		run += float64(2*ages+14) * years
		kept = float64(evaluations-1) * run
	}
	summarising := 3.5 * years
	summaries := float64(evaluations) * 80 * years

	// A replicate under way has its own years, and its assessment's tables.
	busy := parallel.Pool{Workers: o.Workers}.Busy(o.Replicates)
	working := float64(busy) * float64(40*ages+100) * years
	return replicates*(run+kept+summarising) + summaries + working
}

// unused notes the settings that the others leave without effect.
func (o *Options) unused(years fishref.Range) (notes fishref.Notes) {
	leftOut := func(holds bool, format string, args ...any) {
		if holds {
			notes = notes.With(fishref.NoteLeftOut, format, args...)
		}
	}
	for _, n := range []struct {
		name string
		Noise
	}{{"HistoryError", o.HistoryError}, {"Implementation", o.Implementation}, {"WeightFactor", o.WeightFactor}} {
		leftOut(n.Rho != 0 && n.SD == 0, "the Rho of %s is not used, as its SD is zero", n.name)
	}

	implements := o.Effort || o.Implementation != (Noise{}) || o.MaxF != defaultMaxF
	leftOut(len(o.FixedF) > 0 && implements, "Effort, Implementation and MaxF are not used, as FixedF sets the fishing")
	leftOut(o.StatusQuo && o.Lags.Data+o.Lags.Management == 1, "StatusQuo is not used, as the lags leave no intermediate year")
	leftOut(o.Sampling.LengthSD > 0 && len(o.Sampling.LengthAtAge) == 0, "LengthSD is not used, as there is no LengthAtAge")

	hides := o.Misreporting.Share > 0 || o.Misreporting.AboveAdvice
	leftOut(o.Misreporting.From != 0 && !hides, "Misreporting has a year, but hides nothing")
	leftOut(o.Misreporting.From > years.Last && hides, "Misreporting is from %d, but the years are %v", o.Misreporting.From, years)
	shift := o.RecruitmentShift
	leftOut(shift.From != 0 && shift.Factor == 1, "RecruitmentShift has a year, but a Factor of 1")
	leftOut(shift.From > years.Last && shift.Factor != 1, "RecruitmentShift is from %d, but the years are %v", shift.From, years)
	if shift.Factor == 0 {
		notes = notes.With(fishref.NoteAssumed, "RecruitmentShift has a Factor of zero, so there are no recruits from %d on", shift.From)
	}
	return notes
}

func (s *Sampling) resolve(ages int) error {
	s.Survey.Catchability, s.LengthAtAge = slices.Clone(s.Survey.Catchability), slices.Clone(s.LengthAtAge)
	if len(s.Survey.Catchability) == 0 {
		s.Survey.Catchability = slices.Repeat([]float64{1}, ages)
	}
	if len(s.Survey.Catchability) != ages || (len(s.LengthAtAge) > 0 && len(s.LengthAtAge) != ages) {
		return check.Invalid("the stock has %d ages, Catchability %d and LengthAtAge %d", ages, len(s.Survey.Catchability), len(s.LengthAtAge))
	}
	return cmp.Or(check.Each("Catchability", s.Survey.Catchability, check.NonNegative), check.Fraction("the survey's Timing", s.Survey.Timing),
		check.Fraction("the size of CatchabilityTrend", math.Abs(s.CatchabilityTrend)), check.Each("LengthAtAge", s.LengthAtAge, check.Positive),
		check.LogSD("IndexSD", s.IndexSD), check.LogSD("SurveyAtAgeSD", s.SurveyAtAgeSD), check.LogSD("CatchAtAgeSD", s.CatchAtAgeSD), check.LogSD("LengthSD", s.LengthSD))
}
