package perrecruit

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
)

// A model is a valid fishery as one schedule for each sex, so that a recruit's life is
// worked out in one place.
type model struct {
	*Fishery
	shares []float64
	// lives pool the directed fleets, and have the fixed fleets' F in their M.
	lives []Schedule
	// unit is the effort at which the directed fleets' F at age is their selectivity.
	unit float64
}

func (f *Fishery) compile() (*model, error) {
	if err := f.validateParts(); err != nil {
		return nil, err
	}
	m := &model{Fishery: f}
	hasShares := slices.ContainsFunc(f.Sexes, func(sex Sex) bool { return sex.Share > 0 })
	for i := range f.Sexes {
		share := 1 / float64(len(f.Sexes))
		if hasShares {
			share = f.Sexes[i].Share
		}
		m.shares = append(m.shares, share)
		m.lives = append(m.lives, f.fishedSchedule(i))
	}

	m.unit = m.measureSelectivity()
	switch {
	case m.unit >= 1/check.Huge:
		return m, nil
	case !slices.ContainsFunc(f.Fleets, func(fleet FishingFleet) bool { return !fleet.FixedF.IsDefined() }):
		return nil, check.Invalid("every fleet is held at a fixed F, so there is none for F to measure")
	case f.isApical():
		return nil, check.Invalid("the directed fleets kill no fish")
	}
	return nil, check.Invalid("the directed fleets kill no fish of the Fbar ages %v", f.Fbar)
}

// unfishedSchedule has a sex's spawning output in place of its weight, and no fleets.
func (f *Fishery) unfishedSchedule(sex *Sex) Schedule {
	zeros := func() []float64 { return make([]float64, len(sex.M)) }
	s := Schedule{
		FirstAge:        f.FirstAge,
		PlusGroup:       f.PlusGroup,
		Fbar:            f.Fbar,
		M:               slices.Clone(sex.M),
		Maturity:        zeros(),
		StockWeight:     zeros(),
		Landings:        Fleet{Selectivity: zeros(), Weight: zeros()},
		Discards:        Fleet{Selectivity: zeros(), Weight: zeros()},
		FBeforeSpawning: sex.FBeforeSpawning,
		MBeforeSpawning: zeros(),
		Yield:           f.Yield,
	}
	copy(s.MBeforeSpawning, sex.MBeforeSpawning)
	if f.spawns(sex) {
		s.Maturity = sex.Maturity
		s.StockWeight = f.output(sex)
	}
	return s
}

func (f *Fishery) fishedSchedule(sex int) Schedule {
	s := f.unfishedSchedule(&f.Sexes[sex])
	for k := range f.Fleets {
		c := f.Fleets[k].on(sex)
		fixedF, isFixed := f.Fleets[k].FixedF.Get()
		for i := range s.M {
			if isFixed {
				s.addFixedF(i, fixedF*c.dead(i))
				continue
			}
			s.Landings.add(i, c.landed(i), orZero(c.LandedWeight, i))
			s.Discards.add(i, c.discarded(i), orZero(c.DiscardWeight, i))
		}
	}
	return s
}

// addFixedF adds to M at the i-th age an F that falls in the year as other F does.
func (s *Schedule) addFixedF(i int, f float64) {
	if f == 0 {
		return
	}
	beforeSpawning := s.M[i]*s.MBeforeSpawning[i] + f*orZero(s.FBeforeSpawning, i)
	s.M[i] += f
	s.MBeforeSpawning[i] = beforeSpawning / s.M[i]
}

// add pools more fishing at the i-th age. A running mean leaves equal weights exactly as they are.
func (f *Fleet) add(i int, selectivity, weight float64) {
	if selectivity == 0 {
		return
	}
	f.Selectivity[i] += selectivity
	f.Weight[i] += (weight - f.Weight[i]) * (selectivity / f.Selectivity[i])
}

// at returns the directed fleets' part of a point, which is all that a search needs.
// Its F is the effort.
func (m *model) at(effort float64) Point {
	sum := Point{F: effort}
	for sex, share := range m.shares {
		p := m.lives[sex].scaled(effort, effort/m.unit)
		sum.YPR += share * p.YPR
		sum.Landings += share * p.Landings
		sum.Discards += share * p.Discards
		sum.SPR += share * p.SPR
		sum.SpawnerAge += share * p.SPR * p.SpawnerAge
	}
	if sum.SPR > 0 {
		sum.SpawnerAge /= sum.SPR
	}
	return sum
}

// A class is the fish of one sex and age that one recruit of either sex gives.
type class struct {
	sex, index int
	// numbers are those at the start of the year, and exposed those that a unit of F takes.
	numbers, exposed float64
	biomass          float64
	// f is the directed F, and others all other mortality.
	f, others float64
}

// classes returns the equilibrium stock at an effort.
func (m *model) classes(effort float64) []class {
	var classes []class
	for sex := range m.lives {
		life := &m.lives[sex]
		survivors := m.shares[sex]
		for i, others := range life.M {
			c := class{sex: sex, index: i, numbers: survivors, others: max(others, cohort.LeastM)}
			c.f = effort / m.unit * life.totalSelectivity(i)
			z := c.f + c.others
			dying := -math.Expm1(-z)
			if m.PlusGroup && i == len(life.M)-1 {
				c.numbers /= dying
			}
			c.exposed = c.numbers * dying / z
			c.biomass = c.numbers * orZero(m.Sexes[sex].StockWeight, i)
			classes = append(classes, c)
			survivors *= math.Exp(-z)
		}
	}
	return classes
}

// point returns all that a recruit gives at an effort.
func (m *model) point(effort float64) (FisheryPoint, error) {
	classes := m.classes(effort)
	p := FisheryPoint{Point: m.at(effort), Effort: effort}
	p.F = m.measure(effort, classes)
	if math.IsNaN(p.F) {
		return FisheryPoint{}, check.Undefined("there are no fish of the Fbar ages %v to weight F by", m.Fbar)
	}
	for _, c := range classes {
		p.BPR += c.biomass
	}
	for k := range m.Fleets {
		fleet := &m.Fleets[k]
		catch := fleet.catch(fleet.FixedF.Or(effort/m.unit), classes)
		if fleet.FixedF.IsDefined() {
			p.Bycatch += catch.Landings + catch.Discards
		}
		p.Fleets = append(p.Fleets, catch)
	}
	p.Catch = p.Landings + p.Discards + p.Bycatch
	return p, nil
}

// catch returns what the fleet takes at a multiple of its selectivity.
func (f *FishingFleet) catch(multiple float64, classes []class) FleetCatch {
	catch := FleetCatch{Name: f.Name}
	for _, c := range classes {
		capture := f.on(c.sex)
		i := c.index
		catch.ApicalF = max(catch.ApicalF, multiple*capture.dead(i))
		catch.Landings += c.exposed * multiple * capture.landed(i) * orZero(capture.LandedWeight, i)
		catch.Discards += c.exposed * multiple * capture.discarded(i) * orZero(capture.DiscardWeight, i)
	}
	return catch
}
