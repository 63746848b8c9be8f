package ices

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// Points is the table of reference points.
type Points struct {
	Blim        Point `json:"blim"`
	Bpa         Point `json:"bpa"`
	Flim        Point `json:"flim"`
	Fpa         Point `json:"fpa"`
	Fp05        Point `json:"fp05"`
	Fmsy        Point `json:"fmsy"`
	FmsyLower   Point `json:"fmsy_lower"`
	FmsyUpper   Point `json:"fmsy_upper"`
	MSYBtrigger Point `json:"msy_btrigger"`
	// The rest are not in the advice sheet, but help to judge it.
	FmsyUncapped Point `json:"fmsy_uncapped"`
	FpaBuffer    Point `json:"fpa_buffer"`
	B5           Point `json:"b5"`
	B0           Point `json:"b0"`
	BlimOverB0   Point `json:"blim_over_b0"`
	F01          Point `json:"f01"`
	Fmax         Point `json:"fmax"`
}

// Status is the stock's state in the last years that have SSB and F.
type Status struct {
	SSBYear       int              `json:"ssb_year"`
	FYear         int              `json:"f_year"`
	State         refpoints.State  `json:"state"`
	Precautionary refpoints.Status `json:"precautionary"`
	MSY           refpoints.Status `json:"msy"`
}

// Result is the result of [Derive].
type Result struct {
	Stock string `json:"stock"`
	Points
	Type       StockType  `json:"type"`
	Evidence   Evidence   `json:"evidence"`
	Candidates Candidates `json:"candidates"`
	// Status is nil if the stock has no series of F.
	Status *Status `json:"status"`
	// Shares are those of the curves among the recruitment draws, which are in
	// Inputs.Model.
	Shares []srr.Share `json:"shares"`
	Inputs Inputs      `json:"inputs"`
	// The three scans. Each is nil if the stock has no long-term state under it.
	MSYScan     *risk.ScanResult `json:"msy_scan"`
	FlimScan    *risk.ScanResult `json:"flim_scan"`
	TriggerScan *risk.ScanResult `json:"trigger_scan"`
	Settings    Options          `json:"settings"`
	Notes       fishref.Notes    `json:"notes"`
}

// Derive goes from an assessment to its table of reference points.
//
//  1. Blim follows from the stock type, and Bpa = Blim x exp(1.645 SigmaSSB).
//  2. A scan with advice error and no trigger gives Fmsy and its range.
//  3. With no error, and a hockey stick broken at Blim, Flim is the F with a 50%
//     chance of SSB below Blim.
//  4. MSY Btrigger is Bpa, unless F has been at or below Fmsy for five years and
//     B5, the 5th percentile of SSB at Fmsy with no error, is higher.
//  5. With error and that trigger, Fp.05 is the F with a 5% chance of SSB below
//     Blim. It is Fpa, and caps Fmsy and its range.
//
// A point that the stock does not have is undefined, and the rest go on.
func Derive(ctx context.Context, s stock.Stock, o Options) (Result, error) {
	if err := cmp.Or(o.resolve(), check.Context(ctx)); err != nil {
		return Result{}, err
	}
	in, err := Prepare(s, o.Data)
	if err != nil {
		return Result{}, err
	}
	o.Data = in.Settings
	r := Result{Stock: s.Name, Inputs: in, Settings: o, Notes: in.Notes.Merge(o.unused())}
	for _, step := range []func(context.Context) error{r.biomassPoints, r.recruitment, r.msyRange, r.flim, r.trigger, r.capByRisk} {
		if err := step(ctx); err != nil {
			return Result{}, err
		}
	}
	r.F01 = point(fishref.ValueOf(perrecruit.F01(in.Schedule)), "the slope of yield per recruit is a tenth of that at the origin")
	r.Fmax = point(fishref.ValueOf(perrecruit.Fmax(in.Schedule)), "the highest yield per recruit")
	r.reviewPoints()
	if err := r.status(); err != nil {
		return Result{}, err
	}
	return r, nil
}

