package mixed

import (
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// run sets each fleet's effort, sums the F that each stock bears, and forecasts the stocks.
func (s Scenario) run(fleets []fleetModel, stocks []stockModel) (ScenarioResult, error) {
	r := ScenarioResult{Name: s.Name}
	counted := make([]float64, len(stocks))
	total := make([]float64, len(stocks))
	for i := range fleets {
		fleet := &fleets[i]
		effort := s.effortOf(fleet)

		// The change in the fleet's whole effort, as a share of it.
		var change float64
		for _, metier := range fleet.metiers {
			factor, err := s.factorOf(fleet.Fleet, metier.name)
			if err != nil {
				return ScenarioResult{}, err
			}
			change += metier.share * (factor - 1)
			for _, c := range metier.catches {
				counted[c.stock] += c.counted * effort * factor
				total[c.stock] += c.total * effort * factor
			}
		}
		r.Fleets = append(r.Fleets, FleetEffort{
			Fleet:  fleet.Fleet,
			Effort: effort * max(0, 1+change),
			Capped: s.Kind == CappedMax && edge.Above(fleet.most, fleet.EffortCap),
		})
	}

	for i := range stocks {
		r.Stocks = append(r.Stocks, stocks[i].outcome(counted[i], total[i]))
	}
	return r, nil
}

// effortOf returns a fleet's effort before any management of it.
func (s Scenario) effortOf(fleet *fleetModel) float64 {
	switch s.Kind {
	case Min:
		return fleet.least
	case Max:
		return fleet.most
	case CappedMax:
		return min(fleet.most, fleet.EffortCap)
	case OneStock:
		i := slices.IndexFunc(fleet.Quotas, func(q Quota) bool { return q.Stock == s.Stock })
		return fleet.Quotas[i].Effort.Or(fleet.MeanEffort)
	case ValueWeighted:
		return fleet.valueWeightedEffort()
	default:
		return fleet.StatusQuoEffort
	}
}

func (m *fleetModel) valueWeightedEffort() float64 {
	var weighted, revenue float64
	for s, quota := range m.Quotas {
		if effort, ok := quota.Effort.Get(); ok {
			weighted += m.revenue[s] * effort
			revenue += m.revenue[s]
		}
	}
	if revenue == 0 {
		return m.MeanEffort
	}
	// Revenues of both signs could take the mean beyond the efforts that it is of.
	return min(max(weighted/revenue, m.least), m.most)
}

// factorOf returns what effort management does to one métier.
func (s Scenario) factorOf(fleet, metier string) (float64, error) {
	covers := func(c EffortChange) bool { return c.covers(fleet, metier) }
	i := slices.IndexFunc(s.Changes, covers)
	if i < 0 {
		return 1, nil
	}
	if slices.ContainsFunc(s.Changes[i+1:], covers) {
		return 0, check.Invalid("two changes of effort cover métier %q of fleet %q", metier, fleet)
	}
	return s.Changes[i].Factor, nil
}
