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
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// PrecautionaryOptions are the settings of [Precautionary].
type PrecautionaryOptions struct {
	Data DataOptions `json:"data"`
	// Blim overrides the segmented regression.
	Blim float64 `json:"blim"`
	// BlimRisk is the chance that the true change point lies above Blim: 0.1 by
	// default, for S*(90). With 0.5, Blim is the point estimate.
	BlimRisk float64 `json:"blim_risk"`
	// Risk is that of Fpa and Bpa: 0.1 by default.
	Risk float64 `json:"risk"`
	// Unconverged is how many of the reference's last years are too unsettled to
	// serve as the truth: 2 by default.
	Unconverged *int `json:"unconverged"`
	// Advice and AssessedSSB come from past reports, and serve in place of peels.
	Advice      []PastAdvice   `json:"advice,omitempty"`
	AssessedSSB fishref.Series `json:"assessed_ssb"`
	// Replicates is that of the long-term simulations: 1000 by default.
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

const defaultUnconverged = 2

// RealityCheck sets the new points against the stock's history.
type RealityCheck struct {
	BelowBlim []int `json:"below_blim"`
	BelowBpa  []int `json:"below_bpa"`
	AboveFlim []int `json:"above_flim"`
	AboveFpa  []int `json:"above_fpa"`
	// RecruitmentRatio is the median year class from SSB below Blim over that
	// from the rest. Well under 1, it bears Blim out.
	RecruitmentRatio fishref.Value `json:"recruitment_ratio"`
	// SSBAtFpa is the deterministic equilibrium.
	SSBAtFpa fishref.Value `json:"ssb_at_fpa"`
}

// PrecautionaryResult is the result of [Precautionary].
type PrecautionaryResult struct {
	Stock string `json:"stock"`
	Blim  Point  `json:"blim"`
	Bpa   Point  `json:"bpa"`
	Flim  Point  `json:"flim"`
	Fpa   Point  `json:"fpa"`
	// LongTermFpa and LongTermBpa are the alternative of the report's annex 3.
	LongTermFpa Point `json:"long_term_fpa"`
	LongTermBpa Point `json:"long_term_bpa"`
	// FpaAverseToBlim and FpaAverseToBpa are those of its annex 10.
	FpaAverseToBlim Point `json:"fpa_averse_to_blim"`
	FpaAverseToBpa  Point `json:"fpa_averse_to_bpa"`

	ChangePoint  srr.ChangePoint         `json:"change_point"`
	Realisations []refpoints.Realisation `json:"realisations"`
	AssessedSSB  fishref.Series          `json:"assessed_ssb"`
	FpaMargin    refpoints.Margin        `json:"fpa_margin"`
	BpaMargin    refpoints.Margin        `json:"bpa_margin"`
	// RhoSSB and RhoF are nil without peels.
	RhoSSB   *refpoints.Rho       `json:"rho_ssb"`
	RhoF     *refpoints.Rho       `json:"rho_f"`
	Reality  RealityCheck         `json:"reality"`
	Inputs   Inputs               `json:"inputs"`
	Settings PrecautionaryOptions `json:"settings"`
	Notes    fishref.Notes        `json:"notes"`
}

// Precautionary applies the framework of the ICES study group of December 2002.
// Blim is a risk-averse change point, and Flim its deterministic equilibrium.
// Fpa and Bpa are measured from the errors of past assessments: the peels, such
// as those of xsa.Retrospective, against the reference. With no peels and no past
// advice those two are undefined, and the long-term alternatives remain.
func Precautionary(ctx context.Context, reference stock.Stock, peels []stock.Stock, o PrecautionaryOptions) (PrecautionaryResult, error) {
	o.Unconverged, o.Advice = new(*cmp.Or(o.Unconverged, new(defaultUnconverged))), slices.Clone(o.Advice)
	o.AssessedSSB = o.AssessedSSB.Clone()
	in, err := Prepare(reference, o.Data)
	if err = cmp.Or(err, check.Series("AssessedSSB", o.AssessedSSB, check.Positive), check.Default("Blim", &o.Blim, 0, check.Positive), check.Default("BlimRisk", &o.BlimRisk, 0.1, check.Probability),
		check.Default("Risk", &o.Risk, 0.1, check.Probability), check.Between("Unconverged", *o.Unconverged, 0, check.MaxYears),
		check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates), check.Context(ctx)); err != nil {
		return PrecautionaryResult{}, err
	}
	if len(peels) > 0 && (len(o.Advice) > 0 || o.AssessedSSB.Len() > 0) {
		return PrecautionaryResult{}, check.Invalid("there are both peels and past reports; give one or the other")
	}
	o.Data = in.Settings
	r := PrecautionaryResult{Stock: reference.Name, Inputs: in, Settings: o, Notes: in.Notes}
	if *o.Unconverged != defaultUnconverged && len(peels)+len(o.Advice)+o.AssessedSSB.Len() == 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "Unconverged is not used, as there are no past assessments")
	}
	curve, err := r.limits(ctx)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	var intended []float64
	if flim := r.Flim.Value.Or(0); flim > 0 {
		intended = solve.Linear(flim/20, 1.5*flim, 30)
	}
	if err := r.lookBack(ctx, reference, peels, intended); err != nil {
		return PrecautionaryResult{}, err
	}
	if err := r.margins(); err != nil {
		return PrecautionaryResult{}, err
	}
	if err := r.longTerm(ctx); err != nil {
		return PrecautionaryResult{}, err
	}
	r.realityCheck(curve)
	return r, nil
}

