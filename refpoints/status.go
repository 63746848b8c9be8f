package refpoints

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// A State is a stock's SSB and F, as one estimate or one draw.
type State struct {
	SSB float64 `json:"ssb"`
	F   float64 `json:"f"`
}

// A Zone is a verdict in a framework's own words.
type Zone string

// The zones. A stock exactly on a point is on its safe side.
const (
	Unknown Zone = "unknown" // the points that decide it are undefined

	FullCapacity    Zone = "full reproductive capacity"
	IncreasedRisk   Zone = "increased risk"
	ReducedCapacity Zone = "reduced reproductive capacity"
	Sustainable     Zone = "harvested sustainably"
	Unsustainable   Zone = "harvested unsustainably"
	WithinLimits    Zone = "within safe biological limits"
	OutsideLimits   Zone = "outside safe biological limits"

	AboveTrigger Zone = "at or above MSY Btrigger"
	BelowTrigger Zone = "below MSY Btrigger"
	BelowFmsy    Zone = "at or below Fmsy"
	AboveFmsy    Zone = "above Fmsy"

	Target     Zone = "target"
	Cautionary Zone = "cautionary"
	Collapse   Zone = "collapse"

	Overfished    Zone = "overfished"
	NotOverfished Zone = "not overfished"
	Overfishing   Zone = "overfishing"
	NoOverfishing Zone = "no overfishing"

	Healthy  Zone = "healthy"
	Cautious Zone = "cautious"
	Critical Zone = "critical"
)

// A Status is a verdict on SSB and one on F, and a joint one where the framework
// has it.
type Status struct {
	Stock   Zone `json:"stock"`
	Fishing Zone `json:"fishing"`
	Overall Zone `json:"overall,omitempty"`
}

// A Framework judges a state against reference points. Any point may be
// undefined.
type Framework interface {
	Status(State) (Status, error)
}

// validate also requires that of two points that are both defined, the first is
// not the higher.
func (s State) validate(names string, pairs ...[2]fishref.Value) error {
	for _, pair := range pairs {
		if low := pair[0].Or(0); low < 0 || pair[1].Or(low) < low {
			return check.Invalid("%s must not be negative or out of order; there are %v and %v", names, pair[0], pair[1])
		}
	}
	return cmp.Or(check.NonNegative("SSB", s.SSB), check.NonNegative("F", s.F))
}

// grade places x against a limit and a buffer, given which way danger lies.
func grade(x float64, limit, buffer fishref.Value, worse func(x, point float64) bool, bad, risky, good Zone) Zone {
	if point, ok := limit.Get(); ok && worse(x, point) {
		return bad
	}
	point, ok := buffer.Get()
	switch {
	case !ok:
		return Unknown
	case worse(x, point):
		return risky
	}
	return good
}

func either(first, second fishref.Value) fishref.Value {
	if first.IsDefined() {
		return first
	}
	return second
}

// ICESPrecautionary is ICES's safe biological limits: SSB at or above Bpa, and F
// at or below Fpa.
type ICESPrecautionary struct{ Blim, Bpa, Flim, Fpa fishref.Value }

// Status implements [Framework].
func (p ICESPrecautionary) Status(s State) (Status, error) {
	// Fp.05 comes with the advice rule, so as Fpa it may well lie above Flim.
	if err := s.validate("Blim and Bpa, or Flim and Fpa", [2]fishref.Value{p.Blim, p.Bpa}, [2]fishref.Value{p.Flim}, [2]fishref.Value{p.Fpa}); err != nil {
		return Status{}, err
	}
	v := Status{grade(s.SSB, p.Blim, p.Bpa, edge.Below, ReducedCapacity, IncreasedRisk, FullCapacity),
		grade(s.F, p.Flim, p.Fpa, edge.Above, Unsustainable, IncreasedRisk, Sustainable), Unknown}
	if (v.Stock != Unknown && v.Stock != FullCapacity) || (v.Fishing != Unknown && v.Fishing != Sustainable) {
		v.Overall = OutsideLimits
	} else if v.Stock != Unknown && v.Fishing != Unknown {
		v.Overall = WithinLimits
	}
	return v, nil
}

// ICESMSY is status under ICES's MSY approach.
type ICESMSY struct{ Btrigger, Fmsy fishref.Value }

// Status implements [Framework].
func (p ICESMSY) Status(s State) (Status, error) {
	if err := s.validate("Btrigger and Fmsy", [2]fishref.Value{p.Btrigger}, [2]fishref.Value{p.Fmsy}); err != nil {
		return Status{}, err
	}
	return Status{Stock: grade(s.SSB, p.Btrigger, p.Btrigger, edge.Below, BelowTrigger, "", AboveTrigger),
		Fishing: grade(s.F, p.Fmsy, p.Fmsy, edge.Above, AboveFmsy, "", BelowFmsy)}, nil
}

