package risk

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/solve"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// A Crossing is the F at which the chance of SSB below a threshold reaches a
// level.
type Crossing struct {
	Risk
	F fishref.Value `json:"f"`
}

// ScanResult is the result of [Scan].
type ScanResult struct {
	// Fmsy is the peak of the lightly smoothed curve of median yield. FmsyLower
	// and FmsyUpper bound the range that gives 95% of that peak, MSY.
	Fmsy      fishref.Value `json:"fmsy"`
	FmsyLower fishref.Value `json:"fmsy_lower"`
	FmsyUpper fishref.Value `json:"fmsy_upper"`
	MSY       fishref.Value `json:"msy"`
	// Bmsy is median SSB at Fmsy.
	Bmsy fishref.Value `json:"bmsy"`
	// FMeanYield is the peak of mean yield.
	FMeanYield fishref.Value `json:"f_mean_yield"`
	// ReplicateOptimum is the F at which each replicate has its own best mean
	// yield. It is undefined in those that do best at the end of the grid.
	ReplicateOptimum Uncertain `json:"replicate_optimum"`
	// F05, F10 and F50 are where P(SSB < Blim) is 5, 10 and 50%. AtRisk holds
	// every other threshold and level that the options asked for.
	F05    fishref.Value `json:"f05"`
	F10    fishref.Value `json:"f10"`
	F50    fishref.Value `json:"f50"`
	AtRisk []Crossing    `json:"at_risk,omitempty"`
	// Fcrash05 and Fcrash50 are where the 5th and 50th percentiles of catch have
	// fallen to 5% of their own peaks.
	Fcrash05 fishref.Value `json:"fcrash05"`
	Fcrash50 fishref.Value `json:"fcrash50"`
	// Grid has a row for each F of the settings. Added has those that were
	// simulated to extend or refine it.
	Grid     []Row            `json:"grid"`
	Added    []Row            `json:"added"`
	Yield    perrecruit.Yield `json:"yield"`
	Settings ScanOptions      `json:"settings"`
	Notes    fishref.Notes    `json:"notes"`
}

// Scan fishes a stock for the long term at each F of a grid, with the same
// random draws for all, and reads the reference points from the curves. Where
// the grid is too short or too coarse for a point, more values are simulated.
func Scan(ctx context.Context, m Model, o ScanOptions) (ScanResult, error) {
	s, err := newSimulator(ctx, m, o)
	if err != nil {
		return ScanResult{}, err
	}
	seekCrash := len(o.F) == 0 && o.Btrigger == 0
	if len(o.F) == 0 {
		s.options.F = solve.Linear(0, s.defaultTop(), defaultGrid)
	}
	points, err := s.run(ctx, s.options.F, o.KeepTrajectories)
	if err != nil {
		return ScanResult{}, err
	}
	r := ScanResult{Grid: stats.Map(points, func(p point) Row { return p.Row }), Yield: cmp.Or(s.stock.Mean.Yield, perrecruit.Landings), Settings: s.options}
	for round := 0; ; round++ {
		c := r.curves()
		r.read(c, seekCrash)
		more := c.wanted()
		if len(more) == 0 || round == 20 {
			break
		}
		added, err := s.run(ctx, more, false)
		if err != nil {
			return ScanResult{}, err
		}
		points = append(points, added...)
		r.Added = append(r.Added, stats.Map(added, func(p point) Row { return p.Row })...)
	}
	slices.SortFunc(r.Added, byF)
	slices.SortFunc(points, func(a, b point) int { return byF(a.Row, b.Row) })
	r.ReplicateOptimum, r.Notes = replicateOptimum(points), s.notes
	return r, nil
}

func byF(a, b Row) int { return cmp.Compare(a.F, b.F) }

const defaultGrid = 5 * cohort.Width

// defaultTop returns an F somewhat past where a typical draw crashes, or past
// where little is left of the spawners.
func (s *simulator) defaultTop() float64 {
	light := fishref.ValueOf(perrecruit.FPercentSPR(s.stock.Mean, 3)).Or(2)
	crashes := stats.Map(s.stock.Recruitment[:min(len(s.starts), 25)], func(d srr.Draw) float64 {
		return fishref.ValueOf(refpoints.Fcrash(s.stock.Mean, d.Curve)).Or(light)
	})
	top := 1.4 * min(stats.Median(crashes), light, 2)
	if s.options.Btrigger > 0 {
		top *= 1.25
	}
	return max(top, 0.02)
}

// Rows returns the grid and the added rows together, in order of F.
func (r ScanResult) Rows() []Row {
	rows := slices.Concat(r.Grid, r.Added)
	slices.SortFunc(rows, byF)
	return rows
}

