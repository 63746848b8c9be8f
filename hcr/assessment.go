package hcr

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// Evidence is what an assessment has to go on.
type Evidence struct {
	// Data is the replicate's own record, to be read and not changed.
	Data Observations
	// Truth is the real state, with the model's mean schedule, for assessments
	// that only imitate error. It is a copy, which the assessment may change.
	Truth Estimate
	// Rand is this replicate's stream for assessment error.
	Rand *rand.Rand
	// Context is that of the evaluation, for a slow assessment to watch. It may be nil.
	Context context.Context
}

// An Assessment estimates the stock each year. Memory is copied for each
// replicate as for a [Rule].
//
// If its error wraps [fishref.ErrNotConverged], the last advice stands for that
// year, and the failure is counted. Any other error stops the evaluation.
type Assessment interface {
	Assess(Evidence) (Estimate, error)
}

// A StatefulAssessment makes its own copies, as a [StatefulRule] does.
type StatefulAssessment interface {
	Assessment
	Fresh() Assessment
}

// Shortcut is the default assessment: the true numbers and past SSB times one
// error, and the true F divided by it. It forecasts with the true curve. Use it
// as a pointer.
type Shortcut struct {
	Error Noise

	// deviation is the latest e of the Error, once started.
	deviation float64
	started   bool
}

// Assess implements [Assessment].
func (a *Shortcut) Assess(e Evidence) (Estimate, error) {
	if a == nil || e.Rand == nil {
		return Estimate{}, check.Invalid("the assessment or its random stream is nil")
	}
	if err := a.Error.validate("the assessment error"); err != nil {
		return Estimate{}, err
	}

	// The first deviation has the marginal spread, and the later ones add innovations.
	rho := a.Error.Rho
	sd := a.Error.SD
	if a.started {
		sd *= math.Sqrt(1 - rho*rho)
	}
	a.deviation = rho*a.deviation + sd*e.Rand.NormFloat64()
	a.started = true

	factor := math.Exp(a.Error.Bias + a.deviation)
	floats.Scale(factor, e.Truth.Start.Numbers)
	floats.Scale(factor, e.Truth.Start.PastSSB)
	e.Truth.Start.F /= factor
	return e.Truth, nil
}

// XSA assesses the stock with [xsa.Fit], from the reported catch at age and the
// survey. It forecasts with three-year means and geometric mean recruitment.
type XSA struct{ Options xsa.Options }

// Assess implements [Assessment].
func (a XSA) Assess(e Evidence) (Estimate, error) {
	ctx := e.Context
	if ctx == nil {
		ctx = context.Background()
	}
	fit, err := xsa.FitContext(ctx, e.Data.Stock(), a.Options)
	if err != nil {
		return Estimate{}, err
	}
	return EstimateOf(fit.Stock)
}

// EstimateOf returns an assessed stock as an estimate, with the means of its
// last three years of fishing and its geometric mean recruitment.
func EstimateOf(s stock.Stock) (Estimate, error) {
	survivors, notes, err := s.Survivors()
	if err != nil {
		return Estimate{}, err
	}
	assumed, err := outlook.Of(s, s.F.Years.Last)
	if err != nil {
		return Estimate{}, err
	}
	return Estimate{
		Start:       risk.Start(survivors),
		Schedule:    assumed.Schedule,
		Recruitment: assumed.Recruitment,
		Notes:       s.Notes.Merge(notes).Merge(assumed.Notes),
	}, nil
}
