package srr

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// An Effect is what a covariate does to a parametric curve.
type Effect struct {
	Name string `json:"name"`
	// Coefficient is the change in log recruitment for one unit of the covariate.
	Coefficient float64 `json:"coefficient"`
	// At is the covariate's value for which the curve is given.
	At float64 `json:"at"`
}

// resolveEffects checks covariates for a parametric curve, and fills their defaults.
func resolveEffects(covariates []Covariate, d Data) error {
	for i, c := range covariates {
		if c.Bandwidth != 0 {
			return check.Invalid("covariate %q has a Bandwidth, which only the kernel method uses", c.Name)
		}
		if err := covariates[i].resolve(d); err != nil {
			return err
		}
		if covariates[i].likenessToRecruits(d) > sameAsRecruits {
			return check.Invalid("covariate %q is the recruitment that it is meant to explain", c.Name)
		}
	}
	return nil
}

// matchYears keeps the values of the pairs' years, if the covariate has years.
func (c *Covariate) matchYears(d Data) error {
	if len(c.Years) == 0 {
		return nil
	}
	if len(c.Years) != len(c.Values) {
		return check.Invalid("covariate %q has %d values for %d years", c.Name, len(c.Values), len(c.Years))
	}
	for i := 1; i < len(c.Years); i++ {
		if c.Years[i] <= c.Years[i-1] {
			return check.Invalid("year %d follows %d; the years of covariate %q must ascend",
				c.Years[i], c.Years[i-1], c.Name)
		}
	}
	years := d.withYears().Years
	values := make([]float64, len(years))
	for i, year := range years {
		at, found := slices.BinarySearch(c.Years, year)
		if !found {
			return check.Invalid("covariate %q has no value for %d; give one, or leave that year class out",
				c.Name, year)
		}
		values[i] = c.Values[at]
	}
	c.Years = years
	c.Values = values
	return nil
}

// scale is the unit in which a covariate enters the regression.
func (c Covariate) scale() float64 { return stat.StdDev(c.Values, nil) }

func (e estimate) effects() (effects []Effect) {
	for j, c := range e.Covariates {
		effects = append(effects, Effect{
			Name:        c.Name,
			Coefficient: e.Coefficients[e.levels+j] / c.scale(),
			At:          c.At.Or(0),
		})
	}
	return effects
}

func (x *extension) noteEffects() (notes fishref.Notes) {
	for _, c := range x.Covariates {
		at := c.At.Or(0)
		notes = notes.With(fishref.NoteAssumed,
			"the curve is for %q held at %s, and sigma leaves out the variation that it explains",
			c.Name, format.Number(at))
		if at < slices.Min(c.Values) || at > slices.Max(c.Values) {
			notes = notes.With(fishref.NoteExtrapolation,
				"%s lies outside the observed values of %q", format.Number(at), c.Name)
		}
		if likeness := c.likenessToRecruits(x.data); likeness > closeToRecruits {
			notes = notes.With(fishref.NoteInconsistent,
				"covariate %q follows recruitment very closely (correlation %.3f); if it is another measure of "+
					"the same year classes, sigma is far too low", c.Name, likeness)
		}
	}
	return notes
}
