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
	FmsyUncapped Point `json:"fmsy_uncapped"`
	FpaBuffer    Point `json:"fpa_buffer"`
	B5           Point `json:"b5"`
	B0           Point `json:"b0"`
	BlimOverB0   Point `json:"blim_over_b0"`
	F01          Point `json:"f01"`
	Fmax         Point `json:"fmax"`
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

	// 1. Blim and Bpa.
	evidence, err := SuggestType(ctx, in.Pairs)
	if err != nil {
		return Result{}, err
	}
	ssb := trustedSSB(in.History.SSB, o.Data.Pairs)
	candidates := blimCandidates(in.Pairs, ssb, evidence.HockeyStick.Curve.Breakpoint)
	biomass := chooseBiomassPoints(evidence, candidates, o.biomassRule())
	blim := biomass.blim.Value.Or(0)

	// 2. Fmsy and its range.
	recruitment, err := sim.bootstrap(ctx, in.Pairs, o.recruitmentModels(blim))
	if err != nil {
		return Result{}, err
	}
	in.Model.Recruitment = recruitment.Draws
	msy, err := findMSY(ctx, in.Model, o.Data.Yield, blim, o.adviceError(), sim.stage(0))
	if err != nil {
		return Result{}, err
	}

	// 3. Flim.
	limit, err := findFlim(ctx, in.Model, in.Pairs, blim, o.SigmaF.Or(0), sim.stage(1))
	if err != nil {
		return Result{}, err
	}

	// 4. MSY Btrigger.
	fmsy := msy.uncapped.fmsy.Value
	b5, err := findB5(ctx, in.Model, fmsy, sim)
	if err != nil {
		return Result{}, err
	}
	btrigger, triggerNotes := chooseBtrigger(in.History, biomass.bpa.Value, b5.Value, fmsy, o.Btrigger)

	// 5. Fp.05, and its cap on Fmsy.
	precaution, err := findFp05(ctx, in.Model, blim, btrigger.Value.Or(0), o.adviceError(), sim.stage(2))
	if err != nil {
		return Result{}, err
	}
	capped, capNotes := capAtFp05(msy, precaution)

	// The table, and the stock against it.
	points := Points{
		Blim:         biomass.blim,
		Bpa:          biomass.bpa,
		Flim:         limit.flim,
		Fpa:          precaution.fpa,
		Fp05:         precaution.fp05,
		Fmsy:         capped.fmsy,
		FmsyLower:    capped.lower,
		FmsyUpper:    capped.upper,
		MSYBtrigger:  btrigger,
		FmsyUncapped: msy.uncapped.fmsy,
		FpaBuffer:    limit.fpaBuffer,
		B5:           b5,
		B0:           msy.b0,
		BlimOverB0:   msy.blimOverB0,
		F01:          findF01(in.Schedule),
		Fmax:         findFmax(in.Schedule),
	}
	status, statusNotes, err := judgeStatus(in.History, points)
	if err != nil {
		return Result{}, err
	}
	return Result{
		Stock:       s.Name,
		Points:      points,
		Type:        biomass.stockType,
		Evidence:    evidence,
		Candidates:  candidates,
		Status:      status,
		Shares:      recruitment.Shares,
		Inputs:      in,
		MSYScan:     scanOrNil(msy.scan),
		FlimScan:    scanOrNil(limit.scan),
		TriggerScan: scanOrNil(precaution.scan),
		Settings:    o,
		Notes: mergeNotes(
			in.Notes,
			o.unused(),
			evidence.HockeyStick.Notes,
			biomass.notes,
			recruitment.Notes,
			msy.scan.Notes,
			limit.notes,
			triggerNotes,
			precaution.scan.Notes,
			capNotes,
			reviewPoints(points),
			reviewBmsy(msy.scan.Bmsy, in.History.SSB),
			reviewDraws(recruitment.Draws),
			statusNotes,
		),
	}, nil
}

// mergeNotes joins the notes of several steps, in order and without repeats.
func mergeNotes(first fishref.Notes, others ...fishref.Notes) fishref.Notes {
	notes := first
	for _, other := range others {
		notes = notes.Merge(other)
	}
	return notes
}
