package xsa

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock"
)

// Result is the result of [Fit].
type Result struct {
	// Stock is the input with the estimated N and F. N has one more year, which
	// holds the survivors.
	Stock      stock.Stock   `json:"stock"`
	Surveys    []SurveyFit   `json:"surveys"`
	Converged  bool          `json:"converged"`
	Iterations int           `json:"iterations"`
	Settings   Options       `json:"settings"`
	Notes      fishref.Notes `json:"notes"`
}

// A Catchability is one survey's at one age.
type Catchability struct {
	Age  int     `json:"age"`
	LogQ float64 `json:"log_q"`
	// SE is the standard error of log numbers predicted from the survey, before
	// MinSE is applied.
	SE float64 `json:"se"`
	// Residuals are log(observed / fitted), by year.
	Residuals fishref.Series `json:"residuals"`
}

// A SurveyFit is how one survey fits.
type SurveyFit struct {
	Name string         `json:"name"`
	Ages []Catchability `json:"ages"`
}

// Fit tunes a cohort analysis to the stock's surveys. Each survey's estimate of
// a cohort's survivors is weighted by its precision and by exp(-F still to come),
// and the weighted geometric mean starts the next iteration. Zero and missing
// indices are left out.
//
// If it does not converge, it returns the last iteration together with an error
// that wraps [fishref.ErrNotConverged].
func Fit(s stock.Stock, o Options) (Result, error) {
	return FitContext(context.Background(), s, o)
}

// FitContext is [Fit], and stops when the context ends.
func FitContext(ctx context.Context, s stock.Stock, o Options) (Result, error) {
	r, _, err := fit(ctx, s, o, nil)
	return r, err
}

// fit also returns the tuner as the last iteration left it. Only a bootstrap replicate has
// shrinkFactors.
func fit(ctx context.Context, s stock.Stock, o Options, shrinkFactors []float64) (Result, *tuner, error) {
	if err := check.Context(ctx); err != nil {
		return Result{}, nil, err
	}
	g, err := newGrid(ctx, s, o.Baranov)
	if err != nil {
		return Result{}, nil, err
	}
	if err := o.resolve(g.trueAges()); err != nil {
		return Result{}, nil, err
	}
	g.notes = g.notes.Merge(o.unused())

	t := newTuner(g, o)
	t.shrinkFactors = shrinkFactors
	if err := t.readSurveys(); err != nil {
		return Result{}, nil, err
	}
	iterations, change, err := t.tune()
	if err != nil {
		return Result{}, nil, err
	}

	assessed := g.assessment() // this adds to the notes
	r := Result{
		Stock:      assessed,
		Surveys:    t.surveyFits(),
		Converged:  change <= o.Tolerance,
		Iterations: iterations,
		Settings:   o,
		Notes:      g.notes,
	}
	var notConverged error
	if !r.Converged {
		notConverged = check.NotConverged(
			"XSA did not converge in %d iterations: terminal F still changes by %.2g", iterations, change)
		r.Notes = r.Notes.With(fishref.NoteNotConverged, "%v", notConverged)
	}
	r.Stock.Notes = r.Stock.Notes.Merge(r.Notes)
	return r, t, notConverged
}

func (t *tuner) surveyFits() []SurveyFit {
	fits := make([]SurveyFit, len(t.source.Surveys))
	for i, survey := range t.source.Surveys {
		fits[i].Name = survey.Name
	}
	for _, s := range t.series {
		var residuals fishref.Series
		for _, o := range s.observations {
			if o.hasRatio() {
				residuals.Years = append(residuals.Years, t.yearOf(o.cell))
				residuals.Values = append(residuals.Values, o.logRatio-s.logQ)
			}
		}
		catchability := Catchability{Age: s.age, LogQ: s.logQ, SE: s.se, Residuals: residuals}
		fits[s.survey].Ages = append(fits[s.survey].Ages, catchability)
	}
	return fits
}
