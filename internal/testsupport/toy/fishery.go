package toy

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
)

// Fishery has the ages 1, 2 and 3+, and males that are smaller and die sooner. A trawl
// discards young fish, a line takes old females, and a shrimp fleet is held fixed.
func Fishery() perrecruit.Fishery {
	females := perrecruit.Sex{
		Name:            perrecruit.Females,
		Share:           0.6,
		M:               []float64{0.3, 0.2, 0.2},
		Maturity:        []float64{0, 0.5, 1},
		StockWeight:     []float64{1, 2, 4},
		FBeforeSpawning: []float64{0.2, 0.2, 0.2},
		MBeforeSpawning: []float64{0.4, 0.4, 0.4},
	}
	males := perrecruit.Sex{
		Name:        perrecruit.Males,
		Share:       0.4,
		M:           []float64{0.4, 0.3, 0.3},
		Maturity:    []float64{0, 1, 1},
		StockWeight: []float64{1, 1.5, 2},
	}
	trawl := perrecruit.Capture{
		Selectivity:      []float64{0.8, 1, 0.6},
		Retention:        []float64{0.2, 0.9, 1},
		DiscardMortality: []float64{0.9, 0.5, 0.5},
		LandedWeight:     []float64{1.3, 2, 3.5},
		DiscardWeight:    []float64{0.8, 1.2, 2},
	}
	line := []perrecruit.Capture{
		{Selectivity: []float64{0, 0.2, 0.7}, LandedWeight: []float64{0, 2.5, 4.5}},
		{Selectivity: []float64{0, 0.1, 0.2}, LandedWeight: []float64{0, 1.8, 2.2}},
	}
	shrimp := perrecruit.Capture{
		Selectivity:   []float64{1, 0.3, 0},
		Retention:     []float64{0, 0, 0},
		DiscardWeight: []float64{0.5, 1, 0},
	}
	return perrecruit.Fishery{
		FirstAge:  1,
		PlusGroup: true,
		Fbar:      fishref.Range{First: 2, Last: 3},
		Sexes:     []perrecruit.Sex{females, males},
		Fleets: []perrecruit.FishingFleet{
			{Name: "trawl", BySex: []perrecruit.Capture{trawl}},
			{Name: "line", BySex: line},
			{Name: "shrimp", FixedF: fishref.Defined(0.1), BySex: []perrecruit.Capture{shrimp}},
		},
	}
}

// AsFishery returns a schedule that has only landings, as one sex or two that are alike,
// with its fleet split in some shares.
func AsFishery(s perrecruit.Schedule, sexes []perrecruit.SexName, shares ...float64) perrecruit.Fishery {
	f := perrecruit.Fishery{FirstAge: s.FirstAge, PlusGroup: s.PlusGroup, Fbar: s.Fbar}
	for _, name := range sexes {
		f.Sexes = append(f.Sexes, perrecruit.Sex{
			Name:            name,
			M:               s.M,
			Maturity:        s.Maturity,
			StockWeight:     s.StockWeight,
			FBeforeSpawning: s.FBeforeSpawning,
			MBeforeSpawning: s.MBeforeSpawning,
		})
	}
	for _, share := range shares {
		c := perrecruit.Capture{LandedWeight: s.Landings.Weight}
		for _, selectivity := range s.Landings.Selectivity {
			c.Selectivity = append(c.Selectivity, share*selectivity)
		}
		f.Fleets = append(f.Fleets, perrecruit.FishingFleet{BySex: []perrecruit.Capture{c}})
	}
	return f
}
