// Blim sets every method for Blim side by side.
package main

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// largeYearClass is the customary quantile of recruitment for a spasmodic stock.
const largeYearClass = 0.95

func main() {
	app := cli.New("blim", "Every method for Blim; by default for North Sea cod.", 1)
	poor := app.Float64("poor", 0, "poor recruitment, for the kernel (default: half of the highest median)")

	app.Run(func(ctx context.Context) error {
		app.Unused("the one test here has fixed settings", "replicates", "seed", "workers")
		s, data, err := app.PairsAndSchedule(cli.Cod)
		if err != nil {
			return err
		}
		if data.NoPairs != nil {
			return data.NoPairs
		}
		pairs := data.Pairs

		evidence, err := ices.SuggestType(ctx, pairs)
		if err != nil {
			return err
		}
		hockey := evidence.HockeyStick
		profile, err := srr.ProfileBreakpoint(pairs, srr.Tails{})
		if err != nil {
			return err
		}
		ricker, err := srr.FitRicker(pairs)
		if err != nil {
			return err
		}
		bevholt, err := srr.FitBevertonHolt(pairs)
		if err != nil {
			return err
		}
		kernel, err := srr.FitKernel(pairs, srr.KernelOptions{})
		if err != nil {
			return err
		}
		level, err := poorRecruitment(kernel, pairs, *poor)
		if err != nil {
			return err
		}
		app.Note(hockey.Notes, ricker.Notes, bevholt.Notes, kernel.Notes)
		app.Assume("the data suggest %v: %s", evidence.Suggested, evidence.Reason)

		// Two methods need vectors at age as well.
		ofB0 := fishref.ValueOf(0, data.NoSchedule)
		ofBmsy := ofB0
		if data.NoSchedule == nil {
			ofB0 = ssbOf(refpoints.FractionOfB0(data.Schedule, hockey.Curve, 0.2))
			ofBmsy = ssbOf(refpoints.FractionOfBmsy(data.Schedule, hockey.Curve, 0.3))
		}

		points := cli.NewPoints()
		points.Add("breakpoint", "Breakpoint", fishref.Defined(profile.Estimate))
		points.Add("bloss", "Bloss of the pairs", fishref.ValueOf(refpoints.Bloss(pairs.SSB)))
		points.Add("serebryakov", "Serebryakov, 50%", fishref.ValueOf(refpoints.Serebryakov(pairs, 0.5)))
		firstOfKernel := len(points.Marks)
		points.Add("np50", "Kernel NP50", fishref.ValueOf(kernel.NP50()))
		points.Add("kernel_climb", "Kernel climb point", fishref.ValueOf(kernel.ClimbPoint(level)))
		drawn := points.Marks
		ofKernel := drawn[firstOfKernel:]
		points.Add("breakpoint_upper", "Breakpoint, upper 90% limit", profile.Interval.Upper)
		points.Add("serebryakov90", "Serebryakov, 90%", fishref.ValueOf(refpoints.Serebryakov(pairs, 0.9)))
		points.Add("empirical", "Empirical", fishref.ValueOf(refpoints.EmpiricalBlim(pairs)))
		points.Add("spasmodic", "Spasmodic", fishref.ValueOf(refpoints.SpasmodicBlim(pairs, largeYearClass)))
		points.Add("rk50", "RK50", fishref.ValueOf(refpoints.SSB50(ricker.Curve)))
		points.Add("bh50", "BH50", fishref.ValueOf(refpoints.SSB50(bevholt.Curve)))
		points.Add("b20", "20% of B0 (hockey stick)", ofB0)
		points.Add("bmsy30", "30% of Bmsy (hockey stick)", ofBmsy)
		points.JSON["evidence"] = evidence

		return app.Show(cli.Output{
			JSON:   points.JSON,
			Tables: []report.Table{report.MarksTable("blim", s.Name+": candidates for Blim", points.Marks)},
			Figures: func(f *cli.Figures) {
				curves := []srr.Draw{hockey.Draw(), kernel.Fit.Draw()}
				f.Add(report.StockRecruit(pairs, report.Overlay{Curves: curves, Marks: drawn}, app.Labels))
				f.Add(report.Kernel(kernel, level, ofKernel, app.Labels))
			},
		})
	})
}

// poorRecruitment returns the level that the user gave, if the kernel can use it,
// or else the kernel's own.
func poorRecruitment(kernel srr.KernelFit, pairs srr.Data, given float64) (float64, error) {
	if given == 0 {
		return kernel.HalfMaximum()
	}
	_, err := kernel.ProbabilityPoor(pairs.SSB[0], given)
	return given, err
}

func ssbOf(e refpoints.Equilibrium, err error) fishref.Value { return fishref.ValueOf(e.SSB, err) }
