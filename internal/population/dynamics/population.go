package dynamics

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/srr"
)

// Start has the fields of risk.Start, which converts to it.
type Start struct {
	Year            int
	Numbers         []float64
	CV              []float64
	F               float64
	PastSSB         []float64
	AssumedRecruits bool
}

// Validate checks a start for a stock with so many ages and such a lag.
func (s Start) Validate(ages, lag int) error {
	if len(s.Numbers) != ages || (len(s.CV) > 0 && len(s.CV) != ages) {
		return check.Invalid("the start has numbers for %d ages and CVs for %d, but the stock has %d ages", len(s.Numbers), len(s.CV), ages)
	}
	if len(s.PastSSB) < lag-1 {
		return check.Invalid("recruits come %d years after spawning, so the start needs the SSB of %d past years, and it has %d", lag, lag-1, len(s.PastSSB))
	}
	return check.In("the start", cmp.Or(check.Each("Numbers", s.Numbers, check.NonNegative), check.Each("CV", s.CV, check.LogSD),
		check.Each("PastSSB", s.PastSSB, check.NonNegative), check.NonNegative("F", s.F), check.Between("Year", s.Year, -check.MaxYear, check.MaxYear)))
}

// Conditions are what a year brings, apart from F.
type Conditions struct {
	Year      *cohort.Year
	Deviation float64
}

// An Outcome is one year of one population.
type Outcome struct {
	F, SSB, Recruits, Landings, Catch float64
}

// A Population is one lane, for projections and closed loops.
type Population struct {
	N []float64
	Recruiter
	// past is the SSB of the last lag years, the latest last.
	past []float64
	lag  int
	// recruited says that N holds this year's recruits for good.
	recruited bool
	// spare is room to try a year in.
	spare *Population
}

// LagOf returns the lag that matters to a forecast. Constant recruitment needs
// no past SSB.
func LagOf(c srr.Curve, lag int) int {
	if _, isConstant := c.(srr.Constant); isConstant {
		return min(lag, 1)
	}
	return lag
}

// NewPopulation copies a valid start.
func NewPopulation(s Start, curve srr.Curve, lag int) *Population {
	p := &Population{Recruiter: NewRecruiter(curve), lag: lag, past: make([]float64, lag)}
	p.Reset(s.Numbers)
	kept := min(lag, len(s.PastSSB))
	copy(p.past[lag-kept:], s.PastSSB[len(s.PastSSB)-kept:])
	return p
}

// Reset replaces the numbers, recruits included.
func (p *Population) Reset(numbers []float64) { p.N, p.recruited = append(p.N[:0], numbers...), true }

// Populate returns a replicate's population. Its numbers have independent
// lognormal errors whose median is the estimate. Recruits that were only assumed
// take the first year's deviation, as those of any later year do.
func (s *Stock) Populate(start Start, firstDeviation float64, seed uint64, replicate int) (*Population, error) {
	curve, err := s.Curve(replicate)
	if err != nil {
		return nil, err
	}
	p := NewPopulation(start, curve, s.Lag)
	rng := random.Stream(seed, random.Start, replicate)
	for a, cv := range start.CV {
		p.N[a] *= math.Exp(random.LogSD(cv) * rng.NormFloat64())
	}
	if start.AssumedRecruits {
		p.N[0] *= firstDeviation
	}
	return p, nil
}

// Spawn puts in the year's recruits, and returns the SSB under f.
func (p *Population) Spawn(c Conditions, f float64) float64 {
	if p.lag > 0 && !p.recruited {
		p.Recruit(c.Deviation, p.past[:1], p.N[:1])
		p.recruited = true
	}
	ssb := c.Year.SSB(p.N, f)
	if !p.recruited {
		// Age-0 recruits come from this very SSB, which depends on f.
		p.N[0] = ssb
		p.Recruit(c.Deviation, p.N[:1], p.N[:1])
	}
	return ssb
}

// Try returns what the year would be under f, and does not end it.
func (p *Population) Try(c Conditions, f float64) Outcome {
	o := Outcome{F: f, SSB: p.Spawn(c, f), Recruits: p.N[0]}
	o.Landings, o.Catch = c.Year.Yield(p.N, f)
	return o
}

// Step fishes at f and ends the year.
func (p *Population) Step(c Conditions, f float64) Outcome {
	o := Outcome{F: f, SSB: p.Spawn(c, f), Recruits: p.N[0]}
	lane := [3]float64{f}
	c.Year.Fish(p.N, lane[:1], lane[1:2], lane[2:])
	o.Landings, o.Catch, p.recruited = lane[1], lane[2], false
	if p.lag > 0 {
		copy(p.past, p.past[1:])
		p.past[p.lag-1] = o.SSB
	}
	return o
}

// NextSSB returns next year's SSB if f is fished in both years.
func (p *Population) NextSSB(now, next Conditions, f float64) float64 {
	if p.spare == nil {
		p.spare = &Population{Recruiter: p.Recruiter, lag: p.lag, past: slices.Clone(p.past)}
	}
	q := p.spare
	q.Reset(p.N)
	copy(q.past, p.past)
	q.recruited = p.recruited
	q.Step(now, f)
	return q.Spawn(next, f)
}
