package risk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// Uncertain is a quantity over many draws, in some of which it may not exist.
type Uncertain struct {
	// Distribution is over the draws that have the quantity. It is nil if none do.
	Distribution *fishref.Distribution `json:"distribution"`
	// Undefined counts the others.
	Undefined int `json:"undefined"`
	// Draws are the values themselves, and Weights their weights where those
	// differ. They are left out of JSON for their size.
	Draws   []float64 `json:"-"`
	Weights []float64 `json:"-"`
}

// Median returns the median, which is undefined if most draws are.
func (u Uncertain) Median() fishref.Value {
	if u.Distribution == nil || (u.Draws != nil && u.Undefined > len(u.Draws)) {
		return fishref.Undefined("it is undefined in most draws")
	}
	return fishref.Defined(u.Distribution.Median)
}

// uncertain takes nil weights for equal ones. A draw of no weight is not counted.
func uncertain(values []fishref.Value, weights []float64) Uncertain {
	var u Uncertain
	for i, v := range values {
		switch x, ok := v.Get(); {
		case weights != nil && weights[i] == 0:
		case !ok:
			u.Undefined++
		case weights != nil:
			u.Draws, u.Weights = append(u.Draws, x), append(u.Weights, weights[i])
		default:
			u.Draws = append(u.Draws, x)
		}
	}
	if len(u.Weights) > 0 {
		u.Distribution = new(stats.SummariseWeighted(u.Draws, u.Weights))
	} else if len(u.Draws) > 0 {
		u.Distribution = new(stats.Summarise(u.Draws))
	}
	return u
}

func validateCV(s perrecruit.Schedule, cv perrecruit.CV) error {
	err := s.Validate()
	for _, v := range []struct {
		name   string
		values []float64
	}{
		{"CV.M", cv.M}, {"CV.Maturity", cv.Maturity}, {"CV.StockWeight", cv.StockWeight},
		{"CV.Landings.Selectivity", cv.Landings.Selectivity}, {"CV.Landings.Weight", cv.Landings.Weight},
		{"CV.Discards.Selectivity", cv.Discards.Selectivity}, {"CV.Discards.Weight", cv.Discards.Weight},
		{"CV.Bycatch.Selectivity", cv.Bycatch.Selectivity}, {"CV.Bycatch.Weight", cv.Bycatch.Weight},
	} {
		if len(v.values) > 0 && len(v.values) != len(s.M) {
			err = cmp.Or(err, check.Invalid("%s has %d ages, but the schedule has %d", v.name, len(v.values), len(s.M)))
		}
		err = cmp.Or(err, check.Each(v.name, v.values, check.LogSD))
	}
	return err
}

// perturb draws a schedule as PlotMSY does, each age on its own: M and
// selectivity are normal and cut off, maturity is normal in its logit, and
// weights are lognormal with the same mean.
func perturb(s perrecruit.Schedule, cv perrecruit.CV, rng *rand.Rand) perrecruit.Schedule {
	vary := func(values, cvs []float64, draw func(x, cv, z float64) float64) []float64 {
		out := slices.Clone(values)
		for i := range min(len(out), len(cvs)) {
			if z := rng.NormFloat64(); cvs[i] > 0 && out[i] > 0 {
				out[i] = draw(out[i], cvs[i], z)
			}
		}
		return out
	}
	weight := func(w, cv, z float64) float64 { sd := random.LogSD(cv); return w * math.Exp(sd*z-sd*sd/2) }
	fleet := func(f, cv perrecruit.Fleet) perrecruit.Fleet {
		return perrecruit.Fleet{
			Selectivity: vary(f.Selectivity, cv.Selectivity, func(x, cv, z float64) float64 { return max(x*(1+cv*z), 0) }),
			Weight:      vary(f.Weight, cv.Weight, weight),
		}
	}
	s.M = vary(s.M, cv.M, func(m, cv, z float64) float64 { return max(m*(1+cv*z), 0.001) })
	s.Maturity = vary(s.Maturity, cv.Maturity, func(q, cv, z float64) float64 {
		// At full maturity the source's formula gives 0 or 1 at random, whatever the CV.
		if q == 1 {
			return 1
		}
		return 1 / (1 + (1-q)/q*math.Exp(-cv*z/(1-q)))
	})
	s.StockWeight = vary(s.StockWeight, cv.StockWeight, weight)
	s.Landings, s.Discards, s.Bycatch = fleet(s.Landings, cv.Landings), fleet(s.Discards, cv.Discards), fleet(s.Bycatch, cv.Bycatch)
	return s
}

// DistributionOf summarises values of your own, such as one from each replicate.
func DistributionOf(values []float64) (fishref.Distribution, error) {
	if len(values) == 0 {
		return fishref.Distribution{}, check.Undefined("there are no values")
	}
	if err := check.Each("values", values, check.Finite); err != nil {
		return fishref.Distribution{}, err
	}
	return stats.Summarise(values), nil
}
