package dynamics

import (
	"context"
	"errors"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/srr"
)

// ceiling stops a stock with unlimited recruitment short of overflow.
const ceiling = 1e100

// A Recruiter evaluates a curve over lanes, in the kernel where it has that form.
type Recruiter struct {
	curve  srr.Curve
	form   cohort.Curve
	inForm bool
	// Err is set when the curve gives an impossible recruitment.
	Err error
}

// NewRecruiter takes a curve that is valid.
func NewRecruiter(curve srr.Curve) Recruiter {
	r := Recruiter{curve: curve, inForm: true}
	switch c := curve.(type) {
	case srr.HockeyStick:
		r.form = cohort.Curve{Limit: c.Breakpoint, Slope: c.Slope, Base: 1}
	case srr.Ricker:
		r.form = cohort.Curve{Limit: ceiling, Slope: c.A, Decay: c.B, Base: 1}
	case srr.BevertonHolt:
		r.form = cohort.Curve{Limit: ceiling, Slope: 1, Base: max(c.InverseSlope, 1e-300), Crowding: c.InverseAsymptote}
	case srr.Constant:
		r.form = cohort.Curve{Limit: ceiling, Slope: c.Recruits, Base: 1e-300, Crowding: 1}
	default:
		r.inForm = false
	}
	return r
}

// Recruit writes each lane's recruits.
func (r *Recruiter) Recruit(deviation float64, ssb, recruits []float64) {
	if r.inForm {
		r.form.Recruit(deviation, ssb, recruits)
		return
	}
	for k, s := range ssb {
		x := r.curve.Recruitment(min(s, ceiling))
		if !(x >= 0 && x <= math.MaxFloat64) {
			if r.Err == nil {
				r.Err = check.Invalid("the curve gives %g recruits at SSB %g", x, s)
			}
			x = 0
		}
		recruits[k] = min(x, ceiling) * deviation
	}
}

// OwnCurve returns a copy of a curve that shares no memory with it.
func OwnCurve(curve srr.Curve) (srr.Curve, error) {
	switch curve.(type) {
	case srr.HockeyStick, srr.Ricker, srr.BevertonHolt, srr.Constant, srr.SmoothHockeyStick, srr.Shepherd:
		return curve, nil // they are only numbers
	}
	return unshare.Copy(curve)
}

// Curve returns a replicate's own copy of its curve.
func (s *Stock) Curve(replicate int) (srr.Curve, error) { return OwnCurve(s.Draw(replicate).Curve) }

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
		notes = notes.With(fishref.NoteLeftOut, "there are %d replicates for %d recruitment draws, so the later draws are not used",
			replicates, len(s.Recruitment))
	}
	if ownErrors > 0 && (s.BiasCorrection || s.Clip.Or(0) != defaultClip) {
		notes = notes.With(fishref.NoteLeftOut, "Clip and BiasCorrection do not apply to the %d draws that have their own Errors", ownErrors)
	}
	return notes, nil
}
