package ices_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/refpoints/ices"
)

func TestRound(t *testing.T) {
	cases := []struct {
		name string
		f    float64
		want string
	}{
		{name: "two figures", f: 0.35776, want: "0.36"},
		{name: "three after a leading 1", f: 0.12665, want: "0.127"},
		{name: "three though it rounds up to 2", f: 0.1996, want: "0.200"},
		{name: "trailing zero", f: 0.2, want: "0.20"},
		{name: "above 1", f: 1.234, want: "1.23"},
		{name: "below 0.1", f: 0.0456, want: "0.046"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.want, ices.Round(c.f))
		})
	}
}

func TestAPointPrintsAsItsNumber(t *testing.T) {
	p := ices.Given(0.3)
	require.Equal(t, " 0.30", fmt.Sprintf("%5.2f", p))
	require.Contains(t, fmt.Sprint(p), p.Basis)
}
