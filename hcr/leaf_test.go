package hcr_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/refpoints"
)

func TestLeafByHand(t *testing.T) {
	tests := []struct {
		name              string
		midpoint, biomass float64
		f                 float64
		zone              refpoints.Zone
	}{
		{name: "no fish", biomass: 0, f: 0, zone: refpoints.Critical},
		{name: "below Blim", biomass: 99.9, f: 0, zone: refpoints.Critical},
		{name: "on Blim", biomass: 100, f: 0, zone: refpoints.Cautious},
		{name: "on Blim but for rounding", biomass: math.Nextafter(100, 0), f: 0, zone: refpoints.Cautious},
		{name: "straight by default", biomass: 150, f: 0.1, zone: refpoints.Cautious},
		{name: "lower edge, half way", midpoint: hcr.LeafLower, biomass: 200, f: 0.1, zone: refpoints.Cautious},
		{name: "upper edge, half way", midpoint: hcr.LeafUpper, biomass: 200, f: 0.3, zone: refpoints.Cautious},
		{name: "half of F at the midpoint", midpoint: 0.1, biomass: 120, f: 0.2, zone: refpoints.Cautious},
		{name: "on Btrigger", midpoint: hcr.LeafLower, biomass: 300, f: 0.4, zone: refpoints.Healthy},
		{name: "above Btrigger", midpoint: hcr.LeafUpper, biomass: 900, f: 0.4, zone: refpoints.Healthy},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			leaf := hcr.Leaf{Ftarget: 0.4, Blim: 100, Btrigger: 300, Midpoint: test.midpoint}
			f, zone, err := leaf.At(test.biomass)
			require.NoError(t, err)
			require.InDelta(t, test.f, f, 1e-12)
			require.Equal(t, test.zone, zone)
		})
	}
}

func TestLeafAdvisesOnSSB(t *testing.T) {
	// SSB is 200.
	leaf := hcr.Leaf{Ftarget: 0.4, Blim: 100, Btrigger: 300, Midpoint: hcr.LeafUpper}
	require.InDelta(t, 0.3, advised(t, leaf).F, 1e-8)
}

func TestLeafRefuses(t *testing.T) {
	tests := []struct {
		name string
		leaf hcr.Leaf
		says string
	}{
		{name: "no trigger", leaf: hcr.Leaf{Ftarget: 0.2}, says: "Btrigger"},
		{name: "no cautious zone", leaf: hcr.Leaf{Blim: 5, Btrigger: 5}, says: "not above Blim"},
		{name: "a percentage", leaf: hcr.Leaf{Btrigger: 5, Midpoint: 75}, says: "Midpoint"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			_, _, err := test.leaf.At(3)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, test.says)
		})
	}
}

func TestTheLeafIsSymmetricAboutItsCentre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(0.001, 0.999).Draw(t, "x")
		c := rapid.Float64Range(0.01, 0.99).Draw(t, "c")
		f, _, err := hcr.Leaf{Ftarget: 1, Blim: 1, Btrigger: 2, Midpoint: c}.At(1 + x)
		require.NoError(t, err)
		opposite, _, err := hcr.Leaf{Ftarget: 1, Blim: 1, Btrigger: 2, Midpoint: 1 - c}.At(2 - x)
		require.NoError(t, err)
		require.InDelta(t, 1, f+opposite, 1e-10)
	})
}

func TestLeafAgainstNAFOdown(t *testing.T) {
	file, err := os.ReadFile(conformance.Path(t, "reference", "nafo-leaf", "cases.csv"))
	require.NoError(t, err)
	rows, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	require.NoError(t, err)
	require.Equal(t, []string{"blim", "btrigger", "ftarget", "b", "lower", "middle", "upper"}, rows[0])
	require.Greater(t, len(rows), 1)

	for _, row := range rows[1:] {
		cells := make([]float64, len(row))
		for i := range row {
			cells[i], err = strconv.ParseFloat(row[i], 64)
			require.NoError(t, err)
		}
		for i, midpoint := range []float64{hcr.LeafLower, hcr.LeafMiddle, hcr.LeafUpper} {
			leaf := hcr.Leaf{Blim: cells[0], Btrigger: cells[1], Ftarget: cells[2], Midpoint: midpoint}
			f, _, err := leaf.At(cells[3])
			require.NoError(t, err)
			require.InDelta(t, cells[4+i], f, 1e-10, "at %g, with a midpoint of %g", cells[3], midpoint)
		}
	}
}
