package perrecruit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// measureSelectivity returns the effort of the directed fleets' selectivity: its F on
// an apical basis, and otherwise its mean over the Fbar ages and the sexes.
func (m *model) measureSelectivity() float64 {
	var measure float64
	switch m.FBasis {
	case ApicalF:
		for _, life := range m.lives {
			for i := range life.M {
				measure = max(measure, life.totalSelectivity(i))
			}
		}
	case SumOfApicalF:
		for _, fleet := range m.Fleets {
			if !fleet.FixedF.IsDefined() {
				measure += fleet.apical()
			}
		}
	default:
		for _, life := range m.lives {
			measure += life.meanSelectivity() / float64(len(m.lives))
		}
	}
	return measure
}

func (f *FishingFleet) apical() (highest float64) {
	for _, c := range f.BySex {
		for i := range c.Selectivity {
			highest = max(highest, c.dead(i))
		}
	}
	return highest
}

// effortIsF reports whether F does not depend on the numbers of fish.
func (m *model) effortIsF() bool {
	if m.isApical() {
		return true
	}
	first := &m.lives[0]
	last := &m.lives[len(m.lives)-1]
	for i := m.Fbar.First - m.FirstAge; i <= m.Fbar.Last-m.FirstAge; i++ {
		if first.totalSelectivity(i) != last.totalSelectivity(i) {
			return false
		}
	}
	return m.FBasis == "" || m.FBasis == MeanF
}

// measure returns F on the fishery's basis, or NaN if there are no fish to weight it by.
func (m *model) measure(effort float64, classes []class) float64 {
	if effort == 0 || m.effortIsF() {
		return effort
	}
	counted := slices.DeleteFunc(slices.Clone(classes), func(c class) bool {
		return !m.Fbar.Contains(m.FirstAge + c.index)
	})
	switch m.FBasis {
	case NumbersWeightedF:
		return weightedF(counted, func(c class) float64 { return c.numbers })
	case BiomassWeightedF:
		return weightedF(counted, func(c class) float64 { return c.biomass })
	case PooledF:
		return pooledF(counted)
	}

	// The classes are those of one sex, and then those of the other.
	ages := m.Fbar.Len()
	var sum float64
	for i := range ages {
		sum += pooledF([]class{counted[i], counted[ages+i]})
	}
	return sum / float64(ages)
}

func weightedF(classes []class, weight func(class) float64) float64 {
	var sum, weights float64
	for _, c := range classes {
		sum += weight(c) * c.f
		weights += weight(c)
	}
	return sum / weights
}

// pooledF returns the log of the fish that would survive the year without F, over those
// that do. The sums are of logs, since a high F leaves too few fish for a float.
func pooledF(classes []class) float64 {
	var without, with []float64
	for _, c := range classes {
		spared := math.Log(c.numbers) - c.others
		without = append(without, spared)
		with = append(with, spared-c.f)
	}
	return floats.LogSumExp(without) - floats.LogSumExp(with)
}
