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

const (
	defaultShrinkSE   = 2
	defaultTaperPower = 3
)

func (o *Options) resolve(g *grid) error {
	oldest := g.firstAge + g.ages - 1
	o.PlateauAge, o.ShrinkAges = new(*cmp.Or(o.PlateauAge, new(oldest-1))), cmp.Or(o.ShrinkAges, min(2, g.ages-1))
	return cmp.Or(check.Between("PlateauAge", *o.PlateauAge, g.firstAge, oldest), check.Default("MinSE", &o.MinSE, 0.3, check.Positive),
		check.Count("ShrinkYears", &o.ShrinkYears, 5, check.MaxYears), check.Between("ShrinkAges", o.ShrinkAges, 1, g.ages-1),
		check.Default("ShrinkSE", &o.ShrinkSE, defaultShrinkSE, check.Positive), check.Between("TaperYears", o.TaperYears, 0, check.MaxYears),
		check.Default("TaperPower", &o.TaperPower, defaultTaperPower, check.Positive), check.Default("Tolerance", &o.Tolerance, 1e-6, check.Positive),
		check.Count("MaxIterations", &o.MaxIterations, 2000, 1_000_000))
}

// unused notes the settings that the others leave without effect.
func (o *Options) unused() (notes fishref.Notes) {
	if o.TaperYears == 0 && o.TaperPower != defaultTaperPower {
		notes = notes.With(fishref.NoteLeftOut, "TaperPower is not used, as there are no TaperYears")
	}
	if o.NoShrinkage && o.ShrinkSE != defaultShrinkSE {
		notes = notes.With(fishref.NoteLeftOut, "ShrinkSE is not used, as NoShrinkage is set")
	}
	return notes
}

func (o *Options) taper(yearsOld int) float64 {
	if o.TaperYears == 0 {
		return 1
	}
	return math.Pow(max(0, 1-math.Pow(float64(yearsOld)/float64(o.TaperYears), o.TaperPower)), o.TaperPower)
}

// A Catchability is one survey's at one age.
type Catchability struct {
	Age  int     `json:"age"`
	LogQ float64 `json:"log_q"`
	// SE is the standard error of log numbers predicted from the survey, before
	// MinSE is applied.
	SE float64 `json:"se"`
	// Residuals are log(observed / fitted), by year.
	Residuals fishref.Series `json:"residuals"`
}

// A SurveyFit is how one survey fits.
type SurveyFit struct {
	Name string         `json:"name"`
	Ages []Catchability `json:"ages"`
}
