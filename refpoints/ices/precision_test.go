package ices_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
)

type namedPoint struct {
	name string
	ices.Point
}

func simulatedPoints(r ices.Result) []namedPoint {
	return []namedPoint{
		{name: "btrigger", Point: r.MSYBtrigger},
		{name: "flim", Point: r.Flim},
		{name: "fp05", Point: r.Fp05},
		{name: "fmsy", Point: r.Fmsy},
		{name: "lower", Point: r.FmsyLower},
		{name: "upper", Point: r.FmsyUpper},
		{name: "b0", Point: r.B0},
	}
}

func TestPrecisionIsReached(t *testing.T) {
	const precision = 0.012
	cases := []struct {
		name string
		o    ices.Options
	}{
		{name: "by default"},
		{name: "with a capped Fmsy", o: ices.Options{FpaFrom: ices.FpaFromFlim, FpaFactor: 5}},
		{name: "with a simulated trigger", o: ices.Options{Blim: 40, Trigger: ices.TriggerOptions{YearsAtFmsy: new(0)}}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			rough := derive(t, toy.Assessed(), c.o)
			c.o.Precision = precision
			r := derive(t, toy.Assessed(), c.o)
			require.Greater(t, r.Replicates, r.Settings.Replicates)
			require.False(t, r.Notes.Has(fishref.NoteImprecise))
			for i, p := range simulatedPoints(r) {
				require.LessOrEqual(t, p.MCError.Or(0), precision*value(t, p.Point), p.name)
				before := simulatedPoints(rough)[i]
				require.InDelta(t, value(t, before.Point), value(t, p.Point), 4*before.MCError.Or(0), p.name)
			}
		})
	}
}

func TestACapOnTheReplicatesIsNoted(t *testing.T) {
	r := derive(t, toy.Assessed(), ices.Options{Precision: 0.0001, MostReplicates: 200})
	require.Equal(t, 200, r.Replicates)
	require.True(t, r.Notes.Has(fishref.NoteImprecise))
}

func TestPointsFromTheDataHaveNoError(t *testing.T) {
	r := derive(t, toy.Assessed(), ices.Options{})
	require.Zero(t, r.Blim.MCError)
	require.Zero(t, r.F01.MCError)
}

// BenchmarkSeeds derives each real stock's points from 30 seeds. For each point it reports
// the real spread in percent, and the stated error over that spread.
func BenchmarkSeeds(b *testing.B) {
	const seeds = 30
	kinds := []struct {
		name      string
		precision float64
	}{
		{name: "1000"},
		{name: "precise", precision: 0.005},
	}
	for _, kind := range kinds {
		for _, name := range conformance.Stocks {
			b.Run(kind.name+"/"+name, func(b *testing.B) {
				s := conformance.Stock(b, name)
				var runs [][]namedPoint
				for b.Loop() {
					runs = nil
					for seed := range uint64(seeds) {
						o := ices.Options{Data: ices.DataOptions{Fill: true}, Precision: kind.precision, Seed: seed}
						r, err := ices.Derive(b.Context(), s, o)
						require.NoError(b, err)
						runs = append(runs, simulatedPoints(r))
					}
				}
				reportSpreads(b, runs)
			})
		}
	}
}

func reportSpreads(b *testing.B, runs [][]namedPoint) {
	b.Helper()
	for i, p := range runs[0] {
		var values, variances []float64
		for _, run := range runs {
			values = append(values, run[i].Value.Or(math.NaN()))
			variances = append(variances, math.Pow(run[i].MCError.Or(0), 2))
		}
		mean, sd := stat.MeanStdDev(values, nil)
		if stated := math.Sqrt(stat.Mean(variances, nil)); stated > 0 {
			b.ReportMetric(mean, p.name)
			b.ReportMetric(100*sd/mean, p.name+"-sd%")
			b.ReportMetric(stated/sd, p.name+"-stated/sd")
		}
	}
}
