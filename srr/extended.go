package srr

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// ExtendedOptions are the settings of [FitExtended]. They can be combined, except
// where a field says otherwise.
type ExtendedOptions struct {
	// AR1 estimates the errors' autocorrelation together with the curve. Years that
	// are g apart have correlation rho^g, so the series may have gaps. It needs
	// lognormal errors, with one sigma in all regimes.
	AR1     bool       `json:"ar1,omitempty"`
	Errors  ErrorModel `json:"errors,omitempty"`
	Regimes Regimes    `json:"regimes,omitzero"`
	// Covariates each multiply recruitment by exp(coefficient x (value - At)).
	Covariates []Covariate `json:"covariates,omitempty"`
	// Steepness needs one Beverton-Holt curve in all regimes.
	Steepness SteepnessPrior `json:"steepness,omitzero"`
}

// Extended is what [FitExtended] adds to a [Fit].
type Extended struct {
	// Regimes is nil if none were asked for. Searched is the log-likelihood for
	// each year in which a regime that was searched for could start.
	Regimes  []Regime       `json:"regimes,omitempty"`
	Searched fishref.Series `json:"searched,omitzero"`
	// Effects are in the order of the covariates.
	Effects []Effect `json:"effects,omitempty"`
	// Steepness is nil without a prior for it.
	Steepness *SteepnessEstimate `json:"steepness,omitempty"`
	Settings  ExtendedOptions    `json:"settings"`
}

// FitExtended fits one of this package's parametric models with autocorrelation,
// other errors, regimes, covariates or a steepness prior.
//
// The fit's Curve and Sigma are those of one regime, the last by default, with each
// covariate at its At. Its Residuals are about each year's own regime and covariates.
// Sigma is marginal, and under normal errors it is their CV. LogLik is always that
// of log recruitment, so AIC can be compared with that of any other fit. Parameters
// counts all that were estimated, less one for sigma. Model names the curve and
// then the options, as in "ricker_ar1".
func FitExtended(d Data, model Model, o ExtendedOptions) (Fit[Curve], error) {
	x, err := newExtension(d, model, o)
	if err != nil {
		return Fit[Curve]{}, err
	}
	best, err := x.maximise(x.whole())
	if err != nil {
		return Fit[Curve]{}, err
	}
	return best.fit()
}

// ExtendedModel is [FitExtended] as a [Model]. [Bootstrap] and [MCMC] take it, and
// their draws carry its errors into a simulation. It cannot go inside another model.
type ExtendedModel struct {
	Model   Model           `json:"model"`
	Options ExtendedOptions `json:"options"`
}

// Fit implements [Model].
func (m ExtendedModel) Fit(d Data) (Fit[Curve], error) { return FitExtended(d, m.Model, m.Options) }

func asExtended(model Model) (ExtendedModel, bool) {
	if m, ok := model.(*ExtendedModel); ok && m != nil {
		return *m, true
	}
	m, ok := model.(ExtendedModel)
	return m, ok
}

// An extension is a parametric model with its options, checked against the pairs.
type extension struct {
	ExtendedOptions
	data  Data
	model Model
	name  string
	// shapeSize is the number of the curve's parameters other than its level.
	shapeSize int
}

func newExtension(d Data, model Model, o ExtendedOptions) (*extension, error) {
	f, err := familyOf(model, d)
	if err != nil {
		return nil, err
	}
	x := &extension{ExtendedOptions: o.clone(), data: d, model: model, name: f.name, shapeSize: len(f.grids)}
	if err := check.Choice("Errors", &x.Errors, LognormalErrors, NormalErrors, LaplaceErrors); err != nil {
		return nil, err
	}
	if err := x.Regimes.resolve(d); err != nil {
		return nil, err
	}
	if err := resolveEffects(x.Covariates, d); err != nil {
		return nil, err
	}
	if err := x.Steepness.validate(); err != nil {
		return nil, err
	}
	if err := x.checkCombination(); err != nil {
		return nil, err
	}
	return x, nil
}

func (o ExtendedOptions) clone() ExtendedOptions {
	o.Regimes.Starts = slices.Clone(o.Regimes.Starts)
	o.Covariates = slices.Clone(o.Covariates)
	for i, c := range o.Covariates {
		o.Covariates[i].Years = slices.Clone(c.Years)
		o.Covariates[i].Values = slices.Clone(c.Values)
	}
	return o
}

// variant names the curve with its options, to tell it from other fits of that curve.
func (x *extension) variant() string {
	name := x.name
	add := func(holds bool, option string) {
		if holds {
			name += "_" + option
		}
	}
	add(x.AR1, "ar1")
	add(x.Errors != LognormalErrors, string(x.Errors))
	add(len(x.Regimes.Starts) > 0, "regimes")
	add(x.Regimes.Search, "search")
	add(len(x.Covariates) > 0, "covariates")
	add(x.Steepness.isSet(), "steepness")
	return name
}

