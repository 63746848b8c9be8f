package ices

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// Each cap that is tried costs a whole simulation, so the search stops within that
// simulation's own error, which is about 0.002 in risk at 1000 replicates.
const (
	riskTolerance = 0.001
	capTolerance  = 0.01 // of the cap; it ends the search where risk rises in steps
	mostCapsTried = 20
)

// A triedCap is a cap on F, which may be infinite, and what a simulation found under it.
type triedCap struct {
	f float64
	// risk is the long-term chance of SSB below Blim, and se its standard error.
	risk, se float64
	notes    fishref.Notes
}

func (c triedCap) isSafe() bool { return !edge.Above(c.risk, acceptedRisk) }

// isNearLimit reports whether the risk is within so many standard errors of the limit.
func (c triedCap) isNearLimit(standardErrors float64) bool {
	return math.Abs(c.risk-acceptedRisk) < standardErrors*c.se
}

// share is that of the fish which the cap allows to be taken. It is 1 for no cap.
func (c triedCap) share() float64 { return -math.Expm1(-c.f) }

// A capSearch lies between no fishing, which is safe, and no cap, which is not.
type capSearch struct{ unfished, uncapped triedCap }

// highestSafe begins at a cap, and returns the highest that it finds to be safe. That
// is zero if it finds none.
func (s capSearch) highestSafe(f float64, try func(f float64) (triedCap, error)) (triedCap, error) {
	safe, unsafe := s.unfished, s.uncapped
	previous := s.unfished
	for range mostCapsTried {
		tried, err := try(f)
		if err != nil {
			return triedCap{}, err
		}
		if tried.isSafe() {
			safe = tried
		} else {
			unsafe = tried
		}
		isAtLimit := safe.f > 0 && safe.risk >= acceptedRisk-riskTolerance
		if isAtLimit || unsafe.f <= safe.f*(1+capTolerance) {
			break
		}

		share := s.secant(previous, tried)
		if !(share > safe.share() && share < unsafe.share()) {
			share = (safe.share() + unsafe.share()) / 2
		}
		f = -math.Log1p(-share)
		previous = tried
	}
	return safe, nil
}

// secant returns the share at which the line through two caps meets the limit. The
// risk that fishing adds grows about as the square of the share, so the line is
// through its roots.
func (s capSearch) secant(a, b triedCap) float64 {
	const aim = acceptedRisk - riskTolerance/2
	root := func(risk float64) float64 { return math.Sqrt(max(0, risk-s.unfished.risk)) }
	slope := (root(b.risk) - root(a.risk)) / (b.share() - a.share())
	return b.share() + (root(aim)-root(b.risk))/slope
}
