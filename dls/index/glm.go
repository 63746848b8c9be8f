package index

import (
	"cmp"
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// A Model is a distribution of catch rates.
type Model string

// The models. In each, the effects multiply the catch rate.
const (
	// DeltaLognormal fits the chance of a catch by logistic regression, and the logs
	// of the positive catch rates by least squares (Lo, Jacobson and Squire 1992).
	DeltaLognormal Model = "delta_lognormal"
	// Lognormal fits the logs of all catch rates by least squares. Zeros need Add.
	Lognormal Model = "lognormal"
	// QuasiPoisson takes the variance to be proportional to the mean, and allows zeros.
	QuasiPoisson Model = "quasi_poisson"
)

// An Average is a way of averaging over the levels of the factors. Each gives all
// levels equal weight, however many tows they have.
type Average string

// The averages.
const (
	// LinkMean predicts once, at the mean of each factor's effects.
	LinkMean Average = "link_mean"
	// CellMean is the mean of the predictions for every combination of levels.
	CellMean Average = "cell_mean"
)

// GLMOptions are the settings of [FitGLM].
type GLMOptions struct {
	// Model is DeltaLognormal by default.
	Model Model `json:"model"`
	// Average is LinkMean by default.
	Average Average `json:"average"`
	// Add is a constant that Lognormal adds to each catch rate, and takes off the index.
	Add float64 `json:"add"`
}

func (o *GLMOptions) resolve() error {
	err := cmp.Or(
		check.Choice("Model", &o.Model, DeltaLognormal, Lognormal, QuasiPoisson),
		check.Choice("Average", &o.Average, LinkMean, CellMean),
		check.NonNegative("Add", o.Add),
	)
	if err != nil {
		return err
	}
	if o.Add > 0 && o.Model != Lognormal {
		return check.Invalid("the %s model takes zeros as they are; to add a constant, set Model to %s",
			o.Model, Lognormal)
	}
	return nil
}

// GLM is the result of [FitGLM].
type GLM struct {
	// Index is the standardised index, in the units of the catch rates.
	Index fishref.Series `json:"index"`
	Years []GLMYear      `json:"years"`
	// Presence is the logistic part of DeltaLognormal. It is nil for other models,
	// and if there are no zeros to fit.
	Presence *Regression `json:"presence"`
	// CatchRate is the part that fits the size of the catch rates.
	CatchRate *Regression `json:"catch_rate"`
	// Levels are those of the factors that were fitted.
	Levels []Level `json:"levels"`
	// Held has the value of each covariate at which the index is given.
	Held     []Held        `json:"held"`
	Settings GLMOptions    `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// A GLMYear is the index of one year.
type GLMYear struct {
	Year         int `json:"year"`
	Tows         int `json:"tows"`
	PositiveTows int `json:"positive_tows"`
	// Nominal is the plain mean of the catch rates.
	Nominal float64 `json:"nominal"`
	// Presence is the standardised chance of a catch, which only DeltaLognormal has.
	Presence fishref.Value `json:"presence"`
	Index    fishref.Value `json:"index"`
	// LogSE is the standard error of the log of the index, with the dispersion taken
	// as known. Interval is the lognormal 95% interval that follows from it.
	LogSE    fishref.Value    `json:"log_se"`
	Interval fishref.Interval `json:"interval"`
}

// A Regression is one part of a [GLM].
type Regression struct {
	Tows int `json:"tows"`
	// Coefficients are on the scale of logs or log odds. The first year and the
	// first level of each factor, in sorted order, are part of the intercept.
	Coefficients []Coefficient `json:"coefficients"`
	// Deviance is the residual sum of squares, for a fit to logs.
	Deviance         float64 `json:"deviance"`
	DegreesOfFreedom int     `json:"degrees_of_freedom"`
	// Dispersion is the residual variance of logs, the ratio of variance to mean
	// for QuasiPoisson, and 1 for presence.
	Dispersion float64 `json:"dispersion"`
	// Penalised says that the likelihood had no maximum, so Firth's penalty was used.
	Penalised bool `json:"penalised"`
}

// A Coefficient has a name such as "year 2004", "area south" or "depth^2".
type Coefficient struct {
	Name     string  `json:"name"`
	Estimate float64 `json:"estimate"`
	SE       float64 `json:"se"`
}

// Held is a covariate, and the value at which it is held.
type Held struct {
	Name string  `json:"name"`
	At   float64 `json:"at"`
}

// FitGLM standardises catch rates with a generalised linear model that has an effect
// for each year, factor level and covariate. The index is the expected catch rate of
// each year under the same conditions. For DeltaLognormal it is
//
//	logistic(presence predictor) x exp(catch-rate predictor + residual variance / 2)
//
// A year with only zeros has an index of zero, and one with no zeros a presence of 1.
// A level with only zeros is left out, as is a term that repeats others. If the terms
// separate zeros from catches in any other way, presence is fitted with Firth's
// penalty. Each of these brings a note. A term that cannot be told from the year,
// such as a new vessel that never fished in the same year as the old, is an error.
func FitGLM(ctx context.Context, tows Tows, o GLMOptions) (GLM, error) {
	if err := cmp.Or(check.Context(ctx), tows.validate(), o.resolve()); err != nil {
		return GLM{}, err
	}
	f := glmFit{tows: tows, GLM: GLM{Settings: o}}
	if err := f.chooseRows(); err != nil {
		return GLM{}, err
	}
	if err := f.fitCatchRate(ctx); err != nil {
		return GLM{}, check.In("fitting the catch rates", err)
	}
	if o.Model == DeltaLognormal {
		if err := f.fitPresence(ctx); err != nil {
			return GLM{}, check.In("fitting presence", err)
		}
	}
	if err := f.predictYears(); err != nil {
		return GLM{}, err
	}
	return f.GLM, nil
}
