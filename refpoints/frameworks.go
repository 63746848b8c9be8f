package refpoints

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// ICESPrecautionary is ICES's safe biological limits: SSB at or above Bpa, and F
// at or below Fpa.
type ICESPrecautionary struct{ Blim, Bpa, Flim, Fpa fishref.Value }

// Status implements [Framework].
func (p ICESPrecautionary) Status(s State) (Status, error) {
	const names = "Blim and Bpa, or Flim and Fpa"
	if err := cmp.Or(
		checkOrder(names, p.Blim, p.Bpa),
		// Fp.05 comes with the advice rule, so as Fpa it may well lie above Flim.
		checkPoint(names, p.Flim),
		checkPoint(names, p.Fpa),
		s.validate(),
	); err != nil {
		return Status{}, err
	}
	stock := ssbZone(s.SSB, p.Bpa, IncreasedRisk, FullCapacity)
	if isBelow(s.SSB, p.Blim) {
		stock = ReducedCapacity
	}
	fishing := fZone(s.F, p.Fpa, IncreasedRisk, Sustainable)
	if isAbove(s.F, p.Flim) {
		fishing = Unsustainable
	}

	// One bad verdict is enough, even if the other is unknown.
	overall := Unknown
	switch {
	case stock == IncreasedRisk, stock == ReducedCapacity, fishing == IncreasedRisk, fishing == Unsustainable:
		overall = OutsideLimits
	case stock == FullCapacity && fishing == Sustainable:
		overall = WithinLimits
	}
	return Status{Stock: stock, Fishing: fishing, Overall: overall}, nil
}

// ICESMSY is status under ICES's MSY approach.
type ICESMSY struct{ Btrigger, Fmsy fishref.Value }

// Status implements [Framework].
func (p ICESMSY) Status(s State) (Status, error) {
	const names = "Btrigger and Fmsy"
	if err := cmp.Or(
		checkPoint(names, p.Btrigger),
		checkPoint(names, p.Fmsy),
		s.validate(),
	); err != nil {
		return Status{}, err
	}
	return Status{
		Stock:   ssbZone(s.SSB, p.Btrigger, BelowTrigger, AboveTrigger),
		Fishing: fZone(s.F, p.Fmsy, AboveFmsy, BelowFmsy),
	}, nil
}

// NAFO is the framework of NAFO (2003). The buffers serve where there are no
// draws to give the risk of crossing a limit; without them the limits stand in.
// The overall zone is collapse below Blim, else overfishing above Fbuf, else
// cautionary below Bbuf, else target.
type NAFO struct{ Blim, Bbuf, Flim, Fbuf fishref.Value }

// Status implements [Framework].
func (p NAFO) Status(s State) (Status, error) {
	const names = "Blim and Bbuf, or Fbuf and Flim"
	if err := cmp.Or(
		checkOrder(names, p.Blim, p.Bbuf),
		checkOrder(names, p.Fbuf, p.Flim),
		s.validate(),
	); err != nil {
		return Status{}, err
	}
	stock := ssbZone(s.SSB, firstDefined(p.Bbuf, p.Blim), Cautionary, Target)
	if isBelow(s.SSB, p.Blim) {
		stock = Collapse
	}
	fishing := fZone(s.F, firstDefined(p.Fbuf, p.Flim), Overfishing, NoOverfishing)

	overall := fishing
	if stock == Collapse || stock == Unknown || fishing == NoOverfishing {
		overall = stock
	}
	return Status{Stock: stock, Fishing: fishing, Overall: overall}, nil
}

// US is the tests of the Magnuson-Stevens Act: overfished below the minimum
// stock size threshold, and overfishing above the maximum fishing mortality
// threshold, which is usually Fmsy.
type US struct{ MSST, MFMT fishref.Value }

// MSST returns max(1/2, 1 - M) x Bmsy (Restrepo et al. 1998). An M of 0.5 or more
// gives the common half of Bmsy.
func MSST(bmsy, m float64) (float64, error) {
	if err := cmp.Or(check.Positive("Bmsy", bmsy), check.NonNegative("M", m)); err != nil {
		return 0, err
	}
	return max(0.5, 1-m) * bmsy, nil
}

