package pspline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// A problem holds the regression of y on the drops from each coefficient to the
// next. Centring y and the design X takes out the intercept. Matrices are size x
// size, by rows.
type problem struct {
	n       float64   // the number of points
	size    int       // the number of drops
	meanY   float64   // the mean of y before centring
	means   []float64 // the means of X's columns before centring
	squares float64   // yᵀy
	cross   []float64 // Xᵀy
	gram    []float64 // XᵀX

	// Work space.
	drops    []float64
	pull     []float64 // half the gradient of the RSS in the drops
	gradient []float64 // half the gradient of the objective in the log drops
	factor   []float64 // the Cholesky factor of half the Hessian
	step     []float64
	trial    []float64
}

func newProblem(x, y []float64, count int) *problem {
	size := count - 1
	p := &problem{
		n:        float64(len(x)),
		size:     size,
		meanY:    stats.Mean(y),
		means:    make([]float64, size),
		cross:    make([]float64, size),
		gram:     make([]float64, size*size),
		drops:    make([]float64, size),
		pull:     make([]float64, size),
		gradient: make([]float64, size),
		factor:   make([]float64, size*size),
		step:     make([]float64, size),
		trial:    make([]float64, size),
	}

	// Each B-spline's coefficient is lowered by all of the drops before it.
	design := make([][]float64, len(x))
	for i := range design {
		design[i] = make([]float64, size)
		first, values := basis(x[i], count)
		for k, v := range values {
			floats.AddConst(-v, design[i][:first+k])
		}
		floats.AddScaled(p.means, 1/p.n, design[i])
	}

	// Centre, and sum the products.
	for i, row := range design {
		floats.Sub(row, p.means)
		centred := y[i] - p.meanY
		floats.AddScaled(p.cross, centred, row)
		p.squares += centred * centred
		for j, v := range row {
			floats.AddScaled(p.gramRow(j), v, row)
		}
	}
	return p
}

func (p *problem) gramRow(j int) []float64 { return p.gram[j*p.size:][:p.size] }

// straightLine returns the log drops of the least-squares line, which are equal.
func (p *problem) straightLine() []float64 {
	const leastDrop = 1e-3 // a line that is level or rises has no log drop
	drop := max(floats.Sum(p.cross)/floats.Sum(p.gram), leastDrop)
	return slices.Repeat([]float64{math.Log(drop)}, p.size)
}

// coefficients returns those of the B-splines, with the intercept put back.
func (p *problem) coefficients(logDrops []float64) []float64 {
	drops := stats.Map(logDrops, math.Exp)
	c := []float64{p.meanY - floats.Dot(p.means, drops)}
	for j, drop := range drops {
		c = append(c, c[j]-drop)
	}
	return c
}

// objective returns the RSS with and without the penalty. It leaves the drops,
// and the pull of the residuals on them, in p.
func (p *problem) objective(logDrops []float64, lambda float64) (penalised, rss float64) {
	var penalty float64
	for j := range logDrops {
		p.drops[j] = math.Exp(logDrops[j])
		if j > 0 {
			change := logDrops[j] - logDrops[j-1]
			penalty += change * change
		}
	}
	rss = p.squares
	for j, drop := range p.drops {
		p.pull[j] = floats.Dot(p.gramRow(j), p.drops) - p.cross[j]
		rss += drop * (p.pull[j] - p.cross[j])
	}
	return rss + lambda*penalty, max(rss, 0)
}
