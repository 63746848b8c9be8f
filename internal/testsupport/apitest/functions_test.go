package apitest

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
	"github.com/fishref/fishref/stock/workbook"
	"github.com/fishref/fishref/stock/xsa"
)

// text is a reader that gives its whole content to every call.
type text string

func (t text) Read(p []byte) (int, error) { return copy(p, t), io.EOF }

// aspic is an ASPIC input file with one short series.
const aspic = `FIT
"t"
LOGISTIC YLD SSE
2
0 50
0 0
1e-8
3e-8 6
1e-4 16
8
0
1
1
1
10
100
0.1
1 1 1 1
1 50
20 900
1
6
"s"
CC
2001 9 5
2002 8 6
2003 7 7
2004 6 8
2005 5 6
2006 6 4
`

// A listed function is the function, and then any arguments that the fixtures do not suit.
type listed []any

// functions lists every exported function, and the methods that need arguments of their own.
func functions(t *testing.T) []listed {
	t.Helper()
	history := toyHistory(t)
	return slices.Concat(
		rootFunctions(),
		perRecruitFunctions(),
		recruitmentFunctions(t),
		stockFunctions(history),
		workbookFunctions(t),
		refpointsFunctions(history),
		riskFunctions(),
		ruleFunctions(),
		mixedFunctions(),
		diagnosticFunctions(t),
		dataLimitedFunctions(history),
		indexFunctions(),
		reportFunctions(),
		diagramFunctions(),
		ensembleFunctions(),
		lengthFunctions(),
	)
}

func rootFunctions() []listed {
	return []listed{
		{fishref.Defined}, {fishref.Undefined}, {fishref.ValueOf},
		{(*fishref.Value).UnmarshalJSON, new(fishref.Value)},
		{(*srr.Draw).UnmarshalJSON, new(srr.Draw), []byte(`{"curve":{"recruits":9}}`)},
		{(*hcr.Estimate).UnmarshalJSON, new(hcr.Estimate), []byte(`{"recruitment":{"recruits":9}}`)},
		{(*ices.Point).UnmarshalJSON, new(ices.Point), []byte(`{"value":9}`)},
		{ices.Point.Format, 'f'}, {srr.Draw.MarshalJSON}, {hcr.Estimate.MarshalJSON}, {ices.Inputs.MarshalJSON},
		{risk.ScanResult.Point, risk.PointFmsy},
		{fishref.NewSeries},
		{fishref.ParseRange, "3-6"},
	}
}

func perRecruitFunctions() []listed {
	return []listed{
		{perrecruit.F01}, {perrecruit.Fmax}, {perrecruit.Fx},
		{perrecruit.FAtSPR}, {perrecruit.FPercentSPR, 40.0},
		{perrecruit.GenerationTime},
		{perrecruit.Average},
		{perrecruit.Analytic.AtPercentBPR, 40.0}, {perrecruit.Analytic.AtPercentSPR, 40.0},
		{perrecruit.CV.Clone},
		{perrecruit.Fishery.AtPercentSPR, toy.Fishery(), 40.0}, {perrecruit.Fishery.AtSPR, toy.Fishery(), 2.0},
	}
}

func recruitmentFunctions(t *testing.T) []listed {
	t.Helper()
	resamples, err := srr.Bootstrap(t.Context(), toyPairs(t), nil, srr.BootstrapOptions{Replicates: 4})
	if err != nil {
		t.Fatal(err)
	}
	return []listed{
		// Curves.
		{srr.BevertonHoltFromAsymptote}, {srr.BevertonHoltFromSlope},
		{srr.BevertonHoltFromSteepness}, {srr.RickerFromSteepness},
		{srr.EquilibriumSSB, 2.0},
		{srr.MaxRecruitment}, {srr.MaxSurvival},
		{srr.Predict}, {srr.SSBAtRecruitment},
		{srr.Steepness, 5.0},

		// Fits.
		{srr.FitBevertonHolt}, {srr.FitRicker}, {srr.FitShepherd}, {srr.FitConstant},
		{srr.FitHockeyStick}, {srr.FitHockeyStickAt}, {srr.FitSmoothHockeyStick},
		{srr.FitNSR}, {srr.FitKernel},
		{srr.FitExtended, srr.RickerModel{}}, {srr.RegimeTest},
		{srr.KernelFit.ClimbPoint, 80.0}, {srr.KernelFit.SSBAtProbability, 80.0},
		{srr.Evaluate[srr.Curve]}, {srr.Diagnose},
		{srr.DefaultModels},
		{srr.RecordOf}, {srr.ModelRecord.Model, srr.ModelRecord{Name: "ricker"}},

		// Inference.
		{srr.AnalyseChangePoint}, {srr.FTest}, {srr.CompareBlim, 150.0},
		{srr.ProfileBreakpoint}, {srr.ProfileSlope},
		{srr.Bootstrap}, {srr.Ensemble.More, resamples, 4, 3}, {srr.MCMC},
		{srr.AICWeights}, {srr.HarmonicWeights, 0.01}, {srr.TrimTable},
		{srr.Mix, []float64{1}},

		// Errors about a curve.
		{srr.TruncatedNormal.Multipliers, make([]float64, 3)},
		{srr.Laplace.Multipliers, make([]float64, 3)},
		{srr.Resampled.Multipliers, make([]float64, 3)},
		{srr.Spasmodic.Multipliers, make([]float64, 3)},
		{srr.Empirical.Multipliers, make([]float64, 3)},
	}
}