func (r *PrecautionaryResult) limits(ctx context.Context) (curve srr.HockeyStick, err error) {
	o, pairs := &r.Settings, r.Inputs.Pairs
	tails := srr.Tails{Upper: o.BlimRisk}
	if o.BlimRisk == 0.5 {
		tails.Upper = 0
	}
	if r.ChangePoint, err = srr.AnalyseChangePoint(ctx, pairs, srr.ChangePointOptions{Tails: tails, Seed: o.Seed, Workers: o.Workers}); err != nil {
		return curve, err
	}
	c := &r.ChangePoint
	curve, r.Notes = c.Fit.Curve, r.Notes.Merge(c.Notes)
	if o.BlimRisk != 0.1 && (o.Blim > 0 || c.ANOVA.PValue > 0.05) {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "BlimRisk sets no point, as Blim does not come from the change point")
	}
	switch upper := c.Breakpoint.Interval.Upper; {
	case o.Blim > 0:
		r.Blim = point(fishref.Defined(o.Blim), "given")
	case c.ANOVA.PValue > 0.05:
		r.Blim = point(fishref.ValueOf(refpoints.Bloss(r.Inputs.observedSSB().Values)), "Bloss, as the change point is not significant (p = %.2g)", c.ANOVA.PValue)
		fit, err := srr.FitHockeyStickAt(pairs, r.Blim.Value.Or(0))
		if curve = fit.Curve; err != nil {
			return curve, err
		}
	case o.BlimRisk == 0.5:
		r.Blim = point(fishref.Defined(curve.Breakpoint), "the change point, S*")
	case upper.IsDefined():
		r.Blim = point(upper, "S*(%s), the upper profile limit of the change point at %s", format.Number(100-100*o.BlimRisk), format.Number(curve.Breakpoint))
	default:
		r.Blim = point(fishref.Defined(curve.Breakpoint), "the change point, S*, as it has no upper limit within the data")
		r.Notes = r.Notes.With(fishref.NoteUninformative, "the change point has no upper confidence limit, so Blim is its point estimate and is not risk averse")
	}
	r.Flim = point(fishref.ValueOf(refpoints.Flim(r.Inputs.Schedule, curve, r.Blim.Value.Or(0))), "the F whose deterministic equilibrium is Blim")
	return curve, nil
}

// tolerate passes on any error but an undefined result.
func tolerate(errs ...error) error {
	return cmp.Or(slices.DeleteFunc(errs, func(err error) bool { return errors.Is(err, fishref.ErrUndefined) })...)
}

func (r *PrecautionaryResult) margins() error {
	errF, errB := check.Undefined("there is no Flim"), error(nil)
	if flim := r.Flim.Value.Or(0); flim > 0 {
		r.FpaMargin, errF = refpoints.FpaFromRealised(flim, r.Realisations, r.Settings.Risk)
	}
	r.BpaMargin, errB = refpoints.BpaFromAssessed(r.Blim.Value.Or(0), r.AssessedSSB, r.Inputs.observedSSB(), r.Settings.Risk)
	r.Fpa = point(fishref.ValueOf(r.FpaMargin.Point, errF), "the intended F with a %s chance of a realised F above Flim, from %d past forecasts",
		format.Percent(cmp.Or(r.FpaMargin.Risk, r.Settings.Risk)), cmp.Or(r.FpaMargin.Ratios.Len(), r.forecastYears()))
	r.Bpa = point(fishref.ValueOf(r.BpaMargin.Point, errB), "the assessed SSB with a %s chance of a true SSB below Blim, from %d past assessments",
		format.Percent(cmp.Or(r.BpaMargin.Risk, r.Settings.Risk)), cmp.Or(r.BpaMargin.Ratios.Len(), r.AssessedSSB.Len()))
	r.Notes = r.Notes.Merge(r.FpaMargin.Notes).Merge(r.BpaMargin.Notes)
	return tolerate(errF, errB)
}

