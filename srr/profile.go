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
	tail := func(name string, p float64) error {
		if !(p > 1e-12 && p < 0.5) {
			return check.Invalid("%s is %g; it must be above 0 and below 0.5", name, p)
		}
		return nil
	}
	return cmp.Or(check.Default("the lower tail", &t.Lower, 0.1, tail), check.Default("the upper tail", &t.Upper, 0.1, tail))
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
	if err := cmp.Or(d.Validate(), t.resolve()); err != nil {
		return Profile{}, err
	}
	s := newSample(d)
	grid := solve.Linear(s.lowest(), s.highest(), 200)
	best := s.sticks(func(k stick) { grid = append(grid, s.curve(k).Breakpoint) })
	return s.profile(grid, s.curve(best).Breakpoint, t, "within the observed SSB", func(b float64) float64 { return s.stickAt(b).rss }), nil
}

// ProfileSlope profiles the hockey stick's slope. Its upper limit is undefined
// unless the data reject constant recruitment.
func ProfileSlope(d Data, t Tails) (Profile, error) {
	if err := cmp.Or(d.Validate(), t.resolve()); err != nil {
		return Profile{}, err
	}
	s := newSample(d)
	best := s.sticks(nil)
	slope, spread := s.curve(best).Slope, math.Sqrt(best.rss/float64(d.Len()))+1e-6
	// Past this the break lies below all the data, and the profile is flat.
	steepest := max(math.Exp(s.meanLogR)/s.lowest(), slope) * 1.2
	shallowest := slope * math.Exp(-spread*max(1, 20/math.Sqrt(float64(d.Len()))))
	return s.profile(append(solve.Geometric(shallowest, steepest, 300), slope), slope, t, "for any slope", s.rssAtSlope), nil
}

func (s sample) rssAtSlope(slope float64) float64 {
	level := math.Log(slope*s.scale) - s.meanLogR
	var all moments
	for _, p := range s.pairs {
		all.add(1, p.y)
	}
	least := all.about(min(all.mean(), level+s.pairs[0].x))
	s.splits(func(i int, rising, flat moments) {
		rss := rising.about(level)
		if i < len(s.pairs)-1 {
			rss += flat.about(min(max(flat.mean(), level+s.pairs[i].x), level+s.pairs[i+1].x))
		}
		least = min(least, rss)
	})
	return least
}

func (s sample) profile(grid []float64, estimate float64, t Tails, where string, rss func(float64) float64) Profile {
	slices.Sort(grid)
	at := func(x float64) float64 { return logLik(float64(len(s.pairs)), rss(x)) }
	p := Profile{Estimate: estimate, Tails: t, Values: slices.Compact(grid)}
	p.LogLik = stats.Map(p.Values, at)
	limit := func(tail float64, from, step int) fishref.Value {
		cut := at(estimate) - math.Pow(stats.NormalQuantile(tail), 2)/2
		i := from
		for p.Values[i] != estimate && p.LogLik[i] < cut {
			i += step
		}
		if i == from {
			return fishref.Undefined("the likelihood does not fall far enough " + where)
		}
		return fishref.Defined(solve.Root(func(x float64) float64 { return at(x) - cut }, p.Values[i-step], p.Values[i]))
	}
	p.Interval = fishref.Interval{Lower: limit(t.Lower, 0, 1), Upper: limit(t.Upper, len(p.Values)-1, -1)}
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
	if err = cmp.Or(err, check.Positive("Blim", blim)); err != nil {
		return Comparison{}, err
	}
	s, n := newSample(d), float64(d.Len())
	deviance := max(0, 2*(logLik(n, s.sticks(nil).rss)-logLik(n, s.stickAt(blim).rss)))
	inside := blim >= p.Interval.Lower.Or(0) && blim <= p.Interval.Upper.Or(blim)
	return Comparison{blim, p.Estimate, deviance, 2 * stats.NormalCDF(-math.Sqrt(deviance)), inside}, nil
}
