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

// The defaults of [Options].
const (
	defaultYears      = 30
	defaultReplicates = 1000
	defaultMaxF       = 5.0
)

// longestLag bounds each of the [Lags], far above that of any real advice cycle.
const longestLag = 50

// total is the years from the last with data to that of the advice.
func (l Lags) total() int {
	return l.Data + l.Management
}

// resolve checks the options and fills in their defaults. They then share no memory
// with the caller's.
func (o *Options) resolve(start risk.Start, ages int) error {
	lags := Lags{Data: 1, Management: 1}
	if o.Lags != nil {
		lags = *o.Lags
	}
	o.Lags = &lags
	if o.Years == 0 {
		o.Years = len(o.FixedF)
	}
	if o.RecruitmentShift == (Shift{}) {
		o.RecruitmentShift.Factor = 1
	}

	if err := cmp.Or(
		check.Between("the data lag", lags.Data, 0, longestLag),
		check.Between("the management lag", lags.Management, 0, longestLag),
		check.Between("the sum of the lags", lags.total(), 1, longestForecast),
		check.Count("Years", &o.Years, defaultYears, check.MaxYears),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
		check.Default("MaxF", &o.MaxF, defaultMaxF, check.Positive),
		check.Each("History", o.History, check.LogSD), // an F has the same bounds as a log SD
		check.Each("FixedF", o.FixedF, check.LogSD),
		o.HistoryError.validate("HistoryError"),
		o.Implementation.validate("Implementation"),
		o.WeightFactor.validate("WeightFactor"),
		o.Sampling.resolve(ages),
		check.NonNegative("the recruitment shift", o.RecruitmentShift.Factor),
		check.Positive("the reported share", 1-o.Misreporting.Share),
		check.Fraction("the unreported share", o.Misreporting.Share),
		check.NonNegative("Blim", o.Blim),
		check.NonNegative("Flim", o.Flim),
	); err != nil {
		return err
	}
	return o.resolveYears(start)
}

// resolveYears makes History, FixedF and Window agree with the lags and the years of the rule.
func (o *Options) resolveYears(start risk.Start) error {
	delay := o.Lags.total()
	o.History = slices.Clone(o.History)
	if len(o.History) == 0 {
		o.RelativeHistory = o.RelativeHistory || len(start.FDraws) > 0
		statusQuo := start.F
		if o.RelativeHistory {
			statusQuo = 1
		}
		o.History = slices.Repeat([]float64{statusQuo}, delay)
	}
	if len(o.History) < delay {
		return check.Invalid("History has %d years; the lags need at least %d", len(o.History), delay)
	}

	o.FixedF = slices.Clone(o.FixedF)
	if len(o.FixedF) > 0 && len(o.FixedF) != o.Years {
		return check.Invalid("FixedF has %d values for %d years", len(o.FixedF), o.Years)
	}

	first := start.Year + len(o.History)
	managed := fishref.Range{First: first, Last: first + o.Years - 1}
	o.Window = cmp.Or(o.Window, managed)
	if !managed.Covers(o.Window) {
		return check.Invalid("the Window, %d to %d, must lie within the years of the rule, %v",
			o.Window.First, o.Window.Last, managed)
	}
	return check.Size("the number of years of History", len(o.History), delay, check.MaxYears)
}

func (s *Sampling) resolve(ages int) error {
	s.Survey.Catchability = slices.Clone(s.Survey.Catchability)
	if len(s.Survey.Catchability) == 0 {
		s.Survey.Catchability = slices.Repeat([]float64{1}, ages)
	}
	s.LengthAtAge = slices.Clone(s.LengthAtAge)

	lengthsFit := len(s.LengthAtAge) == 0 || len(s.LengthAtAge) == ages
	if len(s.Survey.Catchability) != ages || !lengthsFit {
		return check.Invalid("the stock has %d ages, Catchability %d and LengthAtAge %d",
			ages, len(s.Survey.Catchability), len(s.LengthAtAge))
	}
	return cmp.Or(
		check.Each("Catchability", s.Survey.Catchability, check.NonNegative),
		check.Fraction("the survey's Timing", s.Survey.Timing),
		check.Fraction("the size of CatchabilityTrend", math.Abs(s.CatchabilityTrend)),
		check.Each("LengthAtAge", s.LengthAtAge, check.Positive),
		check.LogSD("IndexSD", s.IndexSD),
		check.LogSD("SurveyAtAgeSD", s.SurveyAtAgeSD),
		check.LogSD("CatchAtAgeSD", s.CatchAtAgeSD),
		check.LogSD("LengthSD", s.LengthSD),
	)
}