func (x *extension) checkCombination() error {
	_, isBevertonHolt := x.model.(BevertonHoltModel)
	switch {
	case x.AR1 && x.Errors != LognormalErrors:
		return check.Invalid("AR1 needs lognormal errors; with %s errors, rho comes from the residuals", x.Errors)
	case x.AR1 && x.Regimes.Sigma:
		return check.Invalid("AR1 needs one sigma in all regimes")
	case x.Regimes.Shape && x.shapeSize == 0:
		return check.Invalid("this %s curve has only a level, so its shape cannot differ by regime", x.name)
	case x.Steepness.isSet() && !isBevertonHolt:
		return check.Invalid("a steepness prior needs the Beverton-Holt curve, and this is %s", x.name)
	case x.Steepness.isSet() && (x.Regimes.Level || x.Regimes.Shape):
		return check.Invalid("a steepness prior needs one curve in all regimes; only sigma may differ")
	}
	return nil
}

// A series is recruitments at the extension's years and SSBs: the data, or a resample.
type series struct {
	logR []float64
	// counts say how many times each pair's term enters the likelihood.
	counts []float64
	// priorScore moves the centre of a steepness prior by so many standard deviations.
	priorScore float64
}

// whole returns the pairs as they were observed.
func (x *extension) whole() series {
	s := series{logR: make([]float64, x.data.Len()), counts: make([]float64, x.data.Len())}
	for i, recruits := range x.data.Recruits {
		s.logR[i] = math.Log(recruits)
		s.counts[i] = 1
	}
	return s
}

// fit returns the estimate as the public result.
func (e estimate) fit() (Fit[Curve], error) {
	residuals := e.observedResiduals()
	draw := e.draw(residuals)
	if err := draw.Validate(); err != nil {
		return Fit[Curve]{}, check.Undefined("the pairs give no usable %s curve: %v", e.name, err)
	}
	confounding, err := e.reviewConfounding()
	if err != nil {
		return Fit[Curve]{}, err
	}
	f := Fit[Curve]{
		Model:      e.variant(),
		Curve:      draw.Curve,
		Sigma:      draw.Sigma,
		Rho:        e.correlation(residuals),
		LogLik:     e.logLik,
		Parameters: e.parameters(),
		MSE:        meanSquare(residuals),
		Residuals:  residuals,
		Extended: &Extended{
			Regimes:   e.describeRegimes(draw.Rho),
			Searched:  e.searched,
			Effects:   e.effects(),
			Steepness: e.steepness(),
			Settings:  e.ExtendedOptions,
		},
	}
	f.setCriteria()
	f.Notes = e.noteBounds().Merge(e.noteErrors(residuals)).Merge(e.noteRegimes()).Merge(e.noteEffects())
	f.Notes = f.Notes.Merge(confounding).Merge(e.noteB0())
	for _, other := range e.otherSticks() {
		f.Alternatives = append(f.Alternatives, other.curve(e.chosenRegime()))
		f.Notes = f.Notes.With(fishref.NoteSecondPeak,
			"the hockey stick's log-likelihood is highest for a break at %s, but also peaks at %s (%.2f lower)",
			format.Number(e.shapes[0][0]), format.Number(other.shapes[0][0]), e.logLik-other.logLik)
	}
	return f, nil
}

// noteBounds notes the parameters that lie at an end of their range.
func (e estimate) noteBounds() (notes fishref.Notes) {
	for i, f := range e.families {
		if !f.atEdge(e.shapes[i]) {
			continue
		}
		curve := "the " + e.name + " curve"
		if len(e.families) > 1 {
			curve += " of " + e.span(i).String()
		}
		notes = notes.With(fishref.NoteBoundary, "%s is at a limit of its shape: %s", curve, e.limitOf(i))
	}
	if m, ok := e.model.(HockeyStickModel); ok && m.Breakpoint != 0 {
		if m.Breakpoint < slices.Min(e.data.SSB) || m.Breakpoint > slices.Max(e.data.SSB) {
			notes = notes.With(fishref.NoteExtrapolation,
				"the fixed breakpoint, %s, lies outside the observed SSB", format.Number(m.Breakpoint))
		}
	}
	return notes
}

// limitOf says what it means that a regime's shape is at a bound.
func (e estimate) limitOf(regime int) string {
	const (
		noCeiling = "the data set no limit to recruitment"
		noFall    = "the data show no fall in recruitment at low SSB"
	)
	isLowest := e.shapes[regime][0] == e.families[regime].grids[0][0]
	switch e.model.(type) {
	case HockeyStickModel, SmoothHockeyStickModel:
		if isLowest {
			return "the breakpoint is at the lowest SSB, and " + noFall
		}
		return "the breakpoint is at the highest SSB, and " + noCeiling
	case BevertonHoltModel:
		if e.Steepness.isSet() {
			return "the data and the prior do not determine both R0 and steepness"
		}
		if isLowest {
			return noCeiling
		}
		return noFall
	case RickerModel:
		if isLowest {
			return noCeiling
		}
	}
	return "the data do not determine all of its parameters"
}
