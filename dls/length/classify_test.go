package length_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/stock"
)

func edgesOf(d length.Data) []float64 {
	edges := []float64{d.Classes[0].Lower}
	for _, c := range d.Classes {
		edges = append(edges, c.Upper)
	}
	return edges
}

func TestClassify(t *testing.T) {
	cases := []struct {
		name             string
		lengths, numbers []float64
		options          length.ClassOptions
		edges, want      []float64
		note             string
	}{
		{
			name: "midpoints", lengths: []float64{11, 13, 15}, numbers: []float64{1, 2, 3},
			edges: []float64{10, 12, 14, 16}, want: []float64{1, 2, 3}, note: "taken as the midpoint",
		},
		{
			name: "lower edges, out of order", lengths: []float64{14, 10, 12}, numbers: []float64{3, 1, 2},
			options: length.ClassOptions{Label: length.LowerEdge},
			edges:   []float64{10, 12, 14, 16}, want: []float64{1, 2, 3},
		},
		{
			name: "mm to cm", lengths: []float64{110, 130, 150}, numbers: []float64{1, 2, 3},
			options: length.ClassOptions{Scale: 0.1},
			edges:   []float64{10, 12, 14, 16}, want: []float64{1, 2, 3},
		},
		{
			name: "stray fish past empty classes", lengths: []float64{10, 11, 13, 15}, numbers: []float64{9, 5, 1, 1},
			edges: evenly(9.5, 1, 7), want: []float64{9, 5, 0, 1, 0, 1}, note: "to be empty",
		},
		{
			name: "the tail of raised numbers", lengths: []float64{10, 12, 14, 15}, numbers: []float64{4.5, 7, 30, 9e4},
			edges: evenly(9.5, 1, 7), want: []float64{4.5, 0, 7, 0, 30, 9e4}, note: "to be empty",
		},
		{
			name: "unequal midpoints", lengths: []float64{11, 13, 16.5, 21.5}, numbers: []float64{5, 6, 7, 8},
			edges: []float64{10, 12, 14, 19, 24}, want: []float64{5, 6, 7, 8}, note: "differ in width, from 2 to 5",
		},
		{
			name: "unequal lower edges", lengths: []float64{10, 12, 14, 18, 22}, numbers: []float64{5, 6, 7, 8, 9},
			options: length.ClassOptions{Label: length.LowerEdge},
			edges:   []float64{10, 12, 14, 18, 22, 26}, want: []float64{5, 6, 7, 8, 9}, note: "differ in width",
		},
		{
			name: "lower edges as midpoints", lengths: []float64{10, 12, 14, 18, 22}, numbers: []float64{5, 6, 7, 8, 9},
			edges: []float64{9, 11, 13, 16, 20, 24}, want: []float64{5, 6, 7, 8, 9}, note: "may be lower edges",
		},
		{
			name: "a given width", lengths: []float64{10, 14}, numbers: []float64{5, 6},
			options: length.ClassOptions{ClassWidth: 2},
			edges:   []float64{9, 11, 13, 15}, want: []float64{5, 0, 6},
		},
		{
			name: "given edges", lengths: []float64{10, 11, 12, 19}, numbers: []float64{1, 2, 3, 4},
			options: length.ClassOptions{Edges: []float64{10, 12, 20}, Label: length.LowerEdge},
			edges:   []float64{10, 12, 20}, want: []float64{3, 7},
		},
		{
			name: "rebinned lower edges", lengths: []float64{12, 13, 14, 15}, numbers: []float64{1, 2, 3, 4},
			options: length.ClassOptions{BinWidth: 2, Label: length.LowerEdge},
			edges:   []float64{12, 14, 16}, want: []float64{3, 7},
		},
		{
			name: "rebinned midpoints on edges", lengths: []float64{12, 13, 14, 15}, numbers: []float64{1, 2, 3, 4},
			options: length.ClassOptions{BinWidth: 2},
			edges:   []float64{10, 12, 14, 16}, want: []float64{1, 5, 4}, note: "mean length from 14 to 13.6",
		},
		{
			name: "a class shared between bins", lengths: evenly(11, 2, 5), numbers: []float64{2, 4, 6, 8, 10},
			options: length.ClassOptions{BinWidth: 5},
			edges:   []float64{10, 15, 20}, want: []float64{9, 21}, note: "shared between bins",
		},
		{
			name: "exact lengths", lengths: []float64{10.123456, 11.7, 14.98765}, numbers: []float64{1, 1, 1},
			options: length.ClassOptions{BinWidth: 2},
			edges:   []float64{10, 12, 14, 16}, want: []float64{2, 0, 1},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			d := classify(t, c.lengths, c.numbers, c.options)
			expect.InDeltaSlice(t, c.edges, edgesOf(d), 1e-9)
			expect.InDeltaSlice(t, c.want, d.Samples[0].Numbers, 1e-9)
			require.Contains(t, conformance.NoteText(d.Notes), c.note)
		})
	}
}

