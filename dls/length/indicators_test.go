package length_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// twoModes has 200 fish at 10, 15 and so on to 50, with a small mode at 15.
func twoModes() (lengths, numbers []float64) {
	return evenly(10, 5, 9), []float64{1, 6, 3, 40, 70, 40, 24, 12, 4}
}

func indicatorsOf(t *testing.T, d length.Data, o length.IndicatorOptions) length.IndicatorResult {
	t.Helper()
	r, err := length.Indicators(d, o)
	require.NoError(t, err)
	return r
}

func TestIndicatorsByHand(t *testing.T) {
	lengths, numbers := twoModes()
	d := classify(t, lengths, numbers, length.ClassOptions{})
	r := indicatorsOf(t, d, length.IndicatorOptions{Linf: 60, Lmat: 25})
	y := r.Years[0]
	for name, c := range map[string]struct{ want, got float64 }{
		"Lc":                   {want: 15, got: y.Lc},
		"Lc of highest mode":   {want: 25, got: y.LcHighestMode},
		"L25, just reached":    {want: 25, got: y.L25},
		"L95":                  {want: 45, got: y.L95},
		"Lmax5 splits a class": {want: (4*50 + 6*45) / 10.0, got: y.Lmax5},
		"Lmean":                {want: 6350.0 / 199, got: y.Lmean},
		"Lopt":                 {want: 40, got: r.Lopt},
		"Pmega":                {want: 16.0 / 200, got: y.Pmega.Value.Or(0)},
		"LF=M":                 {want: 0.75*15 + 0.25*60, got: y.Lref},
	} {
		require.InDelta(t, c.want, c.got, 1e-12, name)
	}
	require.True(t, y.LmeanOverLref.Good)
	require.False(t, y.L25OverLmat.Good, "a ratio on its threshold is not above it")
	require.Contains(t, conformance.NoteText(r.Notes), "the first mode gives 15 and the highest mode 25")
	require.Contains(t, conformance.NoteText(r.Notes), "changes the traffic light")
}

func TestTheHighestModeIsThatOfTheCatchRules(t *testing.T) {
	lengths, numbers := twoModes()
	lc, err := dls.Lc(oneYear(lengths, numbers), fishref.Range{})
	require.NoError(t, err)
	mean, err := dls.MeanLength(oneYear(lengths, numbers), lc)
	require.NoError(t, err)
	lref, err := dls.Lref(lc, 60)
	require.NoError(t, err)

	d := classify(t, lengths, numbers, length.ClassOptions{})
	y := indicatorsOf(t, d, length.IndicatorOptions{Linf: 60, LcFrom: length.HighestMode}).Years[0]
	require.Equal(t, lc, y.Lc)
	require.InDelta(t, mean.Values[0], y.Lmean, 1e-12)
	require.InDelta(t, lref, y.Lref, 1e-12)
	require.False(t, y.LcOverLmat.Value.IsDefined())
}

func TestLcAtTheEnds(t *testing.T) {
	cases := []struct {
		name    string
		numbers []float64
		want    float64
	}{
		{name: "numbers that only rise", numbers: []float64{1, 2, 5, 9}, want: 30},
		{name: "numbers that only fall", numbers: []float64{9, 5, 2, 1}, want: 20},
		{name: "fish in the first class alone", numbers: []float64{9, 0, 0, 0}, want: 20},
		{name: "a level top", numbers: []float64{1, 4, 4, 2}, want: 25},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			d := classify(t, evenly(20, 5, 4), c.numbers, length.ClassOptions{})
			require.Equal(t, c.want, indicatorsOf(t, d, length.IndicatorOptions{Linf: 50}).Years[0].Lc)
		})
	}
}

func TestAWideClassIsNoMode(t *testing.T) {
	o := length.ClassOptions{Edges: []float64{20, 22, 24, 26, 46}}
	d := classify(t, []float64{21, 23, 25, 36}, []float64{10, 30, 20, 100}, o)
	y := indicatorsOf(t, d, length.IndicatorOptions{Linf: 50}).Years[0]
	require.Equal(t, 23.0, y.LcFirstMode)
	require.Equal(t, 23.0, y.LcHighestMode)
}

func TestLengthsThatCannotFitLinfAreAnError(t *testing.T) {
	lengths, numbers := twoModes()
	d := classify(t, lengths, numbers, length.ClassOptions{})
	cases := []struct {
		name, want string
		linf       float64
	}{
		{name: "Linf in cm and lengths in mm", linf: 6, want: "longer than Linf"},
		{name: "Linf in mm and lengths in cm", linf: 600, want: "under a quarter of Linf"},
		{name: "many fish far beyond Linf", linf: 35, want: "longer than Linf"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, ofIndicators := length.Indicators(d, length.IndicatorOptions{Linf: c.linf})
			_, ofZ := length.Z(d, length.ZOptions{Linf: c.linf, K: 0.2})
			_, ofLBSPR := length.LBSPR(t.Context(), d, length.LBSPROptions{Linf: c.linf, Lmat: c.linf / 2})
			for _, err := range []error{ofIndicators, ofZ, ofLBSPR} {
				require.ErrorIs(t, err, fishref.ErrInvalid)
				require.ErrorContains(t, err, c.want)
			}
		})
	}

	_, err := length.Indicators(d, length.IndicatorOptions{Linf: 60, Lmat: 2.5})
	require.ErrorContains(t, err, "Lmat")
	barely := indicatorsOf(t, d, length.IndicatorOptions{Linf: 39})
	require.Contains(t, conformance.NoteText(barely.Notes), "over 10% of the fish are longer than Linf")
}

func requireRoundTrip[T any](t *testing.T, result T) {
	t.Helper()
	first, err := json.Marshal(result)
	require.NoError(t, err)
	var back T
	require.NoError(t, json.Unmarshal(first, &back))
	second, err := json.Marshal(back)
	require.NoError(t, err)
	require.JSONEq(t, string(first), string(second))
}

func TestResultsGoThroughJSON(t *testing.T) {
	lengths, numbers := twoModes()
	d := classify(t, lengths, numbers, length.ClassOptions{})
	requireRoundTrip(t, d)
	requireRoundTrip(t, indicatorsOf(t, d, length.IndicatorOptions{Linf: 60}))
	requireRoundTrip(t, zOf(t, d, length.ZOptions{Linf: 60, K: 0.2}))
	requireRoundTrip(t, lbspr(t, d, length.LBSPROptions{Linf: 60, Lmat: 30}))
}
