package synthesis_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

func span(first, last int) fishref.Range { return fishref.Range{First: first, Last: last} }

func TestEachMeasureOfF(t *testing.T) {
	printed := []float64{0.5, 0.75, 1, 1.25}
	times := func(x float64) []float64 { return []float64{0.5 * x, 0.75 * x, x, 1.25 * x} }
	oldest := span(ages-1, ages-1)
	for name, tc := range map[string]struct {
		label     string
		basis     reported.FBasis
		fbar      fishref.Range
		own, mean []float64
		column    string
	}{
		"plain mean": {label: "_abs_F;_with_F=Z-M;_for_ages_unweighted_1_3", fbar: span(1, 3), mean: printed},
		"one age":    {label: "_abs_F;_with_F=Z-M;_for_ages_2_2", fbar: span(2, 2), mean: printed},
		"weighted": {
			label: "_abs_F;_with_F=Z-M;_for_ages_1_3", basis: reported.NumbersWeighted, fbar: span(1, 3), own: printed,
		},
		"apical": {label: "_abs_F;_with_F=sum(full_Fs)", basis: reported.SumOfApical, fbar: oldest, own: printed},
		"of biomass": {
			label: "_abs_F;_with_F=Exploit(bio)", basis: reported.ExploitationRate, fbar: oldest, own: printed,
		},
		"of numbers": {
			label: "_abs_F;_with_F=Exploit(num)", basis: reported.ExploitationRate, fbar: oldest, own: printed,
		},
		"none": {label: "_abs_F;_no_F_report", fbar: oldest},
		"over Fmsy": {
			label: "(F)/(Fmsy);_with_F=Z-M;_for_ages_unweighted_1_3", fbar: span(1,
				3), mean: times(0.2), column: "F/Fmsy",
		},
		"over F40%": {
			label: "(F)/(F40%SPR);_with_F=sum(full_Fs)", basis: reported.SumOfApical, fbar: oldest,
			own: times(0.15), column: "F/F40%SPR",
		},
		"over a point that is not printed": {
			label: "(F)/(F_at_B40%);_with_F=Z-M;_for_ages_unweighted_1_3", fbar: span(1, 3), column: "F/F_at_B40%",
		},
		"a logarithm": {
			label: "(F)/(Fmsy);_with_F=sum(full_Fs);log", basis: reported.SumOfApical, fbar: oldest,
			column: "log F/Fmsy",
			own:    []float64{0.2 * math.Exp(0.5), 0.2 * math.Exp(0.75), 0.2 * math.E, 0.2 * math.Exp(1.25)},
		},
		"a running mean": {
			label: "_abs_F;_with_F=Z-M;_for_ages_unweighted_1_3;multi:3", fbar: span(1, 3), column: "running mean of F",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, edited(t, plain().report(), `^F_report_basis:.*`, "F_report_basis: "+tc.label))
			require.Equal(t, tc.basis, s.Reported.FBasis)
			require.Equal(t, tc.fbar, s.Fbar)
			expect.InDeltaSlice(t, append([]float64{}, tc.own...), s.Reported.F.Values, 1e-12)
			expect.InDeltaSlice(t, append([]float64{}, tc.mean...), s.Summary.Fbar.Values, 1e-12)
			if tc.column == "" {
				require.Empty(t, s.Columns)
				return
			}
			require.Equal(t, []stock.Column{{Name: tc.column, Series: fishref.NewSeries(firstYear, printed)}},
				s.Columns)
			require.Zero(t, s.Reported.Uncertainty.F.Len())
		})
	}
}

func TestFbarOfTheUserNeedsNoGuess(t *testing.T) {
	report := edited(t, plain().report(), `Z-M;.*`, "sum(full_Fs)")
	s, err := open(report, "", stock.ReadOptions{Fbar: span(1, 2)})
	require.NoError(t, err)
	require.Equal(t, span(1, 2), s.Fbar)
	require.NotContains(t, notes(s), "no Fbar ages")
}

