// Package ices runs ICES's procedures in one call each. It states each rule that it
// applies, and does not claim conformance with ICES's guidelines.
//
//   - To go from an assessment to Blim, Bpa, Flim, Fpa, Fmsy with its range and MSY
//     Btrigger: [Derive], whose [Options] have the variants that working groups use.
//   - To see what the choices decide: [Sensitivity].
//   - To give the catch advice: [CatchScenarios], with derived points or [Given] ones.
//   - For a short-lived stock: [LifespanOf] and [DeriveEscapement].
//   - For the framework of 2002, in which Fpa and Bpa come from the errors of past
//     assessments: [Precautionary] and [RealisedF].
//   - To take one step alone: [Prepare], [SuggestType] and [Round].
package ices
