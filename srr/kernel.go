package srr

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Kernel weighs a pair by its distance x, in bandwidths.
type Kernel string

// The kernels. The empty Kernel means Cauchy.
const (
	Cauchy      Kernel = "cauchy"      // 1 / (1 + x²)
	Gaussian    Kernel = "gaussian"    // exp(-x²/2)
	Exponential Kernel = "exponential" // exp(-|x|)
)

// A Covariate is a further predictor, such as temperature. In the kernel method,
// distances over SSB and the covariates add in quadrature. For parametric curves, see
// [ExtendedOptions].
type Covariate struct {
	Name string `json:"name"`
	// Values has one for each pair. If Years is set it has one for each of those, which
	// ascend and are matched to the pairs' spawning years.
	Values []float64 `json:"values"`
	Years  []int     `json:"years,omitempty"`
	// Bandwidth is the kernel's: by default as many standard deviations as that of SSB.
	Bandwidth float64 `json:"bandwidth"`
	// At is the value for which predictions are made: the median by default.
	At fishref.Value `json:"at"`
}

// KernelOptions are the settings of [FitKernel].
type KernelOptions struct {
	Kernel Kernel `json:"kernel"`
	// Bandwidth is in units of SSB. By default it is cross-validated, from a
	// hundredth to twice the range of SSB.
	Bandwidth       float64         `json:"bandwidth"`
	CrossValidation CrossValidation `json:"cross_validation"`
	Covariates      []Covariate     `json:"covariates,omitempty"`
}

// KernelFit is the method of Evans and Rice (1988): recruitment at an SSB is
// distributed as the observed recruitments, each weighted by how near its SSB
// lies. It assumes no curve, and says nothing beyond the observed SSB.
type KernelFit struct {
	Data Data `json:"data"`
	// Settings holds the bandwidths that were chosen.
	Settings KernelOptions    `json:"settings"`
	Scores   []BandwidthScore `json:"scores"`
	// Fit holds the weighted geometric mean as a curve, for equilibria and
	// simulations.
	Fit   Fit[Tabulated] `json:"fit"`
	Notes fishref.Notes  `json:"notes"`
}

// resolve checks the options and fills their defaults, on its own copy of the
// covariates. A bandwidth that is not given stays zero.
func (o *KernelOptions) resolve(d Data) error {
	if err := cmp.Or(
		d.Validate(),
		check.Choice("Kernel", &o.Kernel, Cauchy, Gaussian, Exponential),
		check.Choice("CrossValidation", &o.CrossValidation, ByMean, ByMedian),
		check.Default("Bandwidth", &o.Bandwidth, 0, check.Positive),
	); err != nil {
		return err
	}
	o.Covariates = slices.Clone(o.Covariates)
	for i := range o.Covariates {
		if err := o.Covariates[i].resolve(d); err != nil {
			return err
		}
	}
	return nil
}

func (c *Covariate) resolve(d Data) error {
	if err := c.matchYears(d); err != nil {
		return err
	}
	name := fmt.Sprintf("covariate %q", c.Name)
	if len(c.Values) != d.Len() {
		return check.Invalid("%s has %d values for %d pairs", name, len(c.Values), d.Len())
	}
	if err := cmp.Or(
		check.Each(name, c.Values, check.Finite),
		check.Default(name+" Bandwidth", &c.Bandwidth, 0, check.Positive),
	); err != nil {
		return err
	}
	if stat.StdDev(c.Values, nil) < 1/check.Huge {
		return check.Invalid("%s does not vary", name)
	}
	c.Values = slices.Clone(c.Values)
	return check.DefaultValue(name+" At", &c.At, stats.Median(c.Values), check.Finite)
}

// withBandwidth returns the options with every bandwidth set.
func (o KernelOptions) withBandwidth(d Data, bandwidth float64) KernelOptions {
	o.Bandwidth = bandwidth
	o.Covariates = slices.Clone(o.Covariates)
	for i, c := range o.Covariates {
		if c.Bandwidth == 0 {
			o.Covariates[i].Bandwidth = bandwidth * stat.StdDev(c.Values, nil) / stat.StdDev(d.SSB, nil)
		}
	}
	return o
}

