// Package srr fits stock-recruit relations and measures their uncertainty.
//
// [Data] holds pairs of SSB and the recruits that it gave. The Fit functions
// find the global maximum of the likelihood under lognormal errors, need no
// starting values, and do not depend on the units. A [Curve] gives median
// recruitment; a [Model] is a way of fitting one, and a type of your own works
// wherever ours do.
//
// For uncertainty there are [Bootstrap], which also averages over models, and
// [MCMC]. For Blim there are [AnalyseChangePoint] and [FitKernel]. [Diagnose]
// checks whether a curve's errors are fit for simulation.
package srr
