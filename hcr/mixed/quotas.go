package mixed

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A fleetModel is a fleet with its métiers summed. Each slice is by stock.
type fleetModel struct {
	FleetQuotas
	metiers           []metierModel
	landings, revenue []float64
	// least and most are the efforts at which the first and the last quota run out.
	least, most float64
}

// A metierModel is a métier's part in its fleet.
type metierModel struct {
	name    string
	share   float64
	catches []partialF
}

// A partialF is the F that a métier brings a stock, for a unit of its fleet's effort.
type partialF struct {
	stock          int
	counted, total float64
}

// shareQuotas divides each stock's target among the fleets.
func shareQuotas(f Fishery, o Options) ([]fleetModel, error) {
	stockAt := make(map[string]int, len(f.Stocks))
	for s, stock := range f.Stocks {
		stockAt[stock.Name] = s
	}

	fleets := make([]fleetModel, len(f.Fleets))
	landings := make([]float64, len(f.Stocks))
	for i, fleet := range f.Fleets {
		fleets[i] = sumMetiers(fleet, stockAt, o)
		if err := fleets[i].takeEfforts(fleet, o); err != nil {
			return nil, err
		}
		for s, landed := range fleets[i].landings {
			landings[s] += landed
		}
	}

	for i := range fleets {
		for s, stock := range f.Stocks {
			if err := fleets[i].takeShare(s, stock, landings[s]); err != nil {
				return nil, err
			}
		}
		fleets[i].findLimits()
	}
	return fleets, nil
}

func sumMetiers(f Fleet, stockAt map[string]int, o Options) fleetModel {
	fleet := fleetModel{
		FleetQuotas: FleetQuotas{Fleet: f.Name, Quotas: make([]Quota, len(stockAt))},
		landings:    make([]float64, len(stockAt)),
		revenue:     make([]float64, len(stockAt)),
	}
	for _, m := range f.Metiers {
		metier := metierModel{name: m.Name, share: m.EffortShare}
		for _, c := range m.Catches {
			s := stockAt[c.Stock]
			total := m.EffortShare * c.Catchability
			counted := total
			if !o.LandingObligation {
				counted *= c.LandedFraction.Or(1)
			}
			metier.catches = append(metier.catches, partialF{stock: s, counted: counted, total: total})
			fleet.Quotas[s].Catchability += counted
			fleet.landings[s] += c.Landings
			fleet.revenue[s] += c.Revenue
		}
		fleet.metiers = append(fleet.metiers, metier)
	}
	return fleet
}

// takeEfforts sets the efforts that come from the past.
func (m *fleetModel) takeEfforts(f Fleet, o Options) error {
	reference := f.Effort.Within(o.Years)
	if reference.Len() == 0 {
		return check.Invalid("fleet %q has no effort in the reference years %v", f.Name, o.Years)
	}
	m.MeanEffort = stats.Mean(reference.Values)
	m.StatusQuoEffort = reference.Values[reference.Len()-1]
	if o.StatusQuo == MeanEffort {
		m.StatusQuoEffort = m.MeanEffort
	}

	// A fleet that lacks the last year counts back from its own.
	last := reference.Span().Last
	recent := f.Effort.Within(fishref.Range{First: last - o.CapYears + 1, Last: last})
	m.EffortCap = f.EffortCap.Or(slices.Max(recent.Values))
	return nil
}

// takeShare finds the effort that uses up the fleet's share of stock s.
func (m *fleetModel) takeShare(s int, stock Stock, allLandings float64) error {
	quota := &m.Quotas[s]
	quota.Stock = stock.Name
	if m.landings[s] == 0 {
		quota.Effort = fishref.Undefined("the fleet has no share of the stock")
		return nil
	}
	quota.Share = m.landings[s] / allLandings

	effort := m.MeanEffort
	target, hasTarget := stock.TargetF.Get()
	if hasTarget && quota.Catchability > 0 {
		effort = quota.Share * target / quota.Catchability
	}
	if effort > check.Huge {
		return check.Invalid("fleet %q has a catchability of %g for %q, too small ever to use its quota",
			m.Fleet, quota.Catchability, stock.Name)
	}
	quota.Effort = fishref.Defined(effort)
	return nil
}

// findLimits finds the quotas that run out first and last. A fleet that has none keeps
// its mean effort.
func (m *fleetModel) findLimits() {
	var efforts []float64
	for _, quota := range m.Quotas {
		if effort, ok := quota.Effort.Get(); ok {
			efforts = append(efforts, effort)
		}
	}
	if len(efforts) == 0 {
		efforts = []float64{m.MeanEffort}
	}
	m.least = slices.Min(efforts)
	m.most = slices.Max(efforts)
	if first := m.stocksUsedUpAt(m.least); len(first) > 0 {
		m.Choke = first[0]
		m.LeastLimiting = m.stocksUsedUpAt(m.most)[0]
	}
}

// stocksUsedUpAt returns the stocks whose quotas run out at an effort, but for rounding.
func (f FleetQuotas) stocksUsedUpAt(effort float64) (stocks []string) {
	for _, quota := range f.Quotas {
		if at, ok := quota.Effort.Get(); ok && edge.On(at, effort) {
			stocks = append(stocks, quota.Stock)
		}
	}
	return stocks
}
