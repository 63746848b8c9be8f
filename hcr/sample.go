package hcr

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/stock"
)

// sample adds year t to the data, with the errors of reporting and sampling.
func (r *replicate) sample(t int, outcome dynamics.Outcome) {
	s := &r.options.Sampling
	year := r.start.Year + t
	pairing := r.pairing(t)
	numbers := r.numbers[t]
	catchAtAge := r.data.CatchAtAge.Values[t]
	surveyAtAge := r.data.SurveyAtAge.Values[t]

	declared := r.declaredShare(year, outcome)
	yearsOfTrend := max(0, t-len(r.options.History))
	yearEffect := r.samplingError(s.IndexSD) * math.Exp(s.CatchabilityTrend*float64(yearsOfTrend))

	var catch, index float64
	for a, age := range r.years[t].Ages {
		f := outcome.F * age.Selectivity

		caught, _ := cohort.Caught(f, age.M)
		reported := numbers[a] * caught * pairing.reportedShare[a] * declared
		catchAtAge[a] = reported * r.samplingError(s.CatchAtAgeSD)
		catch += catchAtAge[a] * pairing.reportedWeight[a] * r.weightFactor[t]

		surveyed := numbers[a] * yearEffect * s.Survey.Catchability[a]
		surveyAtAge[a] = surveyed * r.samplingError(s.SurveyAtAgeSD)
		if s.Survey.Timing > 0 {
			surveyAtAge[a] *= math.Exp(-s.Survey.Timing * (f + age.M))
		}
		index += surveyAtAge[a] * pairing.biology.StockWeight[a] * r.weightFactor[t]
	}
	appendYear(&r.data.Catch, year, catch)
	appendYear(&r.data.Index, year, index)
	r.sampleLength(year, catchAtAge)
}

// sampleLength adds the mean length of a year's catch, if it has one.
func (r *replicate) sampleLength(year int, catchAtAge []float64) {
	s := &r.options.Sampling
	var fish, totalLength float64
	for a, length := range s.LengthAtAge {
		fish += catchAtAge[a]
		totalLength += catchAtAge[a] * length
	}
	// The error is drawn in a closed year too, so that all rules meet the same draws.
	totalLength *= r.samplingError(s.LengthSD)
	if fish > 0 {
		appendYear(&r.data.MeanLength, year, totalLength/fish)
	}
}

// samplingError returns a lognormal factor. It draws nothing when sd is zero. That
// keeps the streams of all rules in step, since they share one Sampling.
func (r *replicate) samplingError(sd float64) float64 {
	if sd == 0 {
		return 1
	}
	return math.Exp(sd * r.samplingRand.NormFloat64())
}

// declaredShare returns the share of a year's catch that misreporting does not hide.
func (r *replicate) declaredShare(year int, outcome dynamics.Outcome) float64 {
	misreporting := r.options.Misreporting
	if year < misreporting.From {
		return 1
	}
	declared := 1 - misreporting.Share

	taken := outcome.Catch
	if r.options.UnreportedDiscards {
		taken = outcome.Landings
	}
	advised, hasAdvice := r.advice.At(year)
	if misreporting.AboveAdvice && hasAdvice && taken > 0 {
		return min(declared, advised/taken)
	}
	return declared
}

// firstData returns the data of the first years, without copying.
func (r *replicate) firstData(years int) Observations {
	span := r.firstYears(years)
	firstRows := func(t stock.Table) stock.Table {
		return stock.Table{Ages: t.Ages, Years: span, Values: slices.Clip(t.Values[:years])}
	}
	// Mean length alone can have gaps.
	lengths, _ := slices.BinarySearch(r.data.MeanLength.Years, span.Last+1)
	return Observations{
		Catch:       head(r.data.Catch, years),
		Index:       head(r.data.Index, years),
		MeanLength:  head(r.data.MeanLength, lengths),
		CatchAtAge:  firstRows(r.data.CatchAtAge),
		SurveyAtAge: firstRows(r.data.SurveyAtAge),
		environment: r.environment,
	}
}

func appendYear(s *fishref.Series, year int, x float64) {
	s.Years = append(s.Years, year)
	s.Values = append(s.Values, x)
}

// head returns the first n values of a series, without copying. It is clipped, so
// that a rule which appends to it cannot write over the later years.
func head(s fishref.Series, n int) fishref.Series {
	return fishref.Series{Years: slices.Clip(s.Years[:n]), Values: slices.Clip(s.Values[:n])}
}
