package ices

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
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
	// BlimFrom names a candidate in place of the type's. BlimSSBOf and BpaSSBOf are
	// years, whose SSB is taken as the point. Each point may be set in one way only.
	BlimFrom  Candidate `json:"blim_from,omitempty"`
	BlimSSBOf int       `json:"blim_ssb_of,omitempty"`
	BpaSSBOf  int       `json:"bpa_ssb_of,omitempty"`
	// BlimYears and BlimLeaveOut choose the spawning years behind the type and the
	// candidates. If either is set, the years of Data.Pairs serve the simulations alone.
	BlimYears    fishref.Range `json:"blim_years,omitzero"`
	BlimLeaveOut []int         `json:"blim_leave_out,omitempty"`

	// Models are the curves that the bootstrap averages over: by default
	// [srr.DefaultModels]. [HockeyStickAtBlim] may be among them. BreakAtBlim
	// uses that one alone.
	Models      []srr.Model `json:"-"`
	BreakAtBlim bool        `json:"break_at_blim"`
	// ModelRecords keep Models in a result's stored settings, and serve if Models
	// is nil.
	ModelRecords []srr.ModelRecord `json:"models,omitempty"`
	// FlimModels and FlimModelRecords are the same for the run that gives Flim: by default
	// [HockeyStickAtBlim]. FlimAtMeans holds biology and selectivity at their means there.
	FlimModels       []srr.Model       `json:"-"`
	FlimModelRecords []srr.ModelRecord `json:"flim_models,omitempty"`
	FlimAtMeans      bool              `json:"flim_at_means,omitempty"`
	// Rho is the autocorrelation of recruitment: by default each draw's own.
	Rho fishref.Value `json:"rho"`

	// SigmaSSB and SigmaF are the standard deviations of log SSB and log F in the
	// last year: 0.2 by default.
	SigmaSSB fishref.Value `json:"sigma_ssb"`
	SigmaF   fishref.Value `json:"sigma_f"`
	// SigmaFromAssessment takes those that the stock's file reports. SigmaSSB and SigmaF
	// are then their floors.
	SigmaFromAssessment bool `json:"sigma_from_assessment,omitempty"`
	// BpaFactor is Bpa / Blim, and FpaFactor is Flim over the Fpa that follows from it.
	// Each is by default exp(1.645 sigma); many groups take 1.4.
	BpaFactor float64 `json:"bpa_factor,omitempty"`
	FpaFactor float64 `json:"fpa_factor,omitempty"`
	// FpaFrom says what Fpa is. Fmsy and its range are capped at both it and Fp.05.
	FpaFrom FpaRule `json:"fpa_from,omitempty"`

	// Fcv and Fphi are the advice error of [risk.ScanOptions]: by default 0.212
	// and 0.423. SSBcv is the error in the SSB that the advice rule sees.
	Fcv   fishref.Value `json:"fcv"`
	Fphi  fishref.Value `json:"fphi"`
	SSBcv float64       `json:"ssbcv"`
	// FmsyWithoutError takes Fmsy and its range from a run with no advice error.
	FmsyWithoutError bool `json:"fmsy_without_error,omitempty"`
	// Btrigger overrides MSY Btrigger, which otherwise follows from Trigger.
	Btrigger float64        `json:"btrigger"`
	Trigger  TriggerOptions `json:"trigger,omitzero"`

	// ShortLived says whether to find Bescapement and Fcap too: by default, if the stock
	// looks short-lived to [LifespanOf]. Bescapement is by default Bpa.
	ShortLived  *bool   `json:"short_lived,omitempty"`
	Bescapement float64 `json:"bescapement,omitempty"`

	// LikeEqSim takes EqSim's time of spawning, as in [risk.ScanOptions], and its choice
	// of curve, as in [srr.BootstrapOptions]. Without it, a note says if they would move
	// a point by more than 2%.
	LikeEqSim bool `json:"like_eqsim,omitempty"`
	// Replicates is the number of resamples and of runs: 1000 by default.
	Replicates int `json:"replicates"`
	// Precision, if set, adds both until the Monte Carlo error of each point in the table is
	// no more than that share of it, or until there are MostReplicates, 100,000 by default.
	// It starts from at least 100. B5 and the uncapped Fmsy get more only where they set
	// another point.
	Precision      float64 `json:"precision,omitempty"`
	MostReplicates int     `json:"most_replicates,omitempty"`
	Seed           uint64  `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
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

// drawWords is the memory of a replicate, which is its draws of the two bootstraps.
const drawWords = 60

// resolve checks the options, and fills in their defaults.
func (o *Options) resolve() error {
	var err error
	o.Models, o.ModelRecords, err = restoreModels(o.Models, o.ModelRecords)
	if err != nil {
		return err
	}
	o.FlimModels, o.FlimModelRecords, err = restoreModels(o.FlimModels, o.FlimModelRecords)
	if err != nil {
		return check.In("FlimModels", err)
	}
	o.BlimLeaveOut = slices.Clone(o.BlimLeaveOut)
	if o.ShortLived != nil {
		isShortLived := *o.ShortLived
		o.ShortLived = &isShortLived
	}
	if err := o.Trigger.resolve(); err != nil {
		return err
	}
	if err := o.validateBiomass(); err != nil {
		return err
	}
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
		check.Default("Bescapement", &o.Bescapement, 0, check.Positive),
		check.DefaultValue("SigmaSSB", &o.SigmaSSB, defaultSigma, check.LogSD),
		check.DefaultValue("SigmaF", &o.SigmaF, defaultSigma, check.LogSD),
		check.DefaultValue("Fcv", &o.Fcv, defaultFcv, check.LogSD),
		check.DefaultValue("Fphi", &o.Fphi, defaultFphi, check.Correlation),
		check.LogSD("SSBcv", o.SSBcv),
		validateFactor("BpaFactor", o.BpaFactor),
		validateFactor("FpaFactor", o.FpaFactor),
		oneOf("FpaFrom", o.FpaFrom, FpaFromFp05, FpaFromFp05NoTrigger, FpaFromFlim),
		check.Precision(o.Precision, &o.Replicates, &o.MostReplicates),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	); err != nil {
		return err
	}
	return check.Memory("the procedure", drawWords*float64(max(o.Replicates, o.MostReplicates)))
}

// oneOf checks a choice, and leaves an empty one empty, as stored settings have it.
func oneOf[T ~string](name string, choice T, choices ...T) error {
	return check.Choice(name, &choice, choices...)
}

func validateFactor(name string, factor float64) error {
	const widest = 100 // far beyond any buffer in use
	if factor != 0 && !(factor >= 1 && factor <= widest) {
		return check.Invalid("%s is %g; it must be from 1 to %d", name, factor, widest)
	}
	return nil
}

// validateBiomass refuses a point that is set in two ways.
func (o *Options) validateBiomass() error {
	if err := oneOf("BlimFrom", o.BlimFrom, allCandidates...); err != nil {
		return err
	}
	blimWays := []bool{o.Blim != 0, o.BlimSSBOf != 0, o.BlimFrom != ""}
	if count(blimWays) > 1 {
		return check.Invalid("more than one of Blim, BlimFrom and BlimSSBOf is set")
	}
	bpaWays := []bool{o.Bpa != 0, o.BpaSSBOf != 0, o.BlimFrom == BlossAsBpa}
	if count(bpaWays) > 1 {
		return check.Invalid("more than one of Bpa, BpaSSBOf and a BlimFrom of %q sets Bpa", BlossAsBpa)
	}
	return nil
}

func count(conditions []bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

// unused notes the settings that the others leave without effect.
func (o *Options) unused() (notes fishref.Notes) {
	leftOut := func(holds bool, text string) {
		if holds {
			notes = notes.With(fishref.NoteLeftOut, "%s", text)
		}
	}
	isBlimSet := o.Blim > 0 || o.BlimSSBOf != 0 || (o.BlimFrom != "" && o.BlimFrom != BlossAsBpa)
	isBpaSet := o.Bpa > 0 || o.BpaSSBOf != 0 || o.BlimFrom == BlossAsBpa
	areBothSet := isBlimSet && isBpaSet
	hasSigmaSSB := o.SigmaSSB.Or(0) != defaultSigma && o.Trigger.From != TriggerFromTree
	hasBlimYears := !o.BlimYears.IsZero() || len(o.BlimLeaveOut) > 0

	leftOut(o.Type != 0 && (isBlimSet || isBpaSet), "the stock type sets no point, as Blim or Bpa is given")
	leftOut(hasSigmaSSB && areBothSet, "SigmaSSB is not used, as both Blim and Bpa are given")
	leftOut(hasSigmaSSB && !areBothSet && o.BpaFactor != 0, "SigmaSSB is not used, as BpaFactor is given")
	leftOut(o.BpaFactor != 0 && areBothSet, "BpaFactor is not used, as both Blim and Bpa are given")
	leftOut(o.SigmaF.Or(0) != defaultSigma && o.FpaFactor != 0, "SigmaF is not used, as FpaFactor is given")
	leftOut(hasBlimYears && o.BlimFrom == "" && (isBlimSet || isBpaSet),
		"the years for Blim move only its candidates, as Blim or Bpa is given")
	leftOut(o.MostReplicates > 0 && o.Precision == 0, "MostReplicates is not used, as there is no Precision")
	leftOut(o.Precision > 0 && o.MostReplicates < o.Replicates,
		"MostReplicates is below the replicates of the first run, so none are added")
	leftOut(o.FmsyWithoutError && o.Fcv.Or(0) == 0, "FmsyWithoutError changes nothing, as Fcv is zero")
	leftOut(o.FlimAtMeans && o.Data.MeanBiology && o.Data.MeanSelectivity,
		"FlimAtMeans changes nothing, as every run is at the means")
	leftOut(o.Btrigger > 0 && o.Trigger != TriggerOptions{}, "the rule for MSY Btrigger is not used, as it is given")
	return notes.Merge(o.Trigger.unused())
}

// models returns the curves of the runs for Fmsy and Fp.05.
func (o *Options) models() []srr.Model {
	switch {
	case o.BreakAtBlim:
		return []srr.Model{HockeyStickAtBlim{}}
	case len(o.Models) == 0:
		return srr.DefaultModels()
	}
	return o.Models
}

func (o *Options) adviceError() adviceError {
	return adviceError{fcv: o.Fcv.Or(0), fphi: o.Fphi.Or(0), ssbcv: o.SSBcv}
}

func (o *Options) simulation() simulation {
	return simulation{
		replicates:     o.Replicates,
		rho:            o.Rho,
		likeEqSim:      o.LikeEqSim,
		seed:           o.Seed,
		workers:        o.Workers,
		progress:       o.Progress,
		mostReplicates: o.MostReplicates,
		usage:          new(usage),
	}
}