// unused notes the settings that the others leave without effect.
func (o *Options) unused(years fishref.Range) fishref.Notes {
	var notes fishref.Notes
	leftOut := func(format string, args ...any) {
		notes = notes.With(fishref.NoteLeftOut, format, args...)
	}
	checkRho := func(name string, n Noise) {
		if n.Rho != 0 && n.SD == 0 {
			leftOut("the Rho of %s is not used, as its SD is zero", name)
		}
	}
	checkRho("HistoryError", o.HistoryError)
	checkRho("Implementation", o.Implementation)
	checkRho("WeightFactor", o.WeightFactor)

	setsImplementation := o.Effort || o.Implementation != (Noise{}) || o.MaxF != defaultMaxF
	if len(o.FixedF) > 0 && setsImplementation {
		leftOut("Effort, Implementation and MaxF are not used, as FixedF sets the fishing")
	}
	if o.StatusQuo && o.Lags.total() == 1 {
		leftOut("StatusQuo is not used, as the lags leave no intermediate year")
	}
	if o.Sampling.LengthSD > 0 && len(o.Sampling.LengthAtAge) == 0 {
		leftOut("LengthSD is not used, as there is no LengthAtAge")
	}

	hidesCatch := o.Misreporting.Share > 0 || o.Misreporting.AboveAdvice
	if o.Misreporting.From != 0 && !hidesCatch {
		leftOut("Misreporting has a year, but hides nothing")
	}
	if o.Misreporting.From > years.Last && hidesCatch {
		leftOut("Misreporting is from %d, but the years are %v", o.Misreporting.From, years)
	}

	shift := o.RecruitmentShift
	if shift.From != 0 && shift.Factor == 1 {
		leftOut("RecruitmentShift has a year, but a Factor of 1")
	}
	if shift.From > years.Last && shift.Factor != 1 {
		leftOut("RecruitmentShift is from %d, but the years are %v", shift.From, years)
	}
	if shift.Factor == 0 {
		notes = notes.With(fishref.NoteAssumed,
			"RecruitmentShift has a Factor of zero, so there are no recruits from %d on", shift.From)
	}
	return notes
}

// words is the most memory that some evaluations hold, one after another.
func (o *Options) words(ages, evaluations int) float64 {
	// Allocation rounds a slice up by as much as an eighth.
	const rounding = 1.125
	// Allowances in words of eight bytes. All but the first are for each year.
	const (
		perRun         = 100 // a run's struct
		perTrajectory  = 7   // five true series, and the advice with its years
		perDataAge     = 2   // the catch and the survey at one age
		perData        = 14  // the rest of a kept run's data
		perSummarising = 3.5 // the copies of a run that are made to summarise it
		perSummary     = 80  // the distributions of one evaluation
		perWorkingAge  = 40  // one age of a replicate under way, with its assessment's tables
		perWorking     = 100 // the rest of that replicate
	)
	years := rounding * float64(len(o.History)+o.Years)

	run := perTrajectory*years + perRun
	var earlierRuns float64
	if o.KeepRuns {
		run += float64(perDataAge*ages+perData) * years
		earlierRuns = float64(evaluations-1) * run
	}
	summarising := perSummarising * years
	summaries := float64(evaluations) * perSummary * years

	busy := parallel.Pool{Workers: o.Workers}.Busy(o.Replicates)
	working := float64(busy) * float64(perWorkingAge*ages+perWorking) * years
	return float64(o.Replicates)*(run+earlierRuns+summarising) + summaries + working
}
