package srr

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// ChangePointOptions are the settings of [AnalyseChangePoint].
type ChangePointOptions struct {
	Tails Tails `json:"tails"`
	// Replicates is the number of resamples for the F test and for the
	// parameters: 10,000 by default.
	Replicates int `json:"replicates"`
	// Peels is how many of the latest years are added one at a time: 10 by
	// default.
	Peels    int                   `json:"peels"`
	Seed     uint64                `json:"seed"`
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// A Refit is the hockey stick with one year left out, or with the data up to it.
type Refit struct {
	Year  int         `json:"year"`
	Curve HockeyStick `json:"curve"`
}

// A QQPoint is one ordered residual, over sigma, with its normal quantile and
// the 95% envelope of that rank in refits to simulated data (Atkinson 1985).
type QQPoint struct {
	Normal   float64 `json:"normal"`
	Residual float64 `json:"residual"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
}

// ChangePoint is the full analysis of a segmented regression, after O'Brien and
// Maxwell (2002).
type ChangePoint struct {
	Fit        Fit[HockeyStick] `json:"fit"`
	ANOVA      ANOVA            `json:"anova"`
	Breakpoint Profile          `json:"breakpoint"`
	Slope      Profile          `json:"slope"`
	// The Bootstrap fields come from resampling the residuals.
	BootstrapBreakpoint fishref.Distribution `json:"bootstrap_breakpoint"`
	BootstrapSlope      fishref.Distribution `json:"bootstrap_slope"`
	BootstrapPlateau    fishref.Distribution `json:"bootstrap_plateau"`
	// LeaveOneOut and AddOneYear skip a year whose remaining pairs fit no curve.
	LeaveOneOut []Refit            `json:"leave_one_out"`
	AddOneYear  []Refit            `json:"add_one_year"`
	QQ          []QQPoint          `json:"qq"`
	Settings    ChangePointOptions `json:"settings"`
	Notes       fishref.Notes      `json:"notes"`
}

// AnalyseChangePoint fits the hockey stick, tests it, and measures how well and
// how stably the data determine it.
func AnalyseChangePoint(ctx context.Context, d Data, o ChangePointOptions) (ChangePoint, error) {
	if err := cmp.Or(
		d.Validate(),
		o.Tails.resolve(),
		check.Count("Replicates", &o.Replicates, 10_000, check.MaxReplicates),
		check.Count("Peels", &o.Peels, 10, check.MaxYears),
	); err != nil {
		return ChangePoint{}, err
	}
	d = d.clone()
	c, err := parallel.Detach(ctx, func() (ChangePoint, error) { return describeChangePoint(d, o) })
	if err != nil {
		return ChangePoint{}, err
	}

	c.ANOVA, err = FTest(ctx, d, FTestOptions{
		Replicates: o.Replicates,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   parallel.Stage(o.Progress, 0, 2),
	})
	if err != nil {
		return ChangePoint{}, err
	}
	if c.ANOVA.PValue > 0.05 {
		c.Notes = c.Notes.With(fishref.NoteUninformative,
			"the change point is not significant (p = %.2g): constant recruitment fits about as well", c.ANOVA.PValue)
	}

	e, err := Bootstrap(ctx, d, []Model{HockeyStickModel{}}, BootstrapOptions{
		Replicates: o.Replicates,
		Resampling: ResampleResiduals,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   parallel.Stage(o.Progress, 1, 2),
	})
	if err != nil {
		return ChangePoint{}, err
	}
	return parallel.Detach(ctx, func() (ChangePoint, error) {
		curves := stats.Map(e.Draws, func(d Draw) HockeyStick { c, _ := d.Curve.(HockeyStick); return c })
		c.BootstrapBreakpoint = stats.Summarise(stats.Map(curves, func(c HockeyStick) float64 { return c.Breakpoint }))
		c.BootstrapSlope = stats.Summarise(stats.Map(curves, func(c HockeyStick) float64 { return c.Slope }))
		c.BootstrapPlateau = stats.Summarise(stats.Map(curves, HockeyStick.Plateau))
		return c, nil
	})
}

// describeChangePoint does all that needs no resamples.
func describeChangePoint(d Data, o ChangePointOptions) (ChangePoint, error) {
	fit, err := FitHockeyStick(d)
	if err != nil {
		return ChangePoint{}, err
	}
	c := ChangePoint{Fit: fit, Settings: o, Notes: fit.Notes}
	c.Breakpoint, err = ProfileBreakpoint(d, o.Tails)
	if err != nil {
		return ChangePoint{}, err
	}
	c.Slope, err = ProfileSlope(d, o.Tails)
	if err != nil {
		return ChangePoint{}, err
	}
	for i := range d.Len() {
		c.LeaveOneOut = refit(c.LeaveOneOut, d.Year(i), d.keep(func(j int) bool { return j != i }))
		if i >= d.Len()-1-o.Peels {
			c.AddOneYear = refit(c.AddOneYear, d.Year(i), d.keep(func(j int) bool { return j <= i }))
		}
	}
	c.QQ = envelope(newSample(d), o.Seed)
	return c, nil
}

func refit(refits []Refit, year int, d Data) []Refit {
	if d.Validate() != nil {
		return refits
	}
	s := newSample(d)
	return append(refits, Refit{year, s.curve(s.sticks(nil))})
}

// orderedResiduals returns the best stick's residuals over their sigma.
func (s sample) orderedResiduals() []float64 {
	k := s.sticks(nil)
	sigma := max(math.Sqrt(k.rss/float64(len(s.pairs))), 1e-7)
	residuals := stats.Map(s.pairs, func(p pair) float64 { return (p.y - k.level - min(p.x, k.at)) / sigma })
	slices.Sort(residuals)
	return residuals
}

func envelope(s sample, seed uint64) []QQPoint {
	const simulations = 399
	n, k := len(s.pairs), s.sticks(nil)
	sigma := max(math.Sqrt(k.rss/float64(n)), 1e-4)
	byRank, simulated := make([][]float64, n), sample{pairs: slices.Clone(s.pairs)}
	for i := range simulations {
		rng := random.Stream(seed, random.Observation, i)
		for j, p := range s.pairs {
			simulated.pairs[j].y = k.level + min(p.x, k.at) + sigma*rng.NormFloat64()
		}
		for rank, r := range simulated.orderedResiduals() {
			byRank[rank] = append(byRank[rank], r)
		}
	}
	points := make([]QQPoint, n)
	for rank, r := range s.orderedResiduals() {
		band := stats.Quantiles(byRank[rank], 0.025, 0.975)
		points[rank] = QQPoint{stats.NormalQuantile((float64(rank) + 0.5) / float64(n)), r, band[0], band[1]}
	}
	return points
}
