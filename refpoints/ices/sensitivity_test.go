package ices_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func sensitivity(t *testing.T, s stock.Stock, o ices.Options) ices.SensitivityResult {
	t.Helper()
	o.Replicates = 8
	r, err := ices.Sensitivity(t.Context(), s, o)
	require.NoError(t, err)
	return r
}

func alternative(t *testing.T, r ices.SensitivityResult, name string) ices.Alternative {
	t.Helper()
	i := slices.IndexFunc(r.Alternatives, func(a ices.Alternative) bool { return a.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return r.Alternatives[i]
}

func TestEachAlternativeIsARunOfItsOwn(t *testing.T) {
	s := toy.Varied()
	filled := ices.DataOptions{Fill: true}
	r := sensitivity(t, s, ices.Options{Type: ices.Unimpaired, Data: filled})
	lastYear := s.RecentYears().Last + 1
	threeYears := fishref.Range{First: lastYear - 3, Last: lastYear - 1}

	cases := []struct {
		name  string
		stock stock.Stock
		o     ices.Options
	}{
		{name: "as chosen", stock: s},
		{name: "the empirical Blim", stock: s, o: ices.Options{BlimFrom: ices.EmpiricalBlim}},
		{name: "Ricker", stock: s, o: ices.Options{Models: []srr.Model{srr.RickerModel{}}}},
		{name: "biology of " + threeYears.String(), stock: s, o: ices.Options{Data: ices.DataOptions{Years: threeYears}}},
		{name: fmt.Sprint("data to ", lastYear-2), stock: s.Until(lastYear - 2)},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.o.Type = ices.Unimpaired
			c.o.Data.Fill = true
			c.o.Replicates = 8
			want, err := ices.Derive(t.Context(), c.stock, c.o)
			require.NoError(t, err)
			got := alternative(t, r, c.name)
			require.Equal(t, want.Blim.Value, got.Blim.Value)
			require.Equal(t, want.Fmsy.Value, got.Fmsy.Value)
			require.Equal(t, want.Fp05.Value, got.Fp05.Value)
			require.Equal(t, lastYear, got.Status.FYear, "the status is today's")
		})
	}
}

func TestABlimThatDecidesTheStatusMattersMost(t *testing.T) {
	s := toy.Assessed()
	ssb := ssbOf(t, s)
	blim := 1.01 * ssb.Values[ssb.Len()-1]
	r := sensitivity(t, s, ices.Options{Blim: blim})

	first := r.Effects[0]
	require.Equal(t, ices.ChoiceOfBlim, first.Choice)
	require.True(t, first.DecidesBlimStatus)
	require.GreaterOrEqual(t, first.Blim.Or(0), blim/slices.Min(ssb.Values))
	for _, e := range r.Effects[1:] {
		require.InDelta(t, 1, e.Blim.Or(0), 0, e.Choice)
	}
}

func TestAnAlternativeThatTheDataCannotGiveSaysWhy(t *testing.T) {
	s := toy.Assessed()
	lastYear := s.RecentYears().Last + 1
	leaveOut := stock.PairOptions{LeaveOut: []int{lastYear - 2}}
	r := sensitivity(t, s, ices.Options{BlimSSBOf: lastYear - 3, Data: ices.DataOptions{Pairs: leaveOut}})

	require.True(t, alternative(t, r, fmt.Sprint("data to ", lastYear-3)).Blim.Value.IsDefined())
	peeled := alternative(t, r, fmt.Sprint("data to ", lastYear-4))
	require.Contains(t, peeled.Fmsy.Value.Reason(), "has no SSB")
	require.Nil(t, peeled.Status)
}

func BenchmarkSensitivity(b *testing.B) {
	saithe := conformance.Stock(b, "saiNS")
	for b.Loop() {
		_, err := ices.Sensitivity(b.Context(), saithe, ices.Options{})
		require.NoError(b, err)
	}
}
