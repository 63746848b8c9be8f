// Package xsa assesses a stock from its catch at age, by cohort analysis (Pope
// 1972) and by Extended Survivors Analysis (Shepherd 1999; Darby and Flatman
// 1994).
//
//   - To assess: [Fit] tunes to any number of surveys, and [CohortAnalysis] works
//     back from given values of F.
//   - For uncertainty: [Bootstrap] resamples the surveys' residuals, and gives draws
//     from which a projection can start.
//   - For bias: [Retrospective] repeats the fit with the last years peeled off, and can
//     bootstrap each peel. Package diagnostic has the tests.
//
// Catchability does not depend on stock size at any age, and there is no shrinkage
// to mean numbers.
package xsa
