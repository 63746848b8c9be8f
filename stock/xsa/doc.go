// Package xsa assesses a stock from its catch at age, by cohort analysis (Pope
// 1972) and by Extended Survivors Analysis (Shepherd 1999; Darby and Flatman
// 1994).
//
// [Fit] tunes to any number of surveys, and [Retrospective] repeats it with the
// last years peeled off. Catchability does not depend on stock size at any age,
// and there is no shrinkage to mean numbers.
package xsa
