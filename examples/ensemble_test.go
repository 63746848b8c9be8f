package examples_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// iteratedFile is [toy.Varied] as an FLR file, with its N times a factor in each iteration.
func iteratedFile(t *testing.T, factors ...float64) string {
	t.Helper()
	s := toy.Varied()
	var text strings.Builder
	text.WriteString("slot,age,year,iter,data\n")
	write := func(slot string, table stock.Table, iteration int, factor float64) {
		for y, row := range table.Values {
			for a, x := range row {
				fmt.Fprintf(&text, "%s,%d,%d,%d,%v\n", slot, table.Ages.First+a, table.Years.First+y, iteration, factor*x)
			}
		}
	}
	for slot, table := range map[string]stock.Table{
		"harvest": s.F, "m": s.M, "mat": s.Maturity, "stock.wt": s.StockWeight, "catch.wt": s.Catch.Weight,
	} {
		write(slot, table, 1, 1)
	}
	for i, factor := range factors {
		write("stock.n", s.N, i+1, factor)
	}
	return writeFile(t, "iterations.csv", text.String())
}

// result runs a program, and decodes what it prints under one key.
func result[T any](t *testing.T, dir programs, key, program string, args ...string) (part T, notes string) {
	t.Helper()
	out, notes, err := dir.run(t, program, append(args, "-json")...)
	require.NoError(t, err, notes)
	var parts map[string]json.RawMessage
	require.NoError(t, json.Unmarshal([]byte(out), &parts))
	require.NoError(t, json.Unmarshal(parts[key], &part))
	return part, notes
}

func (dir programs) iterationsArePooled(t *testing.T) {
	t.Parallel()
	flags := []string{iteratedFile(t, 0.2, 1, 1.5), "-fbar", toy.Varied().Fbar.String(), "-replicates", "6"}
	central, notes := result[[]risk.Outcome](t, dir, "options", "forecast", append(flags, "-iteration", "2")...)
	require.Contains(t, notes, "-iteration reads one alone")

	all, notes := result[[]risk.Outcome](t, dir, "options", "forecast", flags...)
	require.InEpsilon(t, central[2].Catch, all[2].Catch, 1e-12)
	require.Contains(t, notes, "median of 3 iterations")
	require.Contains(t, notes, "the file's 3 draws")
}

func (dir programs) drift(t *testing.T) {
	t.Parallel()
	file := storedFile(t, toy.Assessed())
	for _, key := range []string{"dynamic_b0", "dynamic_b0_by_curve"} {
		t.Run("a shorter history has the same "+key, func(t *testing.T) {
			whole, _ := result[refpoints.Dynamic](t, dir, key, "drift", file)
			part, _ := result[refpoints.Dynamic](t, dir, key, "drift", file, "-history", "2000-2005")
			require.Equal(t, whole.B0.Within(fishref.Range{First: 2000, Last: 2005}), part.B0)
		})
	}
	t.Run("joined sexes are noted", func(t *testing.T) {
		_, notes := result[refpoints.Yearly](t, dir, "points", "drift", storedFile(t, toy.Detailed()))
		require.Contains(t, notes, "two sexes are taken as one")
	})
}

func (dir programs) ensemble(t *testing.T) {
	t.Parallel()
	detailed := storedFile(t, toy.Detailed())
	paths := []string{iteratedFile(t, 1, 2), storedFile(t, toy.Varied()), "-fbar", toy.Varied().Fbar.String()}
	for weights, first := range map[string]float64{"3,1": 3.0 / 8, "2,1,1": 0.5} {
		t.Run("weights of "+weights, func(t *testing.T) {
			r, notes := result[risk.EnsembleResult](t, dir, "details", "ensemble", append(paths, "-weights", weights)...)
			require.InDelta(t, first, r.Members[0].Weight, 1e-12)
			require.Contains(t, notes, "-weights gives")
		})
	}
	t.Run("weights that fit neither", func(t *testing.T) {
		_, notes, err := dir.run(t, "ensemble", append(paths, "-weights", "1")...)
		require.Error(t, err)
		require.Contains(t, notes, "one for each path (2)")
	})
	t.Run("the files' own measures differ", func(t *testing.T) {
		other := toy.Detailed()
		other.Reported.FBasis = reported.Apical
		other.Reported.SSBBasis = ""
		_, notes, err := dir.run(t, "ensemble", detailed, storedFile(t, other), "-basis", "given")
		require.NoError(t, err, notes)
		require.Contains(t, notes, "F is the file's own series (apical)")
		require.Contains(t, notes, "but apical in")
		require.Contains(t, notes, "SSB is female biomass in")
	})
}
