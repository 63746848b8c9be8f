package risk

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
)

// A projectedYear is the biology and the fishing of one replicate in one year.
type projectedYear struct {
	// whole is the fishery as one, scaled to an Fbar of 1.
	whole *cohort.Year
	// Where there are fleets, fishery has them, and fleetF is the F of each at that Fbar.
	fishery *dynamics.Fishery
	fleetF  []float64
}

// A yearMaker makes the years of one replicate, in order.
type yearMaker struct {
	stock   *dynamics.Stock
	options *ProjectOptions
	// selectivity is the replicate's own, or nil.
	selectivity []float64
	// lastingSeed gives each year the same lasting errors, and yearly gives it new ones.
	lastingSeed uint64
	yearly      varier
	// made has the years so far by their pairing. It is nil if each year has its own errors.
	made map[uint16]projectedYear
}

// newYearMaker returns nil if the replicate has the model's own years.
func newYearMaker(stock *dynamics.Stock, o *ProjectOptions, selectivity []float64, replicate int) *yearMaker {
	variesYearly := variesSchedule(o.Variation.YearlyCV) ||
		slices.ContainsFunc(o.Fleets, func(f Fleet) bool { return varies(f.YearlyCV) })
	if selectivity == nil && len(o.Fleets) == 0 && !variesYearly && !variesSchedule(o.Variation.CV) {
		return nil
	}
	rng := random.Stream(o.Seed, random.Weight, replicate)
	m := &yearMaker{
		stock:       stock,
		options:     o,
		selectivity: selectivity,
		lastingSeed: rng.Uint64(),
		yearly:      varier{limits: &o.Variation, rng: rng},
	}
	if !variesYearly {
		m.made = map[uint16]projectedYear{}
	}
	return m
}

// next returns the next year, which drew a pairing of the stock's biology and selectivity.
func (m *yearMaker) next(pairing uint16) (projectedYear, error) {
	if year, isMade := m.made[pairing]; isMade {
		return year, nil
	}
	o := m.options
	fisheries := len(m.stock.Selectivity)
	biology := m.stock.Biology[int(pairing)/fisheries]
	fishery := m.stock.Selectivity[int(pairing)%fisheries]
	if m.selectivity != nil {
		fishery = dynamics.Reselect(fishery, m.selectivity)
	}

	fleets := slices.Clone(o.Fleets)
	lasting := varier{limits: &o.Variation, rng: random.Stream(m.lastingSeed, random.Weight, 0)}
	lasting.schedules(&biology, &fishery, o.Variation.CV)
	m.yearly.schedules(&biology, &fishery, o.Variation.YearlyCV)
	for k := range fleets {
		lasting.fleet(&fleets[k], fleets[k].CV)
		m.yearly.fleet(&fleets[k], fleets[k].YearlyCV)
	}
	if lasting.err != nil {
		return projectedYear{}, lasting.err
	}
	if m.yearly.err != nil {
		return projectedYear{}, m.yearly.err
	}

	whole, err := dynamics.YearOf(biology, fishery)
	if err != nil {
		return projectedYear{}, err
	}
	year := projectedYear{whole: &whole}
	if len(fleets) > 0 {
		year = m.withFleets(whole, fishery, fleets)
	}
	if m.made != nil {
		m.made[pairing] = year
	}
	return year, nil
}

// withFleets puts the fleets, as they were drawn, in the place of a year's fishery.
func (m *yearMaker) withFleets(year cohort.Year, fishery perrecruit.Schedule, drawn []Fleet) projectedYear {
	joint := &dynamics.Fishery{
		Biology:         year,
		FBeforeSpawning: fishery.FBeforeSpawning,
		Gears:           stats.Map(drawn, Fleet.gear),
	}
	// Errors change the shape of a fleet's selectivity, and not its part in the fishery.
	fleetF := stats.Map(m.options.Fleets, func(f Fleet) float64 { return slices.Max(f.Selectivity) })
	floats.Scale(1/m.stock.Fbar(selectivityOf(new(joint.At(fleetF)))), fleetF)
	return projectedYear{whole: new(joint.At(fleetF)), fishery: joint, fleetF: fleetF}
}

func selectivityOf(year *cohort.Year) []float64 {
	return stats.Map(year.Ages, func(age cohort.Age) float64 { return age.Selectivity })
}
