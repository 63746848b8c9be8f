package frasyr_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// ends are the first and last values of a series, as R read them to nine figures.
type ends struct {
	FirstYear int     `json:"first_year"`
	First     float64 `json:"first"`
	LastYear  int     `json:"last_year"`
	Last      float64 `json:"last"`
}

func (want ends) require(t *testing.T, got fishref.Series) {
	t.Helper()
	require.Equal(t, fishref.Range{First: want.FirstYear, Last: want.LastYear}, got.Span())
	require.InEpsilon(t, want.First, got.Values[0], 1e-8)
	require.InEpsilon(t, want.Last, got.Values[got.Len()-1], 1e-8)
}

type expected struct {
	Ages     [2]int `json:"ages"`
	Catch    ends   `json:"catch_sum_of_products"`
	SSB      ends   `json:"ssb"`
	Recruits ends   `json:"recruits"`
	MeanF    ends   `json:"mean_F_all_ages"`
}

func openReal(t *testing.T, set, name string) (s stock.Stock, history stock.Summary, want expected) {
	t.Helper()
	folder := conformance.Path(t, "assessments", "frasyr", set)
	text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &want))
	s, err = stock.Open(filepath.Join(folder, name), stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, fishref.Range{First: want.Ages[0], Last: want.Ages[1]}, s.Ages())
	history, err = s.History()
	require.NoError(t, err)
	return s, history, want
}

func TestRealInputs(t *testing.T) {
	for set, name := range map[string]string{"ex1": ".", "ex2": "ex2_caa.csv"} {
		t.Run(set, func(t *testing.T) {
			_, history, want := openReal(t, set, name)
			want.Catch.require(t, history.Catch)
		})
	}
}

func TestRealResults(t *testing.T) {
	for set, name := range map[string]string{"ex2": ".", "res-vpa-bzip2": "res_vpa_example.rda"} {
		t.Run(set, func(t *testing.T) {
			s, history, want := openReal(t, set, name)
			want.SSB.require(t, history.SSB)
			want.Recruits.require(t, history.Recruits)
			if want.MeanF != (ends{}) {
				want.MeanF.require(t, history.Fbar)
			}
			requireOwnSSB(t, s, 1e-12)
		})
	}
}
