// Package refpoints computes the deterministic reference points, each under its
// own name, and a stock's status against them. A point that a stock does not have
// is an error that wraps [fishref.ErrUndefined] and says why.
//
// # Equilibria
//
// These combine a [perrecruit.Schedule] with any [srr.Curve] (Sissenwine and Shepherd 1987).
//
//   - At any F: [EquilibriumAt]. With no fishing: [B0].
//   - Targets: [MSY], [MSYProxy], [TwoThirdsFmsy], [FractionOfB0], [FractionOfBmsy] and [Zmbp].
//   - Limits: [Fcrash], [Flim], [Fcomfie] and [MSST].
//   - For two sexes or several fleets: [FisheryEquilibriumAt], [FisheryB0], [FisheryMSY],
//     [FisheryAtPercentSPR] and [FisheryFcrash].
//   - As the stock changes over the years: [ByYear] and [DynamicB0].
//
// # From the pairs or the history
//
//   - Candidates for Blim: [Bloss], [EmpiricalBlim], [SpasmodicBlim], [Serebryakov],
//     [SSB50], [SSBInYears] and [Rescale].
//   - The F that the year classes replace: [Flow], [Fmed], [Fhigh], [Gloss], [Floss] and
//     [FReplacement]. [FEqualsM] needs M alone.
//
// # Margins and status
//
//   - By a customary buffer: [Bpa], [BlimFromBpa] and [Fpa].
//   - From the errors of past assessments: [BpaFromAssessed], [FpaFromRealised] and [MohnsRho].
//   - A [Framework] judges an SSB and an F: [ICESPrecautionary], [ICESMSY], [NAFO], [US] or
//     [Canada]. [StatusChances] does so for draws.
package refpoints
