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
	// target is each lane's F; perRecruit and spr are its equilibrium.
	target, perRecruit, spr []float64
	n, f                    []float64
	// ssb has a row of lanes for each year, after Lag rows for the years before.
	ssb []float64
	// out has a row of lanes for each year from first on.
	out   [variables][]float64
	first int
}

func (s *simulator) newLanes(block []point) *lanes {
	count, ages := (len(block)+cohort.Width-1)/cohort.Width*cohort.Width, len(s.stock.MeanYear.Ages)
	rows := func(n int) []float64 { return cohort.Aligned(n * count) }
	l := &lanes{
		simulator: s, block: block, count: count, target: rows(1), perRecruit: rows(ages), spr: rows(1),
		n: rows(ages), f: rows(1), ssb: rows(s.stock.Lag + s.options.Years), first: s.options.Years - s.options.KeptYears,
	}
	if block[0].Trajectories != nil {
		l.first = 0
	}
	for v := range l.out {
		l.out[v] = rows(s.options.Years - l.first)
	}
	l.out[varSSB] = l.ssb[(s.stock.Lag+l.first)*count:]
	one := make([]float64, ages)
	for k := range count {
		l.target[k] = block[min(k, len(block)-1)].F
		s.stock.MeanYear.PerRecruit(one, l.target[k])
		l.spr[k] = s.stock.MeanYear.SSB(one, l.target[k])
		for a, n := range one {
			l.perRecruit[a*count+k] = n
		}
	}
	return l
}

func (l *lanes) begin(replicate int, curve srr.Curve) {
	st := l.starts[replicate%len(l.starts)]
	for k, spr := range l.spr {
		recruits, at := st.recruits, max(spr, st.leastSPR)
		if ssb, err := srr.EquilibriumSSB(curve, at); err == nil && ssb > 0 {
			recruits = ssb / at
		}
		for i := k; i < len(l.n); i += l.count {
			l.n[i] = recruits * l.perRecruit[i]
		}
		for past := range l.stock.Lag {
			l.ssb[past*l.count+k] = recruits * spr
		}
	}
	copy(l.f, l.target)
}

// yearsBetweenChecks keeps the cost of watching the context out of the year loop.
const yearsBetweenChecks = 64

// run is the year loop. It allocates nothing.
func (l *lanes) run(ctx context.Context, replicate int) error {
	o, count, lag := &l.options, l.count, l.stock.Lag
	curve, err := l.stock.Curve(replicate)
	if err != nil {
		return err
	}
	recruiter := dynamics.NewRecruiter(curve)
	l.begin(replicate, curve)
	n, f, recruits, from := l.n, l.f, l.n[:count], replicate*o.Years
	for t := range o.Years {
		if t%yearsBetweenChecks == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		year, ssb := &l.stock.Years[l.year[from+t]], l.ssb[(lag+t)*count:][:count]
		if lag > 0 {
			recruiter.Recruit(l.deviation[from+t], l.ssb[t*count:][:count], recruits)
		}
		var perSSB float64
		if o.Btrigger > 0 {
			year.Spawn(n, f, ssb) // under last year's F
			if perSSB = 1 / o.Btrigger; l.perceived != nil {
				perSSB *= l.perceived[from+t]
			}
		}
		cohort.Effort(l.target, ssb, perSSB, l.effort[from+t], f)
		if o.Btrigger == 0 || year.EarlyFishing {
			year.Spawn(n, f, ssb)
		}
		if lag == 0 {
			recruiter.Recruit(l.deviation[from+t], ssb, recruits)
		}
		if t < l.first {
			year.Fish(n, f, nil, nil)
			continue
		}
		row := (t - l.first) * count
		copy(l.out[varRecruits][row:], recruits)
		copy(l.out[varF][row:], f)
		year.Fish(n, f, l.out[varLandings][row:][:count], l.out[varCatch][row:][:count])
	}
	if recruiter.Err != nil {
		return fmt.Errorf("replicate %d: %w", replicate, recruiter.Err)
	}
	l.record(replicate)
	return nil
}

// record turns rows of lanes into each lane's own years.
func (l *lanes) record(replicate int) {
	years, kept := l.options.Years, l.options.KeptYears
	for k := range l.block {
		for i, v := range l.recorded {
			l.column(l.sample(i, k, len(l.block))[replicate*kept:][:kept], v, years-kept, k)
		}
		if all := l.block[k].Trajectories; all != nil {
			var whole [variables][]float64
			for v := range whole {
				whole[v] = make([]float64, years)
				l.column(whole[v], v, 0, k)
			}
			all[replicate] = Trajectory{whole[varSSB], whole[varRecruits], whole[varLandings], whole[varCatch], whole[varF]}
		}
	}
}

func (l *lanes) column(dst []float64, variable, firstYear, lane int) {
	src, stride := l.out[variable][(firstYear-l.first)*l.count+lane:], l.count
	for t := range dst {
		dst[t] = src[t*stride]
	}
}
