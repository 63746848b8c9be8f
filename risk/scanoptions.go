package risk

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/perrecruit"
)

// ScanOptions are the settings of [Scan] and [Simulate].
type ScanOptions struct {
	// F is the grid of intended F, ascending. By default Scan takes 40 values
	// from zero to somewhat past the stock's Fcrash. It always seeks its points
	// from those, so a grid of your own adds rows and time, and moves no point.
	F []float64 `json:"f"`
	// Replicates is 1000 by default. Each runs for Years, 200 by default, and
	// the last KeptYears, 50 by default, are pooled.
	Replicates int `json:"replicates"`
	Years      int `json:"years"`
	KeptYears  int `json:"kept_years"`
	// Precision, if set, adds replicates at a few values of F about each point, until its
	// standard error is no more than that share of it, or until there are MostReplicates,
	// 100,000 by default. PrecisionOf limits that to some points. The rows keep their
	// Replicates, which are then at least 100, so a point may differ from them by its error.
	Precision      float64     `json:"precision,omitempty"`
	PrecisionOf    []PointName `json:"precision_of,omitempty"`
	MostReplicates int         `json:"most_replicates,omitempty"`
	// Realised F is intended F x exp(e), where e is stationary AR(1) with
	// innovations of standard deviation Fcv and correlation Fphi.
	Fcv  float64 `json:"fcv"`
	Fphi float64 `json:"fphi"`
	// Btrigger, if set, makes intended F = F x min(1, perceived SSB / Btrigger).
	// Where fishing precedes spawning, perceived SSB assumes last year's F.
	Btrigger float64 `json:"btrigger"`
	// SSBcv is the standard deviation of the log error in perceived SSB.
	SSBcv float64 `json:"ssbcv"`
	// LikeEqSim works out each year's SSB at the realised F of the year before, as
	// EqSim does, for recruitment and risk too. It matters only where fishing precedes
	// spawning.
	LikeEqSim bool `json:"like_eqsim,omitempty"`
	// Blim and Thresholds are the SSBs whose risk is wanted.
	Blim       float64   `json:"blim"`
	Thresholds []float64 `json:"thresholds,omitempty"`
	// Risks are the levels at which F is found for each of them, besides 5, 10
	// and 50% for Blim. With Thresholds, the default is those three.
	Risks []float64 `json:"risks,omitempty"`
	// Quantiles go into each distribution's Extra.
	Quantiles []float64 `json:"quantiles,omitempty"`
	// Trim leaves that share of each tail out of the means.
	Trim float64 `json:"trim"`
	// RowErrors gives each row of the grid its Monte Carlo errors. Points always have theirs.
	RowErrors bool `json:"row_errors,omitempty"`
	// KeepTrajectories keeps every year of every replicate on the grid.
	KeepTrajectories bool   `json:"keep_trajectories"`
	Seed             uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers int `json:"-"`
	// Progress counts the F values done. The total grows if the grid is refined.
	Progress func(done, total int) `json:"-"`
}

// defaultReplicates is the same throughout the package.
const defaultReplicates = 1000

// By default a run is as long as EqSim's, and pools as many years.
const (
	defaultYears     = 200
	defaultKeptYears = 50
)

// maxGrid is the most values of F that the options may hold.
const maxGrid = 100_000

// resolve checks the options, fills in their defaults and copies their slices.
func (o *ScanOptions) resolve() error {
	o.F = slices.Clone(o.F)
	o.Thresholds = slices.Clone(o.Thresholds)
	o.Risks = slices.Clone(o.Risks)
	o.Quantiles = slices.Clone(o.Quantiles)
	if err := cmp.Or(
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
		check.Count("Years", &o.Years, defaultYears, check.MaxYears),
		check.LogSD("Fcv", o.Fcv),
		check.Correlation("Fphi", o.Fphi),
		check.LogSD("SSBcv", o.SSBcv),
		check.Default("Btrigger", &o.Btrigger, 0, check.Positive),
		check.Default("Blim", &o.Blim, 0, check.Positive),
		check.Each("F", o.F, check.NonNegative),
		check.Each("Thresholds", o.Thresholds, check.Positive),
		check.Each("Risks", o.Risks, check.Probability),
		check.Each("Quantiles", o.Quantiles, check.Fraction),
	); err != nil {
		return err
	}
	if err := validateGrid(o.F); err != nil {
		return err
	}
	if err := o.resolvePrecision(); err != nil {
		return err
	}
	if !(o.Trim >= 0 && o.Trim < 0.5) {
		return check.Invalid("Trim is %g; it must be from 0 to below 0.5", o.Trim)
	}
	if o.KeptYears == 0 {
		o.KeptYears = min(defaultKeptYears, o.Years)
	}
	return cmp.Or(
		check.Between("KeptYears", o.KeptYears, 1, o.Years),
		check.Size("Replicates x KeptYears", max(o.Replicates, o.MostReplicates)*o.KeptYears, 1, math.MaxInt32),
		check.LogSD("the marginal variance of the F error", o.Fcv*o.Fcv/(1-o.Fphi*o.Fphi)),
	)
}

func (o *ScanOptions) resolvePrecision() error {
	o.PrecisionOf = slices.Clone(o.PrecisionOf)
	for _, name := range o.PrecisionOf {
		if !slices.Contains(pointNames, name) {
			return check.Invalid("PrecisionOf has %q; the points are %q", name, pointNames)
		}
	}
	return check.Precision(o.Precision, &o.Replicates, &o.MostReplicates)
}

func validateGrid(fs []float64) error {
	if len(fs) > maxGrid {
		return check.TooLarge("there are %d values of F; the limit is %d", len(fs), maxGrid)
	}
	for i, f := range fs {
		if f > perrecruit.MaxF || (i > 0 && f <= fs[i-1]) {
			return check.Invalid("F[%d] is %g; the grid must ascend, and end by %g", i, f, perrecruit.MaxF)
		}
	}
	return nil
}

// burnIn is the number of years before those that are kept.
func (o *ScanOptions) burnIn() int { return o.Years - o.KeptYears }

// unused notes the settings that the others leave without effect.
func (o *ScanOptions) unused() (notes fishref.Notes) {
	if o.SSBcv > 0 && o.Btrigger == 0 {
		notes = notes.With(fishref.NoteLeftOut, "SSBcv is not used, as there is no Btrigger to see the SSB")
	}
	if o.Fphi != 0 && o.Fcv == 0 {
		notes = notes.With(fishref.NoteLeftOut, "Fphi is not used, as Fcv is zero")
	}
	if o.Precision == 0 && (len(o.PrecisionOf) > 0 || o.MostReplicates > 0) {
		notes = notes.With(fishref.NoteLeftOut, "PrecisionOf and MostReplicates are not used, as there is no Precision")
	}
	if o.Precision > 0 && o.MostReplicates < o.Replicates {
		notes = notes.With(fishref.NoteLeftOut, "MostReplicates is below the first %d, so none are added", o.Replicates)
	}
	if len(o.Risks) > 0 && len(o.thresholds()) == 0 {
		notes = notes.With(fishref.NoteLeftOut, "Risks are not used, as there is no Blim or other threshold")
	}
	return notes
}

// thresholds returns Blim, if set, and then the others.
func (o *ScanOptions) thresholds() []float64 {
	if o.Blim == 0 {
		return o.Thresholds
	}
	return append([]float64{o.Blim}, o.Thresholds...)
}
