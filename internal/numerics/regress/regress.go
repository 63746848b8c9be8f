// Package regress maximises the likelihood of a small linear model, for many responses
// in turn. Its errors may be autocorrelated, heavy-tailed, or unequal between groups.
package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Errors is the distribution of a residual r.
type Errors int

// The distributions. Each has a spread, which is a standard deviation.
const (
	Normal     Errors = iota
	Laplace           // of r
	ConstantCV        // exp(r) is normal about 1
)

// minSpread keeps the likelihood of a perfect fit finite.
const minSpread = 1e-7

// A Design is all of a regression but its response. It is kept, and must not change.
type Design struct {
	// Rows has the predictors of each observation. The first Intercepts of them are
	// indicators, of which each row has exactly one.
	Rows       [][]float64
	Intercepts int
	// Counts say how many times each observation's term enters the likelihood.
	Counts []float64
	Errors Errors
	// Groups, if set, says which spread each observation has, counting from zero.
	Groups []int
	// Times, if set, ascend, and make the errors AR(1). They must be Normal, in one group.
	// An observation's term is then its density given the one before.
	Times []int
}

// Parameters are those of a regression.
type Parameters struct {
	Coefficients []float64
	// Spreads are marginal, by group.
	Spreads []float64
	Rho     float64
}

// Clone returns a copy that shares no memory.
func (p Parameters) Clone() Parameters {
	return Parameters{Coefficients: slices.Clone(p.Coefficients), Spreads: slices.Clone(p.Spreads), Rho: p.Rho}
}

// A Problem is a design with room to work. It serves one goroutine.
type Problem struct {
	Design
	best Parameters
	// sizes are the groups' total counts.
	sizes     []float64
	lags      []lag
	equations equations
	// The rest are buffers.
	centred, residuals, weights, working []float64
	crossings                            []crossing
}

// New prepares a design. It reports false if the predictors are collinear.
func New(d Design) (*Problem, bool) {
	n, width := len(d.Rows), len(d.Rows[0])
	if d.Groups == nil {
		d.Groups = make([]int, n)
	}
	groups := slices.Max(d.Groups) + 1
	p := &Problem{
		Design:    d,
		best:      Parameters{Coefficients: make([]float64, width), Spreads: make([]float64, groups)},
		sizes:     make([]float64, groups),
		equations: newEquations(width),
		centred:   make([]float64, n),
		residuals: make([]float64, n),
		weights:   make([]float64, n),
		working:   make([]float64, n),
	}
	for i, count := range d.Counts {
		p.sizes[d.Groups[i]] += count
	}
	p.setLags()
	p.equations.gather(d.Rows, p.centred, d.Counts)
	_, isFullRank := p.equations.eliminate()
	return p, isFullRank
}

// Best returns the parameters that the last call of Maximise found.
func (p *Problem) Best() Parameters { return p.best.Clone() }

// Maximise returns the highest log-likelihood of a response.
func (p *Problem) Maximise(response []float64) float64 {
	// The intercepts take up any offset, and without it sums of squares keep their precision.
	var offset float64
	if p.Intercepts > 0 {
		offset = floats.Sum(response) / float64(len(response))
	}
	for i, y := range response {
		p.centred[i] = y - offset
	}

	var logLik float64
	switch {
	case p.Times != nil:
		logLik = p.fitAR1(p.centred)
	case p.Errors == ConstantCV:
		logLik = p.fitConstantCV(p.centred)
	default:
		logLik = p.fitByReweighting(p.centred)
	}
	floats.AddConst(offset, p.best.Coefficients[:p.Intercepts])
	return logLik
}

const (
	// An iteration ends when it gains less log-likelihood than leastGain.
	leastGain      = 1e-11
	mostIterations = 500
)

// fitByReweighting takes turns at the coefficients and the groups' spreads.
func (p *Problem) fitByReweighting(response []float64) float64 {
	copy(p.weights, p.Counts)
	logLik := math.Inf(-1)
	for range mostIterations {
		if p.Errors == Laplace {
			p.leastAbsolute(response)
		} else {
			p.leastSquares(p.best.Coefficients, response)
		}
		before := logLik
		logLik = p.fitSpreads(response)
		if len(p.sizes) == 1 || !(logLik-before > leastGain) {
			break
		}
		for i, count := range p.Counts {
			spread := p.best.Spreads[p.Groups[i]]
			p.weights[i] = count / spread
			if p.Errors == Normal {
				p.weights[i] /= spread
			}
		}
	}
	return logLik
}

// leastSquares fills dst with the coefficients under the current weights.
func (p *Problem) leastSquares(dst, response []float64) {
	p.equations.gather(p.Rows, response, p.weights)
	p.equations.eliminate()
	p.equations.solve(dst)
}

// fitSpreads sets the residuals and the best spreads for the current coefficients, and
// returns the log-likelihood.
func (p *Problem) fitSpreads(response []float64) float64 {
	spreads := p.best.Spreads
	clear(spreads)
	p.residualsIn(p.residuals, response, p.best.Coefficients)
	var logLik float64
	for i, r := range p.residuals {
		count := p.Counts[i]
		switch {
		case count == 0:
		case p.Errors == Laplace:
			spreads[p.Groups[i]] += count * math.Abs(r)
		case p.Errors == ConstantCV:
			relative := math.Exp(r) - 1
			spreads[p.Groups[i]] += count * relative * relative
			logLik += count * r // the Jacobian, which makes it a density of r
		default:
			spreads[p.Groups[i]] += count * r * r
		}
	}
	for g, size := range p.sizes {
		if p.Errors == Laplace {
			spreads[g] = max(math.Sqrt2*spreads[g]/size, minSpread)
			logLik -= size * (math.Log(math.Sqrt2*spreads[g]) + 1)
		} else {
			spreads[g] = max(math.Sqrt(spreads[g]/size), minSpread)
			logLik += normalLogLik(size, spreads[g])
		}
	}
	return logLik
}

// normalLogLik is that of n normal residuals whose root mean square is their spread.
func normalLogLik(n, spread float64) float64 {
	return -n / 2 * (math.Log(2*math.Pi*spread*spread) + 1)
}

// Residuals returns a response less its fitted values.
func (p *Problem) Residuals(response, coefficients []float64) []float64 {
	residuals := make([]float64, len(response))
	p.residualsIn(residuals, response, coefficients)
	return residuals
}

func (p *Problem) residualsIn(dst, response, coefficients []float64) {
	for i, row := range p.Rows {
		dst[i] = response[i] - dot(row, coefficients)
	}
}

// dot is quicker than floats.Dot for a few elements.
func dot(a, b []float64) (sum float64) {
	for j, x := range a {
		sum += x * b[j]
	}
	return sum
}
