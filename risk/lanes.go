package risk

import (
	"context"
	"fmt"

	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/srr"
)

// lanes runs replicates for one block of F values. It belongs to one goroutine,
// and its buffers serve replicate after replicate.
type lanes struct {
	*simulator
	block []point
	// count is len(block), padded to whole vectors.
	count int
	// targetF is each lane's F on the grid. perRecruit, by age, and spr are its equilibrium.
	targetF, perRecruit, spr []float64
	// numbers, by age, and realisedF are those of the year in hand.
	numbers, realisedF []float64
	// ssb has a row of lanes for each year, after Lag rows for the years before.
	ssb []float64
	// history has a row of lanes for each year from firstKept on.
	history   [variableCount][]float64
	firstKept int
}

// wholeVectors rounds a number of lanes up to fill its last vector.
func wholeVectors(lanes int) int { return (lanes + cohort.Width - 1) / cohort.Width * cohort.Width }

func (s *simulator) newLanes(block []point) *lanes {
	count := wholeVectors(len(block))
	ages := len(s.stock.MeanYear.Ages)
	rows := func(n int) []float64 { return cohort.Aligned(n * count) }
	l := &lanes{
		simulator:  s,
		block:      block,
		count:      count,
		targetF:    rows(1),
		perRecruit: rows(ages),
		spr:        rows(1),
		numbers:    rows(ages),
		realisedF:  rows(1),
		ssb:        rows(s.stock.Lag + s.options.Years),
		firstKept:  s.options.burnIn(),
	}
	if block[0].Trajectories != nil {
		l.firstKept = 0
	}
	for v := range l.history {
		l.history[v] = rows(s.options.Years - l.firstKept)
	}
	// Every year's SSB is held anyway, for the recruits that come of it.
	l.history[varSSB] = l.ssb[(s.stock.Lag+l.firstKept)*count:]

	perRecruit := make([]float64, ages)
	for k := range count {
		f := block[min(k, len(block)-1)].F // the padding repeats the last F
		s.stock.MeanYear.PerRecruit(perRecruit, f)
		l.targetF[k] = f
		l.spr[k] = s.stock.MeanYear.SSB(perRecruit, f)
		for a, n := range perRecruit {
			l.perRecruit[a*count+k] = n
		}
	}
	return l
}

// begin puts each lane in the replicate's initial state.
func (l *lanes) begin(initial initialState, curve srr.Curve) {
	for k, spr := range l.spr {
		recruits := initial.recruits
		viableSPR := max(spr, initial.leastSPR)
		if ssb, err := srr.EquilibriumSSB(curve, viableSPR); err == nil && ssb > 0 {
			recruits = ssb / viableSPR
		}
		for i := k; i < len(l.numbers); i += l.count {
			l.numbers[i] = recruits * l.perRecruit[i]
		}
		for past := range l.stock.Lag {
			l.ssb[past*l.count+k] = recruits * spr
		}
	}
	copy(l.realisedF, l.targetF)
}

// yearsBetweenChecks keeps the cost of watching the context out of the year loop.
const yearsBetweenChecks = 64

// run is the year loop of the batch's i-th replicate. It allocates nothing.
func (l *lanes) run(ctx context.Context, i int) error {
	b := &l.batch
	curve, err := dynamics.OwnCurve(b.recruitment[i].Curve)
	if err != nil {
		return err
	}
	recruiter := dynamics.NewRecruiter(curve)
	l.begin(b.initial[i], curve)

	o := &l.options
	count := l.count
	lag := l.stock.Lag
	numbers := l.numbers
	recruits := numbers[:count]
	f := l.realisedF
	firstDraw := i * o.Years
	for t := range o.Years {
		if t%yearsBetweenChecks == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		draw := firstDraw + t
		year := &l.stock.Years[b.drawnYear[draw]]
		ssb := l.ssb[(lag+t)*count:][:count]

		// Recruits that were spawned in an earlier year.
		if lag > 0 {
			parents := l.ssb[t*count:][:count]
			recruiter.Recruit(b.deviation[draw], parents, recruits)
		}

		// This year's F. A trigger sees the SSB that last year's F would leave, and
		// toTrigger turns that into perceived SSB / Btrigger.
		looksFirst := o.Btrigger > 0 || o.LikeEqSim
		if looksFirst {
			year.Spawn(numbers, f, ssb)
		}
		var toTrigger float64
		if o.Btrigger > 0 {
			toTrigger = 1 / o.Btrigger
			if b.ssbError != nil {
				toTrigger *= b.ssbError[draw]
			}
		}
		cohort.Effort(l.targetF, ssb, toTrigger, b.fError[draw], f)

		// The true SSB, unless it has been seen already, and its age-0 recruits.
		if !looksFirst || (year.EarlyFishing && !o.LikeEqSim) {
			year.Spawn(numbers, f, ssb)
		}
		if lag == 0 {
			recruiter.Recruit(b.deviation[draw], ssb, recruits)
		}

		// Catch and survival. A year that is not kept needs no yield.
		if t < l.firstKept {
			year.Fish(numbers, f, nil, nil)
			continue
		}
		row := (t - l.firstKept) * count
		copy(l.history[varRecruits][row:], recruits)
		copy(l.history[varF][row:], f)
		year.Fish(numbers, f, l.history[varLandings][row:][:count], l.history[varCatch][row:][:count])
	}
	if recruiter.Err != nil {
		return fmt.Errorf("replicate %d: %w", b.first+i, recruiter.Err)
	}
	l.record(b.first+i, b.place[i])
	return nil
}

// record turns rows of lanes into each lane's own years.
func (l *lanes) record(replicate, place int) {
	kept := l.options.KeptYears
	burnIn := l.options.burnIn()
	for k := range l.block {
		for i, v := range l.recorded {
			pooled := l.sample(i, k, len(l.block))
			l.copyYears(pooled[place*kept:][:kept], v, burnIn, k)
		}
		if trajectories := l.block[k].Trajectories; trajectories != nil {
			trajectories[replicate] = l.trajectory(k)
		}
	}
}

// trajectory returns a copy of all the years of one lane.
func (l *lanes) trajectory(lane int) Trajectory {
	allYears := func(v variable) []float64 {
		series := make([]float64, l.options.Years)
		l.copyYears(series, v, 0, lane)
		return series
	}
	return Trajectory{
		SSB:      allYears(varSSB),
		Recruits: allYears(varRecruits),
		Landings: allYears(varLandings),
		Catch:    allYears(varCatch),
		F:        allYears(varF),
	}
}

// copyYears fills dst with one lane's history of a variable, from firstYear on.
func (l *lanes) copyYears(dst []float64, v variable, firstYear, lane int) {
	stride := l.count
	src := l.history[v][(firstYear-l.firstKept)*stride+lane:]
	for t := range dst {
		dst[t] = src[t*stride]
	}
}