func (r *Result) biomassPoints(ctx context.Context) (err error) {
	if r.Evidence, err = SuggestType(ctx, r.Inputs.Pairs); err != nil {
		return err
	}
	o, fit, sigma := &r.Settings, r.Evidence.HockeyStick, r.Settings.SigmaSSB.Or(0)
	r.Type, r.Candidates = cmp.Or(o.Type, r.Evidence.Suggested), candidates(r.Inputs.Pairs, r.Inputs.observedSSB(), fit.Curve.Breakpoint)
	r.Notes = r.Notes.Merge(fit.Notes)
	typed := func(p Point) Point { return point(p.Value, "type %d: %s", int(r.Type), p.Basis) }
	switch {
	case o.Blim > 0 || o.Bpa > 0:
		if o.Blim > 0 {
			r.Blim = point(fishref.Defined(o.Blim), "given")
		}
		if o.Bpa > 0 {
			r.Bpa = point(fishref.Defined(o.Bpa), "given")
		}
	case r.Type == Spasmodic:
		r.Blim = typed(r.Candidates.Spasmodic)
	case r.Type == Impaired:
		r.Blim = typed(r.Candidates.Breakpoint)
	case r.Type == NoPlateau:
		r.Blim = typed(r.Candidates.HighestSSB)
	case r.Type == Unimpaired:
		r.Blim = typed(r.Candidates.Bloss)
	default:
		r.Bpa = typed(r.Candidates.Bloss)
		r.Notes = r.Notes.With(fishref.NoteExtrapolation, "for %v the data give no Blim: it is worked back from Bpa, and lies below any SSB seen", r.Type)
	}
	if o.Type == 0 && o.Blim == 0 && o.Bpa == 0 {
		r.Notes = r.Notes.With(fishref.NoteAssumed, "%v is a suggestion: %s; the type is yours to judge", r.Type, r.Evidence.Reason)
	}
	if r.Bpa.Basis == "" {
		r.Bpa = point(from(r.Blim.Value, "Blim", func(b float64) (float64, error) { return refpoints.Bpa(b, sigma) }), "Blim x exp(1.645 x %g)", sigma)
	}
	if r.Blim.Basis == "" {
		r.Blim = point(from(r.Bpa.Value, "Bpa", func(b float64) (float64, error) { return refpoints.BlimFromBpa(b, sigma) }), "Bpa / exp(1.645 x %g)", sigma)
	}
	return nil
}

func (r *Result) brokenAtBlim() []srr.Model {
	return []srr.Model{srr.HockeyStickModel{Breakpoint: r.Blim.Value.Or(0)}}
}

func (r *Result) bootstrap(ctx context.Context, models []srr.Model) (srr.Ensemble, error) {
	o := &r.Settings
	e, err := srr.Bootstrap(ctx, r.Inputs.Pairs, models, srr.BootstrapOptions{Replicates: o.Replicates, Rho: o.Rho, Seed: o.Seed, Workers: o.Workers})
	r.Notes = r.Notes.Merge(e.Notes)
	return e, err
}

func (r *Result) recruitment(ctx context.Context) error {
	models := r.Settings.Models
	if r.Settings.BreakAtBlim {
		models = r.brokenAtBlim()
	}
	e, err := r.bootstrap(ctx, models)
	r.Inputs.Model.Recruitment, r.Shares = e.Draws, e.Shares
	return err
}

// scan returns a nil result, and a stand-in whose points all give the reason, if
// the stock has no long-term state.
func (r *Result) scan(ctx context.Context, m risk.Model, stage int, o risk.ScanOptions) (kept *risk.ScanResult, read risk.ScanResult, err error) {
	o.Blim, o.Replicates, o.Seed, o.Workers = r.Blim.Value.Or(0), r.Settings.Replicates, r.Settings.Seed, r.Settings.Workers
	o.Progress = parallel.Stage(r.Settings.Progress, stage, 3)
	read, err = risk.Scan(ctx, m, o)
	if errors.Is(err, fishref.ErrUndefined) {
		none := fishref.Undefined(err.Error())
		return nil, risk.ScanResult{Fmsy: none, FmsyLower: none, FmsyUpper: none, F05: none, F50: none}, nil
	}
	read.Settings.Progress = nil
	r.Notes = r.Notes.Merge(read.Notes)
	return &read, read, err
}

func (r *Result) msyRange(ctx context.Context) (err error) {
	var scan risk.ScanResult
	r.MSYScan, scan, err = r.scan(ctx, r.Inputs.Model, 0, risk.ScanOptions{Fcv: r.Settings.Fcv.Or(0), Fphi: r.Settings.Fphi.Or(0)})
	yield := r.Inputs.Settings.Yield
	r.FmsyUncapped = point(scan.Fmsy, "the highest median long-term %s, with advice error and no trigger", yield)
	r.Fmsy = r.FmsyUncapped
	r.FmsyLower = point(scan.FmsyLower, "the lowest F with 95%% of the highest median %s", yield)
	r.FmsyUpper = point(scan.FmsyUpper, "the highest F with 95%% of the highest median %s", yield)
	unfished := scan.Fmsy
	if len(scan.Grid) > 0 {
		unfished = fishref.Defined(scan.Grid[0].SSB.Median)
	}
	r.B0 = point(unfished, "median long-term SSB with no fishing")
	r.BlimOverB0 = point(from(unfished, "B0", func(b0 float64) (float64, error) { return r.Blim.Value.Or(0) / b0, nil }), "Blim as a share of B0")
	return err
}

