package dynamics

import (
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/srr"
)

// ceiling stops a stock with unlimited recruitment short of overflow.
const ceiling = 1e100

// leastBase stands in for a Base of zero, which would give 0/0 at no SSB.
const leastBase = 1e-300

// A Recruiter evaluates a curve, in the kernel's form where it has one.
type Recruiter struct {
	curve srr.Curve
	// kernel is the same curve in the kernel's form, if hasKernel.
	kernel    cohort.Curve
	hasKernel bool
	// Err is set when the curve gives an impossible recruitment.
	Err error
}

// NewRecruiter takes a curve that is valid.
func NewRecruiter(curve srr.Curve) Recruiter {
	kernel, ok := kernelOf(curve)
	return Recruiter{curve: curve, kernel: kernel, hasKernel: ok}
}

// kernelOf writes a curve in the kernel's form, and reports whether it can.
func kernelOf(curve srr.Curve) (cohort.Curve, bool) {
	switch c := curve.(type) {
	case srr.HockeyStick:
		return cohort.Curve{Limit: c.Breakpoint, Slope: c.Slope, Base: 1}, true
	case srr.Ricker:
		return cohort.Curve{Limit: ceiling, Slope: c.A, Decay: c.B, Base: 1}, true
	case srr.BevertonHolt:
		base := max(c.InverseSlope, leastBase)
		return cohort.Curve{Limit: ceiling, Slope: 1, Base: base, Crowding: c.InverseAsymptote}, true
	case srr.Constant:
		// Recruits x S / S, at any SSB but zero.
		return cohort.Curve{Limit: ceiling, Slope: c.Recruits, Base: leastBase, Crowding: 1}, true
	}
	return cohort.Curve{}, false
}

// Recruits returns the curve at an SSB, times deviation.
func (r *Recruiter) Recruits(deviation, ssb float64) float64 {
	if r.hasKernel {
		return r.kernel.Recruits(deviation, ssb)
	}
	expected := r.curve.Recruitment(min(ssb, ceiling))
	if !(expected >= 0 && expected <= math.MaxFloat64) {
		if r.Err == nil {
			r.Err = check.Invalid("the curve gives %g recruits at SSB %g", expected, ssb)
		}
		return 0
	}
	return min(expected, ceiling) * deviation
}

// Supply makes this the source of a run's recruits.
func (r *Recruiter) Supply(run *cohort.Run) {
	run.Curve = r.kernel
	run.OwnCurve = nil
	if !r.hasKernel {
		run.OwnCurve = r.Recruits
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
