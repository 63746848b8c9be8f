package production

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
)

// RiskOptions are the settings of [Posterior.RiskTable].
type RiskOptions struct {
	// Years is 10 by default.
	Years int `json:"years"`
	// Predator is its biomass in those years: by default the last.
	Predator fishref.Value `json:"predator"`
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
	if err := cmp.Or(check.Each("catches", catches, check.NonNegative), check.Count("Years", &o.Years, 10, 1000),
		check.DefaultValue("Predator", &o.Predator, p.model.predator[len(p.model.predator)-1], check.NonNegative),
		check.Memory("the risk table", float64(o.Years)*float64(2*len(p.draws)+30*len(catches)))); err != nil {
		return nil, err
	}
	if o.Predator.Or(0) > 0 && p.model.atPredation < 0 {
		return nil, check.Invalid("Predator is set, but the posterior was fitted with none")
	}
	s, predator, table := p.model.newState(), o.Predator.Or(0), make([]CatchRisk, len(catches))
	b, z := make([][]float64, o.Years), make([][]float64, o.Years)
	for t := range b {
		b[t], z[t] = make([]float64, len(p.draws)), make([]float64, len(p.draws))
	}
	for c, catch := range catches {
		above := 0
		for i, d := range p.draws {
			if s.adopt(d); catch > s.r*s.k/4 {
				above++
			}
			rng, now, sd := random.Stream(p.Settings.Seed, random.Recruitment, i), math.Exp(d.x[len(d.x)-1]), math.Exp(-d.theta[atProcess]/2)
			for t := range o.Years {
				b[t][i], z[t][i] = s.ratios(now, catch, predator)
				median, _ := s.next(now, catch, predator)
				now = median * math.Exp(sd*rng.NormFloat64())
			}
		}
		table[c] = CatchRisk{Catch: catch, AboveMSY: float64(above) / float64(len(p.draws))}
		for t := range o.Years {
			table[c].Years = append(table[c].Years, statusYear(p.Years[len(p.Years)-1].Year+1+t, b[t], z[t]))
		}
	}
	return table, nil
}
