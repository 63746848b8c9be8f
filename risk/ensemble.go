package risk

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A StatusBasis says which of its own points a member is judged against.
type StatusBasis string

// The bases. The empty one is AgainstMSY.
const (
	AgainstMSY   StatusBasis = "msy"   // Fmsy and Bmsy
	AgainstSPR   StatusBasis = "spr"   // FSPR and BSPR
	AgainstGiven StatusBasis = "given" // the member's FRef and BRef
)

// EnsembleOptions are the settings of [Ensemble].
type EnsembleOptions struct {
	// Weights has one for each member, on any scale. By default they are equal.
	Weights []float64   `json:"weights"`
	Basis   StatusBasis `json:"basis"`
	// PercentSPR is that of FSPR and BSPR: 40 by default.
	PercentSPR float64 `json:"percent_spr"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// EnsembleResult is the result of [Ensemble]. Each [Uncertain] counts the members that lack it.
type EnsembleResult struct {
	MSYPoints
	B0   Uncertain `json:"b0"`
	F01  Uncertain `json:"f01"`
	Fmax Uncertain `json:"fmax"`
	FSPR Uncertain `json:"f_spr"`
	BSPR Uncertain `json:"b_spr"`
	// FRef and BRef are the points that the basis chooses.
	FRef Uncertain `json:"f_ref"`
	BRef Uncertain `json:"b_ref"`
	// Years has each year in which some member has an SSB or an F.
	Years []EnsembleYear `json:"years"`
	// Status is that of the last year in which the most weight has both an SSB and an F.
	Status   EnsembleYear    `json:"status"`
	Members  []MemberPoints  `json:"members"`
	Settings EnsembleOptions `json:"settings"`
	Notes    fishref.Notes   `json:"notes"`
}

// Ensemble solves each member's deterministic points, judges its own SSB and F against
// them, and only then summarises over the members. So a member with a high SSB and a
// high Bmsy stays one member, and the chances keep that correlation.
//
// With unequal weights, a quantile is the least value that has so much of the weight at
// or below it. A member that lacks a point is counted, and a note says why.
func Ensemble(ctx context.Context, members []Member, o EnsembleOptions) (EnsembleResult, error) {
	if err := o.resolve(members); err != nil {
		return EnsembleResult{}, err
	}
	e := ensemble{members: members, weights: o.shares(len(members)), points: make([]MemberPoints, len(members))}
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, len(members), func(i int) (err error) {
		e.points[i], err = members[i].points(o)
		e.points[i].Name = cmp.Or(members[i].Name, fmt.Sprint("member ", i+1))
		e.points[i].Weight = e.weights[i]
		return check.In(e.points[i].Name, err)
	})
	if err != nil {
		return EnsembleResult{}, err
	}

	r := e.summarisePoints(o)
	years, statusYear := e.years()
	const wordsPerYear = 8 // four quantities and their weights
	if err := check.Memory("the ensemble", wordsPerYear*float64(len(years))*float64(len(members))); err != nil {
		return EnsembleResult{}, err
	}
	for _, year := range years {
		if err := check.Context(ctx); err != nil {
			return EnsembleResult{}, err
		}
		r.Years = append(r.Years, e.summariseYear(year))
	}
	r.Status = e.summariseYear(statusYear)
	for i, m := range members {
		r.Members[i].SSBRatio = ratioIn(statusYear, m.SSB, e.points[i].BRef)
		r.Members[i].FRatio = ratioIn(statusYear, m.F, e.points[i].FRef)
	}
	if len(years) > 0 {
		e.noteLacking(fmt.Sprint("SSB in ", statusYear), func(i int) fishref.Value {
			return valueIn(statusYear, members[i].SSB)
		})
		e.noteLacking(fmt.Sprint("F in ", statusYear), func(i int) fishref.Value {
			return valueIn(statusYear, members[i].F)
		})
	}
	e.noteExtrapolation()
	e.noteFbarAges()
	e.noteUnused(o)
	r.Notes = e.notes
	return r, nil
}

func (o *EnsembleOptions) resolve(members []Member) error {
	const defaultPercentSPR = 40
	if err := cmp.Or(
		check.Size("the number of members", len(members), 1, check.MaxReplicates),
		check.Choice("Basis", &o.Basis, AgainstMSY, AgainstSPR, AgainstGiven),
		check.Default("PercentSPR", &o.PercentSPR, defaultPercentSPR, check.Positive),
		check.Each("Weights", o.Weights, check.NonNegative),
	); err != nil {
		return err
	}
	if len(o.Weights) > 0 && (len(o.Weights) != len(members) || floats.Sum(o.Weights) == 0) {
		return check.Invalid("there are %d Weights and %d members; give one for each, and not all zero",
			len(o.Weights), len(members))
	}
	o.Weights = slices.Clone(o.Weights)
	return nil
}

// shares returns the weights scaled to a sum of 1.
func (o EnsembleOptions) shares(members int) []float64 {
	weights := o.Weights
	if len(weights) == 0 {
		weights = slices.Repeat([]float64{1}, members)
	}
	total := floats.Sum(weights)
	return stats.Map(weights, func(w float64) float64 { return w / total })
}

// An ensemble is the members with their points, and the notes so far.
type ensemble struct {
	members []Member
	points  []MemberPoints
	weights []float64
	notes   fishref.Notes
}

func (e *ensemble) summarisePoints(o EnsembleOptions) EnsembleResult {
	// A point that no member could have was not asked for, and needs no note unless it is the basis.
	hasSchedules := slices.ContainsFunc(e.members, Member.hasSchedule)
	hasCurves := slices.ContainsFunc(e.members, func(m Member) bool { return m.Curve != nil })
	hasRecruits := hasCurves || slices.ContainsFunc(e.members, func(m Member) bool { return m.Recruits > 0 })
	point := func(name string, isAsked bool, pick func(p *MemberPoints) fishref.Value) Uncertain {
		of := func(i int) fishref.Value { return pick(&e.points[i]) }
		if isAsked {
			e.noteLacking(name, of)
		}
		return e.over(of)
	}
	percent := fmt.Sprintf("%g%%", o.PercentSPR)
	needsMSY := hasCurves || o.Basis == AgainstMSY
	needsSPR := o.Basis == AgainstSPR
	needsGiven := o.Basis == AgainstGiven
	return EnsembleResult{
		MSYPoints: MSYPoints{
			Fmsy:   point("MSY points", needsMSY, func(p *MemberPoints) fishref.Value { return p.Fmsy }),
			MSY:    point("MSY", false, func(p *MemberPoints) fishref.Value { return p.MSY }),
			Bmsy:   point("Bmsy", false, func(p *MemberPoints) fishref.Value { return p.Bmsy }),
			Fcrash: point("Fcrash", hasCurves, func(p *MemberPoints) fishref.Value { return p.Fcrash }),
		},
		B0:   point("B0", hasCurves, func(p *MemberPoints) fishref.Value { return p.B0 }),
		F01:  point("F0.1", hasSchedules, func(p *MemberPoints) fishref.Value { return p.F01 }),
		Fmax: point("Fmax", hasSchedules, func(p *MemberPoints) fishref.Value { return p.Fmax }),
		FSPR: point("F"+percent, hasSchedules || needsSPR, func(p *MemberPoints) fishref.Value { return p.FSPR }),
		BSPR: point("SSB at F"+percent, hasRecruits || needsSPR, func(p *MemberPoints) fishref.Value { return p.BSPR }),
		FRef: point("FRef", needsGiven, func(p *MemberPoints) fishref.Value { return p.FRef }),
		BRef: point("BRef", needsGiven, func(p *MemberPoints) fishref.Value { return p.BRef }),

		Members:  e.points,
		Settings: o,
	}
}

// over summarises one quantity of each member.
func (e *ensemble) over(of func(i int) fishref.Value) Uncertain {
	values := make([]fishref.Value, len(e.members))
	for i := range values {
		values[i] = of(i)
	}
	u := uncertain(values, e.weights)
	switch {
	case u.Distribution == nil:
	case slices.Min(u.Weights) == slices.Max(u.Weights):
		u.Weights = nil
		u.Distribution = new(stats.Summarise(u.Draws))
	default:
		// A grid has few members, and interpolating between them would all but ignore their weights.
		u.Distribution = new(stats.SummariseDiscrete(u.Draws, u.Weights))
	}
	return u
}

// noteLacking names the members that have no value, with the reason of the first.
func (e *ensemble) noteLacking(name string, of func(i int) fishref.Value) {
	var names []string
	var weight float64
	var reason string
	for i, p := range e.points {
		if v := of(i); !v.IsDefined() && p.Weight > 0 {
			names = append(names, p.Name)
			weight += p.Weight
			reason = cmp.Or(reason, v.Reason())
		}
	}
	if len(names) > 0 {
		e.notes = e.notes.With(fishref.NoteLeftOut,
			"no %s in %d of %d members, with %.3g%% of the weight (%s); in the first, %s",
			name, len(names), len(e.points), 100*weight, format.List(names), reason)
	}
}

// noteExtrapolation names the members whose history never reached their own point.
func (e *ensemble) noteExtrapolation() {
	var names []string
	for i, p := range e.points {
		ssb := e.members[i].SSB.Values
		// A lone estimate is no history.
		if p.Weight > 0 && len(ssb) > 1 && edge.Above(p.BRef.Or(0), slices.Max(ssb)) {
			names = append(names, p.Name)
		}
	}
	if len(names) > 0 {
		e.notes = e.notes.With(fishref.NoteExtrapolation,
			"the reference SSB is above every estimate of SSB in %d of %d members (%s)",
			len(names), len(e.points), format.List(names))
	}
}

// noteFbarAges names the first member whose F is over other ages than those before it.
func (e *ensemble) noteFbarAges() {
	first := -1
	for i, m := range e.members {
		switch {
		case e.weights[i] == 0 || !m.hasSchedule():
		case first < 0:
			first = i
		case m.Schedule.Fbar != e.members[first].Schedule.Fbar:
			e.notes = e.notes.With(fishref.NoteInconsistent,
				"F is over the ages %v in %s, but %v in %s, so its intervals and those of its points mix two "+
					"measures; the ratios and quadrants do not. To have one measure, set Fbar",
				e.members[first].Schedule.Fbar, e.points[first].Name, m.Schedule.Fbar, e.points[i].Name)
			return
		}
	}
}

func (e *ensemble) noteUnused(o EnsembleOptions) {
	var weightless []string
	for i, m := range e.members {
		if e.weights[i] == 0 {
			weightless = append(weightless, e.points[i].Name)
		}
		if o.Basis != AgainstGiven && (m.FRef.IsDefined() || m.BRef.IsDefined()) {
			e.notes = e.notes.With(fishref.NoteLeftOut,
				"the members' FRef and BRef are not used, as Basis is %q", o.Basis)
		}
		if !m.hasSchedule() && (m.Curve != nil || m.Recruits > 0) {
			e.notes = e.notes.With(fishref.NoteLeftOut,
				"a curve or recruits are not used where a member has no schedule")
		}
	}
	if len(weightless) > 0 {
		e.notes = e.notes.With(fishref.NoteLeftOut, "these members have no weight, and are in no summary: %s",
			format.List(weightless))
	}
}
