// Package srr fits stock-recruit relations and measures their uncertainty.
//
// [Data] holds pairs of SSB and the recruits that it gave. A [Curve] gives median
// recruitment, and a [Model] is a way of fitting one. A type of your own works
// wherever ours do: find its parameters, and return [Evaluate].
//
// # Fitting a curve
//
// These find the global maximum of the likelihood under lognormal errors, need no
// starting values, and do not depend on the units. They have models to match, such as
// [RickerModel].
//
//   - Parametric: [FitHockeyStick], [FitHockeyStickAt], [FitRicker], [FitBevertonHolt],
//     [FitSmoothHockeyStick], [FitShepherd] and [FitConstant].
//   - Smoothers: [FitNSR], [FitKernel] and [LOWESSModel].
//   - Under constraints: [CappedModel] and [ConstrainedModel].
//
// # Autocorrelation, other errors, regimes, covariates and steepness
//
// [FitExtended] and [ExtendedModel] fit a parametric curve under [ExtendedOptions]: AR(1)
// errors, an [ErrorModel], [Regimes], a [Covariate] or several, and a [SteepnessPrior].
// [RegimeTest] says whether a shift of regime is more than chance.
//
// # Using a curve
//
//   - From known parameters: [BevertonHoltFromSteepness], [BevertonHoltFromSlope],
//     [BevertonHoltFromAsymptote], [RickerFromSteepness], [Tabulated] and [Capped].
//   - What it implies: [Predict], [SSBAtRecruitment], [EquilibriumSSB], [Steepness],
//     [MaxRecruitment] and [MaxSurvival].
//
// # Finding Blim
//
// [AnalyseChangePoint] is the whole analysis of a hockey stick. Its parts are [FTest],
// [ProfileBreakpoint] and [ProfileSlope], and [CompareBlim] tests a Blim from elsewhere.
// A [KernelFit] gives points that assume no curve.
//
// # Checking a fit, and its uncertainty
//
// [Diagnose] checks whether a curve's errors are fit for simulation. [Bootstrap] resamples
// the data, and averages over models. [MCMC] samples one model's posterior, under default
// [Priors] or your own. [AICWeights], [HarmonicWeights] and [TrimTable] weigh models, and
// [Mix] draws from several posteriors.
//
// # Simulating and storing
//
// A [Draw] is a curve and its errors, as a simulation takes them. They are lognormal,
// or else [TruncatedNormal], [Laplace], [Resampled], [Spasmodic] or [Empirical].
// [RecordOf] turns a model into plain data, for stored settings.
package srr
