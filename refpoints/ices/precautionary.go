package ices

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// PrecautionaryOptions are the settings of [Precautionary].
type PrecautionaryOptions struct {
	Data DataOptions `json:"data"`
	// Type is the stock's group: Impaired, Inverse, Unimpaired or NarrowRange. By default it
	// is judged from the pairs.
	Type StockType `json:"type,omitempty"`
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
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

const (
	// defaultBlimRisk gives the study group's S*(90).
	defaultBlimRisk = 0.1
	// defaultMarginRisk is that of Fpa and Bpa.
	defaultMarginRisk  = 0.1
	defaultUnconverged = 2
)

// resolve checks the options and fills in their defaults. It copies what they
// point to, since the result keeps them.
func (o *PrecautionaryOptions) resolve() error {
	unconverged := defaultUnconverged
	if o.Unconverged != nil {
		unconverged = *o.Unconverged
	}
	o.Unconverged = &unconverged
	o.Advice = slices.Clone(o.Advice)
	o.AssessedSSB = o.AssessedSSB.Clone()
	if !slices.Contains([]StockType{0, Impaired, Inverse, Unimpaired, NarrowRange}, o.Type) {
		return check.Invalid("Type is %d; the 2002 framework has types 2, 4, 5 and 6", int(o.Type))
	}
	return cmp.Or(
		check.Series("AssessedSSB", o.AssessedSSB, check.Positive),
		check.Default("Blim", &o.Blim, 0, check.Positive),
		check.Default("BlimRisk", &o.BlimRisk, defaultBlimRisk, check.Probability),
		check.Default("Risk", &o.Risk, defaultMarginRisk, check.Probability),
		check.Between("Unconverged", unconverged, 0, check.MaxYears),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	)
}

func (o *PrecautionaryOptions) hasPastReports() bool {
	return len(o.Advice) > 0 || o.AssessedSSB.Len() > 0
}

// unused notes a setting that has nothing to act on.
func (o *PrecautionaryOptions) unused(peels int) fishref.Notes {
	var notes fishref.Notes
	if *o.Unconverged != defaultUnconverged && peels == 0 && !o.hasPastReports() {
		notes = notes.With(fishref.NoteLeftOut, "Unconverged is not used, as there are no past assessments")
	}
	if o.Type != 0 && o.Blim > 0 {
		notes = notes.With(fishref.NoteLeftOut, "Type is not used, as Blim is given")
	}
	return notes
}

func (o *PrecautionaryOptions) simulation() simulation {
	return simulation{replicates: o.Replicates, seed: o.Seed, workers: o.Workers, progress: o.Progress}
}

// PrecautionaryResult is the result of [Precautionary].
type PrecautionaryResult struct {
	Stock string `json:"stock"`
	// Type is the group that was given, or else that of the pairs.
	Type StockType `json:"type"`
	Blim Point     `json:"blim"`
	Bpa  Point     `json:"bpa"`
	Flim Point     `json:"flim"`
	Fpa  Point     `json:"fpa"`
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
// Blim is a risk-averse change point, and Flim its deterministic equilibrium. A stock
// with no change point has Bloss for Blim; or for Bpa, if its range of SSB is narrow or
// its recruitment rises as SSB falls.
// Fpa and Bpa are measured from the errors of past assessments: the peels, such
// as those of xsa.Retrospective, against the reference. With no peels and no past
// advice those two are undefined, and the long-term alternatives remain.
func Precautionary(
	ctx context.Context, reference stock.Stock, peels []stock.Stock, o PrecautionaryOptions,
) (PrecautionaryResult, error) {
	in, err := Prepare(reference, o.Data)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	o.Data = in.Settings
	if err := o.resolve(); err != nil {
		return PrecautionaryResult{}, err
	}
	if err := check.Context(ctx); err != nil {
		return PrecautionaryResult{}, err
	}
	if len(peels) > 0 && o.hasPastReports() {
		return PrecautionaryResult{}, check.Invalid("there are both peels and past reports; give one or the other")
	}
	sim := o.simulation()
	ssb := trustedSSB(in.History.SSB, o.Data.Pairs)

	// 1. Blim and Flim.
	changePoint, err := analyseChangePoint(ctx, in.Pairs, o.BlimRisk, sim)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	group := cmp.Or(o.Type, groupOf(changePoint, in.Pairs))
	limit, err := chooseBlim(changePoint, in.Pairs, ssb, group, o.Blim, o.BlimRisk)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	if o.Type != 0 && o.Type != Impaired && o.Blim == 0 {
		limit.blim = limit.blim.with("the type was given")
	}
	blim := limit.blim.Value.Or(0)
	flim := deterministicFlim(in.Schedule, limit.curve, blim)

	// 2. What past assessments said, and how they erred.
	lastYear := in.History.Fbar.Span().Last
	past := pastAssessments{advice: o.Advice, assessedSSB: o.AssessedSSB}
	if len(peels) > 0 {
		past, err = hindcastPeels(ctx, reference, lastYear, peels, intendedFs(flim.Value))
		if err != nil {
			return PrecautionaryResult{}, err
		}
	}
	hindsight, err := measureErrors(ctx, reference, past, lastYear-*o.Unconverged)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	rhoSSB, rhoF, err := retrospectiveBias(in.History, past)
	if err != nil {
		return PrecautionaryResult{}, err
	}

	// 3. Fpa and Bpa, from those errors.
	fpa, err := measureFpa(flim.Value, hindsight.realisations, o.Risk)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	bpa, err := measureBpa(blim, hindsight.assessedSSB, ssb, o.Risk)
	if err != nil {
		return PrecautionaryResult{}, err
	}
	if limit.isBpa {
		// Flim stands: below its break, the curve has the same recruits per spawner at any SSB.
		limit, bpa = workBack(limit, bpa)
		blim = limit.blim.Value.Or(0)
	}

	// 4. The long-term alternatives of annexes 3 and 10.
	recruitment, err := sim.bootstrap(ctx, in.Pairs, []srr.Model{srr.HockeyStickModel{}})
	if err != nil {
		return PrecautionaryResult{}, err
	}
	in.Model.Recruitment = recruitment.Draws
	longTerm, err := findLongTermPoints(ctx, in.Model, blim, sim.stage(0))
	if err != nil {
		return PrecautionaryResult{}, err
	}
	toBlim, err := findFpaAverseToBlim(ctx, in.Model, blim, fpa.margin, o.Risk, sim.stage(1))
	if err != nil {
		return PrecautionaryResult{}, err
	}
	toBpa, err := findFpaAverseToBpa(ctx, in.Model, bpa, fpa.margin, o.Risk, sim.stage(2))
	if err != nil {
		return PrecautionaryResult{}, err
	}

	// 5. The points against the stock's history.
	points := refpoints.ICESPrecautionary{
		Blim: limit.blim.Value,
		Bpa:  bpa.point.Value,
		Flim: flim.Value,
		Fpa:  fpa.point.Value,
	}
	reality := checkReality(in, limit.curve, points)

	return PrecautionaryResult{
		Stock:           reference.Name,
		Type:            group,
		Blim:            limit.blim,
		Bpa:             bpa.point,
		Flim:            flim,
		Fpa:             fpa.point,
		LongTermFpa:     longTerm.fpa,
		LongTermBpa:     longTerm.bpa,
		FpaAverseToBlim: toBlim.point,
		FpaAverseToBpa:  toBpa.point,
		ChangePoint:     changePoint,
		Realisations:    hindsight.realisations,
		AssessedSSB:     hindsight.assessedSSB,
		FpaMargin:       fpa.margin,
		BpaMargin:       bpa.margin,
		RhoSSB:          rhoSSB,
		RhoF:            rhoF,
		Reality:         reality,
		Inputs:          in,
		Settings:        o,
		Notes: mergeNotes(
			in.Notes,
			o.unused(len(peels)),
			changePoint.Notes,
			limit.notes,
			reviewFlimCurve(in.Schedule, flim, changePoint.Fit.Curve, blim),
			past.notes,
			hindsight.notes,
			fpa.margin.Notes,
			bpa.margin.Notes,
			toBlim.notes,
			toBpa.notes,
			recruitment.Notes,
			longTerm.notes,
			reviewReality(reality, in.History, points.Bpa),
		),
	}, nil
}
