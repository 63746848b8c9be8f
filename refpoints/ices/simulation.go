package ices

import (
	"context"
	"errors"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// A simulation holds the settings that all the random steps of a procedure share.
type simulation struct {
	replicates int
	rho        fishref.Value // of recruitment; if unset, each draw has its own
	likeEqSim  bool
	seed       uint64
	workers    int
	progress   func(done, total int)

	// precision is zero for a step that is to have just its replicates.
	precision      float64
	mostReplicates int
	usage          *usage
}

// usage records the most replicates that any step has run. It may be nil.
type usage struct{ replicates int }

func (u *usage) add(replicates int) {
	if u != nil {
		u.replicates = max(u.replicates, replicates)
	}
}

// to returns the settings for a step that is to reach a precision.
func (s simulation) to(precision float64) simulation {
	s.precision = precision
	return s
}

// adviceError is how far the realised F strays from that advised, and the SSB
// that the advice rule sees from the true one, as in [risk.ScanOptions].
type adviceError struct{ fcv, fphi, ssbcv float64 }

// stages is how many long searches each procedure makes.
const stages = 3

// stage returns the settings for one of those searches, counted from zero, so
// that progress runs once through them all.
func (s simulation) stage(i int) simulation {
	s.progress = parallel.Stage(s.progress, i, stages)
	return s
}

// silent returns the settings for a search that is none of those.
func (s simulation) silent() simulation {
	s.progress = nil
	return s
}

// bootstrap draws a recruitment curve for each replicate.
func (s simulation) bootstrap(ctx context.Context, pairs srr.Data, models []srr.Model) (srr.Ensemble, error) {
	likeEqSim := s.likeEqSim && differInParameters(models)
	return srr.Bootstrap(ctx, pairs, models, srr.BootstrapOptions{
		LikeEqSim:  likeEqSim,
		Replicates: s.replicates,
		Rho:        s.rho,
		Seed:       s.seed,
		Workers:    s.workers,
	})
}

// recruiting returns the model with a bootstrap's draws, and with as many more as a
// precision needs. Those are remembered, as several runs ask for the same.
func recruiting(m risk.Model, e srr.Ensemble) risk.Model {
	draws := slices.Clip(e.Draws)
	m.Recruitment = draws
	m.MoreRecruitment = func(ctx context.Context, first, count int) ([]srr.Draw, error) {
		if lacking := first + count - len(draws); lacking > 0 {
			more, err := e.More(ctx, len(draws), lacking)
			if err != nil {
				return nil, err
			}
			draws = append(draws, more...)
		}
		return draws[first : first+count], nil
	}
	return m
}

// settle adds what all runs share to the options of one.
func (s simulation) settle(m risk.Model, o risk.ScanOptions) risk.ScanOptions {
	o.Replicates = s.replicates
	o.Seed = s.seed
	o.Workers = s.workers
	o.LikeEqSim = s.likeEqSim && (o.Fcv > 0 || o.Btrigger > 0) && fishesBeforeSpawning(m)
	return o
}

// scan is [risk.Scan], with any precision for the points that the options name. If the
// stock has no long-term state, the result has no rows, and its points are undefined
// with the reason.
func (s simulation) scan(ctx context.Context, m risk.Model, o risk.ScanOptions) (risk.ScanResult, error) {
	o = s.settle(m, o)
	o.Progress = s.progress
	if s.precision > 0 && len(o.PrecisionOf) > 0 {
		o.Precision = s.precision
		o.MostReplicates = s.mostReplicates
	} else {
		o.PrecisionOf = nil
	}
	scan, err := risk.Scan(ctx, m, o)
	if errors.Is(err, fishref.ErrUndefined) {
		none := fishref.Undefined(err.Error())
		return risk.ScanResult{Fmsy: none, FmsyLower: none, FmsyUpper: none, F05: none, F50: none}, nil
	}
	if err != nil {
		return risk.ScanResult{}, err
	}
	scan.Settings.Progress = nil // a result must not keep the caller's function
	s.usage.add(scan.Replicates)

	// The procedure judges the precision of its own points, once it has them all.
	scan.Notes = slices.DeleteFunc(scan.Notes, func(n fishref.Note) bool { return n.Code == fishref.NoteImprecise })
	return scan, nil
}

// hasRows reports whether the stock had a long-term state under a scan.
func hasRows(scan risk.ScanResult) bool { return len(scan.Grid) > 0 }

// scanOrNil returns a scan as a [Result] holds it.
func scanOrNil(scan risk.ScanResult) *risk.ScanResult {
	if !hasRows(scan) {
		return nil
	}
	return &scan
}
