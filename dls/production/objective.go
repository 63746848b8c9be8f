package production

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/stats"
)

const (
	// Above maxDiscreteR, discrete production overshoots and cycles, and can fit anything.
	maxDiscreteR = 2.0
	// The continuous model does not cycle, and is allowed more.
	maxContinuousR = 2 * maxDiscreteR
)

const (
	// impossible is the least objective of a stock that could not give the catch.
	impossible = 1e9
	// exactFit is an objective that is zero but for rounding.
	exactFit = 1e-14
)

// objective returns the misfit at a point, and leaves its path, residuals and
// catchabilities in the search. Where a point is out of bounds or impossible, a
// penalty slopes back towards those that are not.
func (s *search) objective(p point) float64 {
	// In multiples of impossible. Any shortfall ranks as better than too high an r.
	const (
		mostShortfallPenalty = 100
		highRPenalty         = 1e3
	)
	if s.ctx.Err() != nil {
		return impossible
	}
	p, outside := s.clamp(p)
	c := s.curve(p)
	if r := c.r(); r > s.maxR() {
		return impossible * (highRPenalty + math.Log(r) + outside)
	}

	if s.options.Continuous {
		s.path.continuous(c, s.catch)
	} else {
		s.path.discrete(c, s.catch)
	}
	if s.path.shortfall > 0 {
		return impossible * (1 + min(s.path.shortfall, mostShortfallPenalty) + outside)
	}

	logBiomass := func(index, t int) float64 { return math.Log(s.path.seenBy(&s.series[index], t)) }
	return s.misfit(logBiomass) + outside
}

func (s *search) maxR() float64 {
	if s.options.Continuous {
		return maxContinuousR
	}
	return maxDiscreteR
}

// clamp returns the nearest point within the bounds, and how far off it was.
func (s *search) clamp(p point) (inside point, distance float64) {
	for i, b := range s.options.bounds() {
		inside[i] = min(max(p[i], math.Log(b.Low)), math.Log(b.High))
		distance += math.Abs(p[i] - inside[i])
	}
	return inside, distance
}

// curve returns that of a point. The bounds are applied again, as exp need not undo
// log exactly.
func (s *search) curve(p point) curve {
	var values [paramCount]float64
	for i, b := range s.options.bounds() {
		values[i] = min(max(math.Exp(p[i]), b.Low), b.High)
	}
	return curve{
		msy:       values[paramMSY],
		k:         values[paramK],
		depletion: values[paramDepletion],
		n:         values[paramExponent],
	}
}

// misfit returns the weighted sum of the squared or absolute log residuals. The best
// log q is the mean of log(index / biomass) for the one, and its median for the other.
func (s *search) misfit(logBiomass func(index, t int) float64) float64 {
	var total float64
	for i, residuals := range s.residuals {
		index := &s.series[i]
		for k, t := range index.times {
			residuals[k] = index.logs[k] - logBiomass(i, t)
		}
		if s.options.LeastAbsolute {
			s.logQ[i] = stats.Median(residuals)
			floats.AddConst(-s.logQ[i], residuals)
			total += index.Weight * floats.Norm(residuals, 1)
		} else {
			s.logQ[i] = stats.Mean(residuals)
			floats.AddConst(-s.logQ[i], residuals)
			total += index.Weight * floats.Dot(residuals, residuals)
		}
	}
	return total
}
