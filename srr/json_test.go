package srr_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
)

func TestADrawSurvivesJSON(t *testing.T) {
	twoStanzas, err := srr.Empirical{Recruits: []float64{4, 9}, LowRecruits: []float64{1, 2}, Cutoff: 50}.Draw()
	require.NoError(t, err)
	ricker := srr.Ricker{A: 4, B: 0.1}
	cases := map[string]srr.Draw{
		"no curve":           {},
		"any name for a fit": {Model: "base case", Curve: ricker, Sigma: 0.4, Rho: 0.2},
		"two stanzas":        twoStanzas,
		"capped twice":       {Curve: srr.Capped{Curve: srr.Capped{Curve: ricker, MaxRecruits: 9}, MaxRecruits: 7}},
	}
	for name, draw := range cases {
		t.Run(name, func(t *testing.T) {
			stored, err := json.Marshal(draw)
			require.NoError(t, err)
			var again srr.Draw
			require.NoError(t, json.Unmarshal(stored, &again))
			require.Equal(t, draw, again)
		})
	}
}

func TestAStoredDrawIsRefused(t *testing.T) {
	cases := map[string]struct{ stored, want string }{
		"unknown keys":        {`{"curve":{"alpha":1,"beta":2}}`, "the keys of none"},
		"keys in other case":  {`{"curve":{"A":1,"B":2}}`, "the keys of none"},
		"a doubtful Ricker":   {`{"model":"power","curve":{"a":1,"b":2}}`, `add "curve_type"`},
		"a missing parameter": {`{"curve":{"a":1},"curve_type":"ricker"}`, "lacks a parameter"},
		"a null parameter":    {`{"curve":{"a":1,"b":null}}`, "lacks a parameter"},
		"a stray parameter":   {`{"curve":{"a":1,"b":2,"c":3},"curve_type":"ricker"}`, `unknown field "c"`},
		"a type alone":        {`{"curve":{"recruits":1},"errors_type":"laplace"}`, "no parameters"},
		"an extended fit":     {`{"curve":{"recruits":1},"extended":{}}`, "call its Draw"},
		"unknown errors":      {`{"curve":{"recruits":1},"errors":{"df":3}}`, "distribution of errors"},
		"a word for a number": {`{"sigma":"high"}`, "sigma"},
		"endless caps": {
			`{"curve":` + strings.Repeat(`{"max_recruits":1,"curve":`, 20) + "null" + strings.Repeat("}", 21),
			"capped more than",
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			err := json.Unmarshal([]byte(c.stored), new(srr.Draw))
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