// NAFO is the framework of NAFO (2003). The buffers serve where there are no
// draws to give the risk of crossing a limit; without them the limits stand in.
// The overall zone is collapse below Blim, else overfishing above Fbuf, else
// cautionary below Bbuf, else target.
type NAFO struct{ Blim, Bbuf, Flim, Fbuf fishref.Value }

// Status implements [Framework].
func (p NAFO) Status(s State) (Status, error) {
	if err := s.validate("Blim and Bbuf, or Fbuf and Flim", [2]fishref.Value{p.Blim, p.Bbuf}, [2]fishref.Value{p.Fbuf, p.Flim}); err != nil {
		return Status{}, err
	}
	v := Status{Stock: grade(s.SSB, p.Blim, either(p.Bbuf, p.Blim), edge.Below, Collapse, Cautionary, Target),
		Fishing: grade(s.F, p.Flim, either(p.Fbuf, p.Flim), edge.Above, Overfishing, Overfishing, NoOverfishing)}
	if v.Overall = v.Stock; v.Stock != Collapse && v.Stock != Unknown && v.Fishing != NoOverfishing {
		v.Overall = v.Fishing
	}
	return v, nil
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
	if err := s.validate("MSST and MFMT", [2]fishref.Value{p.MSST}, [2]fishref.Value{p.MFMT}); err != nil {
		return Status{}, err
	}
	return Status{Stock: grade(s.SSB, p.MSST, p.MSST, edge.Below, Overfished, "", NotOverfished),
		Fishing: grade(s.F, p.MFMT, p.MFMT, edge.Above, Overfishing, "", NoOverfishing)}, nil
}

// Canada is the zones of Fisheries and Oceans Canada. Limit and Upper are by
// default 0.4 and 0.8 of Bmsy. The removal reference is Fmsy in the healthy
// zone, and ramps to zero through the cautious one.
type Canada struct{ Bmsy, Fmsy, Limit, Upper fishref.Value }

// Status implements [Framework].
func (p Canada) Status(s State) (Status, error) {
	if bmsy, ok := p.Bmsy.Get(); ok {
		p.Limit, p.Upper = either(p.Limit, fishref.Defined(0.4*bmsy)), either(p.Upper, fishref.Defined(0.8*bmsy))
	}
	if err := s.validate("Limit and Upper, or Fmsy", [2]fishref.Value{p.Limit, p.Upper}, [2]fishref.Value{p.Fmsy}); err != nil {
		return Status{}, err
	}
	v := Status{Stock: grade(s.SSB, p.Limit, p.Upper, edge.Below, Critical, Cautious, Healthy), Fishing: Unknown}
	removal := p.Fmsy
	if fmsy, ok := p.Fmsy.Get(); ok && v.Stock != Healthy {
		limit, hasLimit := p.Limit.Get()
		if v.Stock == Unknown || !hasLimit {
			return v, nil
		}
		removal = fishref.Defined(0)
		if v.Stock == Cautious {
			removal = fishref.Defined(fmsy * max(0, s.SSB-limit) / (p.Upper.Or(0) - limit))
		}
	}
	v.Fishing = grade(s.F, removal, removal, edge.Above, Overfishing, "", NoOverfishing)
	return v, nil
}

// A Chance is the share of draws that have a status.
type Chance struct {
	Status
	Probability float64 `json:"probability"`
}

// StatusChances judges draws of the state, and returns each status that occurs,
// the likeliest first. Give one framework for all draws, or one for each, so
// that the reference points can be uncertain too.
func StatusChances(draws []State, frameworks ...Framework) ([]Chance, error) {
	if len(draws) == 0 || (len(frameworks) != 1 && len(frameworks) != len(draws)) || slices.Contains(frameworks, nil) {
		return nil, check.Invalid("there are %d draws and %d frameworks; give one framework, or one for each draw, and none nil", len(draws), len(frameworks))
	}
	var chances []Chance
	for i, state := range draws {
		status, err := frameworks[i%len(frameworks)].Status(state)
		if err != nil {
			return nil, fmt.Errorf("draw %d: %w", i, err)
		}
		at := slices.IndexFunc(chances, func(c Chance) bool { return c.Status == status })
		if at < 0 {
			at, chances = len(chances), append(chances, Chance{Status: status})
		}
		chances[at].Probability++
	}
	for i := range chances {
		chances[i].Probability /= float64(len(draws))
	}
	slices.SortStableFunc(chances, func(a, b Chance) int { return cmp.Compare(b.Probability, a.Probability) })
	return chances, nil
}
