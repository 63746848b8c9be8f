package ices

import (
	"context"
	"errors"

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

// scan is [risk.Scan]. If the stock has no long-term state, the result has no
// rows, and its points are undefined with the reason.
func (s simulation) scan(ctx context.Context, m risk.Model, o risk.ScanOptions) (risk.ScanResult, error) {
	o.Replicates = s.replicates
	o.Seed = s.seed
	o.Workers = s.workers
	o.Progress = s.progress
	o.LikeEqSim = s.likeEqSim && (o.Fcv > 0 || o.Btrigger > 0) && fishesBeforeSpawning(m)
	scan, err := risk.Scan(ctx, m, o)
	if errors.Is(err, fishref.ErrUndefined) {
		none := fishref.Undefined(err.Error())
		return risk.ScanResult{Fmsy: none, FmsyLower: none, FmsyUpper: none, F05: none, F50: none}, nil
	}
	if err != nil {
		return risk.ScanResult{}, err
	}
	scan.Settings.Progress = nil // a result must not keep the caller's function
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

// ssbAt returns the long-term distribution of SSB at one F.
func (s simulation) ssbAt(
	ctx context.Context, m risk.Model, f float64, o risk.ScanOptions,
) (fishref.Distribution, error) {
	o.F = []float64{f}
	o.Replicates = s.replicates
	o.Seed = s.seed
	o.Workers = s.workers
	o.LikeEqSim = s.likeEqSim
	rows, _, err := risk.Simulate(ctx, m, o)
	if err != nil {
		return fishref.Distribution{}, err
	}
	return rows[0].SSB, nil
}
