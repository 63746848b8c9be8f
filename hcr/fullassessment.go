package hcr

import (
	"context"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock/diagnostic"
)

// FullAssessment runs in the loop a method that was written for self-tests and cross-tests.
// Like [XSA], it forecasts with three-year means and geometric mean recruitment.
type FullAssessment struct{ Method diagnostic.Method }

// Assess implements [Assessment].
func (a FullAssessment) Assess(e Evidence) (Estimate, error) {
	if check.IsNil(a.Method) {
		return Estimate{}, check.Invalid("the assessment's Method is nil")
	}
	ctx := e.Context
	if ctx == nil {
		ctx = context.Background()
	}
	fit, err := a.Method.Fit(ctx, e.Data.Stock())
	if err != nil {
		return Estimate{}, err
	}

	assessed := e.Data.Stock() // the method may have changed its own copy
	assessed.N = fit.N
	assessed.F = fit.F
	if !fit.M.IsZero() {
		assessed.M = fit.M
	}
	assessed.Notes = fit.Notes
	return EstimateOf(assessed)
}
