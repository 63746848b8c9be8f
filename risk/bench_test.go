package risk_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/numerics/simd"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

// BenchmarkSaithe is EqSim's usual job: 1000 resamples of three curves, then 40
// values of F for 1000 replicates of 200 years, with all summaries.
func BenchmarkSaithe(b *testing.B) {
	s := conformance.Stock(b, "saiNS")
	b.ReportAllocs()
	for b.Loop() {
		saitheJob(b, s)
	}
}

func saitheJob(b *testing.B, s stock.Stock) {
	resamples, err := srr.Bootstrap(b.Context(), pairsOf(b, s), nil, srr.BootstrapOptions{Seed: 1})
	require.NoError(b, err)
	biology, _, err := s.Schedules(stock.ScheduleOptions{})
	require.NoError(b, err)
	m := risk.Model{Biology: biology, Recruitment: resamples.Draws}
	scan(b, m, risk.ScanOptions{F: solve.Linear(0, 1.17, 40), Fcv: 0.212, Fphi: 0.423, Blim: 109000, Seed: 1})
}

// BenchmarkKernels takes the saithe job under each instruction set in turn, so that any load on
// the machine falls on all alike. It reports their median times, and how plain Go compares.
func BenchmarkKernels(b *testing.B) {
	s := conformance.Stock(b, "saiNS")
	sets := simd.Available()
	times := make([][]float64, len(sets))
	for b.Loop() {
		for _, set := range sets {
			start := time.Now()
			simd.With(set, func() { saitheJob(b, s) })
			times[set] = append(times[set], 1000*time.Since(start).Seconds())
		}
	}
	for _, set := range sets {
		b.ReportMetric(stats.Median(times[set]), set.String()+"-ms")
		if set != simd.Plain {
			b.ReportMetric(stats.Median(times[simd.Plain])/stats.Median(times[set]), "plain/"+set.String())
		}
	}
}

// BenchmarkPlainLoop is the yardstick: the same population loop alone, on one
// thread with math.Exp, keeping nothing.
func BenchmarkPlainLoop(b *testing.B) {
	s := toy.Grown(1, 8, 0.2)
	noise := make([]float64, 200)
	for i := range noise {
		rng := rand.New(rand.NewPCG(1, uint64(i)))
		noise[i] = math.Exp(0.3 * rng.NormFloat64())
	}
	var total float64
	for b.Loop() {
		for _, f := range solve.Linear(0, 0.6, 40) {
			for range 1000 {
				n := [8]float64{100, 80, 60, 40, 30, 20, 10, 10}
				for _, e := range noise {
					var ssb, moving float64
					for a, x := range n {
						fa := f * e * s.Landings.Selectivity[a]
						survival := math.Exp(-fa - s.M[a])
						ssb += x * s.StockWeight[a] * s.Maturity[a]
						total += x * fa / (fa + s.M[a]) * (1 - survival) * s.StockWeight[a]
						n[a] = moving
						moving = x * survival
					}
					n[0] = min(ssb, 100) * e // a hockey stick
					n[7] += moving           // the plus group
				}
			}
		}
	}
	b.ReportMetric(total/float64(b.N), "catch")
}

func BenchmarkScaling(b *testing.B) {
	sizes := []struct {
		name                   string
		replicates, grid, ages int
	}{
		{name: "base", replicates: 1000, grid: 40, ages: 8},
		{name: "replicates10", replicates: 10_000, grid: 40, ages: 8},
		{name: "grid10", replicates: 1000, grid: 400, ages: 8},
		{name: "ages60", replicates: 1000, grid: 40, ages: 60},
	}
	for _, size := range sizes {
		b.Run(size.name, func(b *testing.B) {
			m := model(toy.Grown(1, size.ages, 0.2), srr.Draw{Curve: hockey, Sigma: 0.5})
			o := risk.ScanOptions{F: solve.Linear(0, 0.8, size.grid), Replicates: size.replicates, Fcv: 0.2, Blim: 100}
			b.ReportAllocs()
			for b.Loop() {
				_, _, err := risk.Simulate(b.Context(), m, o)
				require.NoError(b, err)
			}
		})
	}
}

func BenchmarkPlotMSY(b *testing.B) {
	cod := sample.Cod()
	s := scheduleOf(b, cod, stock.ScheduleOptions{})
	pairs := pairsOf(b, cod)
	for b.Loop() {
		_, err := risk.PlotMSY(b.Context(), s, pairs, risk.PlotMSYOptions{CV: cod.CV, Blim: 70})
		require.NoError(b, err)
	}
}
