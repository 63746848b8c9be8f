package ices

import (
	"cmp"
	"context"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
)

// EscapementOptions are the settings of [DeriveEscapement].
type EscapementOptions struct {
	// Bescapement is the SSB that the advice aims to leave: by default Bpa.
	Bescapement float64 `json:"bescapement"`
	// SigmaSSB is the standard deviation of the log error in the assessed numbers.
	// By default it is that which parts Bpa from Blim, log(Bpa / Blim) / 1.645.
	SigmaSSB fishref.Value `json:"sigma_ssb"`
	// SameYear is as in [hcr.Escapement], for a fishery that precedes spawning.
	SameYear bool `json:"same_year"`
	// Replicates is 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

func (o *EscapementOptions) resolve(blim, bpa float64) error {
	if err := cmp.Or(check.Positive("Blim", blim), check.Positive("Bpa", bpa)); err != nil {
		return err
	}
	if bpa < blim {
		return check.Invalid("Bpa, %g, is below Blim, %g", bpa, blim)
	}
	impliedSigma := math.Log(bpa/blim) / stats.NormalQuantile(1-acceptedRisk)
	return cmp.Or(
		check.Default("Bescapement", &o.Bescapement, bpa, check.Positive),
		check.DefaultValue("SigmaSSB", &o.SigmaSSB, impliedSigma, check.LogSD),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	)
}

// EscapementPoints is the result of [DeriveEscapement].
type EscapementPoints struct {
	Bescapement Point `json:"bescapement"`
	Fcap        Point `json:"fcap"`
	// Safe says that the rule keeps to the limit on risk: under Fcap, or with no cap
	// if that is undefined.
	Safe bool `json:"safe"`
	// Risk is the long-term chance of SSB below Blim under Fcap. Where there is
	// none, it is that with no cap if that is safe, and otherwise with no fishing.
	Risk     float64           `json:"risk"`
	Settings EscapementOptions `json:"settings"`
	Notes    fishref.Notes     `json:"notes"`
}

// DeriveEscapement gives the points of a short-lived stock, as ICES does for
// sprat and sandeel.
//
// Each year the stock is assessed with error, and the advice for that same year
// is the catch that would leave Bescapement to spawn, at an F of no more than Fcap.
// That is [hcr.Escapement]. Fcap is the highest cap with no more than a 5%
// long-term chance of SSB below Blim. It is undefined if the rule is that safe
// with no cap, or if the stock is not that safe even with no fishing.
func DeriveEscapement(
	ctx context.Context, m risk.Model, blim, bpa float64, o EscapementOptions,
) (EscapementPoints, error) {
	if err := o.resolve(blim, bpa); err != nil {
		return EscapementPoints{}, err
	}
	if o.Bescapement < blim {
		return EscapementPoints{}, check.Invalid("Bescapement, %g, is below Blim, %g", o.Bescapement, blim)
	}
	trial, err := newEscapementTrial(m, blim, o)
	if err != nil {
		return EscapementPoints{}, err
	}
	found, notes, err := findFcap(ctx, trial)
	if err != nil {
		return EscapementPoints{}, err
	}
	mcError, err := trial.errorOfCap(ctx, found)
	if err != nil {
		return EscapementPoints{}, err
	}
	trial.finish()

	bescapement := givenPoint(o.Bescapement)
	if o.Bescapement == bpa {
		bescapement.Basis = "Bpa"
	}
	fcap := newPoint(fcapOf(found), "the highest cap on F with a 5%% chance of SSB below Blim, "+
		"when the advice leaves Bescapement and the assessment has a sigma of %s", format.Number(o.SigmaSSB.Or(0)))
	fcap.MCError = mcError
	o.Progress = nil // a result must not keep the caller's function
	return EscapementPoints{
		Bescapement: bescapement,
		Fcap:        fcap,
		Safe:        found.f > 0,
		Risk:        found.risk,
		Settings:    o,
		Notes:       found.notes.Merge(notes),
	}, nil
}

// firstCap is about that of sandeel and sprat.
const firstCap = 0.5

// findFcap returns the highest safe cap, which is infinite if none is needed, and zero
// if none is safe.
func findFcap(ctx context.Context, trial *escapementTrial) (triedCap, fishref.Notes, error) {
	const safe, unsafe = true, false
	unfished, err := trial.end(ctx, 0, safe)
	if err != nil {
		return triedCap{}, nil, err
	}
	notes := noteNearLimit("with no fishing", unfished)
	if !unfished.isSafe() {
		return unfished, notes, nil
	}
	uncapped, err := trial.end(ctx, math.Inf(1), unsafe)
	if err != nil {
		return triedCap{}, nil, err
	}
	notes = notes.Merge(noteNearLimit("with no cap", uncapped))
	if uncapped.isSafe() {
		return uncapped, notes, nil
	}

	// The pilots come near, and the full runs go on from there.
	search := capSearch{unfished: unfished, uncapped: uncapped}
	near, err := search.highestSafe(firstCap, func(f float64) (triedCap, error) { return trial.pilot(ctx, f) })
	if err != nil {
		return triedCap{}, nil, err
	}
	first := cmp.Or(near.f, firstCap)
	found, err := search.highestSafe(first, func(f float64) (triedCap, error) { return trial.full(ctx, f) })
	if err != nil {
		return triedCap{}, nil, err
	}
	if found.f == 0 {
		found, err = trial.full(ctx, 0) // it may be a pilot's
	}
	return found, notes, err
}

// fcapOf returns a cap as a value, or the reason that there is none.
func fcapOf(found triedCap) fishref.Value {
	chance := "the chance of SSB below Blim is " + roundedPercent(found.risk)
	switch {
	case math.IsInf(found.f, 1):
		return fishref.Undefined("no cap is needed: without one, " + chance)
	case found.f == 0:
		return fishref.Undefined("no cap is safe: even with no fishing, " + chance)
	}
	return fishref.Defined(found.f)
}

// noteNearLimit notes a risk that another seed could put on the other side of the limit.
func noteNearLimit(when string, tried triedCap) (notes fishref.Notes) {
	const standardErrors = 2
	if !tried.isNearLimit(standardErrors) {
		return nil
	}
	return notes.With(fishref.NoteUninformative,
		"%s the chance of SSB below Blim is %s, which the simulation cannot tell from 5%%, "+
			"so Fcap is poorly determined", when, roundedPercent(tried.risk))
}

func roundedPercent(fraction float64) string { return format.Fixed(100*fraction, 1) + "%" }
