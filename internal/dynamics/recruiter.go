package dynamics

import (
	"errors"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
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

// Unbounded notes any draws under which an unfished stock grows for ever.
func (s *Stock) Unbounded(replicates int) (notes fishref.Notes) {
	unfished, err := s.Mean.At(0)
	if err != nil {
		return nil // Compile has checked the schedule
	}
	count, draws := 0, s.Recruitment[:min(len(s.Recruitment), replicates)]
	for _, d := range draws {
		if _, err := srr.EquilibriumSSB(d.Curve, unfished.SPR); errors.Is(err, fishref.ErrUndefined) {
			count++
		}
	}
	if count == 0 {
		return nil
	}
	return notes.With(fishref.NoteUnbounded, "in %d of %d draws recruitment has no upper limit, which inflates means and upper quantiles; read the medians, or cap the curve", count, len(draws))
}
