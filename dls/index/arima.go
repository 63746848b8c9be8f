package index

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// ARIMAOptions are the settings of [FitARIMA].
type ARIMAOptions struct {
	// Quantile is the quantile of the smoothed index that is the reference point:
	// 0.25 by default.
	Quantile fishref.Value `json:"quantile"`
	// ReferenceYears are the years over which it is taken: all by default.
	ReferenceYears fishref.Range `json:"reference_years"`
	// Theta, from 0 to 1, is used in place of an estimate if it is given.
	Theta fishref.Value `json:"theta"`
	// Add is a constant, in the units of the index, that is added before logs are
	// taken and removed afterwards. Without it, years with a zero are left out.
	Add float64 `json:"add"`
	// Exact smooths by the conditional mean of the true index given all the data.
	// The customary formula approximates that, and smooths the first years less. Near a
	// theta of 1 it can find a trend in noise. A note says when the two differ materially.
	Exact bool `json:"exact"`
	// Replicates is the number of resamples: 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

func (o *ARIMAOptions) resolve() error {
	const (
		defaultQuantile   = 0.25
		defaultReplicates = 1000
	)
	return cmp.Or(
		check.DefaultValue("Quantile", &o.Quantile, defaultQuantile, check.Fraction),
		check.Optional("Theta", o.Theta, check.Fraction),
		check.NonNegative("Add", o.Add),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	)
}

// unlog returns a logarithm to the units of the index.
func (o *ARIMAOptions) unlog(x float64) float64 { return max(math.Exp(x)-o.Add, 0) }

// ARIMA is the result of [FitARIMA].
type ARIMA struct {
	// Theta is near 0 if the index's changes are real, and near 1 if they are all
	// noise. It has the opposite sign to the ma1 of R's arima.
	Theta   float64       `json:"theta"`
	ThetaSE fishref.Value `json:"theta_se"`
	// Sigma is the standard deviation of the innovations in the log index.
	Sigma  float64 `json:"sigma"`
	LogLik float64 `json:"loglik"`
	// ReferencePoint is in the units of the index. The quantile is taken of the
	// smoothed logs, and LogReferencePoint is that quantile.
	ReferencePoint    float64 `json:"reference_point"`
	LogReferencePoint float64 `json:"log_reference_point"`
	// Resampled is the distribution of the reference point over the resamples.
	Resampled fishref.Distribution `json:"resampled"`
	// Index is the index as it was given. Smoothed and Years have the years that were used.
	Index    fishref.Series `json:"index"`
	Smoothed fishref.Series `json:"smoothed"`
	Years    []ARIMAYear    `json:"years"`
	Settings ARIMAOptions   `json:"settings"`
	Notes    fishref.Notes  `json:"notes"`
}

// An ARIMAYear is how one year stands against the reference point.
type ARIMAYear struct {
	Year int `json:"year"`
	// Residual is the year's innovation, scaled so that its standard deviation is
	// Sigma. The first year has none, and is given zero.
	Residual float64 `json:"residual"`
	// Resampled is the distribution of the smoothed index over the resamples.
	Resampled fishref.Distribution `json:"resampled"`
	// ChanceBelow is the chance that the year is below the reference point, with
	// the errors of the two taken as independent, as is customary.
	ChanceBelow float64 `json:"chance_below"`
	// PairedChanceBelow compares the two within each resample, and so allows for
	// the errors that they share.
	PairedChanceBelow float64 `json:"paired_chance_below"`
}

const (
	// leastARIMAYears leaves four changes from which to estimate two parameters.
	leastARIMAYears = 5
	// shortARIMAYears is the length under which theta's standard error is about 0.25 or more.
	shortARIMAYears = 15
)

// FitARIMA smooths an index (Pennington 1986), and takes a quantile of the smoothed
// index as a reference point (Helser and Hayes 1995). The log index y follows
//
//	y(t) - y(t-1) = c(t) - theta c(t-1)
//
// with independent normal innovations c, as a random walk does when it is observed
// with error. Theta maximises the exact likelihood, which allows for missing years.
// If it is negative the index shows no such error, and is not smoothed.
func FitARIMA(ctx context.Context, index fishref.Series, o ARIMAOptions) (ARIMA, error) {
	if err := check.Series("the index", index, check.NonNegative); err != nil {
		return ARIMA{}, err
	}
	if err := o.resolve(); err != nil {
		return ARIMA{}, err
	}
	r := ARIMA{Index: index.Clone(), Settings: o}
	logs, err := r.logIndex()
	if err != nil {
		return ARIMA{}, err
	}
	reference, err := r.referenceYears(logs)
	if err != nil {
		return ARIMA{}, err
	}

	// The fit.
	r.fitTheta(logs)
	fitted := newWalk(logs.Years, r.Theta)
	residuals := fitted.residuals(logs.Values)
	r.Sigma, r.LogLik = fitted.likelihood(residuals)
	for i, year := range logs.Years {
		r.Years = append(r.Years, ARIMAYear{Year: year, Residual: residuals[i]})
	}

	if err := r.smooth(ctx, fitted, logs, reference); err != nil {
		return ARIMA{}, err
	}
	if err := r.compareSmoothers(ctx, fitted, logs, reference); err != nil {
		return ARIMA{}, err
	}
	return r, nil
}

// smooth sets the smoothed index, its quantile, and how each year stands against that.
func (r *ARIMA) smooth(ctx context.Context, fitted walk, logs fishref.Series, reference fishref.Range) error {
	o := &r.Settings
	s := newSmoother(fitted, o.Exact)
	smoothed := fishref.Series{Years: logs.Years, Values: s.smooth(logs.Values)}
	r.LogReferencePoint = stats.Quantile(smoothed.Within(reference).Values, o.Quantile.Or(0))
	r.ReferencePoint = o.unlog(r.LogReferencePoint)
	r.Smoothed = fishref.Series{Years: logs.Years, Values: stats.Map(smoothed.Values, o.unlog)}
	return r.resample(ctx, s, smoothed, reference)
}

// logIndex returns the logs of the years that have one.
func (r *ARIMA) logIndex() (fishref.Series, error) {
	raised := r.Index.Clone()
	for i := range raised.Values {
		raised.Values[i] += r.Settings.Add
	}
	used, zeroYears := withoutZeros(raised)
	if used.Len() < leastARIMAYears {
		return fishref.Series{}, check.Invalid(
			"the index is above zero in %d years, and the model needs at least %d", used.Len(), leastARIMAYears)
	}
	logs := fishref.Series{Years: used.Years, Values: stats.Logs(used.Values)}
	if slices.Max(logs.Values)-slices.Min(logs.Values) < logRounding {
		return fishref.Series{}, check.Undefined("the index does not vary")
	}

	if len(zeroYears) > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut,
			"the index is zero in %s, which is taken as no survey; if the survey ran and caught nothing, "+
				"the smoothed index is too high, so set Add to a small constant", format.Years(zeroYears))
	}
	if gaps := yearsLacking(r.Index, r.Index.Span()); len(gaps) > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut,
			"there is no index for %s; the fit allows for that, and the quantile is of the other years",
			format.Years(gaps))
	}
	return logs, nil
}

