package apitest

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// ended returns a context that is already cancelled.
func ended() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

// TestLimitsAreExact tries each stated limit and one more. Where the work would be
// long the context has ended, which counts only once the limits have passed.
func TestLimitsAreExact(t *testing.T) {
	m, start := noisyModel(t)
	constant := hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}}
	pairs := toyPairs(t)
	two := fishref.Range{First: 1, Last: 2}
	cases := []struct {
		name  string
		limit int
		try   func(n int) error
	}{
		{
			name:  "ages of a schedule",
			limit: 300,
			try:   func(n int) error { return toy.Grown(1, n, 0.2).Validate() },
		},
		{
			name:  "ages of a table",
			limit: 300,
			try: func(n int) error {
				_, err := stock.NewTable(fishref.Range{First: 1, Last: n}, two, 0)
				return err
			},
		},
		{
			name:  "ages of a table from 0",
			limit: 300,
			try: func(n int) error {
				_, err := stock.NewTable(fishref.Range{Last: n - 1}, two, 0)
				return err
			},
		},
		{
			name:  "years of a table",
			limit: 10_000,
			try: func(n int) error {
				_, err := stock.NewTable(two, fishref.Range{First: 1, Last: n}, 0)
				return err
			},
		},
		{
			name:  "years of a scan",
			limit: 10_000,
			try: func(n int) error {
				_, err := risk.Scan(ended(), m, risk.ScanOptions{Years: n, Replicates: 2})
				return err
			},
		},
		{
			name:  "years of a projection",
			limit: 10_000,
			try: func(n int) error {
				targets := slices.Repeat([]risk.Target{{Quantity: risk.F}}, n)
				_, err := risk.Project(ended(), m, start, targets, risk.ProjectOptions{Replicates: 2})
				return err
			},
		},
		{
			name:  "years of a closed loop",
			limit: 10_000,
			try: func(n int) error {
				_, err := hcr.Evaluate(ended(), m, start, constant, hcr.Options{Years: n, Replicates: 2})
				return err
			},
		},
		{
			name:  "resamples",
			limit: 10_000_000,
			try: func(n int) error {
				_, err := srr.FTest(ended(), pairs, srr.FTestOptions{Replicates: n})
				return err
			},
		},
		{
			name:  "bytes in a line",
			limit: 1 << 20,
			try: func(n int) error {
				text := strings.Repeat("x", n) + "\nYear,SSB\n2001,5\n"
				_, err := stock.Read(strings.NewReader(text), "long.csv", stock.ReadOptions{})
				return err
			},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			err := c.try(c.limit)
			if !errors.Is(err, context.Canceled) {
				require.NoError(t, err)
			}
			require.ErrorIs(t, c.try(c.limit+1), fishref.ErrTooLarge)
		})
	}
}