// FitKernel chooses the bandwidth and prepares the kernel estimator.
func FitKernel(d Data, o KernelOptions) (KernelFit, error) {
	if err := o.resolve(d); err != nil {
		return KernelFit{}, err
	}
	k := KernelFit{Data: d.withYears()}
	if o.Bandwidth == 0 {
		o.Bandwidth = k.crossValidate(o)
	} else if o.CrossValidation != ByMean {
		k.Notes = k.Notes.With(fishref.NoteLeftOut, "CrossValidation is not used, as the Bandwidth is given")
	}
	k.Settings = o.withBandwidth(d, o.Bandwidth)

	fit, err := Evaluate(d, "kernel", k.geometricMeanCurve(), k.effectiveDF())
	if err != nil {
		return KernelFit{}, err
	}
	fit.Notes = k.Notes.With(fishref.NoteExtrapolation,
		"the kernel curve runs straight to the origin below the observed SSB, and is level above it")
	k.Fit = fit
	return k, nil
}

func (k *KernelFit) geometricMeanCurve() Tabulated {
	logRecruits := stats.Logs(k.Data.Recruits)
	geometricMean := func(ssb float64) float64 { return math.Exp(floats.Dot(k.weights(ssb), logRecruits)) }
	grid := k.ssbGrid()
	return Tabulated{SSB: grid, Recruits: stats.Map(grid, geometricMean)}
}

// effectiveDF returns the trace of the smoother: the sum of each pair's weight at
// its own SSB.
func (k *KernelFit) effectiveDF() float64 {
	var trace float64
	for i, ssb := range k.Data.SSB {
		trace += k.weights(ssb)[i]
	}
	return trace
}

// ssbGrid spans the observed SSB, in steps finer than any cross-validated bandwidth.
func (k *KernelFit) ssbGrid() []float64 {
	const points = 256
	return solve.Linear(slices.Min(k.Data.SSB), slices.Max(k.Data.SSB), points)
}

// noPair is the index of the pair to leave out when all are kept.
const noPair = -1

// weights returns each pair's weight at an SSB. They sum to 1.
func (k *KernelFit) weights(ssb float64) []float64 { return k.weightsWithout(ssb, noPair) }

// weightsWithout gives no weight to one pair, and predicts for that pair's covariates.
func (k *KernelFit) weightsWithout(ssb float64, leftOut int) []float64 {
	// Logs first, so that a narrow kernel cannot underflow to no weight at all.
	logWeights := make([]float64, k.Data.Len())
	for i, observed := range k.Data.SSB {
		// Distances are in bandwidths, and add in quadrature.
		distance := (observed - ssb) / k.Settings.Bandwidth
		squared := distance * distance
		for _, c := range k.Settings.Covariates {
			at := c.At.Or(0)
			if leftOut != noPair {
				at = c.Values[leftOut]
			}
			distance = (c.Values[i] - at) / c.Bandwidth
			squared += distance * distance
		}

		switch k.Settings.Kernel {
		case Gaussian:
			logWeights[i] = -squared / 2
		case Exponential:
			logWeights[i] = -math.Sqrt(squared)
		default: // Cauchy
			logWeights[i] = -math.Log1p(squared)
		}
	}
	if leftOut != noPair {
		logWeights[leftOut] = math.Inf(-1)
	}
	return softmax(logWeights)
}

// byRecruitment returns the pairs' indices from the poorest year class up.
func (k *KernelFit) byRecruitment() []int {
	order := make([]int, k.Data.Len())
	floats.Argsort(slices.Clone(k.Data.Recruits), order)
	return order
}

// quantile returns the first recruitment, in the order of byRecruitment, at which
// the weights add up to p.
func (k *KernelFit) quantile(order []int, weights []float64, p float64) float64 {
	const rounding = 1e-12 // a sum that falls short by less has reached p

	var cumulative float64
	for _, i := range order {
		cumulative += weights[i]
		if cumulative >= p-rounding {
			return k.Data.Recruits[i]
		}
	}
	return slices.Max(k.Data.Recruits)
}

// chanceOf returns the total weight of the year classes in which an event holds.
func (k *KernelFit) chanceOf(weights []float64, event func(recruits float64) bool) float64 {
	var sum float64
	for i, recruits := range k.Data.Recruits {
		if event(recruits) {
			sum += weights[i]
		}
	}
	return min(sum, 1)
}

// KernelModel is [FitKernel] as a [Model]. It takes no covariates, which a
// resample of the pairs would lose.
type KernelModel struct {
	Kernel          Kernel          `json:"kernel"`
	Bandwidth       float64         `json:"bandwidth"`
	CrossValidation CrossValidation `json:"cross_validation"`
}

// Fit implements [Model].
func (m KernelModel) Fit(d Data) (Fit[Curve], error) {
	k, err := FitKernel(d, KernelOptions{
		Kernel:          m.Kernel,
		Bandwidth:       m.Bandwidth,
		CrossValidation: m.CrossValidation,
	})
	return asCurveFit(k.Fit, err)
}
