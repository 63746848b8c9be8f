package srr

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/regress"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// errTooFewPairs marks a series that cannot determine a model. A resample that
// meets it is drawn again.
var errTooFewPairs = check.Invalid("the pairs cannot determine the model")

func tooFewPairs(format string, args ...any) error {
	return fmt.Errorf("%w: %s", errTooFewPairs, fmt.Sprintf(format, args...))
}

// A likelihood is an extension on one series, with its regimes settled. Given the
// curves' shapes, log recruitment is linear in the log levels and the covariates,
// so only the shapes are searched. It has buffers, so it serves one goroutine.
type likelihood struct {
	*extension
	series
	// starts are the first years of all regimes but the first, and regimeOf is each pair's.
	starts   []int
	regimeOf []int
	// families has one for each regime, or one that they share.
	families []*family
	// levels is how many of the regression's coefficients, from the first, are log levels.
	levels     int
	regression *regress.Problem
	logS       []float64
	response   []float64
}

func (x *extension) newLikelihood(s series, starts []int) (*likelihood, error) {
	n := x.data.Len()
	l := &likelihood{
		extension: x,
		series:    s,
		starts:    starts,
		regimeOf:  make([]int, n),
		logS:      stats.Logs(x.data.SSB),
		response:  make([]float64, n),
	}
	years := make([]int, n)
	for i := range years {
		years[i] = x.data.Year(i)
		l.regimeOf[i] = regimeAt(starts, years[i])
	}
	if !x.Steepness.isSet() {
		l.levels = l.copies(x.Regimes.Level)
	}
	if err := l.checkCounts(); err != nil {
		return nil, err
	}
	if err := l.setFamilies(); err != nil {
		return nil, err
	}

	design := regress.Design{Rows: l.rows(), Intercepts: l.levels, Counts: s.counts, Errors: x.Errors.distribution()}
	if x.Regimes.Sigma {
		design.Groups = l.regimeOf
	}
	if x.AR1 {
		design.Times = years
	}
	var isFullRank bool
	l.regression, isFullRank = regress.New(design)
	if !isFullRank {
		return nil, tooFewPairs("a covariate cannot be told from the others, or from the regimes")
	}
	return l, nil
}

// copies returns how many values a parameter has over the regimes.
func (l *likelihood) copies(differs bool) int {
	if differs {
		return len(l.starts) + 1
	}
	return 1
}

// ofRegime returns a regime's own value, or that which all share.
func ofRegime[T any](values []T, regime int) T { return values[min(regime, len(values)-1)] }

// curveParameters counts those that move the fitted recruitments.
func (l *likelihood) curveParameters() int {
	count := l.copies(l.Regimes.Level) + l.copies(l.Regimes.Shape)*l.shapeSize + len(l.Covariates)
	if l.Steepness.Fixed {
		count--
	}
	return count
}

// parameters counts all but one sigma.
func (l *likelihood) parameters() float64 {
	// A year that is chosen as the best of many gains far more likelihood by chance than
	// one parameter does. Three is the usual charge for a change point in AIC.
	const perSearch = 3

	count := l.curveParameters() + l.copies(l.Regimes.Sigma) - 1
	if l.AR1 {
		count++
	}
	if l.Regimes.Search {
		count += perSearch
	}
	return float64(count)
}

// checkCounts requires more distinct pairs than the curves could pass through.
func (l *likelihood) checkCounts() error {
	const forOwnSigma = 2 // with fewer to spare, it can be next to nothing

	var needed int
	if l.Regimes.Level {
		needed++
	}
	if l.Regimes.Shape {
		needed += l.shapeSize
	}
	if l.Regimes.Sigma {
		// Even the parameters that it shares can be bent to pass through one regime's pairs.
		needed = 1 + l.shapeSize + len(l.Covariates) + forOwnSigma
	}
	distinct := make([]int, len(l.starts)+1)
	var total int
	for i, count := range l.counts {
		if count > 0 {
			distinct[l.regimeOf[i]]++
			total++
		}
	}
	for regime, pairs := range distinct {
		if pairs < needed {
			return tooFewPairs("the regime of %s has %d pairs, and its %s curve needs %d",
				l.span(regime), pairs, l.name, needed)
		}
	}
	if total <= l.curveParameters() {
		return tooFewPairs("there are %d for %d parameters of the %s curve", total, l.curveParameters(), l.name)
	}
	return nil
}

// setFamilies bounds each shape by the SSBs of the pairs that share it.
func (l *likelihood) setFamilies() error {
	for regime := range l.copies(l.Regimes.Shape) {
		pairs := l.data.keep(func(i int) bool {
			return l.counts[i] > 0 && (!l.Regimes.Shape || l.regimeOf[i] == regime)
		})
		if !varies(slices.Min(pairs.SSB), slices.Max(pairs.SSB)) {
			return tooFewPairs("SSB does not vary in %s", l.span(regime))
		}
		f, err := l.familyOn(pairs)
		if err != nil {
			return err
		}
		l.families = append(l.families, f)
	}
	return nil
}

