// Package length judges a stock from the lengths of its catch.
//
// Every method takes [Data], which has the numbers in each length class by year:
//
//   - [Classify] makes it from length frequencies. It is told whether a length is
//     its class's midpoint or its lower edge, and can rebin and change units.
//   - [Tally] turns the lengths of single fish into such a frequency.
//
// The methods are:
//
//   - [Indicators]: ICES's length-based indicators and their traffic light.
//   - [Z]: total mortality from mean length. [ZFromMean] needs only the mean.
//   - [LBSPR]: selectivity, F/M and the spawning potential ratio, with intervals.
//     [Equilibrium] is the model that it fits.
//
// For the catch rules of package dls, [Lc] and [MeanLength] read the same classes, and
// [CheckLinf] tests them against an Linf.
//
// The methods assume a stock in balance, and a fishery that takes the largest fish as
// readily as the middle-sized. Lengths may be in any unit, if Linf and the other
// settings are in the same. Lengths that cannot fit Linf are an error.
package length
