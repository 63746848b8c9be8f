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
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/perrecruit"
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
	// yield, for the first 10,000. It is undefined in those that do best at the end of the grid.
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
	// MCErrors says how much each point varies from seed to seed. Replicates is the most
	// that any point rests on, which Precision may raise above that of the settings.
	MCErrors   ScanErrors `json:"mc_errors"`
	Replicates int        `json:"replicates"`
	// Reasons say why points are undefined, so that a stored result keeps them.
	Reasons []Reason `json:"reasons,omitempty"`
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
	defer s.release(ctx)
	standardGrid := solve.Linear(0, s.topF, defaultGridSize)
	if len(o.F) == 0 {
		s.options.F = standardGrid
	}
	isStandard := slices.Equal(s.options.F, standardGrid)
	forYield := detail{meanYields: true, errors: scanFigures}
	onGrid := forYield
	if isStandard {
		onGrid = o.onGrid(forYield)
	}
	points, err := s.run(ctx, standardGrid, onGrid)
	if err != nil {
		return ScanResult{}, err
	}
	r := ScanResult{
		Grid:       o.gridRows(points),
		Yield:      s.yield(),
		Replicates: s.options.Replicates,
		Settings:   s.options,
	}

	// The peak comes first, so that no row added for a risk can move it.
	points, err = s.search(ctx, points, forYield, r.Yield, r.readYield)
	if err != nil {
		return ScanResult{}, err
	}
	r.ReplicateOptimum, err = parallel.Detach(ctx, func() (Uncertain, error) { return replicateOptima(points), nil })
	if err != nil {
		return ScanResult{}, err
	}
	allPoints, err := s.search(ctx, points, detail{errors: scanFigures}, r.Yield, r.readRisks)
	if err != nil {
		return ScanResult{}, err
	}

	// Each point is read again in half-samples of the same rows, and then made more precise.
	if err := s.findErrors(ctx, &r, points, (*ScanResult).readYield, (*ScanResult).yieldEstimates); err != nil {
		return ScanResult{}, err
	}
	if err := s.findErrors(ctx, &r, allPoints, (*ScanResult).readRisks, (*ScanResult).riskEstimates); err != nil {
		return ScanResult{}, err
	}
	if err := s.reachPrecision(ctx, &r, allPoints); err != nil {
		return ScanResult{}, err
	}

	// The user's own grid is simulated last, and has no part in the points.
	if !isStandard {
		own, err := s.run(ctx, s.options.F, o.onGrid(detail{}))
		if err != nil {
			return ScanResult{}, err
		}
		r.Grid = o.gridRows(own)
	}
	r.Added = slices.DeleteFunc(rowsOf(allPoints), func(row Row) bool {
		_, onGrid := slices.BinarySearch(s.options.F, row.F)
		return onGrid
	})
	r.Reasons = r.findReasons()
	r.Notes = s.notes.Merge(r.noteHigherYield())
	return r, nil
}

// noteHigherYield notes a row that yields clearly more than the peak that was found.
func (r *ScanResult) noteHigherYield() (notes fishref.Notes) {
	const clearlyMore = 1.05
	msy, ok := r.MSY.Get()
	if !ok {
		return nil
	}
	c := r.curves()
	yields := c.of(c.medianYield)
	if best := floats.MaxIdx(yields); yields[best] > clearlyMore*msy {
		return notes.With(fishref.NoteSecondPeak, "median yield is %s at F = %.3g, which is more than at Fmsy",
			format.Number(yields[best]), c.fs[best])
	}
	return nil
}

// Rows returns the grid and the added rows together, in order of F.
func (r ScanResult) Rows() []Row {
	rows := slices.Concat(r.Grid, r.Added)
	slices.SortFunc(rows, byF)
	return rows
}

// FAtRisk returns the lowest F at which the chance of SSB below a threshold
// reaches any level. The threshold must be Blim or one of the settings'
// Thresholds. It is undefined where the simulated rows are too few to say.
func (r ScanResult) FAtRisk(threshold, level float64) (float64, error) {
	c := r.curves()
	i := slices.IndexFunc(r.Settings.thresholds(), func(t float64) bool { return edge.On(threshold, t) })
	lacksRisk := func(row Row) bool { return len(row.Below) <= i }
	if i < 0 || len(c.rows) == 0 || slices.ContainsFunc(c.rows, lacksRisk) {
		return 0, check.Invalid("the scan has no risk for an SSB of %s; add it to Thresholds", format.Number(threshold))
	}
	if err := check.Probability("the risk", level); err != nil {
		return 0, err
	}
	for _, row := range c.rows {
		if err := cmp.Or(
			check.NonNegative("a row's F", row.F),
			check.Fraction("a row's risk", row.Below[i].Probability),
		); err != nil {
			return 0, err
		}
	}

	f, err := c.atRisk(i, level)
	if err != nil {
		return 0, err
	}
	if len(c.coarse) > 0 {
		return 0, check.Undefined("the grid is too coarse near F = %.3g for a risk of %g; add that level to Risks",
			f, level)
	}
	return f, nil
}

// LowerBound returns the lowest F that gives 95% of the median yield at f. It is
// the lower end of the Fmsy range when Fmsy has been capped at f.
func (r ScanResult) LowerBound(f float64) (float64, error) {
	c := r.curves()
	startsAtZero := len(c.rows) >= leastSplineRows && c.rows[0].F == 0
	if !startsAtZero || !(f > 0 && f <= c.lastF()) {
		return 0, check.Invalid("F is %g; it must be above zero and within the grid of a result from Scan", f)
	}
	yieldAt := c.interpolant(c.medianYield)
	return c.yieldFalls(f, rangeShare*yieldAt(f), downwards)
}
