package ices_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
)

func TestABreakAtBlimGoesInsideOtherModels(t *testing.T) {
	const blim = 120
	about := func(inner srr.Model) ices.Options {
		ar1 := srr.ExtendedModel{Model: inner, Options: srr.ExtendedOptions{AR1: true}}
		return ices.Options{
			Blim:       blim,
			Models:     []srr.Model{ar1, srr.CappedModel{Model: inner, MaxRecruits: 1e9}},
			FlimModels: []srr.Model{&ar1},
		}
	}
	named := derive(t, toy.Assessed(), about(ices.HockeyStickAtBlim{}))
	numbered := derive(t, toy.Assessed(), about(srr.HockeyStickModel{Breakpoint: blim}))
	require.Equal(t, value(t, numbered.Fmsy), value(t, named.Fmsy))
	require.Equal(t, value(t, numbered.Flim), value(t, named.Flim))
	require.Equal(t, "hockey_at_blim_ar1", named.Shares[0].Model)
	require.Contains(t, named.Flim.Basis, "a hockey stick broken at Blim (AR(1) errors)")

	text, err := json.Marshal(named.Settings)
	require.NoError(t, err)
	var stored ices.Options
	require.NoError(t, json.Unmarshal(text, &stored))
	require.Equal(t, named.Points, derive(t, toy.Assessed(), stored).Points)
}

func TestDeriveNotesWhatExtendedModelsRestOn(t *testing.T) {
	in, err := ices.Prepare(toy.Assessed(), ices.DataOptions{})
	require.NoError(t, err)
	unfished, err := in.Schedule.At(0)
	require.NoError(t, err)
	years := in.Pairs.Years
	middle := len(years) / 2

	withSPR0 := func(spr0 float64) []srr.Model {
		o := srr.ExtendedOptions{Steepness: srr.SteepnessPrior{SPR0: spr0, Median: 0.8, Fixed: true}}
		return []srr.Model{srr.ExtendedModel{Model: srr.BevertonHoltModel{}, Options: o}}
	}
	withRegimes := func(r srr.Regimes) []srr.Model {
		return []srr.Model{srr.ExtendedModel{Model: ices.HockeyStickAtBlim{}, Options: srr.ExtendedOptions{Regimes: r}}}
	}
	earlier := withRegimes(srr.Regimes{Starts: []int{years[middle]}, At: years[0]})
	simulated := fmt.Sprintf("the regime of %d-%d is the one", years[0], years[middle-1])
	cases := []struct {
		name    string
		options ices.Options
		want    []string
		without string
	}{
		{
			name:    "an SPR0 in other units",
			options: ices.Options{Models: withSPR0(unfished.SPR / 1000)},
			want:    []string{"the stock's own is", "gives a B0 of"},
		},
		{name: "the stock's SPR0", options: ices.Options{Models: withSPR0(unfished.SPR)}, without: "the stock's own is"},
		{name: "regimes", options: ices.Options{Models: earlier}, want: []string{simulated, "Flim rests on the pairs"}},
		{
			name:    "regimes for Flim too",
			options: ices.Options{Models: earlier, FlimModels: earlier},
			want:    []string{"for Flim, " + simulated},
			without: "pairs of all years",
		},
		{
			name:    "a search",
			options: ices.Options{Models: withRegimes(srr.Regimes{Search: true})},
			want:    []string{"the search starts a regime in", "untested"},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			notes := fmt.Sprint(derive(t, toy.Assessed(), c.options).Notes)
			for _, want := range c.want {
				require.Contains(t, notes, want)
			}
			if c.without != "" {
				require.NotContains(t, notes, c.without)
			}
		})
	}
}
