// Package risk simulates a stock whose recruitment, biology and fishing vary by
// chance. A [Model] is such a stock, and a [Start] its numbers at age today.
//
// # The long term
//
//   - [Scan] fishes it at many values of F, as EqSim does, and gives Fmsy with its range and
//     the F at any risk of low SSB, each with its [MCError].
//   - [Simulate] gives the distributions at your own values of F alone.
//   - [Averse] finds an Fpa that allows for assessment error.
//
// # The next few years
//
//   - [Forecast] is the table of catch options, with no chance in it. Each is a [Target].
//   - [Project] gives distributions, with any [Variation] in the vectors at age and by [Fleet].
//   - [PStarCatch] is the catch with a given chance of overfishing, and [ReplacementYield]
//     the one that leaves the stock as it is.
//   - [EquilibriumStart], [Start.Drawn] and [Start.Adjusted] make starts.
//
// # Uncertainty in the deterministic points
//
//   - From draws of the curve: [MSYIntervals], [PlotMSY] and [Floss].
//   - From many assessments, with the stock's status: [Ensemble].
//   - To summarise runs or values of your own: [Summarise] and [DistributionOf].
package risk
