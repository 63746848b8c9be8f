package srr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Tails are the probabilities that a confidence interval leaves below and
// above it. Each is 0.1 by default, which gives an 80% interval.
type Tails struct {
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

func (t *Tails) resolve() error {
	const defaultTail = 0.1
	return cmp.Or(
		check.Default("the lower tail", &t.Lower, defaultTail, checkTail),
		check.Default("the upper tail", &t.Upper, defaultTail, checkTail),
	)
}

func checkTail(name string, p float64) error {
	const leastTail = 1e-12 // any less counts as zero
	if !(p > leastTail && p < 0.5) {
		return check.Invalid("%s is %g; it must be above 0 and below 0.5", name, p)
	}
	return nil
}

// A Profile is the log-likelihood of one parameter, with the others at their
// best. A limit is where it has fallen by z²/2, z being the normal quantile of
// that tail. If it crosses more than once, the outermost crossing counts; if it
// never does, the limit is undefined.
type Profile struct {
	Estimate float64          `json:"estimate"`
	Interval fishref.Interval `json:"interval"`
	Tails    Tails            `json:"tails"`
	// Values and LogLik trace the profile.
	Values []float64 `json:"values"`
	LogLik []float64 `json:"loglik"`
}

// ProfileBreakpoint profiles the hockey stick's breakpoint over the observed SSB.
// Beyond the data the likelihood is flat.
func ProfileBreakpoint(d Data, t Tails) (Profile, error) {
	const evenPoints = 200

	if err := cmp.Or(
		d.Validate(),
		t.resolve(),
	); err != nil {
		return Profile{}, err
	}
	s := newSample(d)

	// With the candidates' breaks in it, the grid misses no turn of the profile.
	grid := solve.Linear(s.lowestSSB(), s.highestSSB(), evenPoints)
	best := s.searchSticks(func(k stick) { grid = append(grid, s.hockeyStick(k).Breakpoint) })

	n := float64(d.Len())
	logLikAt := func(breakpoint float64) float64 { return logLik(n, s.stickAt(breakpoint).rss) }
	return newProfile(logLikAt, grid, s.hockeyStick(best).Breakpoint, t, "within the observed SSB"), nil
}

// ProfileSlope profiles the hockey stick's slope. Its upper limit is undefined
// unless the data reject constant recruitment.
func ProfileSlope(d Data, t Tails) (Profile, error) {
	if err := cmp.Or(
		d.Validate(),
		t.resolve(),
	); err != nil {
		return Profile{}, err
	}
	s := newSample(d)
	best := s.bestStick()
	n := float64(d.Len())
	logLikAt := func(slope float64) float64 { return logLik(n, s.rssAtSlope(slope)) }
	return newProfile(logLikAt, s.slopeGrid(best), s.hockeyStick(best).Slope, t, "for any slope"), nil
}

// slopeGrid returns the slopes to profile, the best stick's among them.
func (s sample) slopeGrid(best stick) []float64 {
	const (
		points = 300
		// The grid goes this many times past where the profile turns flat.
		overshoot = 1.2
		// It goes this many times sigma/√n below the log slope, and at least sigma.
		standardErrors = 20
		// This is added to sigma, so that the grid of a perfect fit has some width.
		leastSpread = 1e-6
	)
	n := float64(len(s.pairs))
	slope := s.hockeyStick(best).Slope

	// Past this the break lies below all the data, and the profile is flat.
	flatFrom := math.Exp(s.meanLogR) / s.lowestSSB()
	steepest := max(flatFrom, slope) * overshoot

	spread := math.Sqrt(best.rss/n) + leastSpread
	shallowest := slope * math.Exp(-spread*max(1, standardErrors/math.Sqrt(n)))
	return append(solve.Geometric(shallowest, steepest, points), slope)
}

// rssAtSlope returns the least sum of squares of any stick with the slope.
func (s sample) rssAtSlope(slope float64) float64 {
	logSlope := math.Log(slope*s.scale) - s.meanLogR

	// With the break below the data, every pair is on the plateau.
	var all moments
	for _, p := range s.pairs {
		all.add(1, p.logR)
	}
	least := all.about(min(all.mean(), logSlope+s.pairs[0].logS))

	// With the break between two SSBs, the plateau is as near to the mean of the pairs
	// beyond as the rising limb's heights at those two allow.
	s.splits(func(i int, rising, flat moments) {
		rss := rising.about(logSlope)
		if i < len(s.pairs)-1 {
			lowest := logSlope + s.pairs[i].logS
			highest := logSlope + s.pairs[i+1].logS
			rss += flat.about(min(max(flat.mean(), lowest), highest))
		}
		least = min(least, rss)
	})
	return least
}

// newProfile traces a log-likelihood over a grid that holds the estimate, in any
// order. The scope of the grid ends the reason of a limit that is undefined.
func newProfile(logLikAt func(float64) float64, grid []float64, estimate float64, t Tails, scope string) Profile {
	slices.Sort(grid)
	p := Profile{Estimate: estimate, Tails: t, Values: slices.Compact(grid)}
	p.LogLik = stats.Map(p.Values, logLikAt)

	// Walk in from an end of the grid, so that the outermost crossing is met first.
	limit := func(tail float64, end, inward int) fishref.Value {
		cut := logLikAt(estimate) - math.Pow(stats.NormalQuantile(tail), 2)/2
		i := end
		for p.Values[i] != estimate && p.LogLik[i] < cut {
			i += inward
		}
		if i == end {
			return fishref.Undefined("the likelihood does not fall far enough " + scope)
		}
		aboveCut := func(x float64) float64 { return logLikAt(x) - cut }
		return fishref.Defined(solve.Root(aboveCut, p.Values[i-inward], p.Values[i]))
	}
	p.Interval = fishref.Interval{
		Lower: limit(t.Lower, 0, +1),
		Upper: limit(t.Upper, len(p.Values)-1, -1),
	}
	return p
}

// A Comparison says whether the pairs agree with a Blim from elsewhere.
type Comparison struct {
	Blim       float64 `json:"blim"`
	Breakpoint float64 `json:"breakpoint"`
	// Deviance is twice the log-likelihood lost by fixing the break at Blim, and
	// PValue its chance under chi-squared with one degree of freedom.
	Deviance float64 `json:"deviance"`
	PValue   float64 `json:"p_value"`
	// Inside says whether Blim lies in the breakpoint's profile interval. An
	// undefined limit excludes nothing.
	Inside bool `json:"inside"`
}

// CompareBlim tests a given Blim against the hockey stick's breakpoint.
func CompareBlim(d Data, blim float64, t Tails) (Comparison, error) {
	p, err := ProfileBreakpoint(d, t)
	if err != nil {
		return Comparison{}, err
	}
	if err := check.Positive("Blim", blim); err != nil {
		return Comparison{}, err
	}
	s := newSample(d)
	n := float64(d.Len())
	free := logLik(n, s.bestStick().rss)
	fixed := logLik(n, s.stickAt(blim).rss)
	deviance := max(0, 2*(free-fixed))
	return Comparison{
		Blim:       blim,
		Breakpoint: p.Estimate,
		Deviance:   deviance,
		PValue:     2 * stats.NormalCDF(-math.Sqrt(deviance)),
		Inside:     blim >= p.Interval.Lower.Or(0) && blim <= p.Interval.Upper.Or(blim),
	}, nil
}
