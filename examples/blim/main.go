// Blim sets every method for Blim side by side.
package main

import (
	"cmp"
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

func main() {
	app := cli.New("blim", "Every method for Blim; by default for North Sea cod.", 1)
	poor := app.Float64("poor", 0, "poor recruitment, for the kernel (default: half of the highest median)")

	app.Run(func(ctx context.Context) error {
		s, pairs, err := app.Pairs(cli.Cod)
		if err != nil {
			return err
		}
		evidence, err1 := ices.SuggestType(ctx, pairs)
		profile, err2 := srr.ProfileBreakpoint(pairs, srr.Tails{})
		ricker, err3 := srr.FitRicker(pairs)
		bevholt, err4 := srr.FitBevertonHolt(pairs)
		kernel, err5 := srr.FitKernel(pairs, srr.KernelOptions{})
		half, err6 := kernel.HalfMaximum()
		if err := cmp.Or(err1, err2, err3, err4, err5, err6); err != nil {
			return err
		}
		hockey, level, v := evidence.HockeyStick, cmp.Or(*poor, half), fishref.ValueOf
		if _, err := kernel.ProbabilityPoor(pairs.SSB[0], level); err != nil {
			return err
		}
		app.Note(hockey.Notes, ricker.Notes, bevholt.Notes, kernel.Notes)
		app.Assume("the data suggest %v: %s", evidence.Suggested, evidence.Reason)

		// The last two methods need vectors at age as well.
		schedule, notes, noSchedule := app.Schedule(s)
		app.Note(notes)
		fifth, errFifth := refpoints.FractionOfB0(schedule, hockey.Curve, 0.2)
		third, errThird := refpoints.FractionOfBmsy(schedule, hockey.Curve, 0.3)

		out, marks := cli.Object{"evidence": evidence}, []report.Mark{}
		add := func(key, name string, value fishref.Value) {
			out[key], marks = value, append(marks, report.Mark{Name: name, Value: value})
		}
		add("breakpoint", "Breakpoint", fishref.Defined(profile.Estimate))
		add("bloss", "Bloss of the pairs", v(refpoints.Bloss(pairs.SSB)))
		add("serebryakov", "Serebryakov, 50%", v(refpoints.Serebryakov(pairs, 0.5)))
		add("np50", "Kernel NP50", v(kernel.NP50()))
		add("kernel_climb", "Kernel climb point", v(kernel.ClimbPoint(level)))
		add("breakpoint_upper", "Breakpoint, upper 90% limit", profile.Interval.Upper)
		add("serebryakov90", "Serebryakov, 90%", v(refpoints.Serebryakov(pairs, 0.9)))
		add("empirical", "Empirical", v(refpoints.EmpiricalBlim(pairs)))
		add("spasmodic", "Spasmodic", v(refpoints.SpasmodicBlim(pairs, 0.95)))
		add("rk50", "RK50", v(refpoints.SSB50(ricker.Curve)))
		add("bh50", "BH50", v(refpoints.SSB50(bevholt.Curve)))
		add("b20", "20% of B0 (hockey stick)", v(fifth.SSB, cmp.Or(noSchedule, errFifth)))
		add("bmsy30", "30% of Bmsy (hockey stick)", v(third.SSB, cmp.Or(noSchedule, errThird)))

		return app.Show(cli.Output{JSON: out, Tables: []report.Table{report.MarksTable("blim", s.Name+": candidates for Blim", marks)},
			Figures: func(add func(report.Figure, error)) {
				add(report.StockRecruit(pairs, report.Overlay{Curves: []srr.Draw{hockey.Draw(), kernel.Fit.Draw()}, Marks: marks[:5]}, app.Labels))
				add(report.Kernel(kernel, level, marks[3:5], app.Labels))
			}})
	})
}
