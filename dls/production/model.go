package production

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The sampler works on theta, the logs of the parameters. These are their places.
// Each index adds qK and its precision, and any depletion and predation come last.
const (
	atK = iota
	atR
	atProcess // its precision
	atIndices
)

const (
	parametersPerIndex = 2
	// absent is the place of a parameter that a model lacks.
	absent = -1
)

func atQK(index int) int        { return atIndices + parametersPerIndex*index }
func atPrecision(index int) int { return atQK(index) + 1 }

// A model is the data and priors of a state-space fit.
type model struct {
	// years are those of the catch.
	years           fishref.Range
	catch, predator []float64
	series          []series
	// pathYears is the length of the sampled path, which a late index takes up to two
	// years past the catch. Only if it is two is there a nextCatch.
	pathYears int
	nextCatch fishref.Value
	// logConsumption is NaN in a year in which none was observed.
	logConsumption []float64
	consumptionSD  float64

	priors Priors
	// spreads are those of the parameters' priors. The place of qK has that of q.
	spreads []priorSpread

	// The places in theta that may be absent, and its length.
	atDepletion, atMaxPredation, atHalfSaturation int
	size                                          int
}

func (m *model) hasDepletion() bool { return m.atDepletion != absent }
func (m *model) hasPredator() bool  { return m.atMaxPredation != absent }

// indexOfQK returns the index whose qK is at a place in theta, and false if some
// other parameter is there.
func (m *model) indexOfQK(at int) (int, bool) {
	index := (at - atIndices) / parametersPerIndex
	return index, at >= atIndices && index < len(m.series) && at == atQK(index)
}

// newModel checks the data and the options, whose defaults it fills in.
func newModel(d Data, o *StateSpaceOptions) (*model, fishref.Notes, error) {
	all, notes, err := d.prepare(YearStart, wholeYear)
	if err != nil {
		return nil, nil, err
	}
	if err := o.resolve(d.Catch.Len(), len(all)); err != nil {
		return nil, nil, err
	}
	for i, s := range all {
		shifted, indexNotes, err := atYearStart(s, d.Catch.Len())
		if err != nil {
			return nil, nil, err
		}
		all[i] = shifted
		notes = notes.Merge(indexNotes)
	}
	notes = notes.Merge(o.unused(d.Catch.Span()))
	if o.Priors.K == nil || o.Priors.R == nil {
		notes = notes.With(fishref.NoteAssumed,
			"the prior of K or r is the library's default, and it shapes the result")
	}
	if o.Predator.Len() > 0 && o.Priors.MaxPredation == nil {
		return nil, nil, check.Invalid("a predator needs a prior for MaxPredation")
	}

	m := &model{
		years:         d.Catch.Span(),
		catch:         slices.Clone(d.Catch.Values),
		series:        all,
		consumptionSD: o.ConsumptionSD,
		priors:        o.Priors,
	}
	m.priors.resolve(m.catch)
	m.placeParameters(o)
	notes = notes.Merge(m.setPathYears(o))
	if err := m.setPredator(o, d.Catch.Years); err != nil {
		return nil, nil, err
	}
	return m, notes, nil
}

// resolvePredator checks its biomass in the future, which is by default the last.
func (m *model) resolvePredator(future *fishref.Value) error {
	if err := check.DefaultValue("Predator", future, m.predator[len(m.predator)-1], check.NonNegative); err != nil {
		return err
	}
	if future.Or(0) > 0 && !m.hasPredator() {
		return check.Invalid("Predator is set, but the posterior was fitted with none")
	}
	return nil
}

// placeParameters lays out the end of theta.
func (m *model) placeParameters(o *StateSpaceOptions) {
	m.size = atIndices + parametersPerIndex*len(m.series)
	m.atDepletion = absent
	m.atMaxPredation = absent
	m.atHalfSaturation = absent
	if o.Priors.Depletion != nil {
		m.atDepletion = m.size
		m.size++
	}
	if o.Predator.Len() > 0 {
		m.atMaxPredation = m.size
		m.atHalfSaturation = m.size + 1
		m.size += 2
	}
}

// setPredator sets the predator's biomass and consumption in each year of the catch.
// With no predator, its biomass is zero.
func (m *model) setPredator(o *StateSpaceOptions, years []int) error {
	for _, year := range years {
		predator, known := o.Predator.At(year)
		consumption, observed := o.Consumption.At(year)
		if (!known && m.hasPredator()) || (observed && predator == 0) {
			return check.Invalid("the predator's biomass is missing in %d, or is zero though it was seen to eat", year)
		}
		logConsumption := math.NaN()
		if observed {
			logConsumption = math.Log(consumption)
		}
		m.predator = append(m.predator, predator)
		m.logConsumption = append(m.logConsumption, logConsumption)
	}
	return nil
}

// atYearStart returns an index that has a Timing as one of the biomass at the start
// of a year. One that has a TimeOfYear stays as it is.
func atYearStart(s series, years int) (series, fishref.Notes, error) {
	var notes fishref.Notes
	if s.Weight != 1 {
		notes = notes.With(fishref.NoteLeftOut,
			"the Weight of %s is not used, as the model estimates each index's precision", s.label())
	}
	switch s.Timing {
	case YearMean:
		notes = notes.With(fishref.NoteAssumed,
			"%s is of the year's mean, but is fitted to the biomass at its start", s.label())
	case YearEnd:
		// The end of one year is the start of the next.
		s.times = stats.Map(s.times, func(t int) int { return t + 1 })
		if last := len(s.times) - 1; s.times[last] == years {
			s.times = s.times[:last]
			s.logs = s.logs[:last]
			notes = notes.With(fishref.NoteLeftOut,
				"the last value of %s follows the last catch, and is left out", s.label())
		}
	default:
	}
	if len(s.times) < leastIndexValues {
		return series{}, nil, check.Invalid("%s needs %d values before the last catch", s.label(), leastIndexValues)
	}
	return s, notes, nil
}

// priorSpreads returns the spread of each parameter's prior, in the order of theta.
func (m *model) priorSpreads() ([]priorSpread, error) {
	priors := make([]namedPrior, m.size)
	priors[atK] = namedPrior{name: "K", prior: m.priors.K}
	priors[atR] = namedPrior{name: "R", prior: m.priors.R}
	priors[atProcess] = namedPrior{name: "ProcessPrecision", prior: m.priors.ProcessPrecision}
	for i := range m.series {
		priors[atQK(i)] = namedPrior{name: "Q", prior: m.priors.Q}
		priors[atPrecision(i)] = namedPrior{name: "ObservationPrecision", prior: m.priors.ObservationPrecision}
	}
	if m.hasDepletion() {
		priors[m.atDepletion] = namedPrior{name: "Depletion", prior: m.priors.Depletion}
	}
	if m.hasPredator() {
		priors[m.atMaxPredation] = namedPrior{name: "MaxPredation", prior: m.priors.MaxPredation}
		priors[m.atHalfSaturation] = namedPrior{name: "HalfSaturation", prior: m.priors.HalfSaturation}
	}

	spreads := make([]priorSpread, len(priors))
	for i, p := range priors {
		spread, ok := spreadOf(p.prior)
		if !ok {
			return nil, check.Invalid("the prior of %s has no density above zero; check its parameters", p.name)
		}
		spreads[i] = spread
	}
	return spreads, nil
}
