// Package mixed forecasts a fishery in which fleets catch several stocks at once,
// so that the advice for each stock cannot be met for all. The method is Fcube
// (Ulrich and others, 2011), with the scenarios of ICES WGMG (2013, section 2).
//
// Each fleet has the share of each quota that it had of past landings. A scenario
// says when the fleet stops fishing, and the fleets' efforts then give each stock's
// F, catch and SSB.
//
//   - To describe a fishery: [Fishery], with its [Fleet], [Metier], [Catch], [Stock]
//     and [Population]. [Open] and [ReadFS] read one from tables. A [TargetBasis] says
//     whether a stock's target includes discards.
//   - To run it: [Forecast], under [Options] that may list each [Scenario].
//   - To read the [Result]: [FleetQuotas] has each fleet's choke stock, and
//     [Outcome] has a stock's F, catch and SSB against its single-stock advice.
package mixed
