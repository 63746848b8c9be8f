package production

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// RiskOptions are the settings of [Posterior.RiskTable].
type RiskOptions struct {
	// Years is 10 by default.
	Years int `json:"years"`
	// Predator is its biomass in those years: by default the last.
	Predator fishref.Value `json:"predator"`
}

// resolve checks the options, and fills in the defaults.
func (o *RiskOptions) resolve(m *model) error {
	const (
		defaultYears = 10
		mostYears    = 1000
	)
	return cmp.Or(
		check.Count("Years", &o.Years, defaultYears, mostYears),
		m.resolvePredator(&o.Predator),
	)
}

// A CatchRisk is the future under one constant catch.
type CatchRisk struct {
	Catch float64 `json:"catch"`
	// AboveMSY is the chance that the catch is more than MSY.
	AboveMSY float64      `json:"above_msy"`
	Years    []StatusYear `json:"years"`
}

// RiskTable projects every draw under each catch, with the same process errors
// for all. The first year is that after the data.
func (p Posterior) RiskTable(catches []float64, o RiskOptions) ([]CatchRisk, error) {
	if p.model == nil || len(p.Years) == 0 || len(catches) == 0 {
		return nil, check.Invalid("a risk table needs a posterior from StateSpace, and a catch")
	}
	if err := cmp.Or(
		check.Each("catches", catches, check.NonNegative),
		o.resolve(p.model),
	); err != nil {
		return nil, err
	}
	// Each year holds two ratios for each draw, and a StatusYear for each catch.
	const statusYearWords = 30
	wordsPerYear := 2*len(p.draws) + statusYearWords*len(catches)
	if err := check.Memory("the risk table", float64(o.Years)*float64(wordsPerYear)); err != nil {
		return nil, err
	}

	future := newProjection(&p, o)
	return stats.Map(catches, future.under), nil
}

// A projection carries a posterior's draws forward. Its buffers serve each catch in turn.
type projection struct {
	*state
	draws     []draw
	seed      uint64
	firstYear int
	// futurePredator is its biomass in every year.
	futurePredator float64
	// By year, and then by draw.
	bOverBmsy, zOverZmsy [][]float64
}

func newProjection(p *Posterior, o RiskOptions) *projection {
	future := &projection{
		state:          p.model.newState(),
		draws:          p.draws,
		seed:           p.Settings.Seed,
		firstYear:      p.Years[len(p.Years)-1].Year + 1,
		futurePredator: o.Predator.Or(0),
		bOverBmsy:      make([][]float64, o.Years),
		zOverZmsy:      make([][]float64, o.Years),
	}
	for t := range o.Years {
		future.bOverBmsy[t] = make([]float64, len(p.draws))
		future.zOverZmsy[t] = make([]float64, len(p.draws))
	}
	return future
}

// under returns the future under one constant catch.
func (f *projection) under(catch float64) CatchRisk {
	aboveMSY := 0
	for i, d := range f.draws {
		f.setParameters(d.theta)
		if catch > f.msy() {
			aboveMSY++
		}

		// The stream depends only on the draw, so every catch meets the same errors.
		rng := random.Stream(f.seed, random.Recruitment, i)
		sd := processSD(d.theta)
		p := d.finalP()
		for t := range f.bOverBmsy {
			f.bOverBmsy[t][i], f.zOverZmsy[t][i] = f.status(p, catch, f.futurePredator)
			median, _ := f.next(p, catch, f.futurePredator)
			processError := sd * rng.NormFloat64()
			if t == 0 {
				processError = d.nextError.Or(processError)
			}
			p = median * math.Exp(processError)
		}
	}

	risk := CatchRisk{Catch: catch, AboveMSY: float64(aboveMSY) / float64(len(f.draws))}
	for t := range f.bOverBmsy {
		risk.Years = append(risk.Years, statusYear(f.firstYear+t, f.bOverBmsy[t], f.zOverZmsy[t]))
	}
	return risk
}
