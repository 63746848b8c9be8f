package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
)

func biomassFlags(app *cli.App, o *ices.Options) {
	app.IntVar((*int)(&o.Type), "type", 0, "the stock type, 1 to 6 (default: suggested from the data)")
	app.Float64Var(&o.Blim, "blim", 0, "Blim (default: from the stock type)")
	app.Float64Var(&o.Bpa, "bpa", 0, "Bpa (default: from Blim)")
	cli.ChoiceVar(app, &o.BlimFrom, "blim-from",
		"the `candidate` for Blim: breakpoint, bloss, bloss-as-bpa, empirical, spasmodic or highest-ssb")
	app.IntVar(&o.BlimSSBOf, "blim-ssb-of", 0, "take the SSB of this `year` as Blim")
	app.IntVar(&o.BpaSSBOf, "bpa-ssb-of", 0, "take the SSB of this `year` as Bpa")
	app.RangeVar(&o.BlimYears, "blim-years", "the spawning `years` for Blim, apart from -pair-years")
	app.YearsVar(&o.BlimLeaveOut, "blim-leave-out", "spawning `years` to leave out for Blim, apart from -leave-out")
}

func bufferFlags(app *cli.App, o *ices.Options) {
	app.ValueVar(&o.SigmaSSB, "sigma-ssb", "the `sd` of log SSB in the last year (default 0.2)")
	app.ValueVar(&o.SigmaF, "sigma-f", "the `sd` of log F in the last year (default 0.2)")
	app.BoolVar(&o.SigmaFromAssessment, "sigma-from-assessment", false,
		"take both from the assessment, with -sigma-ssb and -sigma-f as their floors")
	app.Float64Var(&o.BpaFactor, "bpa-factor", 0, "Bpa / Blim, such as 1.4 (default: from -sigma-ssb)")
	app.Float64Var(&o.FpaFactor, "fpa-factor", 0, "Flim over its Fpa, such as 1.4 (default: from -sigma-f)")
	cli.ChoiceVar(app, &o.FpaFrom, "fpa-from",
		"the `rule` for Fpa, which caps Fmsy: fp05 (default), fp05-no-trigger or flim")
}

func simulationFlags(app *cli.App, o *ices.Options) {
	modelsFlag(app, &o.ModelRecords, "models",
		"the `curves` to average over, as in hockey-at-blim,ricker (default hockey,ricker,bevholt)")
	app.BoolVar(&o.BreakAtBlim, "break-at-blim", false, "the same as -models hockey-at-blim")
	modelsFlag(app, &o.FlimModelRecords, "flim-models", "the `curves` of the run for Flim (default hockey-at-blim)")
	app.ValueVar(&o.Rho, "rho", "the auto`correlation` of recruitment (default: estimated)")

	app.BoolVar(&app.Data.MeanBiology, "mean-biology", false, "hold biology at its mean")
	app.BoolVar(&app.Data.MeanSelectivity, "mean-selectivity", false, "hold selectivity at its mean")
	app.BoolVar(&o.FlimAtMeans, "flim-at-means", false, "hold both at their means in the run for Flim only")

	app.ValueVar(&o.Fcv, "fcv", "the advice error's innovation `sd` (default 0.212)")
	app.ValueVar(&o.Fphi, "fphi", "its auto`correlation` (default 0.423)")
	app.Float64Var(&o.SSBcv, "ssbcv", 0, "the error in the SSB that the advice rule sees")
	app.TakeZero("ssbcv")
	app.BoolVar(&o.FmsyWithoutError, "fmsy-without-error", false, "take Fmsy and its range from a run with no error")
	app.BoolVar(&o.LikeEqSim, "like-eqsim", false, "take EqSim's time of spawning and its choice of curve")
}

func triggerFlags(app *cli.App, o *ices.Options) {
	app.Float64Var(&o.Btrigger, "btrigger", 0, "MSY Btrigger (default: by -btrigger-from)")
	cli.ChoiceVar(app, &o.Trigger.From, "btrigger-from",
		"the `rule` for MSY Btrigger: b5 (default), tree, bpa or ssb-at-fp05")
	app.PointerVar(&o.Trigger.YearsAtFmsy, "years-at-fmsy",
		"in how many `years` of the last five F must be at or below Fmsy for B5 to count (default 5)")
	app.Float64Var(&o.Trigger.Existing, "existing-btrigger", 0, "the trigger in force, which is kept if B5 is no higher")
}

func escapementFlags(app *cli.App, o *ices.Options) {
	app.BoolFunc("short-lived", "give Bescapement and Fcap too (default: if the stock looks short-lived)",
		func(text string) error {
			isShortLived, err := strconv.ParseBool(text)
			o.ShortLived = &isShortLived
			return err
		})
	app.Float64Var(&o.Bescapement, "bescapement", 0, "the SSB to leave of a short-lived stock (default: Bpa)")
}

func modelsFlag(app *cli.App, target *[]srr.ModelRecord, name, usage string) {
	app.Func(name, usage, func(text string) error {
		*target = nil
		for word := range strings.SplitSeq(strings.ToLower(text), ",") {
			record, err := modelRecord(strings.ReplaceAll(strings.TrimSpace(word), "-", "_"))
			if err != nil {
				return err
			}
			if slices.Contains(*target, record) {
				return fmt.Errorf("%s is given twice", word)
			}
			*target = append(*target, record)
		}
		return nil
	})
}

func modelRecord(name string) (srr.ModelRecord, error) {
	record := srr.ModelRecord{Name: name}
	if _, err := record.Model(); err == nil || name == "hockey_at_blim" {
		return record, nil
	}
	at, isFixed := strings.CutPrefix(name, "hockey_at_")
	breakpoint, err := strconv.ParseFloat(at, 64)
	if !isFixed || err != nil || !(breakpoint > 0) {
		return record, fmt.Errorf("%q is not hockey, hockey-at-blim, hockey-at-SSB, ricker, bevholt, "+
			"smooth-hockey, shepherd, constant, nsr, kernel or lowess", name)
	}
	return srr.ModelRecord{Name: "hockey", Breakpoint: breakpoint}, nil
}
