package risk

import (
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/refpoints"
)

// Quadrants are the chances of those of a Kobe plot. With Unknown they add up to 1. A
// member that is exactly on a point is on its safe side.
type Quadrants struct {
	Green  float64 `json:"green"`  // neither overfished nor overfishing
	Yellow float64 `json:"yellow"` // overfished only: SSB is below its point
	Orange float64 `json:"orange"` // overfishing only: F is above its point
	Red    float64 `json:"red"`    // both
	// Unknown is the weight of the members that lack an estimate or a point.
	Unknown float64 `json:"unknown"`
}

// An EnsembleYear is one year's state over the members.
type EnsembleYear struct {
	Year int       `json:"year"`
	SSB  Uncertain `json:"ssb"`
	F    Uncertain `json:"f"`
	// SSBRatio and FRatio are each member's estimate over its own point.
	SSBRatio Uncertain `json:"ssb_ratio"`
	FRatio   Uncertain `json:"f_ratio"`
	Kobe     Quadrants `json:"kobe"`
}

// years returns all that have an estimate, and the last in which the most weight has both.
func (e *ensemble) years() (years []int, statusYear int) {
	withBoth := map[int]float64{}
	for i, m := range e.members {
		if e.weights[i] == 0 {
			continue
		}
		for _, year := range m.F.Years {
			withBoth[year] += 0
		}
		for _, year := range m.SSB.Years {
			withBoth[year] += 0
			if _, hasF := m.F.At(year); hasF {
				withBoth[year] += e.weights[i]
			}
		}
	}
	years = slices.Sorted(maps.Keys(withBoth))
	var most float64
	for _, year := range years {
		if !edge.Below(withBoth[year], most) {
			most = withBoth[year]
			statusYear = year
		}
	}
	return years, statusYear
}

func (e *ensemble) summariseYear(year int) EnsembleYear {
	ssbRatio := func(i int) fishref.Value { return ratioIn(year, e.members[i].SSB, e.points[i].BRef) }
	fRatio := func(i int) fishref.Value { return ratioIn(year, e.members[i].F, e.points[i].FRef) }
	y := EnsembleYear{
		Year:     year,
		SSB:      e.over(func(i int) fishref.Value { return valueIn(year, e.members[i].SSB) }),
		F:        e.over(func(i int) fishref.Value { return valueIn(year, e.members[i].F) }),
		SSBRatio: e.over(ssbRatio),
		FRatio:   e.over(fRatio),
	}
	for i, weight := range e.weights {
		chance := y.Kobe.of(ssbRatio(i), fRatio(i))
		*chance = min(*chance+weight, 1) // which rounding could pass
	}
	return y
}

// of returns the chance to which a member with these ratios adds.
func (q *Quadrants) of(ssbRatio, fRatio fishref.Value) *float64 {
	ssb, hasSSB := ssbRatio.Get()
	f, hasF := fRatio.Get()
	one := fishref.Defined(1)
	status, err := refpoints.US{MSST: one, MFMT: one}.Status(refpoints.State{SSB: ssb, F: f})
	isOverfished := status.Stock == refpoints.Overfished
	isOverfishing := status.Fishing == refpoints.Overfishing
	switch {
	case !hasSSB || !hasF || err != nil:
		return &q.Unknown
	case isOverfished && isOverfishing:
		return &q.Red
	case isOverfished:
		return &q.Yellow
	case isOverfishing:
		return &q.Orange
	}
	return &q.Green
}

func valueIn(year int, s fishref.Series) fishref.Value {
	x, ok := s.At(year)
	if !ok {
		return fishref.Undefined("there is no estimate for that year")
	}
	return fishref.Defined(x)
}

func ratioIn(year int, s fishref.Series, point fishref.Value) fishref.Value {
	reference, ok := point.Get()
	if !ok {
		return fishref.Undefined(point.Reason())
	}
	estimate := valueIn(year, s)
	x, ok := estimate.Get()
	if !ok {
		return estimate
	}
	return fishref.Defined(x / reference)
}
