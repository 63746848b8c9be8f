package diagnostic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/stock"
)

// Options are the settings of [SelfTest] and [CrossTest].
type Options struct {
	// CatchSD and SurveySD are the standard deviations of the log errors in the simulated
	// catch numbers and indices. By default they are those of the truth's log residuals about
	// their mean, for the catch and for each survey at each age.
	CatchSD  fishref.Value `json:"catch_sd"`
	SurveySD fishref.Value `json:"survey_sd"`
	// AgedFish, if set, makes each year's age composition of the catch and of each survey a
	// multinomial sample of so many fish. The lognormal error is then that of the year's total.
	AgedFish int `json:"aged_fish"`
	// Replicates is the number of simulated data sets: 100 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

const (
	defaultReplicates = 100
	// fewestReplicates is the least that have a spread.
	fewestReplicates = 2
	mostAgedFish     = 1_000_000_000
)

func (o *Options) resolve() error {
	o.Replicates = cmp.Or(o.Replicates, defaultReplicates)
	return cmp.Or(
		check.Optional("CatchSD", o.CatchSD, check.LogSD),
		check.Optional("SurveySD", o.SurveySD, check.LogSD),
		check.Between("AgedFish", o.AgedFish, 0, mostAgedFish),
		check.Size("Replicates", o.Replicates, fewestReplicates, check.MaxReplicates),
	)
}

// unnamed labels a fit that has no name.
const unnamed = "unnamed"

// Result is the result of [SelfTest] or [CrossTest].
type Result struct {
	// Truth names the fit that the data were simulated from, and Method the fits to them.
	Truth  string `json:"truth"`
	Method string `json:"method"`
	// SSB has no years without weights and maturity, and F none without the Fbar ages.
	SSB      Accuracy `json:"ssb"`
	F        Accuracy `json:"f"`
	Recruits Accuracy `json:"recruits"`
	// Noise has the errors of the catch, and then of each survey.
	Noise []Noise `json:"noise"`
	// NotConverged counts the replicates that are left out.
	NotConverged int           `json:"not_converged"`
	Settings     Options       `json:"settings"`
	Notes        fishref.Notes `json:"notes"`
}

// SelfTest fits a method to a stock's data, and is then the [CrossTest] of that fit by the
// same method. It finds the bias that a method has even when its assumptions hold.
func SelfTest(ctx context.Context, s stock.Stock, m Method, o Options) (Result, error) {
	if err := cmp.Or(check.Context(ctx), validateMethod(m), o.resolve()); err != nil {
		return Result{}, err
	}
	data, _, err := dataOf(s) // CrossTest has the same notes
	if err != nil {
		return Result{}, err
	}
	truth, err := fitAfresh(ctx, m, data)
	if err != nil {
		return Result{}, check.In("the fit to the real data", err)
	}
	return CrossTest(ctx, s, truth, m, o)
}

// CrossTest takes a fit to a stock's data as the truth, simulates the catch at age and the
// surveys from it many times, and fits a method to each set (WGMG 2013, section 4). The errors
// are of observation only, and the lognormal ones have a median of 1. Gaps in the data stay
// gaps, and a survey's zeros stay zero.
//
// With the same truth and options, every method sees the same data. It is an error if most
// replicates do not converge, or if the truth is not in the units of the data. A smaller offset
// between the two gets a note.
func CrossTest(ctx context.Context, s stock.Stock, truth Fit, m Method, o Options) (Result, error) {
	if err := cmp.Or(check.Context(ctx), validateMethod(m), o.resolve()); err != nil {
		return Result{}, err
	}
	data, notes, err := dataOf(s)
	if err != nil {
		return Result{}, err
	}
	actual, err := outcomeOf(truth, data)
	if err != nil {
		return Result{}, check.In("the truth", err)
	}
	const wordsPerYear = 12 // three series of years and values, which may have twice the room that they use
	words := float64(o.Replicates) * float64(wordsPerYear*data.Catch.Numbers.Years.Len())
	if err := check.Memory("the replicates", words); err != nil {
		return Result{}, err
	}
	sim, err := newSimulator(data, truth, o)
	if err != nil {
		return Result{}, err
	}
	replicates, err := refit(ctx, sim, m, o)
	if err != nil {
		return Result{}, err
	}

	r := Result{
		Truth:        cmp.Or(truth.Name, unnamed),
		Method:       cmp.Or(replicates[0].name, unnamed),
		Noise:        noiseOf(sim.sources()),
		NotConverged: o.Replicates - len(replicates),
		Settings:     o,
		Notes:        notes.Merge(truth.Notes).Merge(sim.notes),
	}
	if r.NotConverged > 0 {
		r.note(fishref.NoteNotConverged, "%d of %d replicates did not converge and are left out, "+
			"so the method may be worse than it looks", r.NotConverged, o.Replicates)
	}
	r.noteShared(replicates)
	years, _ := atage.Table(data.Catch.Numbers).FilledYears()
	if err := r.compare(actual, replicates, years.Last); err != nil {
		return Result{}, err
	}
	return r, nil
}

func validateMethod(m Method) error {
	if check.IsNil(m) {
		return check.Invalid("the method is nil")
	}
	return nil
}

// fitAfresh fits a copy of the method, so that no fit remembers another.
func fitAfresh(ctx context.Context, m Method, data stock.Stock) (Fit, error) {
	own, err := unshare.Copy(m)
	if err != nil {
		return Fit{}, err
	}
	return own.Fit(ctx, data)
}

// A replicate is what is kept of the fit to one set of simulated data.
type replicate struct {
	outcome
	name  string
	notes fishref.Notes
}

// refit returns the replicates that converge.
func refit(ctx context.Context, sim *simulator, m Method, o Options) ([]*replicate, error) {
	replicates := make([]*replicate, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, o.Replicates, func(i int) error {
		place := fmt.Sprint("the fit to simulated data set ", i+1)
		fit, err := fitAfresh(ctx, m, sim.draw(random.Stream(o.Seed, random.Observation, i)))
		if errors.Is(err, fishref.ErrNotConverged) {
			return nil
		}
		if err != nil {
			return check.In(place, err)
		}

		// The method may have changed its own copy of the data.
		estimated, err := outcomeOf(fit, sim.data)
		if err != nil {
			return check.In(place, err)
		}
		replicates[i] = &replicate{outcome: estimated, name: fit.Name, notes: fit.Notes}
		return nil
	})
	if err != nil {
		return nil, err
	}
	replicates = slices.DeleteFunc(replicates, func(x *replicate) bool { return x == nil })
	if len(replicates) < fewestReplicates || 2*len(replicates) < o.Replicates {
		return nil, check.NotConverged("only %d of %d fits to simulated data converged", len(replicates), o.Replicates)
	}
	return replicates, nil
}

func (r *Result) note(code fishref.NoteCode, format string, args ...any) {
	r.Notes = r.Notes.With(code, format, args...)
}

// noteShared keeps the method's notes that every replicate has. The others are of one data set.
func (r *Result) noteShared(replicates []*replicate) {
	for _, note := range replicates[0].notes {
		lacksIt := func(x *replicate) bool { return !slices.Contains(x.notes, note) }
		if !slices.ContainsFunc(replicates, lacksIt) {
			r.Notes = r.Notes.Merge(fishref.Notes{note})
		}
	}
}
