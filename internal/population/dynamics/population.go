package dynamics

import (
	"slices"

	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/srr"
)

// Conditions are what a year brings, apart from F.
type Conditions struct {
	Year      *cohort.Year
	Deviation float64
	Low       Stanza
	// Recruits, if not nil, take the place of those of the curve.
	Recruits *float64
}

// An Outcome is one year of one population.
type Outcome struct {
	F, SSB, Recruits, Landings, Catch float64
}

// Discards is the catch that is not landed, by-catch included.
func (o Outcome) Discards() float64 { return o.Catch - o.Landings }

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
func (p *Population) Reset(numbers []float64) {
	p.N = append(p.N[:0], numbers...)
	p.recruited = true
}

// Spawn puts in the year's recruits, and returns the SSB under f.
func (p *Population) Spawn(c Conditions, f float64) float64 {
	if c.Recruits != nil && !p.recruited {
		p.N[0] = *c.Recruits
		p.recruited = true
	}
	if p.lag > 0 && !p.recruited {
		p.N[0] = p.Recruits(c.deviationAt(p.past[0]), p.past[0])
		p.recruited = true
	}
	ssb := c.Year.SSB(p.N, f)
	if !p.recruited {
		// Age-0 recruits come from this very SSB, which depends on f.
		p.N[0] = p.Recruits(c.deviationAt(ssb), ssb)
	}
	return ssb
}

// Try returns what the year would be under f, and does not end it.
func (p *Population) Try(c Conditions, f float64) Outcome {
	ssb := p.Spawn(c, f)
	landings, catch := c.Year.Yield(p.N, f)
	return Outcome{F: f, SSB: ssb, Recruits: p.N[0], Landings: landings, Catch: catch}
}

// Step fishes at f and ends the year.
func (p *Population) Step(c Conditions, f float64) Outcome {
	ssb := p.Spawn(c, f)
	recruits := p.N[0]

	landings, catch := c.Year.Fish(p.N, f)
	p.recruited = false
	if p.lag > 0 {
		copy(p.past, p.past[1:])
		p.past[p.lag-1] = ssb
	}
	return Outcome{F: f, SSB: ssb, Recruits: recruits, Landings: landings, Catch: catch}
}

// NextSSB returns next year's SSB if f is fished in both years.
func (p *Population) NextSSB(now, next Conditions, f float64) float64 {
	if p.spare == nil {
		p.spare = &Population{Recruiter: p.Recruiter, lag: p.lag, past: slices.Clone(p.past)}
	}
	trial := p.spare
	trial.Reset(p.N)
	copy(trial.past, p.past)
	trial.recruited = p.recruited

	trial.Step(now, f)
	ssb := trial.Spawn(next, f)
	if p.Err == nil {
		p.Err = trial.Err
	}
	return ssb
}
