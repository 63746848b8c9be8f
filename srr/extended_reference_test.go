package srr_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/srr"
)

// The tolerances against frasyr and FLSRTMB.
const (
	logLikTolerance    = 1e-4
	parameterTolerance = 0.005
	rhoTolerance       = 0.005
)

// A peerRow is one line of a reference table, by header.
type peerRow map[string]string

func peerTable(t *testing.T, name string) (rows []peerRow) {
	t.Helper()
	text, err := os.ReadFile(conformance.Path(t, "reference", "stock-recruit", name+".csv"))
	require.NoError(t, err)
	lines, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	require.NoError(t, err)
	for _, line := range lines[1:] {
		row := peerRow{}
		for i, header := range lines[0] {
			row[header] = line[i]
		}
		rows = append(rows, row)
	}
	require.NotEmpty(t, rows)
	return rows
}

func (r peerRow) number(t *testing.T, header string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(r[header], 64)
	require.NoError(t, err)
	return x
}

func (r peerRow) pairs(t *testing.T) (d srr.Data) {
	t.Helper()
	for _, pair := range peerTable(t, r["data"]) {
		d.Years = append(d.Years, int(pair.number(t, "year")))
		d.SSB = append(d.SSB, pair.number(t, "SSB"))
		d.Recruits = append(d.Recruits, pair.number(t, "R"))
	}
	return d
}

func (r peerRow) fit(t *testing.T, o srr.ExtendedOptions) srr.Fit[srr.Curve] {
	t.Helper()
	models := map[string]srr.Model{"HS": srr.HockeyStickModel{}, "BH": srr.BevertonHoltModel{}, "RI": srr.RickerModel{}}
	if r["loss"] == "L1" {
		o.Errors = srr.LaplaceErrors
	}
	return fitExtended(t, r.pairs(t), models[r["curve"]], o)
}

// slopeAndShape returns a curve's parameters as frasyr has them.
func slopeAndShape(curve srr.Curve) (a, b float64) {
	switch c := curve.(type) {
	case srr.HockeyStick:
		return c.Slope, c.Breakpoint
	case srr.BevertonHolt:
		return 1 / c.InverseSlope, c.InverseAsymptote / c.InverseSlope
	case srr.Ricker:
		return c.A, c.B
	}
	return math.NaN(), math.NaN()
}

func TestFitsAgreeWithFrasyr(t *testing.T) {
	for _, row := range peerTable(t, "fits") {
		t.Run(strings.Join([]string{row["data"], row["curve"], row["loss"], row["ar1"]}, " "), func(t *testing.T) {
			fit := row.fit(t, srr.ExtendedOptions{AR1: row["ar1"] == "joint"})
			assert.InDelta(t, row.number(t, "loglik"), fit.LogLik, logLikTolerance)
			assert.InDelta(t, row.number(t, "aicc"), defined(t, fit.AICc), 2*logLikTolerance)
			if row["loss"] == "L1" {
				return // the parameters need not be unique
			}
			a, b := slopeAndShape(fit.Curve)
			assert.InEpsilon(t, row.number(t, "a"), a, parameterTolerance)
			assert.InEpsilon(t, row.number(t, "b"), b, parameterTolerance)
			if row["ar1"] == "two_step" {
				return // its curve is the plain one, and its rho is not ours
			}
			rho := row.number(t, "rho")
			assert.InEpsilon(t, row.number(t, "sd")/math.Sqrt(1-rho*rho), fit.Sigma, parameterTolerance)
			if row["ar1"] == "joint" {
				assert.InDelta(t, rho, fit.Rho, rhoTolerance)
			}
		})
	}
}

func TestRegimesAgreeWithFrasyr(t *testing.T) {
	for _, row := range peerTable(t, "regimes") {
		t.Run(strings.Join([]string{row["data"], row["curve"], row["loss"]}, " "), func(t *testing.T) {
			fit := row.fit(t, srr.ExtendedOptions{Regimes: srr.Regimes{
				Starts: []int{int(row.number(t, "second_regime_from"))},
				Level:  strings.Contains(row["by_regime"], "a"),
				Shape:  strings.Contains(row["by_regime"], "b"),
				Sigma:  strings.Contains(row["by_regime"], "sd"),
			}})
			assert.InDelta(t, row.number(t, "loglik"), fit.LogLik, logLikTolerance)
			assert.InDelta(t, row.number(t, "aicc"), defined(t, fit.AICc), 2*logLikTolerance)
			if row["loss"] == "L1" {
				return
			}
			require.Len(t, fit.Extended.Regimes, 2)
			for i, regime := range fit.Extended.Regimes {
				number := strconv.Itoa(i + 1)
				a, b := slopeAndShape(regime.Draw.Curve)
				assert.InEpsilon(t, row.number(t, "a"+number), a, parameterTolerance)
				assert.InEpsilon(t, row.number(t, "b"+number), b, parameterTolerance)
				assert.InEpsilon(t, row.number(t, "sd"+number), regime.Draw.Sigma, parameterTolerance)
			}
		})
	}
}

func TestSteepnessAgreesWithFLSRTMB(t *testing.T) {
	for _, row := range peerTable(t, "steepness_prior") {
		t.Run(strings.Join([]string{row["data"], row["prior_h"], row["estimated"]}, " "), func(t *testing.T) {
			// The peer's prior is centred a little off the steepness that it is given.
			prior := srr.SteepnessPrior{
				SPR0:    row.number(t, "spr0"),
				Median:  0.201 + 0.799/(1+math.Exp(-row.number(t, "prior_logit_mean"))),
				LogitSD: row.number(t, "prior_logit_sd"),
			}
			objective := row.number(t, "objective")
			if row["estimated"] == "FALSE" {
				// It also counts the prior's density at a steepness that is fixed.
				objective -= math.Log(prior.LogitSD * math.Sqrt(2*math.Pi))
				prior.LogitSD = 0
				prior.Fixed = true
			}
			fit := fitExtended(t, row.pairs(t), srr.BevertonHoltModel{}, srr.ExtendedOptions{Steepness: prior})
			got := fit.Extended.Steepness
			assert.InDelta(t, objective, -fit.LogLik-got.LogPrior, logLikTolerance)
			assert.InEpsilon(t, row.number(t, "h"), got.Steepness, parameterTolerance)
			assert.InEpsilon(t, row.number(t, "r0"), got.R0, parameterTolerance)
			assert.InEpsilon(t, row.number(t, "b0"), got.B0, parameterTolerance)
			assert.InEpsilon(t, row.number(t, "sigma"), fit.Sigma, parameterTolerance)
		})
	}
}
