// Package perrecruit follows one recruit through its life under a constant F,
// and finds the reference points that need no stock-recruit curve: F0.1, Fmax
// and F%SPR (Thompson and Bell 1934; Gabriel, Sissenwine and Overholtz 1989).
//
// A [Schedule] holds the vectors at age, and a [Fishery] those of two sexes and
// several fleets. [Analytic] is the yield model of Beverton and Holt, which
// needs only growth and mortality parameters.
//
// Results are in the schedule's weight units per recruit of the first age.
package perrecruit
