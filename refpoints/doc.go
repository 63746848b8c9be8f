// Package refpoints computes the deterministic reference points, each under its
// own name, and a stock's status against them.
//
// Equilibrium points combine a [perrecruit.Schedule] with any [srr.Curve]
// (Sissenwine and Shepherd 1987). Others need only the stock-recruit pairs, or
// a set of retrospective assessments. A point that a stock does not have is an
// error that wraps [fishref.ErrUndefined] and says why.
package refpoints
