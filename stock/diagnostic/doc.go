// Package diagnostic tests an assessment for bias. It works with XSA, and with an
// assessment of your own.
//
//   - Against its own later estimates: [LargeBias] asks whether each retrospective
//     peel's uncertainty covers what the full assessment now says of that year.
package diagnostic
