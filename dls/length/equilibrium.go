package length

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// LBSPROptions are the life history and the settings of [LBSPR] and [Equilibrium].
// Linf and Lmat are required.
type LBSPROptions struct {
	Linf float64 `json:"linf"`
	// LinfCV is the spread of Linf among fish, by default 0.1.
	LinfCV float64 `json:"linf_cv"`
	// MOverK is M/K, by default 1.5.
	MOverK float64 `json:"m_over_k"`
	// Half are mature at Lmat, and 95% at Lmat95, by default 1.1 Lmat.
	Lmat   float64 `json:"lmat"`
	Lmat95 float64 `json:"lmat95"`
	// Eggs are in proportion to length to the FecundityPower, by default 3.
	FecundityPower float64 `json:"fecundity_power"`
	// Groups is the number of growth-type groups, by default 13. Their Linf are evenly
	// spaced over two standard deviations on each side.
	Groups int `json:"groups"`
	// LikeR gives the numbers of the R package LBSPR, which fits one model and takes SPR
	// from another, both in steps of the data's classes. By default one model serves
	// for both, in fine steps.
	LikeR bool `json:"like_r"`
}

// The defaults that [LBSPROptions] documents.
const (
	defaultLinfCV         = 0.1
	defaultLmat95OverLmat = 1.1
	defaultFecundityPower = 3
	defaultGroups         = 13
)

func (o *LBSPROptions) resolve() (fishref.Notes, error) {
	const fewestGroups, mostGroups = 3, 1000
	if err := check.Positive("Linf", o.Linf); err != nil {
		return nil, err
	}
	if err := checkLmat(o.Lmat, o.Linf); err != nil {
		return nil, err
	}
	notes, err := resolveMOverK(&o.MOverK)
	if err != nil {
		return nil, err
	}
	if o.Lmat95 == 0 {
		o.Lmat95 = defaultLmat95OverLmat * o.Lmat
		notes = notes.With(fishref.NoteAssumed, "95%% of fish are taken to be mature at %s, which is %g Lmat",
			format.Number(o.Lmat95), defaultLmat95OverLmat)
	}
	if !(o.Lmat95 > o.Lmat && o.Lmat95 < 2*o.Linf) {
		return nil, check.Invalid("Lmat95, %g, must be above Lmat, %g, and in its units", o.Lmat95, o.Lmat)
	}
	o.Groups = cmp.Or(o.Groups, defaultGroups)
	return notes, cmp.Or(
		check.Default("LinfCV", &o.LinfCV, defaultLinfCV, between(0.001, 0.4)),
		check.Default("FecundityPower", &o.FecundityPower, defaultFecundityPower, between(0.1, 10)),
		check.Size("Groups", o.Groups, fewestGroups, mostGroups),
	)
}

// Fishing is a logistic selectivity by length, and the mortality of the fish that are
// fully selected.
type Fishing struct {
	// Half are selected at SL50, and 95% at SL95.
	SL50   float64 `json:"sl50"`
	SL95   float64 `json:"sl95"`
	FOverM float64 `json:"f_over_m"`
}

func (f Fishing) validate(linf float64) error {
	const highest = 1000
	if err := cmp.Or(
		check.NonNegative("SL50", f.SL50),
		check.Positive("SL95 - SL50", f.SL95-f.SL50),
		between(0, highest)("FOverM", f.FOverM),
	); err != nil {
		return err
	}
	if f.SL50 > linf {
		return check.Invalid("SL50, %g, is above Linf, %g; %s", f.SL50, linf, checkUnits)
	}
	return nil
}

// An EquilibriumResult is what [Equilibrium] returns.
type EquilibriumResult struct {
	// SPR is the spawning potential ratio, from 0 to 1.
	SPR float64 `json:"spr"`
	// Shares has the share of the catch, in numbers, in each class. They add up to
	// less than 1 if some is caught outside the classes.
	Shares   []float64     `json:"shares"`
	Settings LBSPROptions  `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// Equilibrium returns the SPR of a stock in balance under some fishing, and its catch
// in the classes that ascending edges bound.
func Equilibrium(edges []float64, f Fishing, o LBSPROptions) (EquilibriumResult, error) {
	notes, err := o.resolve()
	if err != nil {
		return EquilibriumResult{}, err
	}
	if err := cmp.Or(validateEdges(edges), f.validate(o.Linf)); err != nil {
		return EquilibriumResult{}, err
	}
	classes := classesBetween(edges)
	m, err := newModels(classes, o)
	if err != nil {
		return EquilibriumResult{}, err
	}
	spr, ok := fishref.Defined(m.spawning.spr(f)).Get()
	if !ok {
		return EquilibriumResult{}, check.Undefined("no fish lives to spawn, even with no fishing")
	}
	r := EquilibriumResult{SPR: spr, Shares: make([]float64, len(classes)), Settings: o, Notes: notes}
	m.spawning.catchShares(r.Shares, f)
	return r, nil
}