func stockFunctions(history stock.Summary) []listed {
	lobster := sample.Lobster()
	twoAges := fishref.Range{First: 1, Last: 2}
	twoYears := fishref.Range{First: 2001, Last: 2002}
	detailed := toy.Detailed()
	withCovariance := toy.Detailed()
	withCovariance.Reported.Uncertainty.Draws = nil
	return []listed{
		{stock.Open, root + "/testdata/taf"},
		{stock.ReadFS, "taf"},
		{stock.Read, text("Year,SSB\n2001,5\n")},
		{stock.List, root + "/testdata/tables/sag.csv"},
		{stock.OpenAll, root + "/testdata/tables/sag.csv"},
		{stock.ReadAllFS, "tables/sag.csv"},
		{stock.ReadAll, text("Year,SSB\n2001,5\n")},
		{(*stock.SeveralError).Error, new(stock.SeveralError)},
		{(*stock.SeveralError).Unwrap, new(stock.SeveralError)},
		{stock.WriteFLR},
		{stock.NewTable, fishref.Range{Last: 3}},
		{stock.TableFromAges, twoAges, twoYears, []float64{1, 2}},
		{stock.TableFromRows, twoAges, twoYears, [][]float64{{1, 2}, {3, 4}}},
		{stock.TableFromMatrix, twoAges, twoYears, mat.NewDense(2, 2, []float64{1, 2, 3, 4})},
		{(*stock.Table).UnmarshalJSON, new(stock.Table)},
		{stock.RecruitsAtAge, history.Recruits, 1, 0, history.Fbar},
		{stock.Stock.Column, lobster, lobster.Columns[0].Name},
		{stock.Stock.WithPlusGroup, 6},
		{stock.Stock.LeftOut, stock.FormatFLR},

		// With sexes, fleets and a file's own results.
		{stock.Stock.Validate, detailed}, {stock.Stock.Clone, detailed},
		{stock.Stock.Until, detailed, 2010}, {stock.Stock.WithPlusGroup, detailed, 8},
		{stock.Stock.Fishery}, {stock.Stock.Fishery, detailed}, {stock.CurveOf, detailed.Reported.Curve},
		{stock.Stock.DrawnSurvivors, withCovariance},
		{stock.Stock.History, detailed}, {stock.Stock.LeftOut, detailed, stock.FormatTAF},

		{sample.Cod}, {sample.Herring}, {sample.Lobster},
		{sample.CodPairs}, {sample.HakePairs}, {sample.SaithePairs},

		{xsa.Fit}, {xsa.FitContext},
		{xsa.CohortAnalysis},
		{xsa.Retrospective},
	}
}

// A seekableText is a file that has no position.
type seekableText string

func (t seekableText) ReadAt(p []byte, at int64) (int, error) {
	return strings.NewReader(string(t)).ReadAt(p, at)
}

func workbookFunctions(t *testing.T) []listed {
	t.Helper()
	file, err := os.ReadFile(root + "/testdata/workbook/mini.xlsx")
	require.NoError(t, err)
	return []listed{{workbook.Reader.Sheets, workbook.Reader{}, seekableText(file), int64(len(file))}}
}

func refpointsFunctions(history stock.Summary) []listed {
	return []listed{
		// Points on biomass.
		{refpoints.B0}, {refpoints.FractionOfB0}, {refpoints.FractionOfBmsy},
		{refpoints.Bloss}, {refpoints.SSBInYears}, {refpoints.SSB50},
		{refpoints.EmpiricalBlim}, {refpoints.SpasmodicBlim}, {refpoints.Serebryakov},
		{refpoints.Bpa}, {refpoints.BlimFromBpa}, {refpoints.BpaFromAssessed},
		{refpoints.MSST},

		// Points on F.
		{refpoints.Flim}, {refpoints.Fpa}, {refpoints.FpaFromRealised},
		{refpoints.Fcrash}, {refpoints.Floss}, {refpoints.Gloss},
		{refpoints.Flow}, {refpoints.Fmed}, {refpoints.Fhigh}, {refpoints.FReplacement},
		{refpoints.FEqualsM}, {refpoints.Fcomfie}, {refpoints.TwoThirdsFmsy},
		{refpoints.Zmbp, history.Fbar},

		{refpoints.EquilibriumAt}, {refpoints.MSY}, {refpoints.MSYProxy, 40.0},
		{refpoints.FisheryEquilibriumAt}, {refpoints.FisheryAtPercentSPR, 40.0},
		{refpoints.FisheryB0}, {refpoints.FisheryMSY}, {refpoints.FisheryFcrash},
		{refpoints.Rescale},
		{refpoints.StatusChances},
		{refpoints.MohnsRho},
		{ices.Point.Float64, ices.Given(0.3)},

		{ices.Prepare}, {ices.SuggestType}, {ices.Derive},
		{ices.Precautionary}, {ices.RealisedF, 1990},
		{ices.Round},
		{ices.Given}, {ices.CatchScenarios},
		{ices.Sensitivity}, {ices.Result.Models},
		{ices.LifespanOf}, {ices.DeriveEscapement, 200.0, 220.0},
	}
}

