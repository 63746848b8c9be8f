package ices

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/replay"
	"github.com/fishref/fishref/srr"
)

// Options are the settings of [Derive].
type Options struct {
	Data DataOptions `json:"data"`
	// Type is by default that of [SuggestType]. Blim and Bpa override what it
	// gives; either follows from the other.
	Type StockType `json:"type"`
	Blim float64   `json:"blim"`
	Bpa  float64   `json:"bpa"`
	// Models are the curves that the bootstrap averages over: by default
	// [srr.DefaultModels]. BreakAtBlim uses a hockey stick broken at Blim in
	// their place.
	Models      []srr.Model `json:"-"`
	BreakAtBlim bool        `json:"break_at_blim"`
	// ModelRecords keep Models in a result's stored settings, and serve if Models
	// is nil.
	ModelRecords []srr.ModelRecord `json:"models,omitempty"`
	// Rho is the autocorrelation of recruitment: by default each draw's own.
	Rho fishref.Value `json:"rho"`
	// SigmaSSB and SigmaF are the standard deviations of log SSB and log F in the
	// last year: 0.2 by default.
	SigmaSSB fishref.Value `json:"sigma_ssb"`
	SigmaF   fishref.Value `json:"sigma_f"`
	// Fcv and Fphi are the advice error of [risk.ScanOptions]: by default 0.212
	// and 0.423. SSBcv is the error in the SSB that the advice rule sees.
	Fcv   fishref.Value `json:"fcv"`
	Fphi  fishref.Value `json:"fphi"`
	SSBcv float64       `json:"ssbcv"`
	// Btrigger overrides MSY Btrigger.
	Btrigger float64 `json:"btrigger"`
	// Replicates is the number of resamples and of runs: 1000 by default.
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

const (
	// defaultSigma is the customary standard deviation of log SSB and of log F.
	defaultSigma = 0.2
	// defaultFcv and defaultFphi are the advice error that ICES customarily assumes.
	defaultFcv  = 0.212
	defaultFphi = 0.423
	// defaultReplicates is the customary number of resamples and of runs.
	defaultReplicates = 1000
)

// scanWords is less than a replicate takes in any of the scans, which have the
// exact count. It spares a bootstrap whose scans would be refused.
const scanWords = 1600

// resolve checks the options, and fills in their defaults.
func (o *Options) resolve() error {
	models, records, err := replay.Models(o.Models, o.ModelRecords)
	if err != nil {
		return err
	}
	o.Models = models
	o.ModelRecords = records
	if o.BreakAtBlim && len(o.Models) > 0 {
		return check.Invalid("both Models and BreakAtBlim are set")
	}
	if o.Bpa != 0 && o.Bpa < o.Blim {
		return check.Invalid("Bpa, %g, is below Blim, %g", o.Bpa, o.Blim)
	}
	if err := cmp.Or(
		check.Between("Type", int(o.Type), 0, int(NarrowRange)),
		check.Default("Blim", &o.Blim, 0, check.Positive),
		check.Default("Bpa", &o.Bpa, 0, check.Positive),
		check.Default("Btrigger", &o.Btrigger, 0, check.Positive),
		check.DefaultValue("SigmaSSB", &o.SigmaSSB, defaultSigma, check.LogSD),
		check.DefaultValue("SigmaF", &o.SigmaF, defaultSigma, check.LogSD),
		check.DefaultValue("Fcv", &o.Fcv, defaultFcv, check.LogSD),
		check.DefaultValue("Fphi", &o.Fphi, defaultFphi, check.Correlation),
		check.LogSD("SSBcv", o.SSBcv),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	); err != nil {
		return err
	}
	return check.Memory("the procedure", scanWords*float64(o.Replicates))
}

// unused notes the settings that the others leave without effect.
func (o *Options) unused() fishref.Notes {
	var notes fishref.Notes
	if o.Type != 0 && (o.Blim > 0 || o.Bpa > 0) {
		notes = notes.With(fishref.NoteLeftOut, "the stock type sets no point, as Blim or Bpa is given")
	}
	if o.Blim > 0 && o.Bpa > 0 && o.SigmaSSB.Or(0) != defaultSigma {
		notes = notes.With(fishref.NoteLeftOut, "SigmaSSB is not used, as both Blim and Bpa are given")
	}
	return notes
}

// recruitmentModels returns the curves for the bootstrap. Nil asks for its default.
func (o *Options) recruitmentModels(blim float64) []srr.Model {
	if o.BreakAtBlim {
		return brokenAt(blim)
	}
	return o.Models
}

func (o *Options) biomassRule() biomassRule {
	return biomassRule{stockType: o.Type, blim: o.Blim, bpa: o.Bpa, sigmaSSB: o.SigmaSSB.Or(0)}
}

func (o *Options) adviceError() adviceError {
	return adviceError{fcv: o.Fcv.Or(0), fphi: o.Fphi.Or(0), ssbcv: o.SSBcv}
}

func (o *Options) simulation() simulation {
	return simulation{replicates: o.Replicates, rho: o.Rho, seed: o.Seed, workers: o.Workers, progress: o.Progress}
}