// referenceYears returns the years over which the quantile is taken.
func (r *ARIMA) referenceYears(logs fishref.Series) (fishref.Range, error) {
	years := r.Settings.ReferenceYears
	if years.IsZero() {
		return logs.Span(), nil
	}
	if !r.Index.Span().Covers(years) {
		return fishref.Range{}, check.Invalid(
			"the reference years %v must lie within those of the index, %v", years, r.Index.Span())
	}
	if logs.Within(years).Len() == 0 {
		return fishref.Range{}, check.Invalid("none of the reference years %v has an index above zero", years)
	}
	return years, nil
}

// fitTheta sets Theta and its standard error, and notes a theta that is of little use.
func (r *ARIMA) fitTheta(logs fishref.Series) {
	if given, ok := r.Settings.Theta.Get(); ok {
		r.Theta = given
		r.ThetaSE = fishref.Undefined("theta was given")
	} else {
		r.Theta, r.ThetaSE = estimateTheta(logs)
	}
	switch {
	case r.Theta < 0:
		r.Notes = r.Notes.With(fishref.NoteInconsistent,
			"theta is %.2g: a change in the index tends to go on, as survey error would not, so it is not smoothed",
			r.Theta)
	case r.Theta == 1:
		r.Notes = r.Notes.With(fishref.NoteBoundary,
			"theta is 1: the index cannot be told from noise about a constant, so its quantile is no sign of "+
				"low abundance; set Theta to smooth it less")
	}
	if logs.Len() < shortARIMAYears && !r.Settings.Theta.IsDefined() {
		r.Notes = r.Notes.With(fishref.NoteUninformative,
			"%d years say little about theta; set Theta to see how much it matters", logs.Len())
	}
}
