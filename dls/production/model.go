package production

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
)

const defaultConsumptionSD = 0.3

func (o *StateSpaceOptions) resolve(years, indices int) error {
	o.Predator = o.Predator.Clone()
	o.Consumption = o.Consumption.Clone()
	given := stats.Map(o.Priors.named(), func(n namedPrior) string { return n.name })
	for _, name := range o.GivenPriors {
		if !slices.Contains(given, name) {
			return check.Invalid("these settings are of a fit that had a prior for %s; give it again, or clear GivenPriors", name)
		}
	}
	o.GivenPriors = given

	if err := cmp.Or(
		check.Series("Predator", o.Predator, check.NonNegative),
		check.Series("Consumption", o.Consumption, check.Positive),
		check.Default("ConsumptionSD", &o.ConsumptionSD, defaultConsumptionSD, check.Positive),
		check.Count("Replicates", &o.Replicates, 4000, check.MaxReplicates),
		check.Count("Chains", &o.Chains, 4, 1000),
		check.Count("BurnIn", &o.BurnIn, 8000, 1_000_000),
		check.Count("Thin", &o.Thin, 40, 100_000),
		check.Between("Replicates", o.Replicates, 4*o.Chains, check.MaxReplicates),
	); err != nil {
		return err
	}
	parameters := float64(2*indices + 6)
	draws := float64(o.Replicates) * (1.125*(float64(years)+parameters) + 20)
	burnIn := float64(parallel.Pool{Workers: o.Workers}.Busy(o.Chains)) * float64(o.BurnIn) * parameters
	return check.Memory("the posterior", draws+burnIn)
}

// unused notes what was given and that this model has no place for.
func (o *StateSpaceOptions) unused(catchYears fishref.Range) (notes fishref.Notes) {
	if o.Predator.Len() == 0 && (o.Priors.MaxPredation != nil || o.Priors.HalfSaturation != nil) {
		notes = notes.With(fishref.NoteLeftOut, "the priors of predation are not used, as there is no Predator")
	}
	if o.Consumption.Len() == 0 && o.ConsumptionSD != defaultConsumptionSD {
		notes = notes.With(fishref.NoteLeftOut, "ConsumptionSD is not used, as there is no Consumption")
	}
	if o.Predator.Within(catchYears).Len() < o.Predator.Len() || o.Consumption.Within(catchYears).Len() < o.Consumption.Len() {
		notes = notes.With(fishref.NoteLeftOut, "the predator's data are used only in the years of the catch, %v", catchYears)
	}
	return notes
}

// atYearStart returns an index as one of the biomass at the start of a year, which
// is all that the model has.
func atYearStart(s series, years int) (series, fishref.Notes, error) {
	var notes fishref.Notes
	if s.Weight != 1 {
		notes = notes.With(fishref.NoteLeftOut, "the Weight of index %q is not used, as the model estimates each index's precision", s.Name)
	}
	switch s.Timing {
	case YearMean:
		notes = notes.With(fishref.NoteAssumed, "index %q is of the year's mean, but is fitted to the biomass at its start", s.Name)
	case YearEnd:
		s.at = stats.Map(s.at, func(t int) int { return t + 1 })
		if last := len(s.at) - 1; s.at[last] == years {
			s.at, s.logs = s.at[:last], s.logs[:last]
			notes = notes.With(fishref.NoteLeftOut, "the last value of index %q follows the last catch, and is left out", s.Name)
		}
	default:
	}
	if len(s.at) < 2 {
		return series{}, nil, check.Invalid("index %q needs 2 values before the last catch", s.Name)
	}
	return s, notes, nil
}

