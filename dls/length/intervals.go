package length

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
)

// effectiveSize returns the number of independent fish that a sample is worth. A fit that
// strays further from the lengths than chance allows lowers it, and for raised numbers
// the straying is all there is to go by.
func effectiveSize(s Sample, misfit float64) float64 {
	if s.Size > 0 {
		return s.Size
	}
	// By chance alone the deviance, 2 n misfit, is about equal to the degrees of freedom.
	const leastMisfit = 1e-9
	size := degreesOfFreedom(s) / (2 * max(misfit, leastMisfit))
	if s.isCounted() {
		return min(size, s.total())
	}
	return size
}

func degreesOfFreedom(s Sample) float64 {
	first, last := occupied(s.Numbers)
	return float64(last - first - paramCount)
}

// fitsPoorly reports whether chance would seldom take counted fish so far from the fit.
func fitsPoorly(s Sample, misfit float64) bool {
	const seldom = 0.01
	deviance := 2 * s.total() * max(0, misfit)
	return distuv.ChiSquared{K: degreesOfFreedom(s)}.Survival(deviance) < seldom
}

// differenceStep is small beside any parameter's error, and large beside rounding.
const differenceStep = 1e-5

// around returns the points on each side of one, in one parameter.
func (p point) around(param int) (below, above point) {
	below = p
	above = p
	below[param] -= differenceStep
	above[param] += differenceStep
	return below, above
}

// An uncertainty is the normal approximation to the error of a fit.
type uncertainty struct {
	at point
	// free lists the parameters that vary.
	free []int
	// information is Fisher's, and is nil if the lengths do not determine the parameters.
	information *mat.Cholesky
}

func (s *search) uncertaintyAt(p point, size float64) uncertainty {
	u := uncertainty{at: p, free: []int{paramSL50, paramMortality}}
	// A knife edge could be any sharper with no effect.
	if !p.isLowest(paramSpread) {
		u.free = append(u.free, paramSpread)
	}

	// The information is 4 n times the cross-products of the slopes of the shares' square roots.
	slopes := mat.NewDense(len(u.free), len(s.observed)+1, nil)
	for row, param := range u.free {
		below, above := p.around(param)
		slope := s.rootShares(above)
		floats.Sub(slope, s.rootShares(below))
		floats.Scale(1/(2*differenceStep), slope)
		slopes.SetRow(row, slope)
	}
	var information mat.SymDense
	information.SymOuterK(4*size, slopes)
	var factors mat.Cholesky
	if factors.Factorize(&information) {
		u.information = &factors
	}
	return u
}

// rootShares returns the square root of each class's share, and last of the share outside them.
func (s *search) rootShares(p point) []float64 {
	shares := make([]float64, len(s.observed))
	s.fit.catchShares(shares, p.fishing(s.options.Linf))
	shares = append(shares, 1-floats.Sum(shares))
	for i, share := range shares {
		shares[i] = math.Sqrt(share + shareFloor)
	}
	return shares
}

// estimate returns a quantity with its interval by the delta method. The quantity is
// given on a scale on which its error is about normal, and back undoes that scale.
func (u uncertainty) estimate(scaled func(point) float64, back func(float64) float64) Estimate {
	centre := scaled(u.at)
	e := Estimate{
		Value:    fishref.Defined(back(centre)),
		Interval: noInterval("the lengths do not tell selectivity from mortality"),
	}
	if u.information == nil {
		return e
	}
	gradient := mat.NewVecDense(len(u.free), nil)
	for i, param := range u.free {
		below, above := u.at.around(param)
		gradient.SetVec(i, (scaled(above)-scaled(below))/(2*differenceStep))
	}
	var solved mat.VecDense
	if err := u.information.SolveVecTo(&solved, gradient); err != nil {
		return e
	}
	half := reach(math.Sqrt(mat.Dot(gradient, &solved)))
	e.Interval.Lower = fishref.Defined(back(centre - half))
	e.Interval.Upper = fishref.Defined(back(centre + half))
	return e
}
