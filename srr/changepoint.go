package srr

import (
	"cmp"
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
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
	Peels int    `json:"peels"`
	Seed  uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// A Refit is the hockey stick with one year left out, or with the data up to it.
type Refit struct {
	Year  int         `json:"year"`
	Curve HockeyStick `json:"curve"`
}

// ChangePoint is the full analysis of a segmented regression, after O'Brien and
// Maxwell (2002).
type ChangePoint struct {
	Fit        Fit[HockeyStick] `json:"fit"`
	ANOVA      ANOVA            `json:"anova"`
	Breakpoint Profile          `json:"breakpoint"`
	Slope      Profile          `json:"slope"`
	// The Bootstrap fields come from resampling the residuals.
	BootstrapBreakpoint fishref.Distribution  `json:"bootstrap_breakpoint"`
	BootstrapSlope      fishref.Distribution  `json:"bootstrap_slope"`
	BootstrapPlateau    fishref.Distribution  `json:"bootstrap_plateau"`
	Histograms          ChangePointHistograms `json:"histograms"`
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
	const (
		defaultPeels = 10
		stages       = 2 // of progress: the F test, then the bootstrap
	)
	if err := cmp.Or(
		d.Validate(),
		o.Tails.resolve(),
		check.Count("Replicates", &o.Replicates, defaultTestReplicates, check.MaxReplicates),
		check.Count("Peels", &o.Peels, defaultPeels, check.MaxYears),
	); err != nil {
		return ChangePoint{}, err
	}
	d = d.clone()
	c, err := parallel.Detach(ctx, func() (ChangePoint, error) { return describeChangePoint(d, o) })
	if err != nil {
		return ChangePoint{}, err
	}

	var statistics []float64
	c.ANOVA, statistics, err = fTest(ctx, d, FTestOptions{
		Replicates: o.Replicates,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   parallel.Stage(o.Progress, 0, stages),
	})
	if err != nil {
		return ChangePoint{}, err
	}
	if c.ANOVA.PValue > significance {
		c.Notes = c.Notes.With(fishref.NoteUninformative,
			"the change point is not significant (p = %.2g): constant recruitment fits about as well", c.ANOVA.PValue)
	}

	ensemble, err := Bootstrap(ctx, d, []Model{HockeyStickModel{}}, BootstrapOptions{
		Replicates: o.Replicates,
		Resampling: ResampleResiduals,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   parallel.Stage(o.Progress, 1, stages),
	})
	if err != nil {
		return ChangePoint{}, err
	}
	return parallel.Detach(ctx, func() (ChangePoint, error) {
		c.Histograms.FStatistic = histogramOf(statistics)
		c.summariseDraws(ensemble.Draws)
		return c, nil
	})
}

// summariseDraws sets the Bootstrap fields and their histograms from draws of the hockey stick.
func (c *ChangePoint) summariseDraws(draws []Draw) {
	breakpoints := make([]float64, len(draws))
	slopes := make([]float64, len(draws))
	plateaus := make([]float64, len(draws))
	for i, draw := range draws {
		curve, _ := draw.Curve.(HockeyStick)
		breakpoints[i] = curve.Breakpoint
		slopes[i] = curve.Slope
		plateaus[i] = curve.Plateau()
	}
	c.Histograms.Breakpoint = histogramOf(breakpoints)
	c.Histograms.Slope = histogramOf(slopes)
	c.Histograms.Plateau = histogramOf(plateaus)
	c.BootstrapBreakpoint = stats.Summarise(breakpoints)
	c.BootstrapSlope = stats.Summarise(slopes)
	c.BootstrapPlateau = stats.Summarise(plateaus)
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

	// The latest years are added to the data up to this pair.
	lastKept := d.Len() - 1 - o.Peels
	for i := range d.Len() {
		others := d.keep(func(j int) bool { return j != i })
		c.LeaveOneOut = appendRefit(c.LeaveOneOut, d.Year(i), others)
		if i >= lastKept {
			soFar := d.keep(func(j int) bool { return j <= i })
			c.AddOneYear = appendRefit(c.AddOneYear, d.Year(i), soFar)
		}
	}
	c.QQ = qqPoints(newSample(d), o.Seed)
	return c, nil
}

// appendRefit adds the hockey stick of the pairs, unless they fit no curve.
func appendRefit(refits []Refit, year int, d Data) []Refit {
	if d.Validate() != nil {
		return refits
	}
	s := newSample(d)
	return append(refits, Refit{Year: year, Curve: s.hockeyStick(s.bestStick())})
}