func riskFunctions() []listed {
	return []listed{
		{risk.Simulate}, {risk.Scan},
		{risk.ScanResult.FAtRisk, 100.0}, {risk.ScanResult.LowerBound, 0.2},
		{risk.AverseF, 100.0}, {risk.Averse, 100.0},
		{risk.Floss}, {risk.MSYIntervals}, {risk.PlotMSY},
		{risk.EquilibriumStart}, {risk.Project}, {risk.PStarCatch, 0.3},
		{risk.Start.Adjusted, schedule.M}, {risk.Start.Drawn, schedule.M, independent(2 * len(schedule.M))},
		{risk.Forecast}, {risk.ReplacementYield},
		{risk.DistributionOf}, {risk.Summarise},
	}
}

// independent returns the covariance of so many errors with a standard deviation of 0.1.
func independent(size int) [][]float64 {
	covariance := make([][]float64, size)
	for i := range covariance {
		covariance[i] = make([]float64, size)
		covariance[i][i] = 0.01
	}
	return covariance
}

func ruleFunctions() []listed {
	constantF := func(f float64) hcr.Procedure { return hcr.Procedure{Rule: hcr.ConstantF{F: f}} }
	return []listed{
		{hcr.CanadianRule}, {hcr.FortyTen}, {hcr.NAFORule}, {hcr.NAFOLeaf},
		{hcr.Apply}, {hcr.EstimateOf},
		{hcr.Evaluate}, {hcr.Compare}, {hcr.RisksOf},
		{hcr.Rebuild, 400.0}, {hcr.RebuildingMSST, 400.0},
		{hcr.Tune, constantF},
	}
}

func dataLimitedFunctions(history stock.Summary) []listed {
	return []listed{
		{dls.InLoop},
		{dls.LOWESS}, {dls.RunningMean}, {dls.SmoothingSpline},
		{dls.Lc}, {dls.Lref, 20.0, 50.0}, {dls.MeanLength},
		{dls.QuantilePoint}, {dls.StratifiedMean},
		{dls.Standardise}, {dls.PrincipalComponents},
		{dls.ReplacementRatio, history.Catch},
		{dls.Quintiles}, {dls.TrafficLight},

		{lifehistory.Build},

		{production.ReadASPIC, text(aspic)},
		{production.Fit}, {production.StateSpace},
	}
}

func reportFunctions() []listed {
	return []listed{
		// Figures.
		{report.AdviceFigures}, {report.WritePage},
		{report.DataLimitedHistory}, {report.WriteDataLimitedPage},
		{report.StockRecruit}, {report.Residuals}, {report.ChangePoint}, {report.Kernel, 80.0},
		{report.History}, {report.Phase}, {report.Series},
		{report.Retrospective}, {report.Margins},
		{report.PerRecruit}, {report.Scan}, {report.PlotMSY},
		{report.YieldCurve, []refpoints.Equilibrium{{SSB: 9}, {F: 0.2, SSB: 4, Yield: 1}}},
		{report.Fans}, {report.TradeOffs}, {report.Spreads},
		{report.Production}, {report.ProductionStatus},
		{report.ProductionAdvice}, {report.ProductionAdviceTable}, {report.ProductionAssumptionsTable},
		{report.Replacement}, {report.Scorecard},
		{report.Figure.Write, report.SVG},

		// Tables.
		{report.Word}, {report.Number}, {report.Optional}, {report.Row},
		{report.PointsTable}, {report.CandidatesTable}, {report.StatusTable},
		{report.PrecautionaryTable}, {report.MarksTable},
		{report.ScanPointsTable},
		{report.ScanTable}, {report.CatchOptionsTable}, {report.PerformanceTable},
		{report.ScenariosTable}, {report.AssumptionsTable},
		{report.Sensitivity}, {report.SensitivityTable}, {report.EffectsTable},
		{report.SensitivityNotesTable},
		{report.ComponentsTable}, {report.ScorecardTable},
		{report.Table.Write, report.Text},
	}
}