func TestYearsShareOneSetOfClasses(t *testing.T) {
	d, err := length.Classify([]stock.LengthFrequency{
		{Year: 2003, Lengths: []float64{12}, Numbers: []float64{4}, LowerEdges: true},
		{Year: 2002, Lengths: []float64{10}, Numbers: []float64{0}, LowerEdges: true},
		{Year: 2001, Lengths: []float64{10}, Numbers: []float64{3}, LowerEdges: true},
	}, length.ClassOptions{SampleSize: 50})
	require.NoError(t, err)
	require.Equal(t, []float64{10, 12, 14}, edgesOf(d))
	want := []length.Sample{
		{Year: 2001, Numbers: []float64{3, 0}, Size: 50},
		{Year: 2003, Numbers: []float64{0, 4}, Size: 50},
	}
	require.Equal(t, want, d.Samples)
	require.Contains(t, conformance.NoteText(d.Notes), "in 2002, no fish")
}

func TestFishThatWereMeasuredMoreCoarselyAreNoted(t *testing.T) {
	lengths := append(evenly(20, 5, 10), 21, 33)
	numbers := append(evenly(10, 1, 10), 1, 1)
	d := classify(t, lengths, numbers, length.ClassOptions{ClassWidth: 1})
	require.Contains(t, conformance.NoteText(d.Notes), "heaped")
	d = classify(t, lengths, numbers, length.ClassOptions{ClassWidth: 1, BinWidth: 5})
	require.NotContains(t, conformance.NoteText(d.Notes), "heaped")
}

func TestNoFishIsLostAndUnitsChangeNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		fish := make([]float64, 5+rng.IntN(300))
		for i := range fish {
			fish[i] = 200 + float64(rng.IntN(400))
			if trial%4 == 0 {
				fish[i] += rng.Float64()
			}
		}
		f, err := length.Tally(2020, fish)
		require.NoError(t, err)
		o := length.ClassOptions{Label: []length.Label{length.Midpoint, length.LowerEdge}[rng.IntN(2)]}
		o.BinWidth = []float64{0, 10, 25, 32.5}[rng.IntN(4)]

		inMM := classify(t, f.Lengths, f.Numbers, o)
		require.InDelta(t, len(fish), floats.Sum(inMM.Samples[0].Numbers), 1e-9, "trial %d", trial)
		o.Scale = 0.1
		o.BinWidth /= 10
		inCM := classify(t, f.Lengths, f.Numbers, o)
		expect.InDeltaSlice(t, inMM.Samples[0].Numbers, inCM.Samples[0].Numbers, 1e-9, "trial", trial)
	}
}

func TestClassifyRefuses(t *testing.T) {
	sound := oneYear([]float64{10, 12, 14}, []float64{1, 2, 3})
	cases := []struct {
		want        string
		frequencies []stock.LengthFrequency
		options     length.ClassOptions
	}{
		{want: "with any fish", frequencies: oneYear([]float64{10}, []float64{0})},
		{want: "width of its class", frequencies: oneYear([]float64{10}, []float64{4})},
		{want: "2 lengths and 1 numbers", frequencies: oneYear([]float64{10, 12}, []float64{4})},
		{want: "two length frequencies for 2020", frequencies: append(sound[:1:1], sound...)},
		{want: "neither classes nor", frequencies: oneYear([]float64{1, 1.01, 120, 130}, []float64{1e6, 9.5, 1, 2})},
		{want: "narrower than every class", frequencies: sound, options: length.ClassOptions{BinWidth: 1}},
		{want: "not whole classes of 3", frequencies: sound, options: length.ClassOptions{ClassWidth: 3}},
		{want: "outside the classes", frequencies: sound, options: length.ClassOptions{Edges: []float64{9, 13}}},
		{want: "Edges", frequencies: sound, options: length.ClassOptions{Edges: []float64{20, 9}}},
	}
	for _, c := range cases {
		t.Run(c.want, func(t *testing.T) {
			_, err := length.Classify(c.frequencies, c.options)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