// Status implements [Framework].
func (p US) Status(s State) (Status, error) {
	const names = "MSST and MFMT"
	if err := cmp.Or(
		checkPoint(names, p.MSST),
		checkPoint(names, p.MFMT),
		s.validate(),
	); err != nil {
		return Status{}, err
	}
	return Status{
		Stock:   ssbZone(s.SSB, p.MSST, Overfished, NotOverfished),
		Fishing: fZone(s.F, p.MFMT, Overfishing, NoOverfishing),
	}, nil
}

// Canada is the zones of Fisheries and Oceans Canada. Limit and Upper are by
// default 0.4 and 0.8 of Bmsy. The removal reference is Fmsy in the healthy
// zone, and ramps to zero through the cautious one.
type Canada struct{ Bmsy, Fmsy, Limit, Upper fishref.Value }

// Canada's default points, as shares of Bmsy.
const (
	canadaLimitShare = 0.4
	canadaUpperShare = 0.8
)

// Status implements [Framework].
func (p Canada) Status(s State) (Status, error) {
	if bmsy, ok := p.Bmsy.Get(); ok {
		p.Limit = firstDefined(p.Limit, fishref.Defined(canadaLimitShare*bmsy))
		p.Upper = firstDefined(p.Upper, fishref.Defined(canadaUpperShare*bmsy))
	}
	const names = "Limit and Upper, or Fmsy"
	if err := cmp.Or(
		checkOrder(names, p.Limit, p.Upper),
		checkPoint(names, p.Fmsy),
		s.validate(),
	); err != nil {
		return Status{}, err
	}
	stock := ssbZone(s.SSB, p.Upper, Cautious, Healthy)
	if isBelow(s.SSB, p.Limit) {
		stock = Critical
	}
	fishing := fZone(s.F, p.removalReference(stock, s.SSB), Overfishing, NoOverfishing)
	return Status{Stock: stock, Fishing: fishing}, nil
}

// removalReference returns the highest F allowed at an SSB that lies in a zone.
func (p Canada) removalReference(zone Zone, ssb float64) fishref.Value {
	fmsy, hasFmsy := p.Fmsy.Get()
	limit, hasLimit := p.Limit.Get()
	switch {
	case !hasFmsy || zone == Healthy:
		return p.Fmsy
	case zone == Critical:
		return fishref.Defined(0)
	case zone == Cautious && hasLimit:
		return fishref.Defined(fmsy * max(0, ssb-limit) / (p.Upper.Or(0) - limit))
	}
	return fishref.Undefined("the ramp needs both Limit and Upper")
}

// checkOrder requires that neither point is negative, and that if both are
// defined the first is not the higher.
func checkOrder(names string, lower, upper fishref.Value) error {
	low := lower.Or(0)
	if low < 0 || upper.Or(low) < low {
		return check.Invalid("%s must not be negative or out of order; there are %v and %v", names, lower, upper)
	}
	return nil
}

// checkPoint is checkOrder for a point that stands alone.
func checkPoint(names string, point fishref.Value) error {
	return checkOrder(names, point, fishref.Value{})
}

// ssbZone names the side of a point on which an SSB lies.
func ssbZone(ssb float64, point fishref.Value, below, atOrAbove Zone) Zone {
	switch {
	case !point.IsDefined():
		return Unknown
	case isBelow(ssb, point):
		return below
	}
	return atOrAbove
}

// fZone names the side of a point on which an F lies.
func fZone(f float64, point fishref.Value, above, atOrBelow Zone) Zone {
	switch {
	case !point.IsDefined():
		return Unknown
	case isAbove(f, point):
		return above
	}
	return atOrBelow
}

func isBelow(ssb float64, point fishref.Value) bool {
	threshold, ok := point.Get()
	return ok && edge.Below(ssb, threshold)
}

func isAbove(f float64, point fishref.Value) bool {
	threshold, ok := point.Get()
	return ok && edge.Above(f, threshold)
}

func firstDefined(first, second fishref.Value) fishref.Value {
	if first.IsDefined() {
		return first
	}
	return second
}
