package index

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A regression is one fitted part of a GLM. Its coefficients are those of the basis.
type regression struct {
	design
	coefficients *mat.VecDense
	// unscaled is the coefficients' covariance over the dispersion.
	unscaled             *mat.SymDense
	deviance, dispersion float64
}

func (d design) degreesOfFreedom() int {
	coefficients, tows := d.basis.Dims()
	return tows - coefficients
}

// requireSpareTows refuses a design that leaves nothing from which to estimate a variance.
func (d design) requireSpareTows() error {
	if d.degreesOfFreedom() > 0 {
		return nil
	}
	return check.Undefined("%d tows are too few for as many coefficients and a variance", len(d.columns))
}

// variance returns that of a linear function of the coefficients.
func (r regression) variance(gradient mat.Vector) float64 {
	return r.dispersion * mat.Inner(gradient, r.unscaled, gradient)
}

// summary gives the coefficients of the columns, which are those that R gives.
func (r regression) summary() *Regression {
	s := Regression{
		Tows:             len(r.columns) + r.degreesOfFreedom(),
		DegreesOfFreedom: r.degreesOfFreedom(),
		Deviance:         r.deviance,
		Dispersion:       r.dispersion,
	}
	for i, c := range r.columns {
		gradient := mat.NewVecDense(len(r.columns), mat.Row(nil, i, r.toColumns))
		s.Coefficients = append(s.Coefficients, Coefficient{
			Name:     c.name,
			Estimate: mat.Dot(gradient, r.coefficients),
			SE:       math.Sqrt(r.variance(gradient)),
		})
	}
	return &s
}

// fitNormal is least squares.
func fitNormal(d design, ys []float64) regression {
	r := regression{design: d, coefficients: d.project(ys), unscaled: mat.NewSymDense(len(d.columns), nil)}
	for i := range d.columns {
		r.unscaled.SetSym(i, i, 1)
	}
	distance := floats.Distance(ys, d.predictors(r.coefficients), 2)
	r.deviance = distance * distance
	r.dispersion = r.deviance / float64(d.degreesOfFreedom())
	return r
}

// A family gives, for an observation and its linear predictor, the observation less
// its mean, the variance function and the deviance. Its link is the canonical one.
type family func(y, predictor float64) (residual, variance, deviance float64)

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// binomial takes observations of 0 and 1. It keeps its precision when a chance is near either.
func binomial(y, predictor float64) (residual, variance, deviance float64) {
	sign := 2*y - 1
	forIt := sign * predictor // the log odds of what was observed
	against := logistic(-forIt)
	deviance = 2 * (max(-forIt, 0) + math.Log1p(math.Exp(-math.Abs(forIt))))
	return sign * against, against * logistic(forIt), deviance
}

func poisson(y, predictor float64) (residual, variance, deviance float64) {
	mean := math.Exp(predictor)
	deviance = 2 * (mean - y)
	if y > 0 {
		deviance += 2 * y * (math.Log(y) - predictor)
	}
	return y - mean, mean, deviance
}

// An evaluation is a family's three quantities, for all the tows.
type evaluation struct {
	residuals, variances []float64
	deviance             float64
}

func (f family) evaluate(ys, predictors []float64) evaluation {
	e := evaluation{residuals: make([]float64, len(ys)), variances: make([]float64, len(ys))}
	for i, y := range ys {
		var deviance float64
		e.residuals[i], e.variances[i], deviance = f(y, predictors[i])
		e.deviance += deviance
	}
	return e
}

// errSeparated means that the likelihood rises for ever as some coefficient grows.
var errSeparated = check.Undefined("the terms part some of the zeros from all of the catches, " +
	"so an effect has no finite estimate; leave a term out, or merge levels")

// settled is the change in every linear predictor under which a fit has converged.
const settled = 1e-8

