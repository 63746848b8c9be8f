package hcr_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/risk"
)

// counter advises one more each time that it is asked.
type counter struct{ calls float64 }

func (c *counter) Advise(*hcr.Situation) (risk.Target, error) {
	c.calls++
	return risk.Target{Quantity: risk.Catch, Value: c.calls}, nil
}

func TestReplicatesNeverShareMemory(t *testing.T) {
	own := &counter{}
	for _, c := range []struct {
		name   string
		rule   hcr.Rule
		advice []float64
	}{
		{
			name:   "bare",
			rule:   own,
			advice: []float64{1, 2, 3, 4, 5},
		},
		{
			name:   "wrapped twice",
			rule:   hcr.MultiYear{Rule: hcr.ChangeLimit{Rule: own}, Years: 2},
			advice: []float64{1, 1, 2, 2, 3},
		},
		{
			name:   "handed over to",
			rule:   &hcr.HandOver{Rebuilding: hcr.ConstantF{}, LongTerm: own, Target: 1},
			advice: []float64{1, 2, 3, 4, 5},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			e := evaluate(t, 0.3, hcr.Procedure{Rule: c.rule}, hcr.Options{Years: 5, Replicates: 8, KeepRuns: true})
			for _, run := range e.Runs {
				require.Equal(t, c.advice, run.Advice.Values)
			}
			require.Zero(t, own.calls)
		})
	}
}

func TestSameDrawsForAnyWorkers(t *testing.T) {
	noise := hcr.Noise{SD: 0.2, Rho: 0.5}
	p := hcr.Procedure{
		Rule:       hcr.ICESRule{Fmsy: 0.3, Btrigger: 140, Blim: 100},
		Assessment: &hcr.Shortcut{Error: noise},
	}
	o := hcr.Options{Replicates: 40, Workers: 1, Blim: 100, Implementation: noise, WeightFactor: noise}
	want := evaluate(t, 0.5, p, o)

	for _, workers := range []int{2, 7} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) {
			o.Workers = workers
			got := evaluate(t, 0.5, p, o)
			require.Equal(t, want.Years, got.Years)
			require.Equal(t, want.Performance, got.Performance)
		})
	}
}

func TestSameDrawsForAnyRules(t *testing.T) {
	m, start := world(t, 0.3, 0)
	procedures := []hcr.Procedure{constantF(0), constantF(0.1)}
	both, err := hcr.Compare(t.Context(), m, start, procedures, hcr.Options{Replicates: 20})
	require.NoError(t, err)

	closed, fished := both[0], both[1]
	require.Equal(t, lastYear(closed).Recruits, lastYear(fished).Recruits)
	require.InDelta(t, 1, closed.Performance.Closures.Value, 0)
}