func (r *ScanResult) read(c *curves, seekCrash bool) {
	fmsy, msy, err := c.peak(c.medianYield())
	r.Fmsy, r.MSY = fishref.ValueOf(fmsy, err), fishref.ValueOf(msy, err)
	r.FmsyLower, r.FmsyUpper, r.Bmsy = r.Fmsy, r.Fmsy, r.Fmsy
	if err == nil {
		r.FmsyLower, r.FmsyUpper = fishref.ValueOf(c.yieldFalls(fmsy, 0.95*msy, -1)), fishref.ValueOf(c.yieldFalls(fmsy, 0.95*msy, 1))
		r.Bmsy = fishref.Defined(c.interpolant(func(row Row) float64 { return row.SSB.Median })(fmsy))
	}
	// The peak of the mean is a by-product, and asks for no more simulation.
	aside := *c
	f, _, err := aside.peak(c.of(func(row Row) float64 { return c.yield(row).Mean }))
	r.FMeanYield = fishref.ValueOf(f, err)

	noBlim := fishref.Undefined("no Blim was given")
	r.F05, r.F10, r.F50, r.AtRisk = noBlim, noBlim, noBlim, nil
	if r.Settings.Blim > 0 {
		r.F05, r.F10, r.F50 = fishref.ValueOf(c.atRisk(0, 0.05)), fishref.ValueOf(c.atRisk(0, 0.1)), fishref.ValueOf(c.atRisk(0, 0.5))
	}
	levels := r.Settings.Risks
	if len(levels) == 0 && len(r.Settings.Thresholds) > 0 {
		levels = []float64{0.05, 0.1, 0.5}
	}
	for i, threshold := range r.Settings.thresholds() {
		for _, level := range levels {
			r.AtRisk = append(r.AtRisk, Crossing{Risk{threshold, level}, fishref.ValueOf(c.atRisk(i, level))})
		}
	}
	tooShort := c.tooShort
	r.Fcrash05 = fishref.ValueOf(c.crash(func(row Row) float64 { return row.Catch.P05 }))
	r.Fcrash50 = fishref.ValueOf(c.crash(func(row Row) float64 { return row.Catch.Median }))
	c.tooShort = tooShort || (c.tooShort && seekCrash && c.last() < 3)
}

// FAtRisk returns the lowest F at which the chance of SSB below a threshold
// reaches any level. The threshold must be Blim or one of the settings'
// Thresholds. It is undefined where the simulated rows are too few to say.
func (r ScanResult) FAtRisk(threshold, level float64) (float64, error) {
	c := r.curves()
	i := slices.Index(r.Settings.thresholds(), threshold)
	if i < 0 || len(c.rows) == 0 || slices.ContainsFunc(c.rows, func(row Row) bool { return len(row.Below) <= i }) {
		return 0, check.Invalid("the scan has no risk for an SSB of %s; add it to Thresholds", format.Number(threshold))
	}
	if err := check.Probability("the risk", level); err != nil {
		return 0, err
	}
	for _, row := range c.rows {
		if err := cmp.Or(check.NonNegative("a row's F", row.F), check.Fraction("a row's risk", row.Below[i].Probability)); err != nil {
			return 0, err
		}
	}
	f, err := c.atRisk(i, level)
	if err == nil && len(c.coarse) > 0 {
		return 0, check.Undefined("the grid is too coarse near F = %.3g for a risk of %g; add that level to Risks", f, level)
	}
	return f, err
}

// LowerBound returns the lowest F that gives 95% of the median yield at f. It is
// the lower end of the Fmsy range when Fmsy has been capped at f.
func (r ScanResult) LowerBound(f float64) (float64, error) {
	c := r.curves()
	if len(c.rows) < 3 || c.rows[0].F != 0 || !(f > 0 && f <= c.last()) || len(slices.Compact(slices.Clone(c.fs))) < len(c.fs) {
		return 0, check.Invalid("F is %g; it must be above zero and within the grid of a result from Scan", f)
	}
	return c.yieldFalls(f, 0.95*c.interpolant(func(row Row) float64 { return c.yield(row).Median })(f), -1)
}

func replicateOptimum(points []point) Uncertain {
	optima := make([]fishref.Value, len(points[0].means))
	for r := range optima {
		best := 0
		for i, p := range points {
			if p.means[r] > points[best].means[r] {
				best = i
			}
		}
		if best == 0 || best == len(points)-1 {
			continue
		}
		// The vertex of the parabola through the best point and its neighbours.
		a, b, c := points[best-1], points[best], points[best+1]
		rise, fall := (b.means[r]-a.means[r])/(b.F-a.F), (b.means[r]-c.means[r])/(c.F-b.F)
		optima[r] = fishref.Defined((a.F+b.F)/2 + (c.F-a.F)/2*rise/(rise+fall))
	}
	u := uncertain(optima, nil)
	u.Draws = nil
	return u
}
