package main

import (
	"maps"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// describe returns a fit for JSON, and its parameters in words.
func describe(fit srr.Fit[srr.Curve], pairs srr.Data) (cli.Object, string) {
	object, words := describeCurve(fit.Curve, pairs)
	maps.Copy(object, cli.Object{
		"sigma":   fit.Sigma,
		"rho":     fit.Rho,
		"loglik":  fit.LogLik,
		"aic":     fit.AIC,
		"aicc":    fit.AICc,
		"edf":     fit.Parameters,
		"mse":     fit.MSE,
		"gcv":     fit.GCV,
		"at_edge": fit.Notes.Has(fishref.NoteBoundary),
	})
	if _, ok := fit.Curve.(srr.HockeyStick); ok {
		object["alternatives"] = fit.Alternatives
	}
	if fit.Extended == nil {
		return object, words
	}

	if s := fit.Extended.Steepness; s != nil {
		maps.Copy(object, cli.Object{"steepness": s.Steepness, "r0": s.R0, "b0": s.B0, "log_prior": s.LogPrior})
		words += ", " + named("steepness", fishref.Defined(s.Steepness)) + ", " + named("r0", fishref.Defined(s.R0))
	}
	for _, effect := range fit.Extended.Effects {
		object["effects"] = fit.Extended.Effects
		words += ", " + named(effect.Name, fishref.Defined(effect.Coefficient))
	}
	var regimes []cli.Object
	for _, r := range fit.Extended.Regimes {
		regime, _ := describeCurve(r.Draw.Curve, pairs)
		maps.Copy(regime, cli.Object{"years": r.Years, "pairs": r.Pairs, "sigma": r.Draw.Sigma})
		regimes = append(regimes, regime)
		object["regimes"] = regimes
	}
	return object, words
}

func named(name string, v fishref.Value) string { return name + " " + report.Optional(v).Text }

// describeCurve returns a curve's parameters for JSON, and in words.
func describeCurve(curve srr.Curve, pairs srr.Data) (cli.Object, string) {
	object := cli.Object{}
	var words []string
	add := func(key string, v fishref.Value) {
		object[key] = v
		words = append(words, named(key, v))
	}

	switch c := curve.(type) {
	case srr.HockeyStick:
		add("slope", fishref.Defined(c.Slope))
		add("breakpoint", fishref.Defined(c.Breakpoint))
	case srr.SmoothHockeyStick:
		add("slope", fishref.Defined(c.Slope))
		add("breakpoint", fishref.Defined(c.Breakpoint))
	case srr.Ricker:
		add("a", fishref.Defined(c.A))
		add("b", fishref.Defined(c.B))
	case srr.BevertonHolt:
		// At either limit the usual two parameters describe no curve; the inverses do.
		object["inverse_slope"] = c.InverseSlope
		object["inverse_asymptote"] = c.InverseAsymptote
		if c.InverseSlope == 0 || c.InverseAsymptote == 0 {
			object["asymptote"] = nil
			object["half_ssb"] = nil
			return object, "at its limit; see the note"
		}
		add("asymptote", c.Asymptote())
		add("half_ssb", c.HalfSSB())
	case srr.Shepherd:
		add("slope", fishref.Defined(c.Slope))
		add("threshold", fishref.Defined(c.Threshold))
		add("gamma", fishref.Defined(c.Gamma))
	case srr.Constant:
		add("recruits", fishref.Defined(c.Recruits))
	case srr.NSR:
		add("knots", fishref.Defined(float64(len(c.Coefficients))))
		object["ssb"], object["recruits"] = atQuantiles(c, pairs)
	}
	return object, strings.Join(words, ", ")
}

// atQuantiles returns five points of a curve, spread over the observed SSB.
func atQuantiles(c srr.Curve, pairs srr.Data) (ssb, recruits []float64) {
	observed := fishref.NewSeries(1, pairs.SSB)
	for _, p := range []float64{0.1, 0.3, 0.5, 0.7, 0.9} {
		at, _ := dls.QuantilePoint(observed, p, fishref.Range{}) // the pairs are valid
		ssb = append(ssb, at)
		recruits = append(recruits, c.Recruitment(at))
	}
	return ssb, recruits
}
