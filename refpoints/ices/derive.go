package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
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
	FmsyUncapped  Point `json:"fmsy_uncapped"`
	FpaBuffer     Point `json:"fpa_buffer"`
	Fp05NoTrigger Point `json:"fp05_no_trigger"`
	B5            Point `json:"b5"`
	B0            Point `json:"b0"`
	BlimOverB0    Point `json:"blim_over_b0"`
	F01           Point `json:"f01"`
	Fmax          Point `json:"fmax"`
}

// all returns every point of the table.
func (p *Points) all() []*Point {
	return []*Point{
		&p.Blim, &p.Bpa, &p.Flim, &p.Fpa, &p.Fp05, &p.Fmsy, &p.FmsyLower, &p.FmsyUpper, &p.MSYBtrigger,
		&p.FmsyUncapped, &p.FpaBuffer, &p.Fp05NoTrigger, &p.B5, &p.B0, &p.BlimOverB0, &p.F01, &p.Fmax,
	}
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
	// Escapement is nil unless the stock is short-lived.
	Lifespan   Lifespan          `json:"lifespan"`
	Escapement *EscapementPoints `json:"escapement,omitempty"`
	// Shares are those of the curves among the recruitment draws, which are in
	// Inputs.Model.
	Shares []srr.Share `json:"shares"`
	Inputs Inputs      `json:"inputs"`
	// Replicates is the most that any point rests on.
	Replicates int `json:"replicates"`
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
// Those are the defaults; [Options] has the variants that working groups use. A point
// that the stock does not have is undefined, and the rest go on.
func Derive(ctx context.Context, s stock.Stock, o Options) (Result, error) {
	progress := o.Progress
	if o.Precision != 0 {
		o.Progress = nil // the first pass is the lesser part
	}
	first, err := derive(ctx, s, o, aims{})
	if err != nil {
		return Result{}, err
	}
	conventionNotes, err := reviewConventions(ctx, s, first)
	if err != nil {
		return Result{}, err
	}
	r, err := reachPrecision(ctx, s, first, progress)
	if err != nil {
		return Result{}, err
	}
	life, err := findEscapement(ctx, r)
	if err != nil {
		return Result{}, err
	}
	r.Settings.Progress = progress
	r.Lifespan = life.lifespan
	r.Escapement = life.escapement
	r.Notes = mergeNotes(r.Notes, life.notes, conventionNotes, r.reviewPrecision())
	return r, nil
}

// derive is the five steps, without the further runs that build on them.
func derive(ctx context.Context, s stock.Stock, o Options, p aims) (Result, error) {
	if err := o.resolve(); err != nil {
		return Result{}, err
	}
	if err := check.Context(ctx); err != nil {
		return Result{}, err
	}
	in, err := Prepare(s, o.Data)
	if err != nil {
		return Result{}, err
	}
	o.Data = in.Settings
	sim := o.simulation()

	buffers, err := chooseBuffers(s, in.History, &o)
	if err != nil {
		return Result{}, err
	}

	// 1. Blim and Bpa.
	biomass, err := findBiomassPoints(ctx, s, in, buffers.ssb, &o)
	if err != nil {
		return Result{}, err
	}
	blim := biomass.blim.Value.Or(0)

	// 2. Fmsy and its range.
	recruitment, err := sim.bootstrap(ctx, in.Pairs, withBlim(o.models(), blim))
	if err != nil {
		return Result{}, err
	}
	in.Model.Recruitment = recruitment.Draws
	m := recruiting(in.Model, recruitment)
	msy, err := findMSYUnder(ctx, m, blim, &o, p, sim.stage(0))
	if err != nil {
		return Result{}, err
	}
	b0, blimOverB0, err := findB0(ctx, m, blim, sim.to(p.alone))
	if err != nil {
		return Result{}, err
	}

	// 3. Flim.
	rule := flimRule{models: o.FlimModels, atMeans: o.FlimAtMeans, buffer: buffers.f}
	limit, err := findFlim(ctx, m, in.Pairs, blim, rule, sim.stage(1).to(p.alone))
	if err != nil {
		return Result{}, err
	}

	// 4. MSY Btrigger.
	fmsy := variedOf(msy.scan.Fmsy, msy.scan.MCErrors.Fmsy)
	forB5 := sim
	if o.Trigger.usesB5() {
		forB5 = sim.to(p.ofTrigger())
	}
	b5, variedB5, err := findB5(ctx, m, fmsy, forB5)
	if err != nil {
		return Result{}, err
	}
	evidence := triggerCase{
		history:  in.History,
		bpa:      biomass.bpa.Value,
		b5:       b5.Value,
		fmsy:     fmsy.value,
		sigmaSSB: buffers.ssb.sigma,
	}
	btrigger, err := findBtrigger(ctx, m, evidence, variedB5, msy, &o, sim.to(p.ofTrigger()))
	if err != nil {
		return Result{}, err
	}

	// 5. Fp.05 and Fpa, and their cap on Fmsy.
	precaution, err := findFp05(ctx, m, blim, btrigger.varied, o.adviceError(), sim.stage(2).to(p.chained()))
	if err != nil {
		return Result{}, err
	}
	fpa := chooseFpa(o.FpaFrom, precaution.fp05, msy, limit)
	ceiling := precaution.fp05.lower(fpa)
	capped, capNotes := capFmsy(msy, ceiling)
	capped, err = measureCapped(ctx, m, capped, msy, ceiling, sim.to(p.part))
	if err != nil {
		return Result{}, err
	}

	// The table, and the stock against it.
	points := Points{
		Blim:          biomass.blim,
		Bpa:           biomass.bpa,
		Flim:          limit.flim,
		Fpa:           fpa.point,
		Fp05:          precaution.fp05.point,
		Fmsy:          capped.fmsy,
		FmsyLower:     capped.lower,
		FmsyUpper:     capped.upper,
		MSYBtrigger:   btrigger.point,
		FmsyUncapped:  msy.uncapped.fmsy,
		FpaBuffer:     limit.fpaBuffer,
		Fp05NoTrigger: msy.fp05NoTrigger,
		B5:            b5,
		B0:            b0,
		BlimOverB0:    blimOverB0,
		F01:           findF01(in.Schedule),
		Fmax:          findFmax(in.Schedule),
	}
	points.nameChoices(in.Model, &o)
	status, statusNotes, err := judgeStatus(in.History, points)
	if err != nil {
		return Result{}, err
	}
	return Result{
		Stock:       s.Name,
		Points:      points,
		Type:        biomass.stockType,
		Evidence:    biomass.evidence,
		Candidates:  biomass.candidates,
		Status:      status,
		Shares:      namedApart(recruitment.Shares, o.models()),
		Inputs:      in,
		Replicates:  sim.usage.replicates,
		MSYScan:     scanOrNil(msy.scan),
		FlimScan:    scanOrNil(limit.scan),
		TriggerScan: scanOrNil(precaution.scan),
		Settings:    o,
		Notes: mergeNotes(
			reviewCandidates(biomass.candidates, biomass.rivals(), in.History.SSB),
			in.Notes,
			o.unused(),
			buffers.notes,
			biomass.notes,
			recruitment.Notes,
			reviewSPR0(in, &o),
			reviewRegimes(&o),
			msy.scan.Notes,
			limit.notes,
			btrigger.notes,
			precaution.scan.Notes,
			capNotes,
			reviewPoints(points),
			reviewOrder(points),
			reviewTriggerTest(points, in.History, &o),
			reviewBmsy(msy.scan.Bmsy, in.History.SSB),
			reviewDraws(recruitment.Draws),
			statusNotes,
		),
	}, nil
}

// nameChoices adds to the bases of the simulated points any curves but the default ones,
// and EqSim's conventions.
func (p *Points) nameChoices(m risk.Model, o *Options) {
	var curves, eqSim string
	if describeModels(o.models()) != describeModels(srr.DefaultModels()) {
		curves = "recruitment from " + describeModels(o.models())
	}
	if o.LikeEqSim && len(conventions(m, o)) > 0 {
		eqSim = "EqSim's conventions"
	}
	p.Flim = p.Flim.with(eqSim)
	for _, point := range []*Point{&p.Fp05, &p.Fp05NoTrigger, &p.Fmsy, &p.FmsyUncapped, &p.B5} {
		*point = point.with(curves, eqSim)
	}
}

// mergeNotes joins the notes of several steps, in order and without repeats.
func mergeNotes(first fishref.Notes, others ...fishref.Notes) fishref.Notes {
	notes := first
	for _, other := range others {
		notes = notes.Merge(other)
	}
	return notes
}