func (r *PrecautionaryResult) longTerm(ctx context.Context) error {
	o := &r.Settings
	e, err := srr.Bootstrap(ctx, r.Inputs.Pairs, []srr.Model{srr.HockeyStickModel{}}, srr.BootstrapOptions{Replicates: o.Replicates, Seed: o.Seed, Workers: o.Workers})
	if err != nil {
		return err
	}
	r.Inputs.Model.Recruitment = e.Draws
	m, blim := r.Inputs.Model, r.Blim.Value.Or(0)
	// Annex 3 wants assessment and implementation error too; today's defaults serve.
	settings := risk.ScanOptions{Blim: blim, Fcv: 0.212, Fphi: 0.423, Replicates: o.Replicates, Seed: o.Seed, Workers: o.Workers, Progress: parallel.Stage(o.Progress, 0, 3)}
	scan, errScan := risk.Scan(ctx, m, settings)
	if errScan != nil {
		scan.F05 = fishref.Undefined(errScan.Error())
	}
	var errs [3]error
	r.LongTermFpa = point(scan.F05, "a 5%% long-term chance of SSB below Blim, with advice error")
	r.LongTermBpa = point(from(scan.F05, "long-term Fpa", func(f float64) (float64, error) {
		var rows []risk.Row
		settings.F, settings.Progress = []float64{f}, nil
		if rows, _, errs[0] = risk.Simulate(ctx, m, settings); errs[0] != nil {
			return 0, errs[0]
		}
		return rows[0].SSB.P25, nil
	}), "the 25th percentile of long-term SSB at that Fpa")
	averse := func(stage int, threshold float64, ssbRatios []float64) (float64, error) {
		if r.FpaMargin.Ratios.Len() == 0 {
			return 0, check.Undefined("there are no past errors in F")
		}
		found, err := risk.Averse(ctx, m, threshold, risk.AverseOptions{Risk: o.Risk, FRatios: r.FpaMargin.Ratios.Values, SSBRatios: ssbRatios,
			Replicates: o.Replicates, Seed: o.Seed, Workers: o.Workers, Progress: parallel.Stage(o.Progress, stage, 3)})
		if err != nil {
			errs[stage] = err
			return 0, err
		}
		r.Notes = r.Notes.Merge(found.Notes)
		f, ok := found.F.Get()
		if !ok {
			return 0, check.Undefined("%s", found.F.Reason())
		}
		return f, nil
	}
	r.FpaAverseToBlim = point(fishref.ValueOf(averse(1, blim, nil)), "a %s chance of SSB below Blim, from past errors in F and natural variation", format.Percent(o.Risk))
	r.FpaAverseToBpa = point(from(r.Bpa.Value, "Bpa", func(bpa float64) (float64, error) { return averse(2, bpa, r.BpaMargin.Ratios.Values) }),
		"a %s chance of assessed SSB below Bpa, from past errors in F and SSB and natural variation", format.Percent(o.Risk))
	r.Notes = r.Notes.Merge(e.Notes).Merge(scan.Notes)
	return tolerate(errScan, errs[0], errs[1], errs[2])
}

func (r *PrecautionaryResult) realityCheck(curve srr.Curve) {
	h, c := r.Inputs.History, &r.Reality
	beyond := func(s fishref.Series, p Point, past func(x, point float64) bool) (years []int) {
		for i, x := range s.Values {
			if past(x, p.Value.Or(x)) {
				years = append(years, s.Years[i])
			}
		}
		return years
	}
	c.BelowBlim, c.BelowBpa, c.AboveFlim, c.AboveFpa = beyond(h.SSB, r.Blim, edge.Below), beyond(h.SSB, r.Bpa, edge.Below), beyond(h.Fbar, r.Flim, edge.Above), beyond(h.Fbar, r.Fpa, edge.Above)
	var low, high []float64
	for i, recruits := range r.Inputs.Pairs.Recruits {
		if edge.Below(r.Inputs.Pairs.SSB[i], r.Blim.Value.Or(0)) {
			low = append(low, recruits)
		} else {
			high = append(high, recruits)
		}
	}
	if c.RecruitmentRatio = fishref.Undefined("all pairs lie on one side of Blim"); len(low) > 0 && len(high) > 0 {
		c.RecruitmentRatio = fishref.Defined(stats.Median(low) / stats.Median(high))
	}
	c.SSBAtFpa = from(r.Fpa.Value, "Fpa", func(f float64) (float64, error) {
		e, err := refpoints.EquilibriumAt(r.Inputs.Schedule, curve, f)
		return e.SSB, err
	})
	for _, doubt := range []struct {
		holds bool
		text  string
	}{
		{len(c.BelowBpa) == h.SSB.Len(), "Bpa is above every SSB seen"},
		{c.RecruitmentRatio.Or(0) >= 1, "recruitment was no poorer below Blim than above it"},
		{c.SSBAtFpa.IsDefined() && c.SSBAtFpa.Or(0) < r.Bpa.Value.Or(0), "the equilibrium SSB at Fpa is below Bpa, so fishing at Fpa would often breach it"},
		{2*len(c.AboveFlim) > h.Fbar.Len() && len(c.BelowBlim) == 0, "F was above Flim in most years, yet SSB never fell below Blim"},
	} {
		if doubt.holds {
			r.Notes = r.Notes.With(fishref.NoteInconsistent, "%s", doubt.text)
		}
	}
}

// forecastYears counts the years that have a past forecast.
func (r *PrecautionaryResult) forecastYears() int {
	years := stats.Map(r.Realisations, func(x refpoints.Realisation) int { return x.Year })
	slices.Sort(years)
	return len(slices.Compact(years))
}
