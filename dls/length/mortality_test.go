package length_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/testsupport/conformance"
)

func TestTruncatedZSolvesThePublishedEquation(t *testing.T) {
	o := length.ZOptions{Linf: 100, K: 0.25, Lc: 40, La: 80}
	for _, mean := range []float64{41, 50, 58, 63} {
		z, err := length.ZFromMean(mean, o)
		require.NoError(t, err)
		left := math.Pow((o.Linf-o.La)/(o.Linf-o.Lc), z/o.K)
		right := (z*(o.Lc-mean) + o.K*(o.Linf-mean)) / (z*(o.La-mean) + o.K*(o.Linf-mean))
		require.InDelta(t, left, right, 1e-10, "at %g", mean)
		require.Greater(t, z, 1e-3, "zero solves it too")
	}
	_, err := length.ZFromMean(70, o)
	require.ErrorIs(t, err, fishref.ErrUndefined)
	_, err = length.ZFromMean(500, o)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestZOfSimulatedFish(t *testing.T) {
	const z, trials = 0.6, 300
	for name, la := range map[string]float64{"all lengths": 0, "up to La": 80} {
		t.Run(name, func(t *testing.T) {
			o := length.ZOptions{Linf: 100, K: 0.25, Lc: 40, La: la}
			rng := rand.New(rand.NewPCG(3, 4))
			var estimates, errors []float64
			covered := 0.0
			for range trials {
				// Each fish has lived an exponential time since Lc, and is measured to the unit below.
				fish := make([]float64, 400)
				for i := range fish {
					fish[i] = math.Floor(o.Linf - (o.Linf-o.Lc)*math.Exp(-o.K*rng.ExpFloat64()/z))
				}
				f, err := length.Tally(2020, fish)
				require.NoError(t, err)
				y := zOf(t, classify(t, f.Lengths, f.Numbers, length.ClassOptions{Label: length.LowerEdge}), o).Years[0]
				estimates = append(estimates, y.Z.Value.Or(0))
				errors = append(errors, y.SE.Or(0))
				if y.Z.Interval.Lower.Or(z) < z && z < y.Z.Interval.Upper.Or(z) {
					covered++
				}
			}
			require.InEpsilon(t, z, stat.Mean(estimates, nil), 0.015)
			require.InEpsilon(t, stat.StdDev(estimates, nil), stat.Mean(errors, nil), 0.12)
			require.InDelta(t, 0.9, covered/trials, 0.05)
		})
	}
}

func TestZBeginsAtTheEdgeOfTheCommonestClass(t *testing.T) {
	d := classify(t, evenly(15, 10, 4), []float64{5, 50, 30, 20}, length.ClassOptions{})
	r := zOf(t, d, length.ZOptions{Linf: 60, K: 0.2})
	require.Equal(t, 20.0, r.Settings.Lc)
	require.InDelta(t, 0.2*(60-32)/(32-20), r.Years[0].Z.Value.Or(0), 1e-12)

	fromMidpoint := zOf(t, d, length.ZOptions{Linf: 60, K: 0.2, Lc: 25})
	require.Contains(t, conformance.NoteText(fromMidpoint.Notes), "begins at 20")
}

func TestRaisedNumbersNeedASampleSizeForAnInterval(t *testing.T) {
	o := length.ZOptions{Linf: 60, K: 0.2}
	lengths := evenly(25, 10, 3)
	raised := []float64{5e6, 3e6, 2e6}
	unsized := zOf(t, classify(t, lengths, raised, length.ClassOptions{}), o).Years[0]
	require.True(t, unsized.Z.Value.IsDefined())
	require.False(t, unsized.SE.IsDefined())

	sized := zOf(t, classify(t, lengths, raised, length.ClassOptions{SampleSize: 100}), o).Years[0]
	counted := zOf(t, classify(t, lengths, []float64{50, 30, 20}, length.ClassOptions{}), o).Years[0]
	require.InEpsilon(t, counted.SE.Or(0), sized.SE.Or(0), 1e-9)
}

func TestWideClassesAreNotedForZ(t *testing.T) {
	// At Z/K = 6, the share of the fish from 20 up that outgrow L is ((50 - L) / 30)^6.
	longer := func(l float64) float64 { return math.Pow((50-l)/30, 6) }
	cases := []struct {
		name        string
		width, bias float64
		isNoted     bool
	}{
		{name: "narrow", width: 1, bias: 0},
		{name: "wide", width: 5, bias: -0.1, isNoted: true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			lower := evenly(20, c.width, int(30/c.width))
			var numbers []float64
			for _, l := range lower {
				numbers = append(numbers, longer(l)-longer(l+c.width))
			}
			d := classify(t, lower, numbers, length.ClassOptions{Label: length.LowerEdge})
			r := zOf(t, d, length.ZOptions{Linf: 50, K: 0.2})
			require.InDelta(t, c.bias, r.Years[0].Z.Value.Or(0)/1.2-1, 0.01)
			require.Equal(t, c.isNoted, r.Notes.Has(fishref.NoteApproximate))
		})
	}
}

func TestOneClassGivesNoZ(t *testing.T) {
	d := classify(t, []float64{25, 30, 35}, []float64{40, 90, 0}, length.ClassOptions{})
	r := zOf(t, d, length.ZOptions{Linf: 50, K: 0.2})
	require.False(t, r.Years[0].Z.Value.IsDefined())
	require.True(t, r.Notes.Has(fishref.NoteUninformative))
}
