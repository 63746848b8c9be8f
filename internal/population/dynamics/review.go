package dynamics

import (
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/srr"
)

// Review notes what an assessor should know of the draws that so many replicates use.
func (s *Stock) Review(ctx context.Context, replicates int) (fishref.Notes, error) {
	unfished, err := s.Mean.At(0)
	if err != nil {
		return nil, err
	}
	used := min(len(s.Recruitment), replicates)
	var unbounded, ownErrors int
	for i := range used {
		if err := check.Context(ctx); err != nil {
			return nil, err
		}
		curve, err := s.Curve(i)
		if err != nil {
			return nil, err
		}
		if isUnbounded(curve, unfished.SPR) {
			unbounded++
		}
		if s.Draw(i).Errors != nil {
			ownErrors++
		}
	}

	var notes fishref.Notes
	if unbounded > 0 {
		notes = notes.With(fishref.NoteUnbounded, "in %d of %d draws recruitment has no upper limit, "+
			"which inflates means and upper quantiles; read the medians, or cap the curve", unbounded, used)
	}
	if used < len(s.Recruitment) {
		notes = notes.With(fishref.NoteLeftOut,
			"there are %d replicates for %d recruitment draws, so the later draws are not used",
			replicates, len(s.Recruitment))
	}
	if s.MoreRecruitment != nil && replicates > len(s.Recruitment) {
		notes = notes.With(fishref.NoteLeftOut,
			"MoreRecruitment serves only scans, so the %d recruitment draws are dealt again", len(s.Recruitment))
	}
	if ownErrors > 0 && (s.BiasCorrection || s.Clip.Or(0) != defaultClip) {
		notes = notes.With(fishref.NoteLeftOut,
			"Clip and BiasCorrection do not apply to the %d draws that have their own Errors", ownErrors)
	}
	return notes, nil
}

// isUnbounded reports whether recruitment has no upper limit. A Cushing curve has
// none, though it has an equilibrium.
func isUnbounded(curve srr.Curve, unfishedSPR float64) bool {
	_, err := srr.EquilibriumSSB(curve, unfishedSPR)
	if errors.Is(err, fishref.ErrUndefined) {
		return true
	}
	switch curve.(type) {
	case srr.NSR, srr.Tabulated:
		return false // neither rises for ever unless it is a straight line
	}
	_, err = srr.MaxRecruitment(curve)
	return errors.Is(err, fishref.ErrUndefined)
}
