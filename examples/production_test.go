package examples_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// twoIndices is a table from 1991 whose second index is three times its first. It also
// returns the year after the last catch.
func twoIndices(header string) (table string, nextYear int) {
	catch, index, _ := schaefer(1000)
	var text strings.Builder
	fmt.Fprintln(&text, header)
	for i := range catch {
		wobble := 1 + 0.02*float64(i%3-1)
		fmt.Fprintf(&text, "%d,%g,%g,%g\n", 1991+i, catch[i], wobble*index[i], 3*wobble*index[i])
	}
	return text.String(), 1991 + len(catch)
}

func (dir programs) lateIndex(t *testing.T) {
	table, nextYear := twoIndices("Year,Catch,Index,Other")
	late := writeFile(t, "late.csv", table+fmt.Sprintf("%d,,1,\n", nextYear))
	beside := []string{late, "-production", "-replicates", "16"}
	bayes := []string{late, "-bayes", "-replicates", "16"}
	timed := []string{"-index-timing", "0.75"}

	for program, args := range map[string][]string{"datalimited": beside, "production": bayes} {
		t.Run(program+" names the flag", func(t *testing.T) {
			_, notes, err := dir.run(t, program, args...)
			require.NoError(t, err, notes)
			require.Contains(t, notes, "set -index-timing")
			require.NotContains(t, notes, "TimeOfYear")
		})
	}
	t.Run("both programs give one advice", func(t *testing.T) {
		want := dir.json(t, "production", slices.Concat(bayes, timed)...)["advice"]
		got := dir.json(t, "datalimited", slices.Concat(beside, timed)...)
		require.Equal(t, want, got.at(t, "production.catch"))
	})

	thisYear := []string{"-advice-year", fmt.Sprint(nextYear), "-intermediate-catch", "60"}
	t.Run("the fit takes the catch of the advice year", func(t *testing.T) {
		got := dir.json(t, "production", slices.Concat(bayes, timed, thisYear)...)
		require.InDelta(t, 60, got.at(t, "posterior.settings.next_catch"), 0)
	})
	t.Run("a catch that has no use is refused", func(t *testing.T) {
		_, notes, err := dir.run(t, "production", slices.Concat(bayes, thisYear)...)
		require.Error(t, err)
		require.Contains(t, notes, "-intermediate-catch has no use")
	})
}

func (dir programs) severalIndices(t *testing.T) {
	table, _ := twoIndices("Year,Catch,Spring,Autumn")
	two := writeFile(t, "two.csv", table)

	t.Run("each has its catchability", func(t *testing.T) {
		got := dir.json(t, "production", two, "-index-column", "Spring, Autumn")
		indices, isList := got.at(t, "details.indices").([]any)
		require.True(t, isList)
		require.Len(t, indices, 2)
		autumn, isObject := indices[1].(map[string]any)
		require.True(t, isObject)
		springQ, isNumber := got["q"].(float64)
		require.True(t, isNumber)
		require.InEpsilon(t, 3*springQ, autumn["q"], 1e-9)
		require.NotContains(t, fmt.Sprint(got["notes"]), "not used")
	})
	t.Run("a header may have a comma", func(t *testing.T) {
		table, _ := twoIndices(`Year,Catch,"Spring, north",Autumn`)
		got := dir.json(t, "production", writeFile(t, "comma.csv", table), "-index-column", "Spring, north")
		require.Len(t, got.at(t, "details.indices"), 1)
	})

	refusals := []struct{ name, list, says string }{
		{name: "the catch is not offered", list: "", says: `one of ["Spring" "Autumn"]`},
		{name: "a repeat", list: "Spring,Spring", says: "one index twice"},
		{name: "the catch", list: "Spring,Catch", says: "which is the catch"},
		{name: "an empty header", list: "Spring,,Autumn", says: "empty header"},
		{name: "an unknown header", list: "Spring,Winter", says: "Winter"},
	}
	for _, c := range refusals {
		t.Run(c.name, func(t *testing.T) {
			_, notes, err := dir.run(t, "production", two, "-index-column", c.list)
			require.Error(t, err)
			require.Contains(t, notes, c.says)
		})
	}
}
