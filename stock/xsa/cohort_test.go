package xsa_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// trueTerminalF returns the options that give a cohort analysis a simulated stock's own F.
func trueTerminalF(s stock.Stock) xsa.CohortOptions {
	o := xsa.CohortOptions{LastF: s.F.Values[len(s.F.Values)-1]}
	for _, row := range s.F.Values {
		o.OldestF = append(o.OldestF, row[len(row)-1])
	}
	return o
}

func TestTrueTerminalFReturnsTheTruth(t *testing.T) {
	for _, c := range []struct {
		name    string
		baranov bool
	}{
		{name: "Pope"},
		{name: "Baranov", baranov: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := simulation{years: 25, baranov: c.baranov}.stock()
			o := trueTerminalF(s)
			o.Baranov = c.baranov
			assessed, err := xsa.CohortAnalysis(s, o)
			require.NoError(t, err)
			requireTruth(t, s, assessed)
		})
	}
}
