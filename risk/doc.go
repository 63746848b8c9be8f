// Package risk simulates a stock whose recruitment, biology and fishing vary by
// chance.
//
// [Scan] fishes it for the long term at many values of F, as EqSim does, and
// gives Fmsy with its range and the F at any risk of low SSB. [Project] and
// [Forecast] look ahead from today's numbers at age. [PlotMSY], [MSYIntervals]
// and [Floss] carry uncertainty in the inputs through to the deterministic
// points.
package risk
