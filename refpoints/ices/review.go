package ices

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// reviewPoints notes what a reviewer would ask about.
func (r *Result) reviewPoints() {
	if fpa, flim := r.Fpa.Value.Or(0), r.Flim.Value.Or(0); r.Flim.Value.IsDefined() && fpa > flim {
		r.Notes = r.Notes.With(fishref.NoteInconsistent, "Fpa, %s, is above Flim, %s: Fp.05 has the advice rule's protection and its own curves, and Flim has neither",
			Round(fpa), Round(flim))
	}
	if share, ok := r.BlimOverB0.Value.Get(); ok && share < 0.05 {
		r.Notes = r.Notes.With(fishref.NoteExtrapolation, "Blim is only %.1f%% of B0: either it is low, or B0 lies far beyond the data", 100*share)
	} else if share > 0.5 {
		r.Notes = r.Notes.With(fishref.NoteInconsistent, "Blim is %.0f%% of B0, which leaves little room for a fishery", 100*share)
	}
	if r.MSYScan != nil {
		if bmsy, highest := r.MSYScan.Bmsy.Or(0), slices.Max(r.Inputs.History.SSB.Values); bmsy > 1.5*highest {
			r.Notes = r.Notes.With(fishref.NoteExtrapolation, "median SSB at Fmsy, %s, is %.1f times the highest seen, so Fmsy rests on the curves beyond the data",
				format.Number(bmsy), bmsy/highest)
		}
	}
	// Such draws recruit as well from a handful of spawners as from many.
	flat := 0
	for _, d := range r.Inputs.Model.Recruitment {
		if c, ok := d.Curve.(srr.BevertonHolt); ok && c.InverseSlope == 0 {
			flat++
		}
	}
	if share := float64(flat) / float64(len(r.Inputs.Model.Recruitment)); share > 0.1 {
		r.Notes = r.Notes.With(fishref.NoteBoundary, "in %.0f%% of the draws recruitment does not fall at any SSB, which may understate risk; compare with BreakAtBlim", 100*share)
	}
}

func (r *Result) status() error {
	ssb, f := r.Inputs.History.SSB, r.Inputs.History.Fbar
	if f.Len() == 0 {
		return nil
	}
	s := Status{SSBYear: ssb.Span().Last, FYear: f.Span().Last, State: refpoints.State{SSB: ssb.Values[ssb.Len()-1], F: f.Values[f.Len()-1]}}
	var err1, err2 error
	s.Precautionary, err1 = refpoints.ICESPrecautionary{Blim: r.Blim.Value, Bpa: r.Bpa.Value, Flim: r.Flim.Value, Fpa: r.Fpa.Value}.Status(s.State)
	s.MSY, err2 = refpoints.ICESMSY{Btrigger: r.MSYBtrigger.Value, Fmsy: r.Fmsy.Value}.Status(s.State)
	r.Status = &s
	if gap := s.SSBYear - s.FYear; gap < 0 || gap > 1 {
		r.Notes = r.Notes.With(fishref.NoteInconsistent, "the status sets the SSB of %d beside the F of %d", s.SSBYear, s.FYear)
	}
	return cmp.Or(err1, err2)
}