func TestUncertainty(t *testing.T) {
	u := read(t, edited(t, plain().report(), `\(F\)/\(Fmsy\)`, "_abs_F")).Reported.Uncertainty
	expect.InDeltaSlice(t, []float64{0.1, 0.1, 0.1, 0.1}, u.SSB.Values, 1e-5)
	expect.InDeltaSlice(t, []float64{0.3, 0.3, 0.3, 0.3}, u.Recruits.Values, 1e-5)
	expect.InDeltaSlice(t, []float64{0.1, 0.05 / 0.75, 0.05, 0.04}, u.F.Values, 1e-12)

	noHessian := read(t, edited(t, plain().report(), `^(\w+_200\d \S+) \S+$`, "$1 0"))
	require.Zero(t, noHessian.Reported.Uncertainty)
}

func TestRecruitsThatSettleInTheYearAfter(t *testing.T) {
	report := plain().report()
	for year := firstYear; year <= lastYear; year++ {
		report = strings.Replace(report, fmt.Sprint("Recr_", year), fmt.Sprint("Recr_", year-1), 1)
	}
	s := read(t, report)
	require.Contains(t, notes(s), "set ExtraLag to 1")
	require.Equal(t, span(firstYear, lastYear), s.Reported.Uncertainty.Recruits.Span())
}

func TestPoints(t *testing.T) {
	value := fishref.Defined
	for name, isOld := range map[string]bool{"SPB_Virgin": true, "SSB_Virgin": false} {
		s := read(t, with(func(d *design) { d.isOld = isOld }).report())
		require.Equal(t, reported.Points{
			Fmsy:   value(0.2),
			MSY:    value(900),
			Bmsy:   value(2363.64),
			SPRmsy: value(0.3),
			B0:     value(10000),
			AtSPR: []reported.SPRPoint{
				{Fraction: 0.4, F: value(0.15), SSB: value(3454.55), Catch: value(880)},
			},
			Years:            span(2001, 2004),
			SelectivityYears: span(2003, 2004),
			EffortYears:      span(2002, 2003),
			Others:           []reported.NamedPoint{{Name: name, Value: 10000}},
		}, s.Reported.Points)
	}
}

func TestWhereTheSPRTargetComesFrom(t *testing.T) {
	report := plain().report()
	for name, tc := range map[string]struct {
		report, forecast string
		target           float64
		note             string
	}{
		"the forecast report": {report: report, forecast: forecastReport, target: 0.4},
		"a label":             {report: strings.Replace(report, "1-SPR", "(1-SPR)/(1-SPR_45%)", 1), target: 0.45},
		"nowhere":             {report: report, note: "only under the report's own names"},
		"another run": {
			report: report, forecast: strings.Replace(forecastReport, "10000", "12000", 1), note: "of another run",
		},
		"a damaged forecast report": {
			report: report, forecast: strings.Replace(forecastReport, "0.4", "0.q", 1), note: `line 7, column 2: "0.q"`,
		},
		"an empty forecast report": {report: report, forecast: "\n", note: "Forecast-report.sso is not used"},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := open(tc.report, tc.forecast, stock.ReadOptions{})
			require.NoError(t, err)
			require.Contains(t, notes(s), tc.note)
			if tc.target == 0 {
				require.Contains(t, s.Reported.Points.Others, reported.NamedPoint{Name: "annF_SPR", Value: 0.15})
				return
			}
			require.InDelta(t, tc.target, s.Reported.Points.AtSPR[0].Fraction, 1e-12)
		})
	}
}

func TestMSYThatIsAnotherPoint(t *testing.T) {
	const note = "not the highest yield"
	report := plain().report()
	require.NotContains(t, notes(read(t, report)), note)
	require.Contains(t, notes(read(t, edited(t, report, `^SSB_SPR \S+`, "SSB_SPR 2363.64"))), note)
}

