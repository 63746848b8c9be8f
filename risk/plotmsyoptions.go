package risk

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/replay"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Weighting is a way of weighting models.
type Weighting string

// The weightings. The empty Weighting means HarmonicMean, or Given if there are
// weights.
const (
	HarmonicMean Weighting = "harmonic_mean"
	SmoothAIC    Weighting = "aic"
	Given        Weighting = "given"
)

// PlotMSYOptions are the settings of [PlotMSY].
type PlotMSYOptions struct {
	// CV is the precision of the vectors at age. Without it they are fixed.
	CV perrecruit.CV `json:"cv"`
	// Models are by default Ricker, Beverton-Holt and the smooth hockey stick.
	Models []srr.Model `json:"-"`
	// ModelRecords keep Models in stored settings, and serve if Models is nil.
	ModelRecords []srr.ModelRecord `json:"models,omitempty"`
	Weighting    Weighting         `json:"weighting"`
	// Weights are the given weights, one for each model, on any scale.
	Weights []float64 `json:"weights,omitempty"`
	// Trim is that of the harmonic mean: by default the first stable row of
	// [srr.TrimTable].
	Trim fishref.Value `json:"trim"`
	Blim float64       `json:"blim"`
	// PerRecruitOnly skips the curves, and needs no pairs.
	PerRecruitOnly bool `json:"per_recruit_only"`
	// Replicates is the draws of each model: 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// maxPlotMSYReplicates is lower than the library's limit, as every model has so many.
const maxPlotMSYReplicates = check.MaxReplicates / 10

// resolve checks the options, fills in their defaults and copies their slices.
func (o *PlotMSYOptions) resolve(s perrecruit.Schedule) (err error) {
	o.CV = o.CV.Clone()
	o.Models, o.ModelRecords, err = replay.Models(o.Models, o.ModelRecords)
	if err != nil {
		return err
	}
	if len(o.Models) == 0 {
		o.Models = plotMSYModels()
	}
	if len(o.Weights) > 0 {
		o.Weighting = cmp.Or(o.Weighting, Given)
		o.Weights = slices.Clone(o.Weights)
	}
	if !o.weightsSuitWeighting() {
		return check.Invalid("there are %d Weights for %d models under the weighting %q; "+
			"given weights need one for each, not all zero", len(o.Weights), len(o.Models), o.Weighting)
	}
	if err := cmp.Or(
		validateCV(s, o.CV),
		check.Count("Replicates", &o.Replicates, defaultReplicates, maxPlotMSYReplicates),
		check.Each("Weights", o.Weights, check.NonNegative),
		check.Choice("Weighting", &o.Weighting, HarmonicMean, SmoothAIC, Given),
		check.Optional("Trim", o.Trim, check.Fraction),
		check.Default("Blim", &o.Blim, 0, check.Positive),
	); err != nil {
		return err
	}
	// A replicate has its per-recruit points, and each model's both alone and weighted.
	perReplicate := float64(msyDrawWords * (1 + 2*len(o.Models)))
	return check.Memory("PlotMSY", float64(o.Replicates)*perReplicate)
}

func (o *PlotMSYOptions) weightsSuitWeighting() bool {
	if o.Weighting != Given {
		return len(o.Weights) == 0
	}
	return len(o.Weights) == len(o.Models) && floats.Sum(o.Weights) > 0
}

func plotMSYModels() []srr.Model {
	return []srr.Model{srr.RickerModel{}, srr.BevertonHoltModel{}, srr.SmoothHockeyStickModel{}}
}

// unused notes the settings that the others leave without effect.
func (o *PlotMSYOptions) unused() (notes fishref.Notes) {
	setsWeighting := o.Trim.IsDefined() || o.Weighting != HarmonicMean
	setsModels := !slices.Equal(o.Models, plotMSYModels())
	switch {
	case o.PerRecruitOnly && (o.Blim > 0 || setsWeighting || setsModels):
		return notes.With(fishref.NoteLeftOut,
			"only per-recruit points were asked for, so Blim, the models and their weighting are not used")
	case o.Trim.IsDefined() && o.Weighting != HarmonicMean:
		return notes.With(fishref.NoteLeftOut,
			"Trim is not used, as the weighting is %s and not the harmonic mean", o.Weighting)
	}
	return nil
}