// fitByNewton maximises the likelihood, from the same predictor for every tow.
func fitByNewton(ctx context.Context, d design, f family, ys []float64, start float64) (regression, error) {
	// A finite optimum takes about ten steps. Under separation each step moves some
	// predictor by about 1, and rounding would hide that after 35.
	const (
		mostSteps    = 30
		mostHalvings = 60
		rounding     = 1e-10 // of the deviance
	)
	coefficients := d.project(slices.Repeat([]float64{start}, len(ys)))
	now := f.evaluate(ys, d.predictors(coefficients))
	for range mostSteps {
		if err := check.Context(ctx); err != nil {
			return regression{}, err
		}
		step, ok := d.newtonStep(now.residuals, now.variances)
		if !ok {
			break
		}
		if d.largestChange(step) < settled {
			coefficients.AddVec(coefficients, step)
			return d.regressionAt(coefficients, f, ys)
		}

		// Halve a step that overshoots.
		var next mat.VecDense
		highest := now.deviance * (1 + rounding)
		for range mostHalvings {
			next.AddVec(coefficients, step)
			now = f.evaluate(ys, d.predictors(&next))
			if now.deviance <= highest {
				break
			}
			step.ScaleVec(0.5, step)
		}
		coefficients = &next
	}
	return regression{}, errSeparated
}

func (d design) newtonStep(residuals, weights []float64) (*mat.VecDense, bool) {
	information, ok := d.information(weights)
	if !ok {
		return nil, false
	}
	var step mat.VecDense
	return &step, information.SolveVecTo(&step, d.project(residuals)) == nil
}

func (d design) largestChange(step mat.Vector) float64 {
	return floats.Norm(d.predictors(step), math.Inf(1))
}

// regressionAt completes a fit whose coefficients are found. Its dispersion is 1.
func (d design) regressionAt(coefficients *mat.VecDense, f family, ys []float64) (regression, error) {
	e := f.evaluate(ys, d.predictors(coefficients))
	unscaled, ok := d.inverseInformation(e.variances)
	if !ok {
		return regression{}, errSeparated
	}
	return regression{
		design:       d,
		coefficients: coefficients,
		unscaled:     unscaled,
		deviance:     max(e.deviance, 0),
		dispersion:   1,
	}, nil
}

func (d design) inverseInformation(weights []float64) (*mat.SymDense, bool) {
	information, ok := d.information(weights)
	if !ok {
		return nil, false
	}
	var inverse mat.SymDense
	return &inverse, information.InverseTo(&inverse) == nil
}

// fitQuasiPoisson estimates the dispersion from Pearson's residuals.
func fitQuasiPoisson(ctx context.Context, d design, ys []float64) (regression, error) {
	r, err := fitByNewton(ctx, d, poisson, ys, math.Log(stats.Mean(ys)))
	if err != nil {
		return regression{}, err
	}
	e := family(poisson).evaluate(ys, d.predictors(r.coefficients))
	pearson := 0.0
	for i, residual := range e.residuals {
		if residual != 0 {
			pearson += residual * residual / e.variances[i]
		}
	}
	r.dispersion = pearson / float64(d.degreesOfFreedom())
	return r, nil
}

// fitByFirth is logistic regression with the penalty of Firth (1993), whose estimates
// are always finite. It adds to each tow a catch and a zero, each of half its leverage.
func fitByFirth(ctx context.Context, d design, ys []float64) (regression, error) {
	const (
		mostSteps   = 2000 // it converges only linearly
		longestStep = 5    // in log odds
	)
	coefficients := mat.NewVecDense(len(d.columns), nil)
	for range mostSteps {
		if err := check.Context(ctx); err != nil {
			return regression{}, err
		}
		predictors := d.predictors(coefficients)
		e := family(binomial).evaluate(ys, predictors)
		leverages, ok := d.leverages(e.variances)
		if !ok {
			break
		}
		for i, leverage := range leverages {
			e.residuals[i] += leverage * (0.5 - logistic(predictors[i]))
			e.variances[i] *= 1 + leverage
		}
		step, ok := d.newtonStep(e.residuals, e.variances)
		if !ok {
			break
		}
		change := d.largestChange(step)
		if change < settled {
			return d.regressionAt(coefficients, binomial, ys)
		}
		coefficients.AddScaledVec(coefficients, min(1, longestStep/change), step)
	}
	return regression{}, check.NotConverged("the penalised fit did not settle; leave a term out, or merge levels")
}

// leverages returns the diagonal of the hat matrix.
func (d design) leverages(weights []float64) ([]float64, bool) {
	inverse, ok := d.inverseInformation(weights)
	if !ok {
		return nil, false
	}
	var product mat.Dense
	product.Mul(inverse, d.basis)
	product.MulElem(&product, d.basis)
	leverages := make([]float64, len(weights))
	for i := range d.columns {
		floats.Add(leverages, product.RawRowView(i))
	}
	floats.Mul(leverages, weights)
	return leverages, true
}
