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

// Flow returns the F that the stock replaced in nine years out of ten: the
// [FReplacement] of the 10th percentile of observed R/SSB.
func Flow(s perrecruit.Schedule, d srr.Data) (float64, error) { return fAtSurvival(s, d, 0.1) }

// Fmed is as [Flow], for the median (Sissenwine and Shepherd 1987).
func Fmed(s perrecruit.Schedule, d srr.Data) (float64, error) { return fAtSurvival(s, d, 0.5) }

// Fhigh is as [Flow], for the 90th percentile.
func Fhigh(s perrecruit.Schedule, d srr.Data) (float64, error) { return fAtSurvival(s, d, 0.9) }

func fAtSurvival(s perrecruit.Schedule, d srr.Data, p float64) (float64, error) {
	survival, err := survivalQuantile(d, p)
	if err != nil {
		return 0, err
	}
	return FReplacement(s, survival)
}

func survivalQuantile(d srr.Data, p float64) (float64, error) {
	if err := d.Validate(); err != nil {
		return 0, err
	}
	survival := make([]float64, d.Len())
	for i, r := range d.Recruits {
		survival[i] = r / d.SSB[i]
	}
	return stats.Quantile(survival, p), nil
}

// Gloss returns expected recruits per unit of SSB at the lowest SSB of the pairs
// (Cook 1998). The customary curve is that of [srr.LOWESSModel].
func Gloss(d srr.Data, c srr.Curve) (float64, error) {
	if err := d.Validate(); err != nil {
		return 0, err
	}
	bloss := slices.Min(d.SSB)
	r, err := srr.Predict(c, bloss)
	return r / bloss, err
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
	fmed, errMed := Fmed(s, d)
	msy, errMSY := MSY(s, c)
	if errors.Is(errMSY, fishref.ErrInvalid) {
		return 0, errMSY
	}
	if err := cmp.Or(check.In("Fmed", errMed), check.In("Fmsy", errMSY)); err != nil {
		return 0, err
	}
	return min(fmed, msy.F), nil
}

// FEqualsM returns mean natural mortality over the Fbar ages, for the rule of
// thumb F = M.
func FEqualsM(s perrecruit.Schedule) (float64, error) {
	if err := s.Validate(); err != nil {
		return 0, err
	}
	return stats.Mean(s.M[s.Fbar.First-s.FirstAge:][:s.Fbar.Len()]), nil
}

// Zmbp returns the total mortality at which biological production, catch plus
// natural deaths, is greatest (Csirke and Caddy 1983). It takes yearly total
// mortality and catch rate, fits U = a - bZ, and returns a / 2b, the peak of ZU.
func Zmbp(z, catchRate fishref.Series) (float64, error) {
	if err := cmp.Or(check.Series("Z", z, check.Positive), check.Series("the catch rate", catchRate, check.NonNegative)); err != nil {
		return 0, err
	}
	var xs, ys []float64
	for i, year := range z.Years {
		if u, ok := catchRate.At(year); ok {
			xs, ys = append(xs, z.Values[i]), append(ys, u)
		}
	}
	if len(xs) < 3 {
		return 0, check.Invalid("Z and the catch rate share %d years; at least 3 are needed", len(xs))
	}
	line, ok := stats.Polynomial(xs, ys, 1)
	if r, _ := stats.Correlation(xs, ys); !ok || r >= 0 {
		return 0, check.Undefined("the catch rate does not fall as Z rises, so production has no peak")
	}
	return -line[0] / (2 * line[1]), nil
}
