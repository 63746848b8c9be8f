package hcr

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/stock"
)

// A weather is the biology and selectivity that a replicate drew. It is all of a
// replicate that its kept data hold on to.
type weather struct {
	*loop
	drawn  []uint16
	weight []float64
}

// A replicate is one history of the stock. Its slices are indexed by the years
// since the start.
type replicate struct {
	*weather
	index int
	years []cohort.Year
	// Factors on recruitment, on the advice, and on a given F.
	deviation, implemented, historic []float64

	population *dynamics.Population
	numbers    [][]float64
	truth      dynamics.Trajectory
	data       Observations
	advice     fishref.Series

	rule              Rule
	assessment        Assessment
	sampler, assessor *rand.Rand
	situation         Situation
	tally             tally
}

func (n Noise) factors(seed uint64, purpose random.Purpose, replicate, years int) []float64 {
	xs := make([]float64, years)
	random.AR1(xs, random.Stream(seed, purpose, replicate), n.SD, n.Rho)
	for t, x := range xs {
		xs[t] = math.Exp(n.Bias + x)
	}
	return xs
}

func rows(years, ages int) [][]float64 {
	return slices.AppendSeq(make([][]float64, 0, years), slices.Chunk(make([]float64, years*ages), ages))
}

// newReplicate makes all of a replicate's draws that do not depend on the rule.
func (l *loop) newReplicate(i int) (*replicate, error) {
	o := &l.options
	ages := l.stock.Mean.Ages()
	years := l.span().Len()
	series := func() fishref.Series {
		return fishref.Series{Years: make([]int, 0, years), Values: make([]float64, 0, years)}
	}
	r := &replicate{
		weather: &weather{
			loop:   l,
			drawn:  make([]uint16, years),
			weight: o.WeightFactor.factors(o.Seed, random.Weight, i, years),
		},
		index:       i,
		deviation:   make([]float64, years),
		implemented: o.Implementation.factors(o.Seed, random.Implementation, i, years),
		historic:    o.HistoryError.factors(o.Seed, random.History, i, years),
		numbers:     rows(years, ages.Len()),
		truth:       dynamics.NewTrajectory(years),
		data: Observations{
			Catch:       series(),
			Index:       series(),
			CatchAtAge:  stock.Table{Ages: ages, Values: rows(years, ages.Len())},
			SurveyAtAge: stock.Table{Ages: ages, Values: rows(years, ages.Len())},
		},
		advice:   series(),
		rule:     fresh(l.procedure.Rule),
		sampler:  random.Stream(o.Seed, random.Observation, i),
		assessor: random.Stream(o.Seed, random.Assessment, i),
	}
	r.drawYears()
	if err := r.drawRecruitment(); err != nil {
		return nil, err
	}

	var err error
	r.assessment, err = unshare.Copy(l.procedure.Assessment)
	if err != nil {
		return nil, err
	}
	r.population, err = l.stock.Populate(dynamics.Start(l.start), r.deviation[0], o.Seed, i)
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (r *replicate) drawYears() {
	r.stock.DrawYears(r.drawn, r.options.Seed, r.index)
	r.years = make([]cohort.Year, len(r.drawn))
	for t, factor := range r.weight {
		year := r.stock.Years[r.drawn[t]]
		if factor != 1 {
			year.Ages = slices.Clone(year.Ages)
			for a := range year.Ages {
				year.Ages[a].SpawningWeight *= factor
				year.Ages[a].LandedWeight *= factor
				year.Ages[a].CaughtWeight *= factor
			}
		}
		r.years[t] = year
	}
}

func (r *replicate) drawRecruitment() error {
	if err := r.stock.Deviations(r.deviation, r.options.Seed, r.index); err != nil {
		return err
	}
	shift := r.options.RecruitmentShift
	for t := range r.deviation {
		if r.start.Year+t >= shift.From {
			r.deviation[t] *= shift.Factor
		}
	}
	return nil
}
