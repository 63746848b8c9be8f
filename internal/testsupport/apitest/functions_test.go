package apitest

import (
	"io"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
	"github.com/fishref/fishref/stock/xsa"
)

// text is a reader that gives its whole content to every call.
type text string

func (t text) Read(p []byte) (int, error) { return copy(p, t), io.EOF }

const aspic = "FIT\n\"t\"\nLOGISTIC YLD SSE\n2\n0 50\n0 0\n1e-8\n3e-8 6\n1e-4 16\n8\n0\n1\n1\n1\n10\n100\n0.1\n1 1 1 1\n1 50\n20 900\n1\n6\n\"s\"\nCC\n" +
	"2001 9 5\n2002 8 6\n2003 7 7\n2004 6 8\n2005 5 6\n2006 6 4\n"

// functions lists each function, and any arguments that the fixtures do not suit.
func functions() [][]any {
	return [][]any{
		{fishref.Defined}, {fishref.Undefined}, {fishref.ValueOf}, {fishref.NewSeries}, {fishref.ParseRange, "3-6"}, {(*fishref.Value).UnmarshalJSON, new(fishref.Value)},

		{perrecruit.F01}, {perrecruit.FAtSPR}, {perrecruit.FPercentSPR, 40.0}, {perrecruit.Fmax}, {perrecruit.Fx}, {perrecruit.GenerationTime}, {perrecruit.Average},
		{perrecruit.Analytic.AtPercentBPR, 40.0}, {perrecruit.Analytic.AtPercentSPR, 40.0},

		{srr.RecordOf}, {srr.ModelRecord.Model, srr.ModelRecord{Name: "ricker"}}, {perrecruit.CV.Clone},
		{srr.AICWeights}, {srr.EquilibriumSSB, 2.0}, {srr.HarmonicWeights, 0.01}, {srr.MaxRecruitment}, {srr.MaxSurvival}, {srr.Predict}, {srr.SSBAtRecruitment}, {srr.Steepness, 5.0},
		{srr.FTest}, {srr.BevertonHoltFromAsymptote}, {srr.BevertonHoltFromSlope}, {srr.BevertonHoltFromSteepness}, {srr.RickerFromSteepness}, {srr.AnalyseChangePoint},
		{srr.CompareBlim, 150.0}, {srr.Diagnose}, {srr.Mix, []float64{1}}, {srr.Bootstrap}, {srr.Evaluate[srr.Curve]}, {srr.FitBevertonHolt}, {srr.FitConstant}, {srr.FitHockeyStick},
		{srr.FitHockeyStickAt}, {srr.FitNSR}, {srr.FitRicker}, {srr.FitShepherd}, {srr.FitSmoothHockeyStick}, {srr.FitKernel}, {srr.DefaultModels}, {srr.MCMC},
		{srr.ProfileBreakpoint}, {srr.ProfileSlope}, {srr.TrimTable}, {srr.KernelFit.ClimbPoint, 80.0}, {srr.KernelFit.SSBAtProbability, 80.0},
		{srr.TruncatedNormal.Multipliers, make([]float64, 3)}, {srr.Resampled.Multipliers, make([]float64, 3)}, {srr.Spasmodic.Multipliers, make([]float64, 3)},

		{stock.RecruitsAtAge, history.Recruits, 1, 0, history.Fbar}, {stock.WriteFLR}, {stock.Open, "../../../testdata/taf"}, {stock.ReadFS, "taf"},
		{stock.Read, text("Year,SSB\n2001,5\n")}, {stock.NewTable, fishref.Range{Last: 3}}, {(*stock.Table).UnmarshalJSON, new(stock.Table)},
		{stock.Stock.Column, sample.Lobster(), sample.Lobster().Columns[0].Name}, {stock.Stock.WithPlusGroup, 6}, {stock.Stock.LeftOut, stock.FormatFLR},
		{sample.Cod}, {sample.CodPairs}, {sample.HakePairs}, {sample.Herring}, {sample.Lobster}, {sample.SaithePairs}, {xsa.Fit}, {xsa.FitContext}, {xsa.CohortAnalysis}, {xsa.Retrospective},

		{refpoints.B0}, {refpoints.BlimFromBpa}, {refpoints.Bloss}, {refpoints.Bpa}, {refpoints.EmpiricalBlim}, {refpoints.FEqualsM}, {refpoints.FReplacement}, {refpoints.Fcomfie},
		{refpoints.Fcrash}, {refpoints.Fhigh}, {refpoints.Flim}, {refpoints.Floss}, {refpoints.Flow}, {refpoints.Fmed}, {refpoints.Fpa}, {refpoints.Gloss}, {refpoints.MSST},
		{refpoints.Rescale}, {refpoints.SSB50}, {refpoints.SSBInYears}, {refpoints.Serebryakov}, {refpoints.SpasmodicBlim}, {refpoints.TwoThirdsFmsy}, {refpoints.Zmbp, history.Fbar},
		{refpoints.StatusChances}, {refpoints.EquilibriumAt}, {refpoints.FractionOfB0}, {refpoints.FractionOfBmsy}, {refpoints.MSY}, {refpoints.MSYProxy, 40.0},
		{refpoints.BpaFromAssessed}, {refpoints.FpaFromRealised}, {refpoints.MohnsRho},
		{ices.RealisedF, 1990}, {ices.Round}, {ices.SuggestType}, {ices.Prepare}, {ices.Precautionary}, {ices.Derive},

		{risk.AverseF, 100.0}, {risk.Averse, 100.0}, {risk.DistributionOf}, {risk.ReplacementYield}, {risk.Forecast}, {risk.Floss}, {risk.MSYIntervals}, {risk.PlotMSY}, {risk.Project},
		{risk.Simulate}, {risk.Scan}, {risk.EquilibriumStart}, {risk.Summarise}, {risk.ScanResult.FAtRisk, 100.0}, {risk.ScanResult.LowerBound, 0.2},

		{hcr.Apply}, {hcr.EstimateOf}, {hcr.Compare}, {hcr.Evaluate}, {hcr.CanadianRule}, {hcr.FortyTen}, {hcr.NAFORule}, {hcr.Rebuild, 400.0}, {hcr.RisksOf},
		{hcr.Tune, func(f float64) hcr.Procedure { return hcr.Procedure{Rule: hcr.ConstantF{F: f}} }},

		{dls.InLoop}, {dls.LOWESS}, {dls.Lc}, {dls.Lref, 20.0, 50.0}, {dls.MeanLength}, {dls.QuantilePoint}, {dls.RunningMean}, {dls.SmoothingSpline}, {dls.Standardise},
		{dls.PrincipalComponents}, {dls.ReplacementRatio, history.Catch}, {dls.Quintiles}, {dls.TrafficLight}, {dls.StratifiedMean},
		{lifehistory.Build}, {production.ReadASPIC, text(aspic)}, {production.StateSpace}, {production.Fit},

		{report.WritePage}, {report.Number}, {report.Optional}, {report.Row}, {report.Word}, {report.AdviceFigures}, {report.ChangePoint}, {report.Fans}, {report.History},
		{report.Kernel, 80.0}, {report.Margins}, {report.PerRecruit}, {report.Phase}, {report.PlotMSY}, {report.Production}, {report.ProductionStatus}, {report.Replacement},
		{report.Residuals}, {report.Retrospective}, {report.Scan}, {report.Scorecard}, {report.Series}, {report.Spreads}, {report.StockRecruit}, {report.TradeOffs},
		{report.ComponentsTable}, {report.CandidatesTable}, {report.CatchOptionsTable}, {report.MarksTable}, {report.PerformanceTable}, {report.PointsTable},
		{report.PrecautionaryTable}, {report.ScanTable}, {report.ScorecardTable}, {report.StatusTable}, {report.Table.Write, report.Text}, {report.Figure.Write, report.SVG},
	}
}
