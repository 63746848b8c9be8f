package refpoints

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// The quantiles of observed R/SSB that define Flow, Fmed and Fhigh.
const (
	lowSurvival    = 0.1
	medianSurvival = 0.5
	highSurvival   = 0.9
)

// Flow returns the F that the stock replaced in nine years out of ten: the
// [FReplacement] of the 10th percentile of observed R/SSB.
func Flow(s perrecruit.Schedule, d srr.Data) (float64, error) {
	return fAtSurvival(s, d, lowSurvival)
}

// Fmed is as [Flow], for the median (Sissenwine and Shepherd 1987).
func Fmed(s perrecruit.Schedule, d srr.Data) (float64, error) {
	return fAtSurvival(s, d, medianSurvival)
}

// Fhigh is as [Flow], for the 90th percentile.
func Fhigh(s perrecruit.Schedule, d srr.Data) (float64, error) {
	return fAtSurvival(s, d, highSurvival)
}

func fAtSurvival(s perrecruit.Schedule, d srr.Data, quantile float64) (float64, error) {
	survival, err := survivalQuantile(d, quantile)
	if err != nil {
		return 0, err
	}
	return FReplacement(s, survival)
}

// survivalQuantile returns a quantile of the observed recruits per unit of SSB.
func survivalQuantile(d srr.Data, quantile float64) (float64, error) {
	if err := d.Validate(); err != nil {
		return 0, err
	}
	survival := make([]float64, d.Len())
	for i, r := range d.Recruits {
		survival[i] = r / d.SSB[i]
	}
	return stats.Quantile(survival, quantile), nil
}

// Gloss returns expected recruits per unit of SSB at the lowest SSB of the pairs
// (Cook 1998). The customary curve is that of [srr.LOWESSModel].
func Gloss(d srr.Data, c srr.Curve) (float64, error) {
	if err := d.Validate(); err != nil {
		return 0, err
	}
	bloss := slices.Min(d.SSB)
	recruits, err := srr.Predict(c, bloss)
	if err != nil {
		return 0, err
	}
	return recruits / bloss, nil
}

// Floss returns the [FReplacement] of [Gloss]. For its distribution and Flpg,
// see risk.Floss.
func Floss(s perrecruit.Schedule, d srr.Data, c srr.Curve) (float64, error) {
	g, err := Gloss(d, c)
	if err != nil {
		return 0, err
	}
	return FReplacement(s, g)
}

// Fcomfie returns the least of Fmed, Fmsy and Fcrash (ICES 1997). Fcrash is
// never below Fmsy, so it is the lesser of the first two, and needs both.
func Fcomfie(s perrecruit.Schedule, d srr.Data, c srr.Curve) (float64, error) {
	// A fault in the input must not hide behind an Fmed that is merely undefined.
	msy, msyErr := MSY(s, c)
	if errors.Is(msyErr, fishref.ErrInvalid) {
		return 0, msyErr
	}
	fmed, err := Fmed(s, d)
	if err != nil {
		return 0, check.In("Fmed", err)
	}
	if msyErr != nil {
		return 0, check.In("Fmsy", msyErr)
	}
	return min(fmed, msy.F), nil
}

// FEqualsM returns mean natural mortality over the Fbar ages, for the rule of
// thumb F = M.
func FEqualsM(s perrecruit.Schedule) (float64, error) {
	if err := s.Validate(); err != nil {
		return 0, err
	}
	first := s.Fbar.First - s.FirstAge
	last := s.Fbar.Last - s.FirstAge
	return stats.Mean(s.M[first : last+1]), nil
}

// Zmbp returns the total mortality at which biological production, catch plus
// natural deaths, is greatest (Csirke and Caddy 1983). It takes yearly total
// mortality and catch rate, fits U = a - bZ, and returns a / 2b, the peak of ZU.
func Zmbp(z, catchRate fishref.Series) (float64, error) {
	if err := cmp.Or(
		check.Series("Z", z, check.Positive),
		check.Series("the catch rate", catchRate, check.NonNegative),
	); err != nil {
		return 0, err
	}
	var mortalities, rates []float64
	for i, year := range z.Years {
		if rate, ok := catchRate.At(year); ok {
			mortalities = append(mortalities, z.Values[i])
			rates = append(rates, rate)
		}
	}
	// A line through two years would fit whatever they were.
	const leastYears = 3
	if len(rates) < leastYears {
		return 0, check.Invalid("Z and the catch rate share %d years; at least %d are needed", len(rates), leastYears)
	}

	correlation, _ := stats.Correlation(mortalities, rates)
	line, ok := stats.Polynomial(mortalities, rates, 1)
	if !ok || correlation >= 0 {
		return 0, check.Undefined("the catch rate does not fall as Z rises, so production has no peak")
	}
	intercept, slope := line[0], line[1]
	return -intercept / (2 * slope), nil
}
