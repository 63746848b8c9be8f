package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/solve"
)

// MaxRho bounds the size of an estimated autocorrelation.
const MaxRho = 0.99

// rhoGrid is closer towards the limits, where the likelihood turns faster.
var rhoGrid = []float64{-MaxRho, -0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.8, 0.93, MaxRho}

// A lag holds the observations that come equally long after the one before. With their
// sums of products, trying a rho takes a time that does not grow with their number.
type lag struct {
	// steps is zero for the first observation, which follows none.
	steps   int
	members []int
	count   float64
	// The products are of each observation with itself, with the one before (both ways
	// round), and of the one before with itself.
	own, mixed, earlier equations
}

func (p *Problem) stepsTo(i int) int {
	if p.Times == nil || i == 0 {
		return 0
	}
	return p.Times[i] - p.Times[i-1]
}

// carriedTo returns the correlation of an observation's error with the one before.
func (p *Problem) carriedTo(i int, rho float64) float64 { return carried(rho, p.stepsTo(i)) }

func carried(rho float64, steps int) float64 {
	switch steps {
	case 0:
		return 0
	case 1:
		return rho
	}
	return math.Pow(rho, float64(steps))
}

func (p *Problem) setLags() {
	width := len(p.Rows[0])
	for i := range p.Times {
		steps := p.stepsTo(i)
		at := slices.IndexFunc(p.lags, func(l lag) bool { return l.steps == steps })
		if at < 0 {
			at = len(p.lags)
			p.lags = append(p.lags, lag{
				steps:   steps,
				own:     newEquations(width),
				mixed:   newEquations(width),
				earlier: newEquations(width),
			})
		}
		p.lags[at].members = append(p.lags[at].members, i)
		p.lags[at].count += p.Counts[i]
	}
}

// fitAR1 profiles the exact likelihood over rho. Given rho, it is generalised least squares.
func (p *Problem) fitAR1(response []float64) float64 {
	for _, l := range p.lags {
		p.gatherLag(l, response)
	}

	// If every step is even, rho's sign cannot be known, and it is taken as positive.
	grid := rhoGrid
	if !slices.ContainsFunc(p.lags, func(l lag) bool { return l.steps%2 != 0 && l.count > 0 }) {
		grid = grid[slices.Index(grid, 0):]
	}
	p.best.Rho, _ = solve.GridMinimum(func(rho float64) float64 { return -p.profileRho(rho) }, grid)
	logLik := p.profileRho(p.best.Rho)
	if p.best.Spreads[0] == minSpread {
		p.best.Rho = 0 // a perfect fit has no errors to correlate
		logLik = p.profileRho(0)
	}
	p.equations.solve(p.best.Coefficients)
	return logLik
}

func (p *Problem) gatherLag(l lag, response []float64) {
	clear(l.own.sums)
	clear(l.mixed.sums)
	clear(l.earlier.sums)
	for _, i := range l.members {
		count, row, y := p.Counts[i], p.Rows[i], response[i]
		l.own.add(count, row, y, row, y)
		if i == 0 {
			continue
		}
		earlierRow, earlierY := p.Rows[i-1], response[i-1]
		l.mixed.add(count, row, y, earlierRow, earlierY)
		l.mixed.add(count, earlierRow, earlierY, row, y)
		l.earlier.add(count, earlierRow, earlierY, earlierRow, earlierY)
	}
}

// profileRho returns the highest log-likelihood at a rho. It leaves the spread set, and
// the equations ready to solve.
func (p *Problem) profileRho(rho float64) float64 {
	clear(p.equations.sums)
	var logDeterminant float64
	for _, l := range p.lags {
		phi := carried(rho, l.steps)
		fresh := 1 - phi*phi // the share of the variance that is new
		floats.AddScaled(p.equations.sums, 1/fresh, l.own.sums)
		if l.steps > 0 {
			floats.AddScaled(p.equations.sums, -phi/fresh, l.mixed.sums)
			floats.AddScaled(p.equations.sums, phi*phi/fresh, l.earlier.sums)
			logDeterminant += l.count * math.Log(fresh)
		}
	}
	rss, _ := p.equations.eliminate()
	p.best.Spreads[0] = max(math.Sqrt(rss/p.sizes[0]), minSpread)
	return normalLogLik(p.sizes[0], p.best.Spreads[0]) - logDeterminant/2
}

// logLikOfInnovations is the part of the AR(1) log-likelihood of the current residuals
// that is not constant for a spread.
func (p *Problem) logLikOfInnovations(at Parameters) (logLik float64) {
	for _, l := range p.lags {
		phi := carried(at.Rho, l.steps)
		var squares float64
		for _, i := range l.members {
			innovation := p.residuals[i] - phi*p.residuals[max(i-1, 0)]
			squares += p.Counts[i] * innovation * innovation
		}
		fresh := 1 - phi*phi
		logLik -= (l.count*math.Log(fresh) + squares/(fresh*at.Spreads[0]*at.Spreads[0])) / 2
	}
	return logLik
}
