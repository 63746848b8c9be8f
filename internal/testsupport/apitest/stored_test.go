package apitest

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// TestSettingsOfFormat1 requires that all that the first release stored survives a round trip.
func TestSettingsOfFormat1(t *testing.T) {
	cases := map[string]any{
		"derive":   &ices.Options{},
		"scan":     &risk.ScanOptions{},
		"evaluate": &hcr.Options{},
	}
	for name, settings := range cases {
		t.Run(name, func(t *testing.T) {
			stored, err := os.ReadFile(root + "/testdata/format-1/" + name + "-settings.json")
			require.NoError(t, err)
			require.NoError(t, json.Unmarshal(stored, settings))
			again, err := json.Marshal(settings)
			require.NoError(t, err)
			require.JSONEq(t, string(stored), string(again))
		})
	}
}

// viaJSON returns settings as they are after being stored.
func viaJSON[T any](t *testing.T, settings T) (restored T) {
	t.Helper()
	stored, err := json.Marshal(settings)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(stored, &restored))
	return restored
}

type ownModel struct{ srr.RickerModel }

func TestWhatJSONCannotHoldMustBeGivenAgain(t *testing.T) {
	t.Run("a user's model", func(t *testing.T) {
		o := ices.Options{Replicates: 4, Models: []srr.Model{ownModel{}}}
		first, err := ices.Derive(t.Context(), assessed, o)
		require.NoError(t, err)

		stored := viaJSON(t, first.Settings)
		_, err = ices.Derive(t.Context(), assessed, stored)
		require.ErrorContains(t, err, "given again")

		stored.Models = o.Models
		second, err := ices.Derive(t.Context(), assessed, stored)
		require.NoError(t, err)
		require.Equal(t, first.Fmsy, second.Fmsy)
	})
	t.Run("a prior", func(t *testing.T) {
		data := toyProduction(t)
		o := production.StateSpaceOptions{Replicates: 16, BurnIn: 50, Thin: 1}
		o.Priors.R = production.LogUniform{Low: 0.1, High: 1}
		first, err := production.StateSpace(t.Context(), data, o)
		require.NoError(t, err)
		_, err = production.StateSpace(t.Context(), data, viaJSON(t, first.Settings))
		require.ErrorContains(t, err, "Priors")
	})
}
