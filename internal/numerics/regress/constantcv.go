package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fitConstantCV climbs by Gauss-Newton steps from the least-squares fit.
func (p *Problem) fitConstantCV(response []float64) float64 {
	coefficients := p.best.Coefficients
	copy(p.weights, p.Counts)
	p.leastSquares(coefficients, response)
	p.centreOnMeans(response)
	logLik := p.fitSpreads(response)

	// That is the maximum already if each spread has one intercept, and there is no more to fit.
	if len(coefficients) == 0 || (len(coefficients) == p.Intercepts && p.Intercepts == len(p.sizes)) {
		return logLik
	}
	step := make([]float64, len(coefficients))
	for range mostIterations {
		for i, r := range p.residuals {
			ratio := math.Exp(r)
			cv := p.best.Spreads[p.Groups[i]]
			score := ratio*(ratio-1)/(cv*cv) - 1
			information := ratio*ratio/(cv*cv) + 1
			p.weights[i] = p.Counts[i] * information
			p.working[i] = score / information
		}
		p.leastSquares(step, p.working)
		before := logLik
		logLik = p.climb(response, step, logLik)
		if !(logLik-before > leastGain) {
			break
		}
	}
	return logLik
}

// centreOnMeans moves each intercept so that the mean of exp(residual) is 1.
func (p *Problem) centreOnMeans(response []float64) {
	p.residualsIn(p.residuals, response, p.best.Coefficients)
	for j := range p.Intercepts {
		var sum, count float64
		for i, row := range p.Rows {
			if row[j] != 0 && p.Counts[i] > 0 {
				sum += p.Counts[i] * math.Exp(p.residuals[i])
				count += p.Counts[i]
			}
		}
		p.best.Coefficients[j] += math.Log(sum / count)
	}
}

// climb takes as much of a step as raises the log-likelihood, and returns the new one.
func (p *Problem) climb(response, step []float64, logLik float64) float64 {
	const mostHalvings = 20

	start := slices.Clone(p.best.Coefficients)
	for range mostHalvings {
		floats.AddTo(p.best.Coefficients, start, step)
		trial := p.fitSpreads(response)
		if trial >= logLik-leastGain {
			return trial
		}
		floats.Scale(0.5, step)
	}
	copy(p.best.Coefficients, start)
	return p.fitSpreads(response)
}
