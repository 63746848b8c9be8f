package hcr

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/risk"
)

// A Procedure is a rule and the assessment that feeds it.
type Procedure struct {
	Name string
	Rule Rule
	// Assessment is by default the true state, a [Shortcut] with no error.
	Assessment Assessment
}

func (p Procedure) assessmentOrDefault() Assessment {
	if p.Assessment == nil {
		return &Shortcut{}
	}
	return p.Assessment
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

// Options are the settings of [Evaluate].
type Options struct {
	// History is the F in each year before the rule begins, from the start's
	// year on. Those years are observed too. By default they are the fewest that
	// the lags need, at the start's F.
	History []float64 `json:"history"`
	// RelativeHistory makes History multiples of the start's F, or of each replicate's
	// own where the start has FDraws. That is the default for such a start.
	RelativeHistory bool `json:"relative_history,omitempty"`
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
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}
