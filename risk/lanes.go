package risk

import (
	"context"
	"fmt"

	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/srr"
)

// wholeVectors rounds a number of lanes up to fill its last vector.
func wholeVectors(lanes int) int { return (lanes + cohort.Width - 1) / cohort.Width * cohort.Width }

// lanes are the points that are simulated together, as one vector.
type lanes struct {
	points []point
	// variables are those whose samples are wanted.
	variables []variable
	// targetF is each lane's F on the grid. perRecruit, by age, and spr are its equilibrium.
	targetF, spr cohort.Vector
	perRecruit   []cohort.Vector
}

func (s *simulator) newLanes(points []point, variables []variable) *lanes {
	mean := &s.stock.MeanYear
	l := &lanes{points: points, variables: variables, perRecruit: make([]cohort.Vector, len(mean.Ages))}
	perRecruit := make([]float64, len(mean.Ages))
	for k := range points {
		f := points[k].F
		mean.PerRecruit(perRecruit, f)
		l.targetF[k] = f
		l.spr[k] = mean.SSB(perRecruit, f)
		for a, n := range perRecruit {
			l.perRecruit[a][k] = n
		}
	}
	return l
}

// firstKept returns the first year of which the lanes need more than the SSB.
func (l *lanes) firstKept(o *ScanOptions) int {
	switch {
	case l.points[0].Trajectories != nil:
		return 0
	case len(l.variables) == 1 && l.variables[0] == varSSB:
		return o.Years
	}
	return o.burnIn()
}

// A runner runs replicate after replicate in the same buffers. It belongs to one goroutine.
type runner struct {
	*simulator
	run       cohort.Run
	recruiter dynamics.Recruiter
}

func (s *simulator) newRunner() *runner {
	o := &s.options
	kept := o.KeptYears
	if o.KeepTrajectories {
		kept = o.Years
	}
	r := &runner{simulator: s}
	r.run = cohort.Run{
		SpawnsAtLastF: o.LikeEqSim,
		Lag:           s.stock.Lag,
		Years:         s.stock.Years,
		N:             cohort.Vectors(len(s.stock.MeanYear.Ages)),
		SSB:           cohort.Vectors(s.stock.Lag + o.Years),
		Recruits:      cohort.Vectors(kept),
		RealisedF:     cohort.Vectors(kept),
		Landings:      cohort.Vectors(kept),
		Catch:         cohort.Vectors(kept),
	}
	if o.Btrigger > 0 {
		r.run.PerTrigger = 1 / o.Btrigger
	}
	return r
}

// yearsBetweenChecks keeps the cost of watching the context out of the year loop.
const yearsBetweenChecks = 100

// simulate runs the batch's i-th replicate in some lanes, and records it.
func (r *runner) simulate(ctx context.Context, l *lanes, i int) error {
	if err := r.begin(l, i); err != nil {
		return err
	}
	years := r.options.Years
	for t := 0; t < years; t += yearsBetweenChecks {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.run.Advance(t, min(t+yearsBetweenChecks, years))
	}
	if err := r.recruiter.Err; err != nil {
		return fmt.Errorf("replicate %d: %w", r.batch.first+i, err)
	}
	r.record(l, i)
	return nil
}

// begin gives the run a replicate's draws, and puts each lane in its initial state.
func (r *runner) begin(l *lanes, i int) error {
	b := &r.batch
	curve, err := dynamics.OwnCurve(b.recruitment[i].Curve)
	if err != nil {
		return err
	}
	run := &r.run
	r.recruiter = dynamics.NewRecruiter(curve)
	r.recruiter.Supply(run)

	from, to := i*r.options.Years, (i+1)*r.options.Years
	run.Drawn = r.drawnYear[from:to]
	run.Deviation = b.deviation[from:to]
	run.FError = b.fError[from:to]
	if b.ssbError != nil {
		run.SSBError = b.ssbError[from:to]
	}

	run.Lanes = len(l.points)
	run.FirstKept = l.firstKept(&r.options)
	run.Target = l.targetF
	run.F = l.targetF
	var recruits cohort.Vector
	for k := range l.points {
		recruits[k] = b.initial[i].recruitsAt(curve, l.spr[k])
	}
	for a := range run.N {
		run.N[a].SetProduct(&recruits, &l.perRecruit[a])
	}
	for past := range run.Lag {
		run.SSB[past].SetProduct(&recruits, &l.spr)
	}
	return nil
}

// recruitsAt returns those with which a lane begins.
func (s initialState) recruitsAt(curve srr.Curve, spr float64) float64 {
	viableSPR := max(spr, s.leastSPR)
	if ssb, err := srr.EquilibriumSSB(curve, viableSPR); err == nil && ssb > 0 {
		return ssb / viableSPR
	}
	return s.recruits
}

// record turns the years of vectors into each lane's own years.
func (r *runner) record(l *lanes, i int) {
	kept := r.options.KeptYears
	for j, v := range l.variables {
		history := r.history(v, r.options.burnIn())[:kept]
		cohort.Transpose(r.samplesFrom(l, j)[i*kept:], r.sampleSize(), history, len(l.points))
	}
	for k := range l.points {
		if trajectories := l.points[k].Trajectories; trajectories != nil {
			trajectories[r.batch.first+i] = r.trajectory(k)
		}
	}
}

// history returns a variable's vectors from a year on.
func (r *runner) history(v variable, year int) []cohort.Vector {
	run := &r.run
	kept := year - run.FirstKept
	switch v {
	case varSSB:
		return run.SSB[run.Lag+year:]
	case varRecruits:
		return run.Recruits[kept:]
	case varLandings:
		return run.Landings[kept:]
	case varCatch:
		return run.Catch[kept:]
	default:
		return run.RealisedF[kept:]
	}
}

// trajectory returns a copy of all the years of one lane.
func (r *runner) trajectory(lane int) Trajectory {
	allYears := func(v variable) []float64 {
		series := make([]float64, r.options.Years)
		cohort.CopyLane(series, r.history(v, 0), lane)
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
