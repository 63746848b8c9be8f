// Package hcr holds harvest control rules, tests them in a closed loop, and
// plans the rebuilding of depleted stocks.
//
// # Rules
//
// A [Rule] turns what a manager knows, a [Situation], into next year's target. [Apply] runs
// one once, on the [EstimateOf] an assessed stock.
//
//   - Constant: [ConstantF], [ConstantCatch] and [HarvestRate].
//   - Falling with the stock: [ICESRule], [Ramp], [NAFORule], [CanadianRule], [FortyTen],
//     [Leaf], [Escapement] and [PStar].
//   - Around another rule: [ChangeLimit], [MultiYear] and [HandOver].
//   - Your own: [RuleFunc], or any type with an Advise method.
//
// # The closed loop
//
// [Evaluate] runs a rule year after year against a simulated stock, through observation, an
// [Assessment] and implementation, each with its own errors and lags.
//
//   - Assessments: [Shortcut], [XSA] and [FullAssessment].
//   - [Compare] runs several rules on the same random draws, and [Tune] searches over one
//     parameter.
//
// # Rebuilding
//
// [Rebuild] gives rebuilding times and the F that meets them, and [RebuildingMSST] the lowest
// SSB that rebuilds in ten years.
package hcr
