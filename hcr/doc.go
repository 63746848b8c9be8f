// Package hcr holds harvest control rules, tests them in a closed loop, and
// plans the rebuilding of depleted stocks.
//
// A [Rule] turns what a manager knows, a [Situation], into next year's target.
// [Apply] runs a rule once. [Evaluate] runs it year after year against a
// simulated stock, through observation, an [Assessment] and implementation, each
// with its own errors and lags. [Compare] does so for several rules on the same
// random draws, and [Tune] searches over one parameter. [Rebuild] gives
// rebuilding times and the F that meets them.
package hcr
