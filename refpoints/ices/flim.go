package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// A flimRule says how the run for Flim differs from the others.
type flimRule struct {
	// models are by default a hockey stick broken at Blim.
	models  []srr.Model
	atMeans bool
	buffer  buffer
}

// flimPoints are Flim and the Fpa that a fixed buffer gives.
type flimPoints struct {
	flim, fpaBuffer Point
	buffered        varied
	scan            risk.ScanResult
	notes           fishref.Notes
}

// findFlim scans with no advice error, and with curves of its own.
func findFlim(
	ctx context.Context, m risk.Model, pairs srr.Data, blim float64, rule flimRule, sim simulation,
) (flimPoints, error) {
	models := rule.models
	if len(models) == 0 {
		models = []srr.Model{HockeyStickAtBlim{}}
	}
	recruitment, err := sim.bootstrap(ctx, pairs, withBlim(models, blim))
	if err != nil {
		return flimPoints{}, err
	}
	m = recruiting(m, recruitment)

	var means string
	if rule.atMeans {
		mean, err := perrecruit.Average(m.Biology, m.Selectivity)
		if err != nil {
			return flimPoints{}, err
		}
		m.Biology = []perrecruit.Schedule{mean}
		m.Selectivity = m.Biology
		means = "mean biology and selectivity"
	}
	scan, err := sim.scan(ctx, m, risk.ScanOptions{Blim: blim, PrecisionOf: []risk.PointName{risk.PointF50}})
	if err != nil {
		return flimPoints{}, err
	}
	flim := newPoint(scan.F50, "a 50%% chance of SSB below Blim, with %s and no advice error", describeModels(models))
	f50 := variedOf(scan.F50, scan.MCErrors.F50)
	fpa := rule.buffer.fpaFrom(scan.F50)
	buffered := following(fpa.Value, func(h int) float64 { return fpa.Value.Or(0) * f50.in(h) / scan.F50.Or(0) })
	return flimPoints{
		flim:      flim.with(means).measured(f50),
		fpaBuffer: fpa.measured(buffered),
		buffered:  buffered,
		scan:      scan,
		notes:     forFlim(recruitment.Notes, models).Merge(scan.Notes),
	}, nil
}
