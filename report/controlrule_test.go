package report_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// toySituation has an SSB of 160 in a biomass of 260. Its SSB was 80 the year before.
func toySituation() hcr.Situation {
	return hcr.Situation{
		Year: 2020,
		Estimate: hcr.Estimate{
			Start:       risk.Start{Year: 2020, Numbers: []float64{100, 50, 20}, F: 0.3, PastSSB: []float64{80}},
			Schedule:    toy.Schedule(),
			Recruitment: srr.Constant{Recruits: 100},
		},
	}
}

func TestControlRule(t *testing.T) {
	marks := report.Marks{SSB: []report.Mark{{Name: "Upper", Value: fishref.Defined(200)}}}
	ramp := func(ssb float64) float64 { return 0.4 * min(max((ssb-50)/150, 0), 1) }
	cases := []struct {
		name          string
		basis         hcr.Basis
		biomassPerSSB float64
	}{
		{name: "on this year's SSB", basis: hcr.AdviceYear, biomassPerSSB: 260.0 / 160},
		{name: "on last year's", basis: hcr.LastDataYear, biomassPerSSB: 260.0 / 80},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			rule := hcr.Ramp{F: 0.4, Lower: 50, Upper: 200, Basis: c.basis}
			f, err := report.ControlRule(rule, toySituation(), c.basis, marks, report.Labels{})
			require.NoError(t, err)
			require.Greater(t, f.Panels[0].X.Max, 300.0)
			catches := drawn(t, f.Panels[1], "Advice")
			for i, point := range drawn(t, f.Panels[0], "Advice") {
				want := ramp(point.X)
				require.InDelta(t, want, point.Y, 1e-9)
				harvestRate := want / (want + 0.2) * (1 - math.Exp(-want-0.2))
				require.InDelta(t, harvestRate*c.biomassPerSSB*point.X, catches[i].Y, 1e-6)
			}
		})
	}
	t.Run("a catch that a small stock cannot give", func(t *testing.T) {
		f, err := report.ControlRule(hcr.ConstantCatch{Catch: 40}, toySituation(), "", marks, report.Labels{})
		require.NoError(t, err)
		require.InDelta(t, 40, dotHeights(t, f.Panels[1], "The stock as estimated")[0], 1e-6)
		require.Contains(t, f.Caption, "no F can meet")
		require.Less(t, f.Panels[0].Y.Max, 1.0)
	})
}

func ExampleControlRule() {
	estimate, err := hcr.EstimateOf(sample.Cod())
	if err != nil {
		log.Fatal(err)
	}
	rule := hcr.Ramp{F: 0.2, Lower: 70, Upper: 150}
	now := hcr.Situation{Year: estimate.Start.Year, Estimate: estimate}
	marks := report.Marks{SSB: []report.Mark{{Name: "Trigger", Value: fishref.Defined(rule.Upper)}}}
	figure, err := report.ControlRule(rule, now, rule.Basis, marks, report.Labels{Stock: "Cod"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure.Title)
	// Output: Cod: the control rule
}
