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

// peak returns Bmsy / K.
func (c curve) peak() float64 {
	if math.Abs(c.n-1) < 1e-8 {
		return 1 / math.E
	}
	return math.Pow(c.n, 1/(1-c.n))
}

func (c curve) r() float64 { return c.n * c.msy / (c.k * c.peak()) }

// A path is biomass at the start of each year and after the last, and its mean
// and F within each year.
type path struct {
	start, mean, f []float64
	// shortfall is the catch that could not be taken, over K.
	shortfall float64
}

func newPath(years int) path {
	return path{start: make([]float64, years+1), mean: make([]float64, years), f: make([]float64, years)}
}

func (p *path) discrete(c curve, catch []float64) {
	r, b := c.r(), c.depletion*c.k
	p.start[0], p.shortfall = b, 0
	for t, taken := range catch {
		p.f[t] = taken / b
		switch {
		case c.n == 2:
			b += r * b * (1 - b/c.k)
		case math.Abs(c.n-1) < 1e-8:
			b -= r * b * math.Log(b/c.k)
		default:
			b -= r * b * math.Expm1((c.n-1)*math.Log(b/c.k)) / (c.n - 1)
		}
		if b -= taken; b < 1e-6*c.k {
			p.shortfall += 1e-6 - b/c.k
			b = 1e-6 * c.k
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
	r, b := c.r(), c.depletion*c.k
	crowding := r / c.k
	growth := func(f float64) float64 {
		if f == r {
			return crowding * b
		}
		return crowding * b * math.Expm1(r-f) / (r - f)
	}
	mean := func(f float64) float64 { return math.Log1p(growth(f)) / crowding }
	p.start[0], p.shortfall = b, 0
	for t, taken := range catch {
		f, met := solve.FirstRoot(func(f float64) float64 { return f*mean(f) - taken }, max(1.5*taken/b, 1e-9), 4, maxF)
		if !met {
			f = maxF
			p.shortfall += (taken - f*mean(f)) / c.k
		}
		p.mean[t], p.f[t] = mean(f), f
		b = max(b*math.Exp(r-f)/(1+growth(f)), 1e-9*c.k)
		p.start[t+1] = b
	}
}

func (p *path) seenBy(s *series) []float64 {
	switch s.Timing {
	case YearStart:
		return p.start
	case YearEnd:
		return p.start[1:]
	default:
		return p.mean
	}
}
