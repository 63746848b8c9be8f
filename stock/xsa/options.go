package xsa

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// Options are the settings of [Fit].
type Options struct {
	// PlateauAge is the age from which catchability is constant: by default one
	// below the oldest true age.
	PlateauAge *int `json:"plateau_age"`
	// MinSE is the least standard error that a survey's log numbers are credited
	// with: 0.3 by default.
	MinSE float64 `json:"min_se"`
	// Terminal F is shrunk toward its mean over the ShrinkYears before, 5 by
	// default, and at the oldest age toward that over the ShrinkAges below, 2 by
	// default. ShrinkSE is the standard error given to those means: 2 by default,
	// which is light. With NoShrinkage they serve only the cohorts that no survey saw.
	ShrinkYears int     `json:"shrink_years"`
	ShrinkAges  int     `json:"shrink_ages"`
	ShrinkSE    float64 `json:"shrink_se"`
	NoShrinkage bool    `json:"no_shrinkage"`
	// TaperYears, if set, weights survey data that are d years old by
	// (1 - (d/TaperYears)^p)^p, where p is TaperPower, 3 by default.
	TaperYears int     `json:"taper_years"`
	TaperPower float64 `json:"taper_power"`
	// Baranov solves the catch equation exactly, where the default is Pope's
	// approximation, as in other XSA programs.
	Baranov bool `json:"baranov"`
	// Tolerance is the summed change in terminal F at which to stop: 1e-6 by
	// default. MaxIterations is 2000 by default.
	Tolerance     float64 `json:"tolerance"`
	MaxIterations int     `json:"max_iterations"`
}

// The defaults of [Options].
const (
	defaultMinSE         = 0.3
	defaultShrinkYears   = 5
	defaultShrinkAges    = 2
	defaultShrinkSE      = 2
	defaultTaperPower    = 3
	defaultTolerance     = 1e-6
	defaultMaxIterations = 2000
)

// mostIterations is the limit on MaxIterations.
const mostIterations = 1_000_000

// resolve checks the options and fills in their defaults. They then share no memory
// with the caller's.
func (o *Options) resolve(trueAges fishref.Range) error {
	plateauAge := trueAges.Last - 1
	if o.PlateauAge != nil {
		plateauAge = *o.PlateauAge
	}
	o.PlateauAge = &plateauAge

	agesBelowOldest := trueAges.Len() - 1
	if o.ShrinkAges == 0 {
		o.ShrinkAges = min(defaultShrinkAges, agesBelowOldest)
	}
	return cmp.Or(
		check.Between("PlateauAge", plateauAge, trueAges.First, trueAges.Last),
		check.Default("MinSE", &o.MinSE, defaultMinSE, check.Positive),
		check.Count("ShrinkYears", &o.ShrinkYears, defaultShrinkYears, check.MaxYears),
		check.Between("ShrinkAges", o.ShrinkAges, 1, agesBelowOldest),
		check.Default("ShrinkSE", &o.ShrinkSE, defaultShrinkSE, check.Positive),
		check.Between("TaperYears", o.TaperYears, 0, check.MaxYears),
		check.Default("TaperPower", &o.TaperPower, defaultTaperPower, check.Positive),
		check.Default("Tolerance", &o.Tolerance, defaultTolerance, check.Positive),
		check.Count("MaxIterations", &o.MaxIterations, defaultMaxIterations, mostIterations),
	)
}

// unused notes the settings that the others leave without effect.
func (o *Options) unused() fishref.Notes {
	var notes fishref.Notes
	if o.TaperYears == 0 && o.TaperPower != defaultTaperPower {
		notes = notes.With(fishref.NoteLeftOut, "TaperPower is not used, as there are no TaperYears")
	}
	if o.NoShrinkage && o.ShrinkSE != defaultShrinkSE {
		notes = notes.With(fishref.NoteLeftOut, "ShrinkSE is not used, as NoShrinkage is set")
	}
	return notes
}

// taper returns the weight of survey data that are so many years old.
func (o *Options) taper(yearsOld int) float64 {
	if o.TaperYears == 0 {
		return 1
	}
	elapsed := float64(yearsOld) / float64(o.TaperYears)
	remaining := max(0, 1-math.Pow(elapsed, o.TaperPower))
	return math.Pow(remaining, o.TaperPower)
}
