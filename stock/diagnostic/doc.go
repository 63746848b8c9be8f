// Package diagnostic tests an assessment for bias. It works with XSA, and with an
// assessment of your own.
//
//   - Against its own later estimates: [LargeBias] asks whether each retrospective
//     peel's uncertainty covers what the full assessment now says of that year.
//   - Against a known truth: [SelfTest] fits a [Method] to data that are simulated from
//     its own [Fit], and [CrossTest] to data that are simulated from another.
//   - Methods: [XSA], or any type of yours that implements [Method].
package diagnostic