// Each function is written as the program's manual has it, for R0 = 2000 and SSB0 = 10000.
func TestEachCurve(t *testing.T) {
	bevertonHolt := func(x float64) float64 { return 4 * 0.75 * x / (0.25 + 2.75*x) }
	for name, tc := range map[string]struct {
		function   int
		parameters []float64
		form       reported.CurveForm
		shape      float64
		relative   func(x float64) float64
	}{
		"Ricker": {
			function: 2, parameters: []float64{1.2}, form: reported.Ricker,
			relative: func(x float64) float64 { return x * math.Exp(1.2*(1-x)) },
		},
		"Beverton-Holt": {
			function: 3, parameters: []float64{0.75}, form: reported.BevertonHolt, relative: bevertonHolt,
		},
		"flat-topped": {
			function: 6, parameters: []float64{0.75}, form: reported.BevertonHolt, relative: bevertonHolt,
		},
		"alpha and beta": {
			function: 10, parameters: []float64{0.5, math.Log(2.4), math.Log(0.0011)},
			form: reported.BevertonHolt, relative: bevertonHolt,
		},
		"constant": {
			function: 4, parameters: []float64{0.75}, form: reported.Constant,
			relative: func(float64) float64 { return 1 },
		},
		"hockey stick": {
			function: 5, parameters: []float64{0.4, 0}, form: reported.HockeyStick, shape: 0.4,
			relative: func(x float64) float64 { return min(1, x/0.4) },
		},
		"survival": {
			function: 7, parameters: []float64{0.6, 1.5}, form: reported.Survival, shape: 1.5,
			relative: func(x float64) float64 {
				z0 := math.Log(5)
				return 5 * x * math.Exp(-z0+(z0-z0*(1-0.6))*(1-math.Pow(x, 1.5)))
			},
		},
		"Shepherd": {
			function: 8, parameters: []float64{0.6, 2}, form: reported.Shepherd, shape: 2,
			relative: func(x float64) float64 {
				const h = 0.2 + 0.5*(5-0.2)
				return 5 * h * 0.96 * x / (1 - 5*h*0.04 + (5*h-1)*x*x)
			},
		},
		"Ricker with a power": {
			function: 9, parameters: []float64{0.8, 1.3}, form: reported.RickerPower, shape: 1.3,
			relative: func(x float64) float64 { return x * math.Exp(math.Log(4)*math.Pow((1-x)/0.8, 1.3)) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			var rows string
			for _, x := range tc.parameters {
				rows += fmt.Sprintln("2 SR_own", x)
			}
			report := edited(t, plain().report(), `^2 SR_BH_steep.*\n`, rows)
			report = edited(t, report, `Function: 3`, fmt.Sprint("\n", tc.function, " # SR_Function"))
			const depletion = 0.236364
			report = edited(t, report, `^SPR_MSY \S+`, fmt.Sprint("SPR_MSY ", depletion/tc.relative(depletion)))

			s := read(t, report)
			c := s.Reported.Curve
			require.Equal(t, tc.form, c.Form)
			require.InEpsilon(t, 2000, c.R0, 1e-9)
			require.InEpsilon(t, 10000, c.B0, 1e-9)
			require.InEpsilon(t, tc.relative(0.2), c.Steepness.Or(1), 1e-9)
			require.InDelta(t, tc.shape, c.Shape.Or(0), 1e-12)
			require.Equal(t, fishref.Defined(0.6), c.Sigma)
			require.NotContains(t, notes(s), "no equilibrium")
		})
	}
}

func TestCurveRestsWhereThePointsDo(t *testing.T) {
	report := edited(t, plain().report(), `^SSB_Virgin.*`, "$0\nRecr_Virgin 2000 0")
	t.Run("on the benchmarks' biology", func(t *testing.T) {
		s, err := open(edited(t, report, `^SSB_Virgin \S+`, "SSB_Virgin 8000"), "", stock.ReadOptions{})
		require.NoError(t, err)
		require.InDelta(t, 10000, s.Reported.Curve.B0, 0)
	})
	t.Run("on the virgin biology", func(t *testing.T) {
		heavier := edited(t, report, `^SSB_unfished \S+`, "SSB_unfished 12000")
		s := read(t, edited(t, heavier, `^SPR_MSY \S+`, "SPR_MSY 0.25"))
		require.InDelta(t, 10000, s.Reported.Curve.B0, 0)
		require.NotContains(t, notes(s), "no equilibrium")
	})
	t.Run("on neither", func(t *testing.T) {
		require.Contains(t, notes(read(t, edited(t, report, `^SPR_MSY \S+`, "SPR_MSY 0.25"))), "no equilibrium")
	})
	t.Run("with the benchmarks' parameters", func(t *testing.T) {
		s, err := open(report, forecastReport+"SR_parm for benchmark: 7.6 0.9 0.6 0 0 10000\n", stock.ReadOptions{})
		require.NoError(t, err)
		require.Equal(t, fishref.Defined(0.9), s.Reported.Curve.Steepness)
	})
	t.Run("of an unknown function", func(t *testing.T) {
		s := read(t, edited(t, report, `Function: 3`, "Function: 19"))
		require.Zero(t, s.Reported.Curve)
		require.Contains(t, notes(s), "its function 19")
	})
}
