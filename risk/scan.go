package risk

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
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
	// Grid has a row for each F of the settings. Added has the others that were
	// simulated in the search for the points.
	Grid     []Row            `json:"grid"`
	Added    []Row            `json:"added"`
	Yield    perrecruit.Yield `json:"yield"`
	Settings ScanOptions      `json:"settings"`
	Notes    fishref.Notes    `json:"notes"`
}

// Scan fishes a stock for the long term at each F of a grid, with the same
// random draws for all, and finds the reference points. Its search extends and
// refines the default grid, so the points are the same for any grid of your own.
func Scan(ctx context.Context, m Model, o ScanOptions) (ScanResult, error) {
	s, err := newSimulator(ctx, m, o)
	if err != nil {
		return ScanResult{}, err
	}
	standard := solve.Linear(0, s.top, defaultGrid)
	if len(o.F) == 0 {
		s.options.F = standard
	}
	isStandard := slices.Equal(s.options.F, standard)
	points, err := s.run(ctx, standard, detail{means: true, trajectories: isStandard && o.KeepTrajectories})
	if err != nil {
		return ScanResult{}, err
	}
	r := ScanResult{Grid: rowsOf(points), Yield: cmp.Or(s.stock.Mean.Yield, perrecruit.Landings), Settings: s.options}

	// The peak comes first, so that no row added for a risk can move it.
	points, err = s.search(ctx, points, detail{means: true}, r.Yield, r.readYield)
	if err != nil {
		return ScanResult{}, err
	}
	r.ReplicateOptimum, err = parallel.Detach(ctx, func() (Uncertain, error) { return replicateOptimum(points), nil })
	if err != nil {
		return ScanResult{}, err
	}
	all, err := s.search(ctx, points, rowsOnly, r.Yield, r.readRisks)
	if err != nil {
		return ScanResult{}, err
	}

	if !isStandard {
		own, err := s.run(ctx, s.options.F, detail{trajectories: o.KeepTrajectories})
		if err != nil {
			return ScanResult{}, err
		}
		r.Grid = rowsOf(own)
	}
	r.Added = slices.DeleteFunc(rowsOf(all), func(row Row) bool {
		_, onGrid := slices.BinarySearch(s.options.F, row.F)
		return onGrid
	})
	r.Notes = s.notes.Merge(r.higherYield())
	return r, nil
}

// mostRounds is far more than a search needs, as each round doubles the grid's
// length or cuts a step to a third.
const mostRounds = 20

// search reads points from the curves, and simulates more values of F until they
// ask for none. It returns all the points in order of F.
func (s *simulator) search(ctx context.Context, points []point, keep detail, yield perrecruit.Yield, read func(*curves)) ([]point, error) {
	for round := 0; ; round++ {
		c := newCurves(rowsOf(points), yield)
		read(c)
		more := c.wanted()
		if len(more) == 0 {
			return points, nil
		}
		if round == mostRounds {
			s.notes = s.notes.With(fishref.NoteNotConverged, "the search for the points stopped while the grid was still coarse near F = %.3g", more[0])
			return points, nil
		}
		added, err := s.run(ctx, more, keep)
		if err != nil {
			return nil, err
		}
		points = slices.Concat(points, added)
		slices.SortFunc(points, func(a, b point) int { return byF(a.Row, b.Row) })
	}
}

// higherYield notes a row that yields clearly more than the peak that was found.
func (r *ScanResult) higherYield() (notes fishref.Notes) {
	const clearly = 1.05
	msy, ok := r.MSY.Get()
	c := r.curves()
	yields := c.medianYield()
	if best := floats.MaxIdx(yields); ok && yields[best] > clearly*msy {
		return notes.With(fishref.NoteSecondPeak, "median yield is %s at F = %.3g, which is more than at Fmsy", format.Number(yields[best]), c.fs[best])
	}
	return nil
}

func byF(a, b Row) int { return cmp.Compare(a.F, b.F) }

const defaultGrid = 5 * cohort.Width

// defaultTop returns an F somewhat past where a typical draw crashes, or past
// where little is left of the spawners.
func (s *simulator) defaultTop() (float64, error) {
	light := fishref.ValueOf(perrecruit.FPercentSPR(s.stock.Mean, 3)).Or(2)
	var crashes []float64
	for i := range min(len(s.starts), 25) {
		curve, err := s.stock.Curve(i)
		if err != nil {
			return 0, err
		}
		crashes = append(crashes, fishref.ValueOf(refpoints.Fcrash(s.stock.Mean, curve)).Or(light))
	}
	top := 1.4 * min(stats.Median(crashes), light, 2)
	if s.options.Btrigger > 0 {
		top *= 1.25
	}
	return max(top, 0.02), nil
}

// Rows returns the grid and the added rows together, in order of F.
func (r ScanResult) Rows() []Row {
	rows := slices.Concat(r.Grid, r.Added)
	slices.SortFunc(rows, byF)
	return rows
}

// readYield reads the peak of the yield curve, and the range about it.
func (r *ScanResult) readYield(c *curves) {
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
}

// readRisks reads the F at each risk, and where the stock crashes.
func (r *ScanResult) readRisks(c *curves) {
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
	// A trigger holds a crash off, so it is not sought far.
	seekCrash := r.Settings.Btrigger == 0 && c.last() < 3
	c.tooShort = tooShort || (c.tooShort && seekCrash)
}

// FAtRisk returns the lowest F at which the chance of SSB below a threshold
// reaches any level. The threshold must be Blim or one of the settings'
// Thresholds. It is undefined where the simulated rows are too few to say.
func (r ScanResult) FAtRisk(threshold, level float64) (float64, error) {
	c := r.curves()
	i := slices.IndexFunc(r.Settings.thresholds(), func(t float64) bool { return edge.On(threshold, t) })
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
	if len(c.rows) < 3 || c.rows[0].F != 0 || !(f > 0 && f <= c.last()) {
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
