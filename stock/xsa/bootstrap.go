package xsa

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// BootstrapOptions are the settings of [Bootstrap].
type BootstrapOptions struct {
	XSA Options `json:"xsa"`
	// Replicates is 1000 by default.
	Replicates int `json:"replicates"`
	// WholeYears takes all of a survey's ages in a year from the same year of residuals,
	// and so keeps its year effects. By default each age is resampled by itself.
	WholeYears bool   `json:"whole_years"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

const (
	defaultReplicates = 1000
	// fewestReplicates is the least that have a spread.
	fewestReplicates = 2
)

// A BootstrapYear is one year's estimate of a quantity, and its spread over the replicates.
type BootstrapYear struct {
	Year       int                  `json:"year"`
	Estimate   float64              `json:"estimate"`
	Replicates fishref.Distribution `json:"replicates"`
}

// BootstrapResult is the result of [Bootstrap].
type BootstrapResult struct {
	// Reference is the fit to the real data. Its Stock.Reported.Uncertainty has each
	// replicate's N and F in the last year, from which [stock.Stock.DrawnSurvivors] starts a
	// projection, and the standard deviations of log SSB, log F and log recruits.
	Reference Result `json:"reference"`
	// These cover the years of the catch. SSB is empty without weights and maturity, and F
	// without the Fbar ages.
	SSB      []BootstrapYear `json:"ssb"`
	F        []BootstrapYear `json:"f"`
	Recruits []BootstrapYear `json:"recruits"`
	// NotConverged counts the replicates that are left out.
	NotConverged int              `json:"not_converged"`
	Settings     BootstrapOptions `json:"settings"`
	Notes        fishref.Notes    `json:"notes"`
}

// Bootstrap fits XSA, and fits it again to surveys that are made of the fitted values and
// resampled log residuals. Residuals are drawn within each survey and age, with the weights
// of the time taper, and are inflated for the degrees of freedom that the fit used. Zero and
// missing indices stay so. The catch and M are taken as exact, as XSA takes them.
//
// The mean F of the shrinkage is given the errors that it would have made in earlier years.
// A note names the year classes that no survey saw, which rest on it alone.
//
// It is an error if the fit to the real data does not converge, or if most replicates do not.
func Bootstrap(ctx context.Context, s stock.Stock, o BootstrapOptions) (BootstrapResult, error) {
	if o.Replicates == 0 {
		o.Replicates = defaultReplicates
	}
	if err := check.Size("Replicates", o.Replicates, fewestReplicates, check.MaxReplicates); err != nil {
		return BootstrapResult{}, err
	}
	reference, t, err := fit(ctx, s, o.XSA, nil)
	if err != nil {
		return BootstrapResult{}, err
	}
	if err := check.Memory("the replicates", replicateWords(reference.Stock, o.Replicates)); err != nil {
		return BootstrapResult{}, err
	}
	estimate, err := outcomeOf(reference.Stock)
	if err != nil {
		return BootstrapResult{}, err
	}
	surveys, err := newResampler(t, s, o.WholeYears)
	if err != nil {
		return BootstrapResult{}, err
	}
	replicates, err := refit(ctx, surveys, newShrinkErrors(t), o)
	if err != nil {
		return BootstrapResult{}, err
	}

	o.XSA = reference.Settings
	r := BootstrapResult{Reference: reference, NotConverged: o.Replicates - len(replicates), Settings: o}
	u := &r.Reference.Stock.Reported.Uncertainty
	u.Year = t.span.Last
	u.Ages = reference.Stock.N.Ages
	u.Draws = stats.Map(replicates, func(x *outcome) reported.Draw { return x.last })
	r.SSB, u.SSB = spread(estimate, replicates, func(x *outcome) fishref.Series { return x.ssb })
	r.F, u.F = spread(estimate, replicates, func(x *outcome) fishref.Series { return x.f })
	r.Recruits, u.Recruits = spread(estimate, replicates, func(x *outcome) fishref.Series { return x.recruits })

	own := t.noteUnsurveyed().Merge(surveys.noteYearEffects()).Merge(r.review())
	r.Notes = reference.Notes.Merge(own)
	r.Reference.Stock.Notes = reference.Stock.Notes.Merge(own) // they go wherever the draws go
	return r, nil
}

// An outcome is what is kept of one fit.
type outcome struct {
	ssb, f, recruits fishref.Series
	last             reported.Draw
}

func outcomeOf(s stock.Stock) (*outcome, error) {
	h, err := s.History()
	if err != nil {
		return nil, err
	}
	years := s.F.Years
	last := years.Len() - 1
	return &outcome{
		ssb:      h.SSB.Within(years),
		f:        h.Fbar.Within(years),
		recruits: h.Recruits.Within(years),
		last:     reported.Draw{N: s.N.Values[last], F: s.F.Values[last]},
	}, nil
}

// replicateWords returns the most memory that the outcomes hold, in words of eight bytes.
func replicateWords(s stock.Stock, replicates int) float64 {
	const (
		perYear = 12 // three series of years and values, which may have twice the room that they use
		perAge  = 2
	)
	return float64(replicates) * float64(perYear*s.F.Years.Len()+perAge*s.F.Ages.Len())
}

// refit returns the outcomes of the replicates that converge.
func refit(ctx context.Context, surveys *resampler, shrinkage *shrinkErrors, o BootstrapOptions) ([]*outcome, error) {
	outcomes := make([]*outcome, o.Replicates)
	workers := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := workers.For(ctx, o.Replicates, func(i int) error {
		rng := random.Stream(o.Seed, random.Resample, i)
		resampled := surveys.resample(rng)
		r, _, err := fit(ctx, resampled, o.XSA, shrinkage.draw(rng))
		if errors.Is(err, fishref.ErrNotConverged) {
			return nil
		}
		if err != nil {
			return err
		}
		outcomes[i], err = outcomeOf(r.Stock)
		return err
	})
	if err != nil {
		return nil, err
	}
	outcomes = slices.DeleteFunc(outcomes, func(x *outcome) bool { return x == nil })
	if len(outcomes) < fewestReplicates || 2*len(outcomes) < o.Replicates {
		return nil, check.NotConverged(
			"only %d of %d bootstrap replicates converged; try more shrinkage, or a younger PlateauAge",
			len(outcomes), o.Replicates)
	}
	return outcomes, nil
}

// spread summarises a quantity by year. logSD lacks the years in which it can be zero.
func spread(
	estimate *outcome,
	replicates []*outcome,
	quantity func(*outcome) fishref.Series,
) (years []BootstrapYear, logSD fishref.Series) {
	estimates := quantity(estimate)
	for i, year := range estimates.Years {
		var values []float64
		for _, x := range replicates {
			if value, ok := quantity(x).At(year); ok {
				values = append(values, value)
			}
		}
		if len(values) < fewestReplicates {
			continue
		}
		if slices.Min(values) > 0 {
			logSD.Years = append(logSD.Years, year)
			logSD.Values = append(logSD.Values, stat.StdDev(stats.Logs(values), nil))
		}
		years = append(years, BootstrapYear{
			Year:       year,
			Estimate:   estimates.Values[i],
			Replicates: stats.Summarise(values),
		})
	}
	return years, logSD
}

// review notes what is missing from a result, and what makes it doubtful.
func (r *BootstrapResult) review() fishref.Notes {
	var notes fishref.Notes
	if r.NotConverged > 0 {
		notes = notes.With(fishref.NoteNotConverged,
			"%d of %d bootstrap replicates did not converge and are left out, so the spread may be too narrow",
			r.NotConverged, r.Settings.Replicates)
	}
	if len(r.SSB) == 0 {
		notes = notes.With(fishref.NoteLeftOut, "SSB is not bootstrapped, as it needs stock weights and maturity")
	}
	if len(r.F) == 0 {
		notes = notes.With(fishref.NoteLeftOut, "mean F is not bootstrapped, as it needs its ages; set Fbar")
	}
	notes = notes.Merge(noteOffCentre("SSB", r.SSB))
	notes = notes.Merge(noteOffCentre("F", r.F))
	return notes.Merge(noteOffCentre("recruitment", r.Recruits))
}

// noteOffCentre says if the last estimate lies outside the middle half of its replicates.
func noteOffCentre(quantity string, years []BootstrapYear) fishref.Notes {
	// A smaller shift, as a share of the estimate, changes no advice.
	const notableShift = 0.02
	if len(years) == 0 {
		return nil
	}
	last := years[len(years)-1]
	d := last.Replicates
	isLow := edge.Below(last.Estimate, d.P25) && d.Median > (1+notableShift)*last.Estimate
	isHigh := edge.Above(last.Estimate, d.P75) && d.Median < (1-notableShift)*last.Estimate
	if !isLow && !isHigh {
		return nil
	}
	return fishref.Notes{}.With(fishref.NoteInconsistent,
		"the bootstrap's median %s in %d is %s and the estimate is %s: XSA may be biased on these data, "+
			"and the draws are not corrected for it",
		quantity, last.Year, format.Number(d.Median), format.Number(last.Estimate))
}
