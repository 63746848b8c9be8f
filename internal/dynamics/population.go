package dynamics

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
	"github.com/fishref/fishref/internal/random"
	"github.com/fishref/fishref/internal/solve"
	"github.com/fishref/fishref/srr"
)

// Start has the fields of risk.Start, which converts to it.
type Start struct {
	Year    int
	Numbers []float64
	CV      []float64
	F       float64
	PastSSB []float64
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
// lognormal errors whose median is the estimate.
func (s *Stock) Populate(start Start, seed uint64, replicate int) *Population {
	p := NewPopulation(start, s.Draw(replicate).Curve, s.Lag)
	rng := random.Stream(seed, random.Start, replicate)
	for a, cv := range start.CV {
		p.N[a] *= math.Exp(random.LogSD(cv) * rng.NormFloat64())
	}
	return p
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

// Quantity and Target are those of package risk.
type (
	Quantity string
	// A Target is an amount of a quantity.
	Target struct {
		Quantity Quantity
		Value    float64
	}
)

// The quantities that a year can aim at.
const (
	F        Quantity = "f"
	Catch    Quantity = "catch"
	Landings Quantity = "landings"
	SSB      Quantity = "ssb"
	NextSSB  Quantity = "next_ssb"
)

// Validate requires a named quantity and an amount that is not negative.
func (t Target) Validate() error {
	if t.Quantity == "" {
		return check.Invalid("the target names no quantity")
	}
	return cmp.Or(check.Choice("the target's Quantity", &t.Quantity, F, Catch, Landings, SSB, NextSSB), check.NonNegative("the target", t.Value))
}

// Solve returns the F that meets a target. If none up to maxF does, it returns
// the F that comes nearest, and false.
func (p *Population) Solve(t Target, now, next Conditions, maxF float64) (f float64, met bool) {
	// excess rises with F.
	var excess func(f float64) float64
	switch t.Quantity {
	case Catch, Landings:
		excess = func(f float64) float64 {
			if !p.recruited {
				p.Spawn(now, f)
			}
			landings, catch := now.Year.Yield(p.N, f)
			if t.Quantity == Landings {
				return landings - t.Value
			}
			return catch - t.Value
		}
	case SSB:
		excess = func(f float64) float64 { return t.Value - p.Spawn(now, f) }
	case NextSSB:
		excess = func(f float64) float64 { return t.Value - p.NextSSB(now, next, f) }
	default:
		return min(t.Value, maxF), t.Value <= maxF
	}
	if (t.Quantity == SSB || t.Quantity == NextSSB) && excess(0) > 0 {
		return 0, false
	}
	if f, met = solve.FirstRoot(excess, 0.6, 3, maxF); !met {
		return maxF, false
	}
	return f, true
}
