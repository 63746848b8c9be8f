package ices

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// RealityCheck sets the new points against the stock's history.
type RealityCheck struct {
	BelowBlim []int `json:"below_blim"`
	BelowBpa  []int `json:"below_bpa"`
	AboveFlim []int `json:"above_flim"`
	AboveFpa  []int `json:"above_fpa"`
	// RecruitmentRatio is the median year class from SSB below Blim over that
	// from the rest. Well under 1, it bears Blim out.
	RecruitmentRatio fishref.Value `json:"recruitment_ratio"`
	// SSBAtFpa is the deterministic equilibrium.
	SSBAtFpa fishref.Value `json:"ssb_at_fpa"`
}

func checkReality(in Inputs, curve srr.Curve, points refpoints.ICESPrecautionary) RealityCheck {
	return RealityCheck{
		BelowBlim:        yearsBeyond(in.History.SSB, edge.Below, points.Blim),
		BelowBpa:         yearsBeyond(in.History.SSB, edge.Below, points.Bpa),
		AboveFlim:        yearsBeyond(in.History.Fbar, edge.Above, points.Flim),
		AboveFpa:         yearsBeyond(in.History.Fbar, edge.Above, points.Fpa),
		RecruitmentRatio: recruitmentRatio(in.Pairs, points.Blim.Or(0)),
		SSBAtFpa:         ssbAtFpa(in.Schedule, curve, points.Fpa),
	}
}

// yearsBeyond returns the years on one side of a point, and none if it is undefined.
func yearsBeyond(s fishref.Series, isBeyond func(x, threshold float64) bool, point fishref.Value) []int {
	threshold, ok := point.Get()
	if !ok {
		return nil
	}
	var years []int
	for i, x := range s.Values {
		if isBeyond(x, threshold) {
			years = append(years, s.Years[i])
		}
	}
	return years
}

func recruitmentRatio(pairs srr.Data, blim float64) fishref.Value {
	var belowBlim, rest []float64
	for i, recruits := range pairs.Recruits {
		if edge.Below(pairs.SSB[i], blim) {
			belowBlim = append(belowBlim, recruits)
		} else {
			rest = append(rest, recruits)
		}
	}
	if len(belowBlim) == 0 || len(rest) == 0 {
		return fishref.Undefined("all pairs lie on one side of Blim")
	}
	return fishref.Defined(stats.Median(belowBlim) / stats.Median(rest))
}

func ssbAtFpa(s perrecruit.Schedule, curve srr.Curve, fpa fishref.Value) fishref.Value {
	f, ok := fpa.Get()
	if !ok {
		return missing("Fpa")
	}
	equilibrium, err := refpoints.EquilibriumAt(s, curve, f)
	if err != nil {
		return fishref.Undefined(err.Error())
	}
	return fishref.Defined(equilibrium.SSB)
}

// reviewReality notes where the stock's history casts doubt on the points.
func reviewReality(c RealityCheck, history stock.Summary, bpa fishref.Value) fishref.Notes {
	var notes fishref.Notes
	if len(c.BelowBpa) == history.SSB.Len() {
		notes = notes.With(fishref.NoteInconsistent, "Bpa is above every SSB seen")
	}
	if c.RecruitmentRatio.Or(0) >= 1 {
		notes = notes.With(fishref.NoteInconsistent, "recruitment was no poorer below Blim than above it")
	}
	if ssb, ok := c.SSBAtFpa.Get(); ok && ssb < bpa.Or(0) {
		notes = notes.With(fishref.NoteInconsistent,
			"the equilibrium SSB at Fpa is below Bpa, so fishing at Fpa would often breach it")
	}
	mostlyAboveFlim := 2*len(c.AboveFlim) > history.Fbar.Len()
	if mostlyAboveFlim && len(c.BelowBlim) == 0 {
		notes = notes.With(fishref.NoteInconsistent, "F was above Flim in most years, yet SSB never fell below Blim")
	}
	return notes
}