func newModel(d Data, o *StateSpaceOptions) (*model, fishref.Notes, error) {
	all, notes, err := d.prepare(YearStart)
	if err != nil {
		return nil, nil, err
	}
	if err := o.resolve(d.Catch.Len(), len(all)); err != nil {
		return nil, nil, err
	}
	for i, s := range all {
		var more fishref.Notes
		all[i], more, err = atYearStart(s, d.Catch.Len())
		if err != nil {
			return nil, nil, err
		}
		notes = notes.Merge(more)
	}
	notes = notes.Merge(o.unused(d.Catch.Span()))
	if o.Priors.K == nil || o.Priors.R == nil {
		notes = notes.With(fishref.NoteAssumed, "the prior of K or r is the library's default, and it shapes the result")
	}

	m := &model{
		catch:       slices.Clone(d.Catch.Values),
		series:      all,
		eatenSD:     o.ConsumptionSD,
		priors:      o.Priors,
		atDepletion: -1,
		atPredation: -1,
		size:        atIndices + 2*len(all),
	}
	m.priors.resolve(m.catch)
	if o.Priors.Depletion != nil {
		m.atDepletion = m.size
		m.size++
	}
	if o.Predator.Len() > 0 {
		if o.Priors.MaxPredation == nil {
			return nil, nil, check.Invalid("a predator needs a prior for MaxPredation")
		}
		m.atPredation = m.size
		m.size += 2
	}
	for _, year := range d.Catch.Years {
		predator, known := o.Predator.At(year)
		eaten, seen := o.Consumption.At(year)
		if (!known && o.Predator.Len() > 0) || (seen && predator == 0) {
			return nil, nil, check.Invalid("the predator's biomass is missing in %d, or is zero though it was seen to eat", year)
		}
		m.predator = append(m.predator, predator)
		m.eaten = append(m.eaten, fishref.Defined(math.Log(eaten)).Or(math.NaN()))
	}
	return m, notes, nil
}

// priorSpreads returns the spread of each parameter's prior.
func (m *model) priorSpreads() ([]spread, error) {
	priors := []namedPrior{
		atK:       {"K", m.priors.K},
		atR:       {"R", m.priors.R},
		atProcess: {"ProcessPrecision", m.priors.ProcessPrecision},
	}
	for range m.series {
		priors = append(priors, namedPrior{"Q", m.priors.Q}, namedPrior{"ObservationPrecision", m.priors.ObservationPrecision})
	}
	if m.atDepletion >= 0 {
		priors = append(priors, namedPrior{"Depletion", m.priors.Depletion})
	}
	if m.atPredation >= 0 {
		priors = append(priors, namedPrior{"MaxPredation", m.priors.MaxPredation}, namedPrior{"HalfSaturation", m.priors.HalfSaturation})
	}
	spreads := make([]spread, len(priors))
	for i, p := range priors {
		var ok bool
		spreads[i], ok = logSpread(p.prior)
		if !ok {
			return nil, check.Invalid("the prior of %s has no density above zero; check its parameters", p.name)
		}
	}
	return spreads, nil
}

// isCatchability reports whether a parameter is an index's log qK.
func (m *model) isCatchability(i int) bool {
	return i >= atIndices && i < atIndices+2*len(m.series) && (i-atIndices)%2 == 0
}

// guess returns the best of some draws from near the priors.
func (m *model) guess(ctx context.Context, s *state, rng *rand.Rand) ([]float64, error) {
	const tries = 400
	var best []float64
	highest := math.Inf(-1)
	z := make([]float64, len(m.catch))
	unfished := stats.Map(m.series, func(s series) float64 { return stats.Quantile(s.logs, 0.9) })
	for try := range tries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		theta := make([]float64, m.size)
		for i, prior := range m.spreads {
			if !m.isCatchability(i) {
				theta[i] = prior.mean + min(prior.sd, 3)*rng.NormFloat64()
				continue
			}
			theta[i] = unfished[(i-atIndices)/2] + 0.5*rng.NormFloat64()
			// Some tries follow the prior of q, in case that is narrow.
			if try%4 == 0 {
				theta[i] = theta[atK] + prior.mean + prior.sd*rng.NormFloat64()
			}
		}
		if density := s.logDensity(theta, z); density > highest {
			best, highest = theta, density
		}
	}
	if best == nil {
		return nil, check.Invalid("the priors leave no room for the data; check that each has density above zero, in the data's units")
	}
	return best, nil
}
