package pspline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Spline is a fit and its effective degrees of freedom.
type Spline struct {
	Coefficients []float64
	DF           float64
}

// Falling fits count B-splines to points with x in [0, 1]. With df zero the
// smoothing minimises GCV; otherwise it comes as near to df as the shape allows.
// It reports false if no smoothing converged.
func Falling(x, y []float64, count int, df float64) (Spline, bool) {
	p := newProblem(x, y, count)
	loss := func(s state) float64 {
		switch {
		case !s.converged || s.df > p.n-1:
			return math.MaxFloat64
		case df > 0:
			return (s.df - df) * (s.df - df)
		}
		return s.rss / ((p.n - s.df) * (p.n - s.df))
	}
	// From the smoothest down, so that each fit starts from the one before.
	grid := solve.Linear(-14, 9, 24)
	path, best := make([]state, len(grid)), 0
	start := p.straightLine()
	for i, roughness := range grid {
		path[i] = p.minimise(start, math.Exp(-roughness))
		start = path[i].b
		if loss(path[i]) < loss(path[best])*(1-1e-9) {
			best = i
		}
		if df > 0 && path[i].converged && path[i].df > df {
			break
		}
	}
	chosen, from := path[best], path[max(best-1, 0)].b
	solve.Minimum(func(roughness float64) float64 {
		s := p.minimise(from, math.Exp(-roughness))
		if loss(s) < loss(chosen) {
			chosen = s
		}
		return loss(s)
	}, grid[max(best-1, 0)], grid[min(best+1, len(grid)-1)], 1e-3)
	return Spline{p.coefficients(chosen.b), chosen.df}, loss(chosen) < math.MaxFloat64
}

// A problem holds the regression of y on the drops, with the intercept taken
// out by centring. Matrices are size x size, by rows.
type problem struct {
	n, meanY, squares  float64
	size               int
	means, cross, gram []float64
	// Work space.
	drops, pull, gradient, step, trial, factor []float64
}

type state struct {
	b         []float64
	rss, df   float64
	converged bool
}

func newProblem(x, y []float64, count int) *problem {
	size := count - 1
	vector := func() []float64 { return make([]float64, size) }
	p := &problem{
		n: float64(len(x)), meanY: stats.Mean(y), size: size, means: vector(), cross: vector(), gram: make([]float64, size*size),
		drops: vector(), pull: vector(), gradient: vector(), step: vector(), trial: vector(), factor: make([]float64, size*size),
	}
	rows := make([][]float64, len(x))
	for i := range rows {
		rows[i] = vector()
		first, values := basis(x[i], count)
		for k, v := range values {
			floats.AddConst(-v, rows[i][:first+k])
		}
		floats.AddScaled(p.means, 1/p.n, rows[i])
	}
	for i, row := range rows {
		floats.Sub(row, p.means)
		floats.AddScaled(p.cross, y[i]-p.meanY, row)
		p.squares += (y[i] - p.meanY) * (y[i] - p.meanY)
		for j, v := range row {
			floats.AddScaled(p.gram[j*size:][:size], v, row)
		}
	}
	return p
}

func (p *problem) straightLine() []float64 {
	return slices.Repeat([]float64{math.Log(max(floats.Sum(p.cross)/floats.Sum(p.gram), 1e-3))}, p.size)
}

func (p *problem) coefficients(b []float64) []float64 {
	drops := stats.Map(b, math.Exp)
	c := []float64{p.meanY - floats.Dot(p.means, drops)}
	for j, drop := range drops {
		c = append(c, c[j]-drop)
	}
	return c
}

// objective leaves the drops and the pull of the residuals on them in p.
func (p *problem) objective(b []float64, lambda float64) (penalised, rss float64) {
	var penalty float64
	for j := range b {
		p.drops[j] = math.Exp(b[j])
		if j > 0 {
			penalty += (b[j] - b[j-1]) * (b[j] - b[j-1])
		}
	}
	rss = p.squares
	for j, drop := range p.drops {
		p.pull[j] = floats.Dot(p.gram[j*p.size:][:p.size], p.drops) - p.cross[j]
		rss += drop * (p.pull[j] - p.cross[j])
	}
	return rss + lambda*penalty, max(rss, 0)
}

// factorise takes the Cholesky factor of half the Hessian. Where that is not
// positive definite, it drops the curvature terms that are negative.
func (p *problem) factorise(lambda float64) bool {
	for _, floor := range [...]float64{math.Inf(-1), 0} {
		for j := range p.size {
			row := p.factor[j*p.size:]
			for k := range j + 1 {
				row[k] = p.drops[j] * p.drops[k] * p.gram[j*p.size+k]
			}
			row[j] += max(p.drops[j]*p.pull[j], floor) + 1e-9 + 2*lambda*(1+1e-14)
			if j == 0 || j == p.size-1 {
				row[j] -= lambda
			}
			if j > 0 {
				row[j-1] -= lambda
			}
		}
		if cholesky(p.factor, p.size) {
			return true
		}
	}
	return false
}

// minimise is Newton's method with step halving.
func (p *problem) minimise(start []float64, lambda float64) state {
	s := state{b: slices.Clone(start)}
	value, _ := p.objective(s.b, lambda)
	for range 200 {
		if !p.factorise(lambda) {
			return s
		}
		for j := range p.gradient {
			p.gradient[j] = p.drops[j]*p.pull[j] + lambda*(2*s.b[j]-s.b[max(j-1, 0)]-s.b[min(j+1, p.size-1)])
		}
		copy(p.step, p.gradient)
		substitute(p.factor, p.step)
		if s.converged = floats.Dot(p.gradient, p.step) < 1e-11*(p.squares+1e-3); s.converged {
			break
		}
		length := min(1, 3/floats.Norm(p.step, math.Inf(1)))
		for ; length > 1e-10; length /= 2 {
			floats.AddScaledTo(p.trial, s.b, -length, p.step)
			if next, _ := p.objective(p.trial, lambda); next < value {
				value = next
				copy(s.b, p.trial)
				break
			}
		}
		// No step helps, so the minimum is found to within rounding.
		if s.converged = length <= 1e-10; s.converged {
			break
		}
	}
	_, s.rss = p.objective(s.b, lambda)
	s.df = 1
	for j := range p.size {
		for k := range p.step {
			p.step[k] = p.drops[j] * p.drops[k] * p.gram[j*p.size+k]
		}
		substitute(p.factor, p.step)
		s.df += p.step[j]
	}
	return s
}

// cholesky factors the lower triangle in place. It is written out because at
// this size gonum's checks and condition estimate cost more than the work.
func cholesky(a []float64, n int) bool {
	for j := range n {
		row := a[j*n:][:j+1]
		for k := range row {
			sum := row[k]
			for i, v := range a[k*n:][:k] {
				sum -= v * row[i]
			}
			switch {
			case k < j:
				row[k] = sum / a[k*n+k]
			case sum > 0:
				row[k] = math.Sqrt(sum)
			default:
				return false
			}
		}
	}
	return true
}

// substitute solves with a Cholesky factor, in place.
func substitute(factor, x []float64) {
	n := len(x)
	for j := range n {
		sum := x[j]
		for k, v := range factor[j*n:][:j] {
			sum -= v * x[k]
		}
		x[j] = sum / factor[j*n+j]
	}
	for j := n - 1; j >= 0; j-- {
		x[j] /= factor[j*n+j]
		for k, v := range factor[j*n:][:j] {
			x[k] -= v * x[j]
		}
	}
}
