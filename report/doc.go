// Package report draws figures and writes tables and an HTML page from the
// results of the other packages. It is the only one that imports gonum/plot.
//
// Each figure function returns a [Figure], whose panels are ordinary plots that
// can be restyled before it is saved as SVG, PNG or PDF. Colours are those of
// Okabe and Ito, and lines differ in dash too. A reference point that is
// undefined is explained in the caption and not drawn.
//
// A function whose name ends in Table returns a [Table], which is written as text, Markdown
// or CSV.
//
//   - Whole reports: [WritePage] and [AdviceFigures] for an assessed stock, and
//     [WriteDataLimitedPage] for one without an assessment.
//   - Advice: [PointsTable], [StatusTable], [ScenariosTable], [Sensitivity] and [Mixed].
//   - The stock's past: [History], [Phase], [Kobe], [Drift], [DynamicB0] and [Series].
//   - Recruitment: [StockRecruit], [Residuals], [ChangePoint], [Kernel] and
//     [SimulatedRecruitment].
//   - Equilibria: [PerRecruit], [YieldCurve], [YieldHistory], [PlotMSY] and [Scan].
//   - Projections and rules: [Fans], [ControlRule], [TradeOffs] and [PerformanceTable].
//   - Tests of an assessment: [Retrospective], [XSABootstrap], [LargeBias] and [CrossTests].
//   - Data-limited stocks: [Production], [ProductionAdvice], [LengthIndicators], [LBSPR],
//     [ARIMA], [GLM], [CatchSurvey], [Replacement] and [Scorecard].
//
// Names are always treated as plain text. Files appear whole or not at all, and
// never replace one that exists.
package report
