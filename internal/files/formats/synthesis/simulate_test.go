package synthesis_test

import "math"

// A design is a made-up model, which is run forward here as the program would run it.
type design struct {
	// isOld prints the layout of version 3.24.
	isOld                               bool
	sexes, areas, seasons, fleets       int
	patterns                            int
	isPope, discards, mVaries, laysEggs bool
	// lateRecruits has the last growth pattern settle in the last season.
	lateRecruits bool
	// settleAge and settleDelay, in years, apply to all recruits.
	settleAge   int
	settleDelay float64
	// spawningSeason counts from 0, and spawningTime is in years within it.
	spawningSeason int
	spawningTime   float64
	// femaleShare scales a one-sex SSB, and maleShare adds the males' biomass.
	femaleShare, maleShare float64
}

const (
	firstYear = 2001
	years     = 4
	lastYear  = firstYear + years - 1
	ages      = 5
)

type atAge [ages]float64

func eachAge(of func(age int) float64) (values atAge) {
	for age := range values {
		values[age] = of(age)
	}
	return values
}

func dot(a, b atAge) (total float64) {
	for age := range a {
		total += a[age] * b[age]
	}
	return total
}

var ones = eachAge(func(int) float64 { return 1 })

// A cohort is one morph in one area, season and year, all counted from 0.
type cohort struct {
	area, morph, season, year int
	n, halfway, survivors     atAge
	// met, dead and kept are the numbers of each fleet.
	met, dead, kept []atAge
	recruits, ssb   float64
}

func (d design) morphs() int          { return d.sexes * d.patterns }
func (d design) sex(morph int) int    { return morph / d.patterns }
func (d design) duration() float64    { return 1 / float64(d.seasons) }
func (d design) areaOf(fleet int) int { return fleet % d.areas }

func (d design) settlement(morph int) (number, season int) {
	if d.lateRecruits && morph%d.patterns == d.patterns-1 {
		return d.patterns, d.seasons - 1
	}
	return 1, 0
}

func (d design) m(morph, year int) atAge {
	return eachAge(func(age int) float64 {
		m := 0.2 + 0.1*float64(d.sex(morph)) + 0.2/float64(1+age)
		if d.mVaries {
			m *= 1 + 0.2*float64(year)
		}
		return m
	})
}

func (d design) weight(morph, season, year int) atAge {
	return eachAge(func(age int) float64 {
		return (0.5 + float64(age) + float64(season)*d.duration()) * (1 - 0.1*float64(morph)) * (1 + 0.05*float64(year))
	})
}

var maturity = atAge{0, 0.2, 0.6, 1, 1}

func (d design) output(morph, year int) atAge {
	weight := d.weight(morph, d.spawningSeason, year)
	return eachAge(func(age int) float64 {
		if d.laysEggs {
			return 1000 * maturity[age] * weight[age] * weight[age]
		}
		return maturity[age] * weight[age]
	})
}

func (d design) selectivity(fleet, morph int) atAge {
	return eachAge(func(age int) float64 {
		return 1 / (1 + math.Exp(2*(1+0.5*float64(fleet)+0.2*float64(morph)-float64(age))))
	})
}

// The first fleet may discard small fish, of which half die.
const discardMortality, discardedOverKept = 0.5, 0.8

func (d design) keptShare(fleet int) atAge {
	if d.discards && fleet == 0 {
		return atAge{0.1, 0.4, 0.7, 0.9, 0.95}
	}
	return ones
}

func (d design) deadShare(fleet int) atAge {
	kept := d.keptShare(fleet)
	return eachAge(func(age int) float64 { return kept[age] + discardMortality*(1-kept[age]) })
}

func (d design) keptWeight(morph, season, year int) atAge {
	weight := d.weight(morph, season, year)
	return eachAge(func(age int) float64 { return 1.2 * weight[age] })
}

// massOf returns the weight of some fish, given the share of them that is kept.
func massOf(fish, kept, keptWeight atAge) atAge {
	return eachAge(func(age int) float64 {
		return (kept[age] + discardedOverKept*(fish[age]-kept[age])) * keptWeight[age]
	})
}

