package ices

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/replay"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// DataOptions say which of a stock's data a procedure uses.
type DataOptions struct {
	Pairs stock.PairOptions `json:"pairs"`
	// Years are those of biology: by default the five before the last.
	// SelectivityYears are by default the same.
	Years            fishref.Range `json:"years"`
	SelectivityYears fishref.Range `json:"selectivity_years"`
	// MeanBiology and MeanSelectivity hold them at their means, where they would
	// be drawn year by year.
	MeanBiology     bool `json:"mean_biology"`
	MeanSelectivity bool `json:"mean_selectivity"`
	// Fill and Yield are as in [stock.ScheduleOptions].
	Fill  bool             `json:"fill"`
	Yield perrecruit.Yield `json:"yield"`
}

// Inputs are what the procedures take from a stock.
type Inputs struct {
	History stock.Summary `json:"history"`
	Pairs   srr.Data      `json:"pairs"`
	// Schedule is the mean over the chosen years.
	Schedule perrecruit.Schedule `json:"schedule"`
	// Model is the stochastic stock. Prepare leaves its Recruitment to be set.
	Model risk.Model `json:"-"`
	// Settings holds the years that were used.
	Settings DataOptions   `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// Prepare converts a stock to pairs, a schedule and a model for package risk.
func Prepare(s stock.Stock, o DataOptions) (Inputs, error) {
	o.Years = cmp.Or(o.Years, s.RecentYears())
	o.SelectivityYears, o.Yield = cmp.Or(o.SelectivityYears, o.Years), cmp.Or(o.Yield, perrecruit.Landings)
	o.Pairs.LeaveOut = slices.Clone(o.Pairs.LeaveOut)
	history, err1 := s.History()
	biology, biologyNotes, err2 := s.Schedules(stock.ScheduleOptions{Years: o.Years, Fill: o.Fill, Yield: o.Yield})
	selectivity, selectivityNotes, err3 := s.Schedules(stock.ScheduleOptions{Years: o.SelectivityYears, Fill: o.Fill, Yield: o.Yield})
	pairs, pairNotes, err4 := s.Pairs(o.Pairs)
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return Inputs{}, err
	}
	mean, err := perrecruit.Average(biology, selectivity)
	if err != nil {
		return Inputs{}, err
	}
	in := Inputs{history, pairs, mean, risk.Model{Biology: biology, Selectivity: selectivity, ExtraLag: o.Pairs.ExtraLag}, o,
		s.Notes.Merge(biologyNotes).Merge(selectivityNotes).Merge(pairNotes)}
	if o.MeanBiology && len(biology) == 1 || o.MeanSelectivity && len(selectivity) == 1 {
		in.Notes = in.Notes.With(fishref.NoteLeftOut, "there is only one year of biology or selectivity, so holding it at its mean changes nothing")
	}
	in.Notes = slices.Clone(in.Notes)
	if o.MeanBiology {
		in.Model.Biology = []perrecruit.Schedule{mean}
	}
	if o.MeanSelectivity {
		in.Model.Selectivity = []perrecruit.Schedule{mean}
	}
	return in, nil
}

// observedSSB leaves out the years that the caller distrusts.
func (in *Inputs) observedSSB() fishref.Series {
	var ssb fishref.Series
	for i, year := range in.History.SSB.Years {
		if o := in.Settings.Pairs; (o.Years.IsZero() || o.Years.Contains(year)) && !slices.Contains(o.LeaveOut, year) && in.History.SSB.Values[i] > 0 {
			ssb.Years, ssb.Values = append(ssb.Years, year), append(ssb.Values, in.History.SSB.Values[i])
		}
	}
	return ssb
}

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

// defaultSigma is the customary standard deviation of log SSB and of log F.
const defaultSigma = 0.2

func (o *Options) resolve() (err error) {
	o.Models, o.ModelRecords, err = replay.Models(o.Models, o.ModelRecords)
	if err != nil {
		return err
	}
	if o.BreakAtBlim && len(o.Models) > 0 {
		return check.Invalid("both Models and BreakAtBlim are set")
	}
	if o.Bpa != 0 && o.Bpa < o.Blim {
		return check.Invalid("Bpa, %g, is below Blim, %g", o.Bpa, o.Blim)
	}
	return cmp.Or(check.Between("Type", int(o.Type), 0, int(NarrowRange)), check.Default("Blim", &o.Blim, 0, check.Positive),
		check.Default("Bpa", &o.Bpa, 0, check.Positive), check.Default("Btrigger", &o.Btrigger, 0, check.Positive),
		check.DefaultValue("SigmaSSB", &o.SigmaSSB, defaultSigma, check.LogSD), check.DefaultValue("SigmaF", &o.SigmaF, defaultSigma, check.LogSD),
		check.DefaultValue("Fcv", &o.Fcv, 0.212, check.LogSD), check.DefaultValue("Fphi", &o.Fphi, 0.423, check.Correlation),
		check.LogSD("SSBcv", o.SSBcv), check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates),
		check.Memory("the procedure", scanWords*float64(o.Replicates)))
}

// scanWords is less than a replicate takes in any of the scans, which have the
// exact count. It spares a bootstrap whose scans would be refused.
const scanWords = 1600

// unused notes the settings that the others leave without effect.
func (o *Options) unused() (notes fishref.Notes) {
	if o.Type != 0 && (o.Blim > 0 || o.Bpa > 0) {
		notes = notes.With(fishref.NoteLeftOut, "the stock type sets no point, as Blim or Bpa is given")
	}
	if o.Blim > 0 && o.Bpa > 0 && o.SigmaSSB.Or(0) != defaultSigma {
		notes = notes.With(fishref.NoteLeftOut, "SigmaSSB is not used, as both Blim and Bpa are given")
	}
	return notes
}
