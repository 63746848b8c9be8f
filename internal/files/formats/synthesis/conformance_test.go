package synthesis_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

type ends struct {
	FirstYear int      `json:"first_year"`
	First     *float64 `json:"first"`
	LastYear  int      `json:"last_year"`
	Last      float64  `json:"last"`
}

func (e ends) require(t *testing.T, s fishref.Series, name string) {
	t.Helper()
	require.Equal(t, e.LastYear, s.Span().Last, name)
	require.InEpsilon(t, e.Last, s.Values[s.Len()-1], 1e-12, name)
	if e.First != nil {
		require.Equal(t, e.FirstYear, s.Span().First, name)
		require.InEpsilon(t, *e.First, s.Values[0], 1e-12, name)
	}
}

type expected struct {
	File      string             `json:"file"`
	Years     [2]int             `json:"years"`
	Ages      [2]int             `json:"ages"`
	Sexes     int                `json:"sexes"`
	Fleets    int                `json:"catch_fleets"`
	Fbar      *[2]int            `json:"fbar_ages"`
	SSB       ends               `json:"ssb"`
	Recruits  ends               `json:"recruits"`
	F         ends               `json:"F_as_reported"`
	SPRTarget float64            `json:"spr_target"`
	Curve     map[string]float64 `json:"stock_recruit"`
	Points    map[string]float64 `json:"own_reference_points"`
}

func TestRealReports(t *testing.T) {
	folders, err := filepath.Glob(conformance.Path(t, "assessments", "ss3", "*"))
	require.NoError(t, err)
	require.NotEmpty(t, folders)
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
			require.NoError(t, err)
			var want expected
			require.NoError(t, json.Unmarshal(text, &want))
			s, err := stock.Open(filepath.Join(folder, want.File), stock.ReadOptions{})
			require.NoError(t, err)

			require.False(t, s.Notes.Has(fishref.NoteInconsistent), notes(s))
			want.requireShape(t, s)
			want.requirePoints(t, s)
			requireOwnTotals(t, s)
		})
	}
}

func (want expected) requireShape(t *testing.T, s stock.Stock) {
	require.Equal(t, span(want.Years[0], want.Years[1]), s.N.Years)
	require.Equal(t, span(want.Ages[0], want.Ages[1]), s.N.Ages)
	if want.Sexes*want.Fleets > 1 {
		require.Len(t, s.Sexes, want.Sexes)
		require.Len(t, s.Sexes[0].Fleets, want.Fleets)
	}
	if want.Fbar != nil {
		require.Equal(t, span(want.Fbar[0], want.Fbar[1]), s.Fbar)
	}
	want.SSB.require(t, s.Summary.SSB, "SSB")
	want.Recruits.require(t, s.Summary.Recruits, "recruits")
	switch {
	case len(s.Columns) > 0:
		want.F.require(t, s.Columns[0].Series, "the ratio of F")
	case s.Reported.FBasis != "":
		want.F.require(t, s.Reported.F, "its own F")
	default:
		want.F.require(t, s.Summary.Fbar, "Fbar")
	}
}

func (want expected) requirePoints(t *testing.T, s stock.Stock) {
	p := s.Reported.Points
	require.InDelta(t, want.SPRTarget, p.AtSPR[0].Fraction, 1e-12)
	for label, got := range map[string]fishref.Value{
		"SSB_unfished": p.B0, "SSB_Unfished": p.B0,
		"SSB_MSY": p.Bmsy, "SPR_MSY": p.SPRmsy,
		"annF_MSY": p.Fmsy, "Fstd_MSY": p.Fmsy,
		"Dead_Catch_MSY": p.MSY, "TotYield_MSY": p.MSY,
		"SSB_SPR": p.AtSPR[0].SSB, "SSB_SPRtgt": p.AtSPR[0].SSB,
		"annF_SPR": p.AtSPR[0].F, "Fstd_SPR": p.AtSPR[0].F, "Fstd_SPRtgt": p.AtSPR[0].F,
		"Dead_Catch_SPR": p.AtSPR[0].Catch, "TotYield_SPRtgt": p.AtSPR[0].Catch,
	} {
		if own, ok := want.Points[label]; ok {
			require.Equal(t, fishref.Defined(own), got, label)
		}
	}
	curve := s.Reported.Curve
	require.InDelta(t, want.Curve["SR_LN(R0)"], math.Log(curve.R0), 1e-4)
	require.Equal(t, fishref.Defined(want.Curve["SR_sigmaR"]), curve.Sigma)
	if steepness, ok := want.Curve["SR_BH_steep"]; ok {
		require.Equal(t, fishref.Defined(steepness), curve.Steepness)
	}
}

// requireOwnTotals holds the tables to the report's SSB, catch, Fbar and numbers of the year after.
func requireOwnTotals(t *testing.T, s stock.Stock) {
	oldest := s.N.Ages.Last
	for i, year := range s.Summary.SSB.Years {
		require.InEpsilon(t, s.Summary.SSB.Values[i], ssbIn(s, year), rounding, "SSB in %d", year)
		var catch, meanF float64
		for age := range oldest + 1 {
			catch += yieldAt(s, s.F, s.Catch.Weight, age, year)
			if s.Fbar.Contains(age) {
				meanF += at(s.F, age, year) / float64(s.Fbar.Len())
			}
		}
		require.InDelta(t, s.Summary.Catch.Values[i], catch, rounding*catch, "catch in %d", year)
		if fbar, ok := s.Summary.Fbar.At(year); ok {
			require.InEpsilon(t, fbar, meanF, rounding, "Fbar in %d", year)
		}

		for age := 1; age <= oldest && year < s.N.Years.Last; age++ {
			survivors := survivorsAt(s, age-1, year)
			if age == oldest {
				survivors += survivorsAt(s, age, year)
			}
			require.InEpsilon(t, at(s.N, age, year+1), survivors, rounding, "age %d in %d", age, year+1)
		}
	}
}
