package risk

import (
	"cmp"
	"errors"
	"reflect"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// A Member is one assessment of an ensemble: a model of a grid, a bootstrap or MCMC
// draw, or an iteration. Any part may be left out, and what needs it is then undefined.
type Member struct {
	// Name appears in notes. By default it is the member's place, from 1.
	Name string
	// SSB and F are its estimates. F must be measured as its points are.
	SSB, F fishref.Series
	// Schedule gives the per-recruit points, and with Curve the MSY points.
	Schedule perrecruit.Schedule
	Curve    srr.Curve
	// Recruits is the constant recruitment behind BSPR, such as a recent mean. If it is
	// zero, BSPR is the equilibrium under Curve.
	Recruits float64
	// FRef and BRef are points from elsewhere, such as the draw's own, for [AgainstGiven].
	FRef, BRef fishref.Value
}

// MemberPoints are one member's own points and status.
type MemberPoints struct {
	Name string `json:"name"`
	// Weight is its share of the ensemble.
	Weight float64       `json:"weight"`
	Fmsy   fishref.Value `json:"fmsy"`
	MSY    fishref.Value `json:"msy"`
	Bmsy   fishref.Value `json:"bmsy"`
	Fcrash fishref.Value `json:"fcrash"`
	B0     fishref.Value `json:"b0"`
	F01    fishref.Value `json:"f01"`
	Fmax   fishref.Value `json:"fmax"`
	// FSPR leaves a percentage of the unfished spawners per recruit, and BSPR is its SSB.
	FSPR fishref.Value `json:"f_spr"`
	BSPR fishref.Value `json:"b_spr"`
	FRef fishref.Value `json:"f_ref"`
	BRef fishref.Value `json:"b_ref"`
	// SSBRatio and FRatio are over BRef and FRef, in the year of the ensemble's status.
	SSBRatio fishref.Value `json:"ssb_ratio"`
	FRatio   fishref.Value `json:"f_ratio"`
}

func (m Member) hasSchedule() bool { return !reflect.ValueOf(m.Schedule).IsZero() }

func (m Member) validate() error {
	// A point that a member lacks is counted, so an undefined one is no error here.
	return cmp.Or(
		check.Series("SSB", m.SSB, check.NonNegative),
		check.Series("F", m.F, check.NonNegative),
		check.NonNegative("Recruits", m.Recruits),
		check.Positive("FRef", m.FRef.Or(1)),
		check.Positive("BRef", m.BRef.Or(1)),
	)
}

func (m Member) points(o EnsembleOptions) (MemberPoints, error) {
	if err := m.validate(); err != nil {
		return MemberPoints{}, err
	}
	p, err := m.solve(o.PercentSPR)
	if err != nil {
		return MemberPoints{}, err
	}
	switch o.Basis {
	case AgainstSPR:
		p.FRef = p.FSPR
		p.BRef = p.BSPR
	case AgainstGiven:
		p.FRef = m.FRef
		p.BRef = m.BRef
	default:
		p.FRef = p.Fmsy
		p.BRef = p.Bmsy
	}
	return p, nil
}

// lackingPoints has every point undefined for one reason.
func lackingPoints(reason string) MemberPoints {
	none := fishref.Undefined(reason)
	return MemberPoints{
		Fmsy: none, MSY: none, Bmsy: none, Fcrash: none, B0: none,
		F01: none, Fmax: none, FSPR: none, BSPR: none,
	}
}

func (m Member) solve(percentSPR float64) (MemberPoints, error) {
	if !m.hasSchedule() {
		return lackingPoints("there is no schedule"), nil
	}
	s := m.Schedule
	fSPR, err := perrecruit.FPercentSPR(s, percentSPR)
	if errors.Is(err, fishref.ErrInvalid) {
		return MemberPoints{}, err
	}
	p := lackingPoints("there is no stock-recruit curve")
	p.FSPR = fishref.ValueOf(fSPR, err)
	p.F01 = fishref.ValueOf(perrecruit.F01(s))
	p.Fmax = fishref.ValueOf(perrecruit.Fmax(s))

	if m.Curve != nil {
		curve, err := dynamics.OwnCurve(m.Curve)
		if err != nil {
			return MemberPoints{}, err
		}
		msy, err := solveMSY(s, curve)
		if err != nil {
			return MemberPoints{}, err
		}
		p.Fmsy = msy.fmsy
		p.MSY = msy.msy
		p.Bmsy = msy.bmsy
		p.Fcrash = msy.fcrash
		p.B0 = fishref.ValueOf(refpoints.B0(s, curve))
		p.BSPR = ssbAt(s, curve, p.FSPR)
	}
	if m.Recruits > 0 {
		p.BSPR = ssbAt(s, srr.Constant{Recruits: m.Recruits}, p.FSPR)
	}
	return p, nil
}

func ssbAt(s perrecruit.Schedule, c srr.Curve, point fishref.Value) fishref.Value {
	f, ok := point.Get()
	if !ok {
		return point
	}
	e, err := refpoints.EquilibriumAt(s, c, f)
	if err == nil && e.SSB == 0 {
		return fishref.Undefined("the stock dies out at that F")
	}
	return fishref.ValueOf(e.SSB, err)
}