func (l *likelihood) familyOn(pairs Data) (*family, error) {
	_, isBevertonHolt := l.model.(BevertonHoltModel)
	switch {
	case l.Steepness.isSet():
		return l.Steepness.family(l.data), nil
	case isBevertonHolt && l.sharesOnlyLevel():
		return bevertonHoltSlopeFamily(pairs), nil
	}
	return uncheckedFamilyOf(l.model, pairs)
}

func (l *likelihood) sharesOnlyLevel() bool { return l.Regimes.Shape && !l.Regimes.Level }

// rows returns, for each pair, which level it has and how far each covariate is from its At.
func (l *likelihood) rows() [][]float64 {
	width := l.levels + len(l.Covariates)
	cells := make([]float64, width*l.data.Len())
	rows := make([][]float64, l.data.Len())
	for i := range rows {
		rows[i] = cells[i*width : (i+1)*width]
		if l.levels > 0 {
			rows[i][min(l.regimeOf[i], l.levels-1)] = 1
		}
	}
	for j, c := range l.Covariates {
		scale := c.scale()
		for i, value := range c.Values {
			rows[i][l.levels+j] = (value - c.At.Or(0)) / scale
		}
	}
	return rows
}

// responseAt returns log recruitment less the log of its curve at level 1. It is good
// until the next call.
func (l *likelihood) responseAt(shapes []shape, logR []float64) []float64 {
	first := 0
	for regime, f := range l.families {
		end := len(logR)
		if regime < len(l.families)-1 {
			end, _ = slices.BinarySearch(l.regimeOf, regime+1)
		}
		logRecruitment(l.response[first:end], f.curve(1, shapes[regime]), l.data.SSB[first:end], l.logS[first:end])
		first = end
	}
	for i, logFitted := range l.response {
		l.response[i] = logR[i] - logFitted
	}
	return l.response
}

// logRecruitment fills dst with the log of a curve. Two of them need no logarithm for each SSB.
func logRecruitment(dst []float64, curve Curve, ssb, logS []float64) {
	switch c := curve.(type) {
	case HockeyStick:
		logSlope, logBreak := math.Log(c.Slope), math.Log(c.Breakpoint)
		for i := range dst {
			dst[i] = logSlope + min(logS[i], logBreak)
		}
	case Ricker:
		logA := math.Log(c.A)
		for i := range dst {
			dst[i] = logA + logS[i] - c.B*ssb[i]
		}
	default:
		for i := range dst {
			dst[i] = math.Log(c.Recruitment(ssb[i]))
		}
	}
}

// loss is minus the log-likelihood and any log prior of some shapes, with all else at its best.
func (l *likelihood) loss(shapes []shape) float64 {
	loss := -l.regression.Maximise(l.responseAt(shapes, l.logR)) - l.logPrior(shapes)
	if !(math.Abs(loss) < infeasible) {
		return infeasible
	}
	return loss
}

// An estimate is a value for each parameter of a likelihood.
type estimate struct {
	*likelihood
	shapes []shape
	regress.Parameters
	logLik float64
	// searched is the log-likelihood for each start that was tried.
	searched fishref.Series
}

// maximum returns the best estimate.
func (l *likelihood) maximum() (estimate, error) {
	e := l.bestAt(l.bestShapes())
	if !(math.Abs(e.logLik) < infeasible) {
		return estimate{}, check.Undefined("no %s curve gives these pairs a finite likelihood", l.name)
	}
	return e, nil
}

// bestAt returns the best estimate that has some shapes.
func (l *likelihood) bestAt(shapes []shape) estimate {
	logLik := l.regression.Maximise(l.responseAt(shapes, l.logR))
	return estimate{likelihood: l, shapes: shapes, Parameters: l.regression.Best(), logLik: logLik}
}

// curve returns a regime's curve, with each covariate at its At.
func (e estimate) curve(regime int) Curve {
	level := 1.0
	if e.levels > 0 {
		level = math.Exp(ofRegime(e.Coefficients[:e.levels], regime))
	}
	return ofRegime(e.families, regime).curve(level, ofRegime(e.shapes, regime))
}

// observedResiduals returns log(observed / fitted) of the original pairs.
func (e estimate) observedResiduals() []float64 {
	response := e.responseAt(e.shapes, stats.Logs(e.data.Recruits))
	return e.regression.Residuals(response, e.Coefficients)
}

// correlation returns rho where it is a parameter, and otherwise that of the errors
// that go with some log residuals.
func (e estimate) correlation(residuals []float64) float64 {
	if e.AR1 {
		return e.Rho
	}
	if meanSquare(residuals) < minVariance {
		return 0
	}
	return autocorrelation(e.data, e.regression.Standardise(residuals, e.Spreads))
}

// draw returns the recruitment process that a simulation is to have.
func (e estimate) draw(residuals []float64) Draw {
	return e.drawOf(e.chosenRegime(), clampRho(e.correlation(residuals)))
}

func (e estimate) drawOf(regime int, rho float64) Draw {
	d := Draw{Model: e.variant(), Curve: e.curve(regime), Sigma: ofRegime(e.Spreads, regime), Rho: rho}
	return d.withErrors(e.Errors)
}
