// Package index fits models to survey data, for stocks that have little else.
//
// From tows to an index: [DeltaMean] is the mean of one survey's catches when many
// are zero and the rest are skewed. [FitGLM] standardises the [Tows] of many years
// for such things as depth, area and vessel, with a delta-lognormal or another
// generalised linear [Model].
//
// From an index to a reference point: [FitARIMA] smooths the index, takes a quantile
// of it as the point, and gives the chance that each year lies below that point.
//
// From indices and catch to abundance: [FitCatchSurvey] is catch-survey analysis,
// which estimates numbers and F from indices of recruits and of older animals.
package index
