// Package dls holds the methods for stocks that have no age-based assessment.
//
// A catch [Rule] is a plain function of a [History] of catch, index and mean
// length, and shows its components:
//
//   - on the trend in an index: [IndexRule], [TrendRule], [Ismooth], ICES's [RFB]
//     and [RB], and its [OneOverTwo] for short-lived stocks;
//   - on a ratio of catch to index: [FproxyRule], ICES's [CHR] and NAFO's [LeafRule];
//   - on mean length, with no index: [LengthRule].
//
// [InLoop] makes any of them a rule for package hcr. Years are matched by calendar,
// and a gap is noted or is an error.
//
// [ReplacementRatio] finds the relative F that a stock can bear. The rest
// prepares survey indices and reads indicators: [StratifiedMean], [LOWESS],
// [SmoothingSpline], [PrincipalComponents], [TrafficLight] and [Quintiles].
package dls
