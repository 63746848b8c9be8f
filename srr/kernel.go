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

// CrossValidation is a way of choosing the bandwidth, leaving out one pair at a
// time.
type CrossValidation string

// The schemes. The empty one means ByMean.
const (
	// ByMean minimises the squared errors of the weighted mean (NAFO 2003).
	ByMean CrossValidation = "mean"
	// ByMedian minimises those of the weighted median, among the bandwidths
	// whose predictive probabilities pass a Kolmogorov test at 5% (Rice and
	// Mashal 2002).
	ByMedian CrossValidation = "median"
)

// A Covariate is a further predictor, such as temperature. Distances over SSB
// and the covariates add in quadrature.
type Covariate struct {
	Name   string    `json:"name"`
	Values []float64 `json:"values"` // one for each pair
	// Bandwidth is by default as many standard deviations as that of SSB.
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

// A BandwidthScore is the cross-validation of one bandwidth.
type BandwidthScore struct {
	Bandwidth   float64 `json:"bandwidth"`
	MeanSSQ     float64 `json:"mean_ssq"`
	MedianSSQ   float64 `json:"median_ssq"`
	KolmogorovP float64 `json:"kolmogorov_p"`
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

func (o *KernelOptions) resolve(d Data) error {
	if err := cmp.Or(d.Validate(), check.Choice("Kernel", &o.Kernel, Cauchy, Gaussian, Exponential),
		check.Choice("CrossValidation", &o.CrossValidation, ByMean, ByMedian), check.Default("Bandwidth", &o.Bandwidth, 0, check.Positive)); err != nil {
		return err
	}
	o.Covariates = slices.Clone(o.Covariates)
	for i := range o.Covariates {
		c := &o.Covariates[i]
		name := fmt.Sprintf("covariate %q", c.Name)
		if len(c.Values) != d.Len() {
			return check.Invalid("%s has %d values for %d pairs", name, len(c.Values), d.Len())
		}
		if err := cmp.Or(check.Each(name, c.Values, check.Finite), check.Default(name+" Bandwidth", &c.Bandwidth, 0, check.Positive)); err != nil {
			return err
		}
		if stat.StdDev(c.Values, nil) < 1/check.Huge {
			return check.Invalid("%s does not vary", name)
		}
		c.Values = slices.Clone(c.Values)
		if err := check.DefaultValue(name+" At", &c.At, stats.Median(c.Values), check.Finite); err != nil {
			return err
		}
	}
	return nil
}

// withBandwidth returns the options with every bandwidth set.
func (o KernelOptions) withBandwidth(d Data, bandwidth float64) KernelOptions {
	o.Bandwidth, o.Covariates = bandwidth, slices.Clone(o.Covariates)
	for i, c := range o.Covariates {
		o.Covariates[i].Bandwidth = cmp.Or(c.Bandwidth, bandwidth*stat.StdDev(c.Values, nil)/stat.StdDev(d.SSB, nil))
	}
	return o
}

// FitKernel chooses the bandwidth and prepares the kernel estimator.
func FitKernel(d Data, o KernelOptions) (KernelFit, error) {
	if err := o.resolve(d); err != nil {
		return KernelFit{}, err
	}
	k := KernelFit{Data: d.keep(func(int) bool { return true })}
	if o.Bandwidth == 0 {
		o.Bandwidth = k.crossValidate(o)
	} else if o.CrossValidation != ByMean {
		k.Notes = k.Notes.With(fishref.NoteLeftOut, "CrossValidation is not used, as the Bandwidth is given")
	}
	k.Settings = o.withBandwidth(d, o.Bandwidth)
	curve, logs := Tabulated{SSB: k.grid()}, stats.Logs(d.Recruits)
	for _, s := range curve.SSB {
		curve.Recruits = append(curve.Recruits, math.Exp(floats.Dot(k.weights(s, -1), logs)))
	}
	var trace float64
	for i, s := range d.SSB {
		trace += k.weights(s, -1)[i]
	}
	var err error
	k.Fit, err = Evaluate(d, "kernel", curve, trace)
	k.Fit.Notes = k.Notes.With(fishref.NoteExtrapolation, "the kernel curve runs straight to the origin below the observed SSB, and is level above it")
	return k, err
}

func (k *KernelFit) grid() []float64 {
	return solve.Linear(slices.Min(k.Data.SSB), slices.Max(k.Data.SSB), 256)
}

// weights sum to 1. If left is a pair's index, that pair is left out and its
// covariates are those predicted for.
func (k *KernelFit) weights(ssb float64, left int) []float64 {
	w := make([]float64, k.Data.Len())
	for i, s := range k.Data.SSB {
		x := (s - ssb) / k.Settings.Bandwidth
		squared := x * x
		for _, c := range k.Settings.Covariates {
			at := c.At.Or(0)
			if left >= 0 {
				at = c.Values[left]
			}
			x = (c.Values[i] - at) / c.Bandwidth
			squared += x * x
		}
		// Logs first, so that a narrow kernel cannot underflow to no weight at all.
		switch k.Settings.Kernel {
		case Gaussian:
			w[i] = -squared / 2
		case Exponential:
			w[i] = -math.Sqrt(squared)
		default:
			w[i] = -math.Log1p(squared)
		}
	}
	if left >= 0 {
		w[left] = math.Inf(-1)
	}
	return softmax(w)
}

// softmax turns log weights into weights that sum to 1, in place.
func softmax(w []float64) []float64 {
	top := slices.Max(w)
	for i := range w {
		w[i] = math.Exp(w[i] - top)
	}
	floats.Scale(1/floats.Sum(w), w)
	return w
}

// byRecruitment returns the pairs' indices from the poorest year class up.
func (k *KernelFit) byRecruitment() []int {
	order := make([]int, k.Data.Len())
	floats.Argsort(slices.Clone(k.Data.Recruits), order)
	return order
}

func (k *KernelFit) quantile(order []int, weights []float64, p float64) float64 {
	var sum float64
	for _, i := range order {
		if sum += weights[i]; sum >= p-1e-12 {
			return k.Data.Recruits[i]
		}
	}
	return slices.Max(k.Data.Recruits)
}

func (k *KernelFit) score(o KernelOptions, bandwidth float64) BandwidthScore {
	k.Settings = o.withBandwidth(k.Data, bandwidth)
	score, order := BandwidthScore{Bandwidth: bandwidth}, k.byRecruitment()
	probabilities := make([]float64, k.Data.Len())
	for i, r := range k.Data.Recruits {
		w := k.weights(k.Data.SSB[i], i)
		score.MeanSSQ += math.Pow(r-floats.Dot(w, k.Data.Recruits), 2)
		score.MedianSSQ += math.Pow(r-k.quantile(order, w, 0.5), 2)
		probabilities[i] = k.mass(w, func(x float64) bool { return x <= r })
	}
	score.KolmogorovP = kolmogorov(probabilities).PValue
	return score
}

func (k *KernelFit) mass(weights []float64, counts func(recruits float64) bool) float64 {
	var sum float64
	for i, r := range k.Data.Recruits {
		if counts(r) {
			sum += weights[i]
		}
	}
	return min(sum, 1)
}

func (k *KernelFit) crossValidate(o KernelOptions) float64 {
	span := slices.Max(k.Data.SSB) - slices.Min(k.Data.SSB)
	grid := solve.Geometric(span/100, 2*span, 48)
	k.Scores = stats.Map(grid, func(b float64) BandwidthScore { return k.score(o, b) })
	var best float64
	if o.CrossValidation == ByMean {
		best, _ = solve.RefineGrid(func(b float64) float64 { return k.score(o, b).MeanSSQ }, grid,
			stats.Map(k.Scores, func(s BandwidthScore) float64 { return s.MeanSSQ }))
	} else {
		passing := slices.DeleteFunc(slices.Clone(k.Scores), func(s BandwidthScore) bool { return s.KolmogorovP < 0.05 })
		if len(passing) == 0 {
			passing = k.Scores
			k.Notes = k.Notes.With(fishref.NoteInconsistent, "no bandwidth passes the Kolmogorov test; that with the least squared error is used")
		}
		best = slices.MinFunc(passing, func(a, b BandwidthScore) int { return cmp.Compare(a.MedianSSQ, b.MedianSSQ) }).Bandwidth
	}
	switch best {
	case grid[0]:
		k.Notes = k.Notes.With(fishref.NoteBoundary, "the bandwidth is the narrowest tried, so the kernel follows single pairs")
	case grid[len(grid)-1]:
		k.Notes = k.Notes.With(fishref.NoteBoundary, "the bandwidth is the widest tried: SSB does not help to predict recruitment")
	}
	return best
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
	k, err := FitKernel(d, KernelOptions{Kernel: m.Kernel, Bandwidth: m.Bandwidth, CrossValidation: m.CrossValidation})
	return general(k.Fit, err)
}
