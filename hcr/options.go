package hcr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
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

// A Shift multiplies recruitment by Factor from a year on.
type Shift struct {
	From   int     `json:"from"`
	Factor float64 `json:"factor"`
}

// Misreporting hides part of the catch from a year on.
type Misreporting struct {
	From int `json:"from"`
	// Share of the catch goes unreported. The fleet takes so much more that its
	// reported catch meets the advice.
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
	// UnreportedDiscards leaves all but landings out of the data, and makes advice
	// on catch a limit on landings.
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
		check.Default("the recruitment shift", &o.RecruitmentShift.Factor, 1, check.Positive), check.Positive("the reported share", 1-o.Misreporting.Share),
		check.Fraction("the unreported share", o.Misreporting.Share), check.NonNegative("Blim", o.Blim), check.NonNegative("Flim", o.Flim)); err != nil {
		return err
	}
	o.History, o.FixedF = slices.Clone(o.History), slices.Clone(o.FixedF)
	if len(o.History) == 0 {
		o.History = slices.Repeat([]float64{start.F}, delay)
	}
	first := start.Year + len(o.History)
	managed := fishref.Range{First: first, Last: first + o.Years - 1}
	o.Window = cmp.Or(o.Window, managed)
	switch {
	case len(o.History) < delay || len(o.History) > check.MaxYears:
		return check.Invalid("History has %d years; the lags need at least %d, and the limit is %d", len(o.History), delay, check.MaxYears)
	case len(o.FixedF) > 0 && len(o.FixedF) != o.Years:
		return check.Invalid("FixedF has %d values for %d years", len(o.FixedF), o.Years)
	case !managed.Covers(o.Window):
		return check.Invalid("the Window, %d to %d, must lie within the years of the rule, %v", o.Window.First, o.Window.Last, managed)
	}
	perYear := 7.0
	if o.KeepRuns {
		perYear += float64(3*ages + 16)
	}
	return check.Memory("the evaluation", float64(o.Replicates)*float64(len(o.History)+o.Years+8)*perYear)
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
