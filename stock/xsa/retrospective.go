package xsa

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/stock"
)

// RetrospectiveOptions are the settings of [Retrospective].
type RetrospectiveOptions struct {
	XSA Options `json:"xsa"`
	// Peels is the number of years taken off: 5 by default.
	Peels    int                   `json:"peels"`
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// RetrospectiveResult is the result of [Retrospective].
type RetrospectiveResult struct {
	Reference Result `json:"reference"`
	// Peels are the assessments that converged, the latest first. NotConverged
	// has the last years of the others.
	Peels        []stock.Stock        `json:"peels"`
	NotConverged []int                `json:"not_converged"`
	Settings     RetrospectiveOptions `json:"settings"`
	Notes        fishref.Notes        `json:"notes"`
}

// Retrospective assesses the stock, and again without its last year, its last
// two, and so on. The peels go to refpoints.MohnsRho and ices.Precautionary. It
// is an error if the full assessment does not converge.
func Retrospective(ctx context.Context, s stock.Stock, o RetrospectiveOptions) (RetrospectiveResult, error) {
	reference, err := FitContext(ctx, s, o.XSA)
	if err = cmp.Or(err, check.Count("Peels", &o.Peels, 5, check.MaxYears)); err != nil {
		return RetrospectiveResult{}, err
	}
	last := reference.Stock.F.Years.Last
	// Each peel is a whole stock: up to 18 tables and the surveys, with their residuals.
	tables := 18 + 3*len(s.Surveys)
	cells := (reference.Stock.N.Ages.Len() + 4) * reference.Stock.N.Years.Len()
	if err := check.Memory("the peels", float64(o.Peels)*float64(tables)*float64(cells)); err != nil {
		return RetrospectiveResult{}, err
	}
	peels := make([]Result, o.Peels)
	if err := (parallel.Pool{Workers: o.Workers, Progress: o.Progress}).For(ctx, o.Peels, func(i int) (err error) {
		if peels[i], err = FitContext(ctx, s.Until(last-1-i), o.XSA); errors.Is(err, fishref.ErrNotConverged) {
			return nil
		}
		return check.In(fmt.Sprint("the peel that ends in ", last-1-i), err)
	}); err != nil {
		return RetrospectiveResult{}, err
	}
	o.XSA = reference.Settings
	r := RetrospectiveResult{Reference: reference, Settings: o, Notes: reference.Notes}
	for i, peel := range peels {
		if peel.Converged {
			r.Peels = append(r.Peels, peel.Stock)
		} else {
			r.NotConverged = append(r.NotConverged, last-1-i)
		}
	}
	if len(r.NotConverged) > 0 {
		r.Notes = r.Notes.With(fishref.NoteNotConverged, "the peels that end in %v did not converge, and are left out", r.NotConverged)
	}
	return r, nil
}