func (d design) effort(fleet, season, year int) float64 {
	return 0.1 + 0.04*float64(year) + 0.02*float64(fleet+season)
}

// run returns the cohorts of each year and season in turn.
func (d design) run() (all []*cohort) {
	n := map[[2]int]atAge{}
	for area := range d.areas {
		for morph := range d.morphs() {
			n[[2]int{area, morph}] = eachAge(func(age int) float64 {
				if age <= d.settleAge {
					return 0
				}
				return 900 * math.Exp(-0.4*float64(age)) / float64(1+area)
			})
		}
	}
	for year := range years {
		for season := range d.seasons {
			for area := range d.areas {
				for morph := range d.morphs() {
					c := &cohort{area: area, morph: morph, season: season, year: year, n: n[[2]int{area, morph}]}
					d.live(c)
					n[[2]int{area, morph}] = d.aged(c)
					all = append(all, c)
				}
			}
		}
	}
	return all
}

func (d design) aged(c *cohort) (next atAge) {
	if c.season < d.seasons-1 {
		return c.survivors
	}
	for age, n := range c.survivors {
		next[min(age+1, ages-1)] += n
	}
	return next
}

func (d design) live(c *cohort) {
	m := d.m(c.morph, c.year)
	if _, season := d.settlement(c.morph); season == c.season {
		c.recruits = 1000 + 300*math.Sin(float64(2*c.year+c.area))
		c.n[d.settleAge] = c.recruits * math.Exp(m[d.settleAge]*d.settleDelay)
	}
	c.met = make([]atAge, d.fleets)
	c.dead = make([]atAge, d.fleets)
	c.kept = make([]atAge, d.fleets)
	for age := range ages {
		d.fish(c, age, m[age]*d.duration())
	}
	if c.season != d.spawningSeason {
		return
	}
	spawners := eachAge(func(age int) float64 {
		if c.n[age] == 0 || age == 0 && d.spawningTime == 0 && c.recruits > 0 {
			return 0
		}
		return c.n[age] * math.Pow(c.survivors[age]/c.n[age], d.spawningTime/d.duration())
	})
	c.ssb = dot(spawners, d.weight(c.morph, c.season, c.year))
	if d.sex(c.morph) == 0 {
		c.ssb = d.femaleShare * dot(spawners, d.output(c.morph, c.year))
	}
}

func (d design) fish(c *cohort, age int, m float64) {
	rates := make([]float64, d.fleets)
	var f float64
	for fleet := range rates {
		if d.areaOf(fleet) == c.area {
			rates[fleet] = d.effort(fleet, c.season, c.year) * d.selectivity(fleet, c.morph)[age] * d.duration()
		}
		f += rates[fleet] * d.deadShare(fleet)[age]
	}
	n := c.n[age]
	exposed := n * (1 - math.Exp(-f-m)) / (f + m)
	c.survivors[age] = n * math.Exp(-f-m)
	c.halfway[age] = n * math.Exp(-(f+m)/2)
	if d.isPope {
		exposed = n * math.Exp(-m/2)
		c.survivors[age] = exposed * (1 - f) * math.Exp(-m/2)
		c.halfway[age] = exposed * (1 - f/2)
	}
	for fleet, rate := range rates {
		c.met[fleet][age] = exposed * rate
		c.dead[fleet][age] = exposed * rate * d.deadShare(fleet)[age]
		c.kept[fleet][age] = exposed * rate * d.keptShare(fleet)[age]
	}
}

// total adds up something of the cohorts of a year.
func total(all []*cohort, year int, of func(*cohort) float64) (sum float64) {
	for _, c := range all {
		if c.year == year {
			sum += of(c)
		}
	}
	return sum
}

func (d design) counted(c *cohort) float64 {
	if d.sex(c.morph) == 0 {
		return c.ssb
	}
	return d.maleShare * c.ssb
}

func (d design) landings(c *cohort, fleet int) atAge {
	return massOf(c.kept[fleet], c.kept[fleet], d.keptWeight(c.morph, c.season, c.year))
}

func (d design) catch(c *cohort, fleet int) atAge {
	return massOf(c.dead[fleet], c.kept[fleet], d.keptWeight(c.morph, c.season, c.year))
}
