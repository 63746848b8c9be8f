package xsa

import (
	"context"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/stock"
)

// RetrospectiveOptions are the settings of [Retrospective].
type RetrospectiveOptions struct {
	XSA Options `json:"xsa"`
	// Peels is the number of years taken off: 5 by default.
	Peels int `json:"peels"`
	// Replicates, if set, gives each peel the draws of a [Bootstrap] of that size, for the test
	// of large bias in package diagnostic. WholeYears and Seed are as in [BootstrapOptions].
	Replicates int    `json:"replicates,omitempty"`
	WholeYears bool   `json:"whole_years,omitempty"`
	Seed       uint64 `json:"seed,omitempty"`

	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

const defaultPeels = 5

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
	if err != nil {
		return RetrospectiveResult{}, err
	}
	if err := check.Count("Peels", &o.Peels, defaultPeels, check.MaxYears); err != nil {
		return RetrospectiveResult{}, err
	}
	if err := check.Size("Replicates", o.Replicates, 0, check.MaxReplicates); err != nil {
		return RetrospectiveResult{}, err
	}
	if err := check.Memory("the peels", peelWords(reference.Stock, o)); err != nil {
		return RetrospectiveResult{}, err
	}

	lastYearOf := func(peel int) int { return reference.Stock.F.Years.Last - 1 - peel }
	peels := make([]Result, o.Peels)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	if o.Replicates > 0 {
		pool = parallel.Pool{Workers: 1} // the workers share each peel's replicates instead
	}
	err = pool.For(ctx, o.Peels, func(i int) error {
		peel, err := o.fitPeel(ctx, s.Until(lastYearOf(i)), i)
		if errors.Is(err, fishref.ErrNotConverged) {
			return nil // its Result stays zero, and so not Converged
		}
		if err != nil {
			return fmt.Errorf("the peel that ends in %d: %w", lastYearOf(i), err)
		}
		peels[i] = peel
		return nil
	})
	if err != nil {
		return RetrospectiveResult{}, err
	}

	o.XSA = reference.Settings
	r := RetrospectiveResult{Reference: reference, Settings: o, Notes: reference.Notes}
	for i, peel := range peels {
		if peel.Converged {
			r.Peels = append(r.Peels, peel.Stock)
		} else {
			r.NotConverged = append(r.NotConverged, lastYearOf(i))
		}
	}
	if len(r.NotConverged) > 0 {
		r.Notes = r.Notes.With(fishref.NoteNotConverged,
			"the peels that end in %v did not converge, and are left out", r.NotConverged)
	}
	r.reviewDraws()
	return r, nil
}

// fitPeel assesses the i-th peel, and bootstraps it if the options ask for that.
func (o *RetrospectiveOptions) fitPeel(ctx context.Context, s stock.Stock, i int) (Result, error) {
	if o.Replicates == 0 {
		return FitContext(ctx, s, o.XSA)
	}
	r, err := Bootstrap(ctx, s, BootstrapOptions{
		XSA:        o.XSA,
		Replicates: o.Replicates,
		WholeYears: o.WholeYears,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   parallel.Stage(o.Progress, i, o.Peels),
	})
	return r.Reference, err
}

// reviewDraws notes the peels whose draws are few or doubtful, and settings that had no use.
func (r *RetrospectiveResult) reviewDraws() {
	o := r.Settings
	if o.Replicates == 0 && (o.WholeYears || o.Seed != 0) {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "WholeYears and Seed are not used, as there are no Replicates")
	}
	for _, peel := range r.Peels {
		r.Notes = r.Notes.Merge(assessed.NotesOnDraws(peel.Notes, peel.F.Years.Last))
		if lost := o.Replicates - len(peel.Reported.Uncertainty.Draws); lost > 0 {
			r.Notes = r.Notes.With(fishref.NoteNotConverged,
				"%d of %d bootstrap replicates of the peel that ends in %d did not converge, and are left out",
				lost, o.Replicates, peel.F.Years.Last)
		}
	}
}

// peelWords returns the most memory that the peels of an assessed stock hold, in
// words of eight bytes. Each peel is a whole stock.
func peelWords(s stock.Stock, o RetrospectiveOptions) float64 {
	const (
		stockTables  = 18 // the most that a stock has, apart from its surveys
		surveyTables = 3  // the index, and the years and values of its residuals
		rowOverhead  = 4  // an allowance for each row's slice header
	)
	tables := stockTables + surveyTables*len(s.Surveys)
	cells := (s.N.Ages.Len() + rowOverhead) * s.N.Years.Len()
	draws := float64(o.Replicates) * float64(2*(s.N.Ages.Len()+rowOverhead))
	return float64(o.Peels) * (float64(tables)*float64(cells) + draws)
}
