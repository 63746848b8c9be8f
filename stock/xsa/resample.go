package xsa

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// A resampler makes new surveys from the residuals of a fit.
type resampler struct {
	source     stock.Stock
	pools      []pool
	years      fishref.Range
	wholeYears bool
	// donors has, for each survey, the years in which it has a residual.
	donors []urn
}

// A pool is the residuals of one survey at one age.
type pool struct {
	survey, age int
	years       urn
	// These are by year from the first, and NaN where there is no residual. centre is the
	// log index that the fit expects, and deviations are the inflated residuals about it.
	centre, deviations []float64
}

// An urn draws years, each with a chance in proportion to its weight.
type urn struct {
	years      []int
	cumulative []float64
}

func (u *urn) add(y int, weight float64) {
	u.cumulative = append(u.cumulative, u.total()+weight)
	u.years = append(u.years, y)
}

func (u *urn) total() float64 {
	if len(u.cumulative) == 0 {
		return 0
	}
	return u.cumulative[len(u.cumulative)-1]
}

func (u *urn) draw(rng *rand.Rand) int {
	return u.years[sort.SearchFloat64s(u.cumulative, rng.Float64()*u.total())]
}

// newResampler takes the residuals of a tuner that has converged.
func newResampler(t *tuner, source stock.Stock, wholeYears bool) (*resampler, error) {
	r := &resampler{source: source, years: t.span, wholeYears: wholeYears}
	information := t.information()
	var freedom float64
	for _, s := range t.series {
		p, degrees := t.poolOf(s, information)
		freedom += degrees
		if len(p.years.years) > 0 {
			r.pools = append(r.pools, p)
		}
	}
	if freedom < float64(len(t.series)) {
		return nil, check.Invalid("the surveys have too few values to bootstrap: XSA fits them almost exactly")
	}

	r.donors = make([]urn, len(source.Surveys))
	for i := range r.donors {
		for y := range t.years {
			hasResidual := func(p pool) bool { return p.survey == i && !math.IsNaN(p.centre[y]) }
			if slices.ContainsFunc(r.pools, hasResidual) {
				r.donors[i].add(y, t.options.taper(t.years-1-y))
			}
		}
	}
	return r, nil
}

// informationIn returns what an observation says of its cohort's log survivors. To first
// order XSA is weighted least squares, and spared is the slope of log N on log survivors.
func (t *tuner) informationIn(s *series, o observation) float64 {
	standardised := t.spared[o.cell] / max(s.se, t.options.MinSE)
	return o.taper * standardised * standardised
}

// information returns, by cohort, all that the surveys and the shrinkage say of its survivors.
func (t *tuner) information() []float64 {
	information := make([]float64, len(t.survivors))
	if !t.options.NoShrinkage {
		for c := range information {
			information[c] = 1 / (t.options.ShrinkSE * t.options.ShrinkSE)
		}
	}
	for _, s := range t.series {
		for _, o := range s.observations {
			if o.hasRatio() {
				information[o.cohort] += t.informationIn(s, o)
			}
		}
	}
	return information
}

// poolOf returns a series' residuals, and the degrees of freedom that the fit leaves them.
func (t *tuner) poolOf(s *series, information []float64) (pool, float64) {
	used := slices.DeleteFunc(slices.Clone(s.observations), func(o observation) bool { return !o.hasRatio() })
	var ratios weightedMean
	var unfitted float64
	for _, o := range used {
		ratios.add(o.logRatio, o.taper)
		leverage := t.informationIn(s, o) / information[o.cohort]
		unfitted += o.taper * (1 - leverage)
	}

	// Residuals are smaller than errors, as the survivors and the mean were fitted to them.
	freedom := max(0, unfitted*(1-1/max(ratios.weight, 1)))
	inflation := math.Sqrt(max(1, ratios.weight/max(freedom, 1)))

	// Above the plateau age the residuals have a mean of their own, which every replicate keeps.
	p := pool{
		survey:     s.survey,
		age:        s.age,
		centre:     slices.Repeat([]float64{math.NaN()}, t.years),
		deviations: slices.Repeat([]float64{math.NaN()}, t.years),
	}
	for _, o := range used {
		y := o.cell / t.ages
		residual := o.logRatio - ratios.sum/ratios.weight
		p.centre[y] = o.logIndex - residual
		p.deviations[y] = inflation * residual
		p.years.add(y, o.taper)
	}
	return p, freedom
}

// resample returns the stock with new surveys. It shares its other tables with the source.
func (r *resampler) resample(rng *rand.Rand) stock.Stock {
	s := r.source
	s.Surveys = slices.Clone(s.Surveys)
	donors := make([][]int, len(s.Surveys))
	for i, survey := range s.Surveys {
		s.Surveys[i].Index = survey.Index.Within(survey.Index.Years)
		if r.wholeYears && r.donors[i].total() > 0 {
			for range r.years.Len() {
				donors[i] = append(donors[i], r.donors[i].draw(rng))
			}
		}
	}

	for _, p := range r.pools {
		index := s.Surveys[p.survey].Index
		for _, y := range p.years.years {
			deviation := math.NaN()
			if r.wholeYears {
				deviation = p.deviations[donors[p.survey][y]]
			}
			if math.IsNaN(deviation) {
				deviation = p.deviations[p.years.draw(rng)]
			}
			row := index.Values[r.years.First+y-index.Years.First]
			row[p.age-index.Ages.First] = math.Exp(p.centre[y] + deviation)
		}
	}
	return s
}

// noteYearEffects names the surveys whose ages err together, if they are resampled apart.
func (r *resampler) noteYearEffects() fishref.Notes {
	// A weaker correlation changes the spread little, and a larger p-value is too often chance.
	const notableCorrelation, notableP = 0.25, 0.01
	if r.wholeYears {
		return nil
	}
	var notes fishref.Notes
	for i, survey := range r.source.Surveys {
		younger, older := r.neighbours(i)
		if len(younger) <= fewestObservations {
			continue
		}
		correlation, ok := stats.Correlation(younger, older)
		if ok && correlation > notableCorrelation && stats.CorrelationP(correlation, len(younger)-2) < notableP {
			notes = notes.With(fishref.NoteAssumed,
				"survey %q has a correlation of %.2f between the residuals of neighbouring ages, "+
					"so resampling them apart may understate the uncertainty; set WholeYears", survey.Name, correlation)
		}
	}
	return notes
}

// neighbours pairs a survey's deviations with those of the next age in the same year.
func (r *resampler) neighbours(survey int) (younger, older []float64) {
	for k := 1; k < len(r.pools); k++ {
		below, above := r.pools[k-1], r.pools[k]
		if below.survey != survey || above.survey != survey {
			continue
		}
		for _, y := range below.years.years {
			if !math.IsNaN(above.deviations[y]) {
				younger = append(younger, below.deviations[y])
				older = append(older, above.deviations[y])
			}
		}
	}
	return younger, older
}
