package hcr

import (
	"cmp"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
)

// Leaf is the rule of NAFO's precautionary framework of 2024. It advises no fishing
// up to Blim, Ftarget from Btrigger on, and between them
//
//	F = Ftarget x (1 - c) / (x (1 - c) + c (1 - x))
//
// where x is (B - Blim) / (Btrigger - Blim), and c is the Midpoint. The leaf is the
// area between the curves of [LeafLower] and [LeafUpper].
type Leaf struct {
	Ftarget, Blim, Btrigger float64
	// Midpoint is the share of the way from Blim to Btrigger at which F is half of
	// Ftarget: by default [LeafMiddle].
	Midpoint float64
	Basis    Basis
}

// The midpoints of the leaf's three curves.
const (
	LeafLower  = 0.75 // the lower edge, which allows the least fishing
	LeafMiddle = 0.5  // the straight line
	LeafUpper  = 0.25 // the upper edge
)

// NAFOLeaf returns the middle of the leaf with Blim at 0.3 of Bmsy, Btrigger at 0.75
// of Bmsy and Ftarget at 0.85 of Fmsy, as in the example of NAFO's package NAFOdown.
func NAFOLeaf(fmsy, bmsy float64) Leaf {
	return Leaf{Ftarget: 0.85 * fmsy, Blim: 0.3 * bmsy, Btrigger: 0.75 * bmsy}
}

// resolve checks the settings and a biomass, and fills in the default.
func (r *Leaf) resolve(biomass float64) error {
	if err := cmp.Or(
		check.NonNegative("Ftarget", r.Ftarget),
		check.NonNegative("Blim", r.Blim),
		check.Positive("Btrigger", r.Btrigger),
		check.Default("Midpoint", &r.Midpoint, LeafMiddle, check.Probability),
		check.NonNegative("the biomass", biomass),
	); err != nil {
		return err
	}
	if r.Btrigger <= r.Blim {
		return check.Invalid("Btrigger, %g, is not above Blim, %g", r.Btrigger, r.Blim)
	}
	return nil
}

// At returns the F that the rule allows at a biomass, and the zone of that biomass.
func (r Leaf) At(biomass float64) (float64, refpoints.Zone, error) {
	if err := r.resolve(biomass); err != nil {
		return 0, "", err
	}
	if edge.Below(biomass, r.Blim) {
		return 0, refpoints.Critical, nil
	}
	if !edge.Below(biomass, r.Btrigger) {
		return r.Ftarget, refpoints.Healthy, nil
	}
	x := ramp(biomass, r.Blim, r.Btrigger)
	rise := x * (1 - r.Midpoint)
	rest := r.Midpoint * (1 - x)
	return r.Ftarget * rise / (rise + rest), refpoints.Cautious, nil
}

// Advise implements [Rule].
func (r Leaf) Advise(s *Situation) (risk.Target, error) {
	ssb, err := s.SSB(r.Basis)
	if err != nil {
		return risk.Target{}, err
	}
	f, _, err := r.At(ssb)
	if err != nil {
		return risk.Target{}, err
	}
	return fishAt(f), nil
}