func (r *Result) flim(ctx context.Context) error {
	e, err := r.bootstrap(ctx, r.brokenAtBlim())
	if err != nil {
		return err
	}
	m, sigma := r.Inputs.Model, r.Settings.SigmaF.Or(0)
	m.Recruitment = e.Draws
	var scan risk.ScanResult
	r.FlimScan, scan, err = r.scan(ctx, m, 1, risk.ScanOptions{})
	r.Flim = point(scan.F50, "a 50%% chance of SSB below Blim, with a hockey stick broken at Blim and no advice error")
	r.FpaBuffer = point(from(scan.F50, "Flim", func(f float64) (float64, error) { return refpoints.Fpa(f, sigma) }), "Flim x exp(-1.645 x %g), the Fpa used before 2021", sigma)
	return err
}

func (r *Result) trigger(ctx context.Context) error {
	b5 := fishref.Undefined("there is no Fmsy")
	if fmsy, ok := r.FmsyUncapped.Value.Get(); ok {
		rows, _, err := risk.Simulate(ctx, r.Inputs.Model, risk.ScanOptions{F: []float64{fmsy}, Replicates: r.Settings.Replicates, Seed: r.Settings.Seed, Workers: r.Settings.Workers})
		if err != nil {
			return err
		}
		b5 = fishref.Defined(rows[0].SSB.P05)
	}
	r.B5 = point(b5, "the 5th percentile of SSB at the uncapped Fmsy, with no advice error")
	fbar := r.Inputs.History.Fbar
	recent := fbar.Within(fishref.Range{First: fbar.Span().Last - 4, Last: fbar.Span().Last})
	switch {
	case r.Settings.Btrigger > 0:
		r.MSYBtrigger = point(fishref.Defined(r.Settings.Btrigger), "given")
	case !b5.IsDefined():
		r.MSYBtrigger = point(r.Bpa.Value, "Bpa, as there is no Fmsy")
	case recent.Len() < 5 || edge.Above(slices.Max(recent.Values), r.FmsyUncapped.Value.Or(0)):
		r.MSYBtrigger = point(r.Bpa.Value, "Bpa, as F has not been at or below Fmsy for five years")
	case b5.Or(0) <= r.Bpa.Value.Or(0):
		r.MSYBtrigger = point(r.Bpa.Value, "Bpa, which is above the 5th percentile of SSB at Fmsy")
	default:
		r.MSYBtrigger = point(b5, "the 5th percentile of SSB at Fmsy, as F has been at or below Fmsy since %d", recent.Years[0])
		if ssb := r.Inputs.History.SSB; ssb.Values[ssb.Len()-1] < b5.Or(0) {
			r.Notes = r.Notes.With(fishref.NoteInconsistent, "MSY Btrigger is above the latest SSB, %s; some working groups would limit it to that SSB's lower bound", format.Number(ssb.Values[ssb.Len()-1]))
		}
	}
	return nil
}

func (r *Result) capByRisk(ctx context.Context) (err error) {
	var scan risk.ScanResult
	o := &r.Settings
	r.TriggerScan, scan, err = r.scan(ctx, r.Inputs.Model, 2, risk.ScanOptions{Fcv: o.Fcv.Or(0), Fphi: o.Fphi.Or(0), SSBcv: o.SSBcv, Btrigger: r.MSYBtrigger.Value.Or(0)})
	if err != nil {
		return err
	}
	r.Fp05, r.Fpa = point(scan.F05, "a 5%% chance of SSB below Blim, with advice error and the advice rule"), point(scan.F05, "Fp.05")
	limit, ok := scan.F05.Get()
	if !ok && r.TriggerScan != nil && edge.Above(scan.Grid[0].Below[0].Probability, 0.05) {
		// Any F would break the cap, so none may stand in the table.
		none := fishref.Undefined("no F is precautionary: " + scan.F05.Reason())
		r.Fmsy, r.FmsyLower, r.FmsyUpper = point(none, "capped at Fp.05"), point(none, "follows Fmsy"), point(none, "follows Fmsy")
	}
	if !ok || r.MSYScan == nil {
		return nil
	}
	// Where yield has no peak, or never falls off it, the cap is what is left.
	rows := r.MSYScan.Rows()
	if r.FmsyUpper.Value.Or(rows[len(rows)-1].F) > limit {
		r.FmsyUpper = point(scan.F05, "capped at Fp.05; uncapped it is %s", describe(r.FmsyUpper.Value))
	}
	if r.Fmsy.Value.Or(rows[len(rows)-1].F) > limit {
		r.Notes = r.Notes.With(fishref.NoteCapped, "Fmsy is capped at Fp.05, %s; uncapped it is %s", Round(limit), describe(r.Fmsy.Value))
		r.Fmsy = point(scan.F05, "capped at Fp.05; uncapped it is %s", describe(r.Fmsy.Value))
		r.FmsyLower = point(fishref.ValueOf(r.MSYScan.LowerBound(limit)), "the lowest F with 95%% of the median %s at the capped Fmsy", r.Inputs.Settings.Yield)
	}
	return nil
}

func describe(f fishref.Value) string {
	if x, ok := f.Get(); ok {
		return Round(x)
	}
	return f.String()
}
