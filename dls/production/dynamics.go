package production

import (
	"math"

	"github.com/fishref/fishref/internal/numerics/solve"
)

// A curve is the production function r B (1 - (B/K)^(n-1)) / (n - 1), which is
// Schaefer's at n = 2 and tends to Fox's as n tends to 1.
type curve struct {
	msy, k, depletion, n float64
}

// isFox reports whether n is so near 1 that the limit is used, as the general form
// divides by n - 1.
func (c curve) isFox() bool {
	const nearness = 1e-8
	return math.Abs(c.n-1) < nearness
}

// bmsyOverK is where the curve peaks.
func (c curve) bmsyOverK() float64 {
	if c.isFox() {
		return 1 / math.E
	}
	return math.Pow(c.n, 1/(1-c.n))
}

// r is the rate that makes that peak MSY, as Fmsy is r / n.
func (c curve) r() float64 { return c.n * c.msy / (c.k * c.bmsyOverK()) }

// A path is biomass at the start of each year and after the last, and its mean
// and F within each year.
type path struct {
	start, mean, f []float64
	// shortfall is the catch that could not be taken, over K.
	shortfall float64
	// logistic is the first year of a continuous path, and zero for a discrete one.
	logistic logisticYear
}

func newPath(years int) path {
	return path{
		start: make([]float64, years+1),
		mean:  make([]float64, years),
		f:     make([]float64, years),
	}
}

// discrete steps B(t+1) = B(t) + production - catch.
func (p *path) discrete(c curve, catch []float64) {
	// A stock that cannot give its catch is held at this B/K, so that it has a log.
	const leastDepletion = 1e-6

	r := c.r()
	b := c.depletion * c.k
	p.start[0] = b
	p.shortfall = 0
	for t, taken := range catch {
		p.f[t] = taken / b
		switch {
		case c.n == 2: // Schaefer
			b += r * b * (1 - b/c.k)
		case c.isFox():
			b -= r * b * math.Log(b/c.k)
		default: // Pella-Tomlinson
			b -= r * b * math.Expm1((c.n-1)*math.Log(b/c.k)) / (c.n - 1)
		}
		b -= taken
		if b < leastDepletion*c.k {
			p.shortfall += leastDepletion - b/c.k
			b = leastDepletion * c.k
		}
		p.start[t+1] = b
		p.mean[t] = (p.start[t] + b) / 2
	}
}

// maxF is the most that continuous fishing takes in a year.
const maxF = 8.0

// continuous solves dB/dt = (r - F) B - (r/K) B² exactly, with each year's F
// that which gives its catch (Prager 1994).
func (p *path) continuous(c curve, catch []float64) {
	// Biomass is held at this B/K or more, so that it has a log.
	const leastDepletion = 1e-9

	r := c.r()
	year := logisticYear{r: r, crowding: r / c.k, start: c.depletion * c.k}
	p.logistic = year
	p.start[0] = year.start
	p.shortfall = 0
	for t, taken := range catch {
		f, met := year.fFor(taken)
		if !met {
			f = maxF
			p.shortfall += (taken - f*year.mean(f)) / c.k
		}
		p.f[t] = f
		p.mean[t] = year.mean(f)
		year.start = max(year.end(f), leastDepletion*c.k)
		p.start[t+1] = year.start
	}
}

// A logisticYear is one year of the continuous model, under any constant F.
type logisticYear struct {
	r        float64
	crowding float64 // r / K
	start    float64 // biomass
}

// crowded is r/K times the year's mean biomass, had growth been exponential. Both the
// true mean and the end follow from it.
func (y *logisticYear) crowded(f float64) float64 {
	if f == y.r {
		return y.crowding * y.start
	}
	return y.crowding * y.start * math.Expm1(y.r-f) / (y.r - f)
}

// mean returns the mean biomass, which F multiplies to give the catch.
func (y *logisticYear) mean(f float64) float64 {
	return math.Log1p(y.crowded(f)) / y.crowding
}

// end returns the biomass at the end of the year.
func (y *logisticYear) end(f float64) float64 {
	return y.start * math.Exp(y.r-f) / (1 + y.crowded(f))
}

// fFor returns the lowest F that gives a catch, and false if none up to maxF does.
func (y *logisticYear) fFor(catch float64) (float64, bool) {
	const (
		// The first try is a little above catch / biomass, so that it usually brackets F.
		margin = 1.5
		// It is above zero even with no catch, as each further try is a multiple of it.
		leastTry = 1e-9
		multiple = 4
	)
	excess := func(f float64) float64 { return f*y.mean(f) - catch }
	return solve.FirstRoot(excess, max(margin*catch/y.start, leastTry), multiple, maxF)
}

// seenBy returns the biomass that an index measures in a year.
func (p *path) seenBy(s *series, t int) float64 {
	switch {
	case s.fraction > 0:
		return p.within(t, s.fraction)
	case s.Timing == YearStart:
		return p.start[t]
	case s.Timing == YearEnd:
		return p.start[t+1]
	default:
		return p.mean[t]
	}
}

// within returns the biomass at a fraction of the way through a year.
func (p *path) within(t int, fraction float64) float64 {
	if p.logistic == (logisticYear{}) {
		return between(p.start[t], p.start[t+1], fraction)
	}
	// Part of a year is a whole one in which every rate is that much lower.
	part := logisticYear{r: fraction * p.logistic.r, crowding: fraction * p.logistic.crowding, start: p.start[t]}
	return part.end(fraction * p.f[t])
}
