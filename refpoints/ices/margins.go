package ices

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints"
)

// A measuredPoint is Fpa or Bpa, and the past errors that it rests on. If the
// point is undefined, the margin is zero.
type measuredPoint struct {
	point  Point
	margin refpoints.Margin
}

// measureFpa sets Fpa below Flim by the errors of past forecasts.
func measureFpa(flim fishref.Value, past []refpoints.Realisation, risk float64) (measuredPoint, error) {
	const basis = "the intended F with a %s chance of a realised F above Flim, from %d past forecasts"
	years := countYears(past)
	if flim.Or(0) <= 0 {
		return measuredPoint{point: newPoint(missing("Flim"), basis, format.Percent(risk), years)}, nil
	}
	margin, err := refpoints.FpaFromRealised(flim.Or(0), past, risk)
	if isFailure(err) {
		return measuredPoint{}, err
	}
	if err != nil {
		return measuredPoint{point: newPoint(fishref.Undefined(err.Error()), basis, format.Percent(risk), years)}, nil
	}
	fpa := newPoint(fishref.Defined(margin.Point), basis, format.Percent(margin.Risk), years)
	return measuredPoint{point: fpa, margin: margin}, nil
}

// measureBpa sets Bpa above Blim by the errors of past estimates of SSB.
func measureBpa(blim float64, assessed, truth fishref.Series, risk float64) (measuredPoint, error) {
	const basis = "the assessed SSB with a %s chance of a true SSB below Blim, from %d past assessments"
	margin, err := refpoints.BpaFromAssessed(blim, assessed, truth, risk)
	if isFailure(err) {
		return measuredPoint{}, err
	}
	if err != nil {
		none := fishref.Undefined(err.Error())
		return measuredPoint{point: newPoint(none, basis, format.Percent(risk), assessed.Len())}, nil
	}
	bpa := newPoint(fishref.Defined(margin.Point), basis, format.Percent(margin.Risk), margin.Ratios.Len())
	return measuredPoint{point: bpa, margin: margin}, nil
}

// countYears counts the years that have a past forecast.
func countYears(past []refpoints.Realisation) int {
	years := stats.Map(past, func(r refpoints.Realisation) int { return r.Year })
	return len(distinctYears(years))
}
