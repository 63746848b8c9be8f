// Package production fits surplus-production models to a catch series and one or
// more indices of biomass.
//
// [Fit] is the observation-error fit of the Schaefer, Fox or Pella-Tomlinson
// model, in discrete time or in the continuous logistic form of ASPIC, whose
// input files [ReadASPIC] reads. [StateSpace] is the Bayesian Schaefer model with
// process error too, and an optional predator. Both say so when the data carry
// little information.
//
// From a [Posterior], [Posterior.Advise] gives the catch advice of ICES category 2,
// [Posterior.RiskTable] the risks of constant catches, and [Posterior.Draws] the
// samples themselves.
package production
