// Package fishref holds the few words that all of the library's packages
// share: the sentinel errors, notes, an optional [Value], a [Range] of ages or
// years, a yearly [Series] and the summary of a [Distribution].
//
// The mathematics of fisheries reference points is in the packages below it.
//
//   - srr: stock-recruit curves, their fits and their uncertainty.
//   - perrecruit: yield and spawners per recruit.
//   - stock: an assessment as plain data, and its file readers and writers;
//     stock/sample has published data, stock/xsa an assessment method and
//     stock/diagnostic tests of an assessment.
//   - refpoints: deterministic reference points and stock status;
//     refpoints/ices has the ICES procedures in one call each.
//   - risk: long-term scans over F, projections and probabilities.
//   - hcr: harvest control rules, their closed-loop evaluation and rebuilding;
//     hcr/mixed has fleets that share stocks.
//   - dls: data-limited rules and index methods; dls/production has production
//     models, dls/index models of survey data, dls/length methods for the lengths
//     of the catch and dls/lifehistory simulated stocks.
//   - report: figures, tables and an HTML page.
//
// # Conventions
//
// F is the mean fishing mortality per year over the Fbar ages. Yield is
// landings unless catch is asked for. Units are the caller's and are never
// converted. A stock-recruit curve gives median recruitment. Quantiles are
// type 7 of Hyndman and Fan (1996), as in R.
//
// Inputs are never modified or kept, and results are safe for concurrent
// reading. The zero value of an options struct is its documented default. Work
// that draws random numbers takes a Seed, and gives the same result for any
// number of Workers. A reference point that does not exist is undefined, with
// the reason: a function returns an error that wraps [ErrUndefined], and a
// table holds an undefined [Value]. [Value.Float64] turns the second into the
// first, and [ValueOf] the first into the second.
//
// # Long work
//
// A function that can take long has a context first, and these in its options:
//
//   - Seed keys the random draws.
//   - Workers is the most goroutines that work at once. By default it is
//     [runtime.GOMAXPROCS]. A rule, curve or model of your own is called from all of them.
//   - Progress, if not nil, is told how much is done. Any of the workers may call it, but
//     never two at once, so it should be quick. Only after a cancellation can a last call
//     come once the function has returned.
package fishref
