// Package perrecruit follows one recruit through its life under a constant F,
// and finds the reference points that need no stock-recruit curve: F0.1, Fmax
// and F%SPR (Thompson and Bell 1934; Gabriel, Sissenwine and Overholtz 1989).
// Results are in the schedule's weight units per recruit of the first age.
//
//   - To describe a stock: a [Schedule] holds its vectors at age, and [Average] takes
//     the mean of several years. A [Fishery] has two sexes and several fleets.
//   - To get yield and spawners at one F: [Schedule.At].
//   - To find a point: [F01], [Fx], [Fmax], [FPercentSPR], [FAtSPR] and [GenerationTime].
//   - With only growth and mortality parameters: [Analytic], the yield model of
//     Beverton and Holt.
package perrecruit
