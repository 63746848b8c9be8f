package regress

import "math"

// Standardise returns the errors that go with some residuals, each over its spread.
func (p *Problem) Standardise(residuals, spreads []float64) []float64 {
	errors := make([]float64, len(residuals))
	for i, r := range residuals {
		errors[i] = p.errorOf(r) / spreads[p.Groups[i]]
	}
	return errors
}

func (p *Problem) errorOf(residual float64) float64 {
	if p.Errors == ConstantCV {
		return math.Expm1(residual)
	}
	return residual
}

// LogLik returns the log-likelihood of a response at any parameters.
func (p *Problem) LogLik(response []float64, at Parameters) float64 {
	p.residualsIn(p.residuals, response, at.Coefficients)

	// Each distribution's constant, and then what depends on the residuals.
	var logLik float64
	perSpread := math.Sqrt(2 * math.Pi)
	if p.Errors == Laplace {
		perSpread = math.Sqrt2
	}
	for g, size := range p.sizes {
		logLik -= size * math.Log(perSpread*at.Spreads[g])
	}
	if p.Times != nil {
		return logLik + p.logLikOfInnovations(at)
	}
	for i, r := range p.residuals {
		z := p.errorOf(r) / at.Spreads[p.Groups[i]]
		switch p.Errors {
		case Laplace:
			logLik -= p.Counts[i] * math.Sqrt2 * math.Abs(z)
		case ConstantCV:
			logLik -= p.Counts[i] * (z*z/2 - r)
		default:
			logLik -= p.Counts[i] * z * z / 2
		}
	}
	return logLik
}

// Innovations returns residuals as exchangeable values, which can be resampled: each
// is over its spread, and rid of what the one before foretold.
func (p *Problem) Innovations(residuals []float64, at Parameters) []float64 {
	innovations := make([]float64, len(residuals))
	var before float64
	for i, r := range residuals {
		z := r / at.Spreads[p.Groups[i]]
		carried := p.carriedTo(i, at.Rho)
		innovations[i] = (z - carried*before) / math.Sqrt(1-carried*carried)
		before = z
	}
	return innovations
}

// Restore undoes Innovations, in place. It is safe for concurrent use.
func (p *Problem) Restore(innovations []float64, at Parameters) {
	var z float64
	for i, innovation := range innovations {
		carried := p.carriedTo(i, at.Rho)
		z = carried*z + innovation*math.Sqrt(1-carried*carried)
		innovations[i] = z * at.Spreads[p.Groups[i]]
	}
}
