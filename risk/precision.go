package risk

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
)

// A closeUp is a few values of F about a point, and the way to read it from them.
type closeUp struct {
	// estimates are the point, and any that are read with it.
	estimates []estimate
	figures   []figure
	window    window
	// anchor is one more F to simulate, if it is above zero: the peak that the point falls from.
	anchor float64
	// read returns the values of the estimates. The first is an F.
	read func(about *curves, anchor *Row) []fishref.Value
	// isPeak says that the window is the smoothing, and so keeps its width.
	isPeak bool
}

// reachPrecision gives each point that needs them more replicates. The rows that it was
// read from say where to look.
func (s *simulator) reachPrecision(ctx context.Context, r *ScanResult, points []point) error {
	if s.options.Precision == 0 {
		return nil
	}
	c := newCurves(rowsOf(points), r.Yield)
	var shortfalls []string
	for closeUp := range r.closeUps(c) {
		replicates, err := s.lookCloser(ctx, closeUp)
		if err != nil {
			return err
		}
		r.Replicates = max(r.Replicates, replicates)
		for _, e := range closeUp.estimates {
			if worst := s.worstError([]estimate{e}); worst > s.options.Precision {
				shortfalls = append(shortfalls, describeError(e.label, worst))
			}
		}
	}
	s.noteShortfalls(shortfalls)
	return nil
}

func describeError(label string, relative float64) string {
	if math.IsInf(relative, 1) {
		return label + " (unknown)"
	}
	return fmt.Sprintf("%s (%.3g%%)", label, 100*relative)
}

func (s *simulator) noteShortfalls(points []string) {
	if len(points) == 0 {
		return
	}
	remedy := "for more, set MostReplicates"
	if s.mostReplicates() < s.options.MostReplicates {
		remedy = fmt.Sprintf("more would only repeat the %d recruitment draws, so give the model more, or MoreRecruitment",
			len(s.stock.Recruitment))
	}
	s.notes = s.notes.With(fishref.NoteImprecise,
		"with up to %d replicates, the Monte Carlo error stays above %s%% for %s; %s",
		s.mostReplicates(), format.Number(100*s.options.Precision), strings.Join(points, ", "), remedy)
}

func (s *simulator) mostReplicates() int {
	const mostForADraw = 16 // by when the error that is left is nearly all the draws' own
	o := &s.options
	most := o.MostReplicates
	if s.repeatsASample() {
		most = min(most, mostForADraw*len(s.stock.Recruitment))
	}
	return max(most, o.Replicates)
}

// worstError returns the highest relative error of those points that exist and that are to
// be precise. It is infinite if one is unknown.
func (s *simulator) worstError(estimates []estimate) (worst float64) {
	for _, e := range estimates {
		x, exists := e.value.Get()
		isWanted := len(s.options.PrecisionOf) == 0 || slices.Contains(s.options.PrecisionOf, e.name)
		if se := e.mcError.SE.Or(math.Inf(1)); exists && isWanted && se > 0 {
			worst = max(worst, se/x)
		}
	}
	return worst
}

// mostMoves is how often a window may move before a point keeps the value that it had.
const mostMoves = 6

// lookCloser runs a close-up afresh with ever more replicates, and returns how many its
// points then rest on.
func (s *simulator) lookCloser(ctx context.Context, c closeUp) (int, error) {
	replicates := s.options.Replicates
	moves := 0
	for {
		worst := s.worstError(c.estimates)
		if worst <= s.options.Precision || replicates >= s.mostReplicates() {
			return replicates, nil
		}
		more := montecarlo.Needed(replicates, worst, s.options.Precision, s.mostReplicates())
		points, err := s.run(ctx, c.fs(), detail{errors: c.figures, replicates: more, onlyErrors: true})
		if err != nil {
			return 0, err
		}

		// A point that is not within its window needs another.
		values := c.readFrom(newCurves(rowsOf(points), s.yield()))
		f, ok := values[0].Get()
		if !ok {
			return replicates, nil
		}
		if !c.window.holds(f) && moves == mostMoves {
			for _, e := range c.estimates {
				*e.mcError = MCError{SE: fishref.Undefined("more replicates do not find the point near here")}
			}
			return replicates, nil
		}
		if !c.window.holds(f) {
			// A peak that one move does not find had too narrow a summit.
			c.window = c.window.towards(f, c.isPeak && moves == 0).onSideOf(c.anchor, c.window)
			moves++
			continue
		}

		mcErrors, err := s.errorsOf(ctx, points, values, c.readFrom)
		if err != nil {
			return 0, err
		}
		for i, e := range c.estimates {
			*e.value = values[i]
			*e.mcError = mcErrors[i]
		}
		replicates = more
	}
}

// fs returns the close-up's values of F, in order.
func (c closeUp) fs() []float64 {
	fs := c.window.fs()
	if c.anchor > 0 && !slices.ContainsFunc(fs, func(f float64) bool { return math.Abs(f-c.anchor) <= leastStep }) {
		fs = append(fs, c.anchor)
	}
	slices.Sort(fs)
	return fs
}

// readFrom parts the anchor's row from those of the window.
func (c closeUp) readFrom(all *curves) []fishref.Value {
	var anchor Row
	var about []Row
	inWindow := c.window.fs()
	for _, row := range all.rows {
		if math.Abs(row.F-c.anchor) <= leastStep {
			anchor = row
		}
		if slices.Contains(inWindow, row.F) {
			about = append(about, row)
		}
	}
	if len(about) < leastSplineRows {
		return make([]fishref.Value, len(c.estimates)) // the window has no width
	}
	return c.read(newCurves(about, all.basis), &anchor)
}
