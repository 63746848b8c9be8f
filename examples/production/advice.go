package main

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
)

// adviceFlags declares the flags that set the options of the advice.
func adviceFlags(app *cli.App, o *production.AdviceOptions) {
	app.IntVar(&o.Year, "advice-year", 0,
		"the `year` that -bayes advises on (default: the second after the last catch)")
	app.ValueVar(&o.IntermediateCatch, "intermediate-catch",
		"the `catch` in each year between the last catch and the advice (default: that of the last F)")
	app.Float64Var(&o.Quantile, "quantile", 0, "the quantile of the predicted catch that is advised (default 0.35)")
}

// timeIndices puts every index at one time of year, if that was given.
func timeIndices(data *production.Data, timeOfYear fishref.Value) error {
	if !timeOfYear.IsDefined() {
		return nil
	}
	if err := cli.CheckIndexTiming(timeOfYear); err != nil {
		return err
	}
	for i := range data.Indices {
		data.Indices[i].Timing = ""
		data.Indices[i].TimeOfYear = timeOfYear
	}
	return nil
}

// needsNextCatch reports whether an index falls within the year after the last catch.
func needsNextCatch(data production.Data) bool {
	return slices.ContainsFunc(data.Indices, func(index production.Index) bool {
		late, _ := index.Series.At(data.Catch.Span().Last + 1)
		return late > 0 && index.TimeOfYear.Or(0) > 0
	})
}

// shareIntermediateCatch gives -intermediate-catch to the fit if a late index needs it, and
// leaves it to the advice if there is an intermediate year.
func shareIntermediateCatch(
	app *cli.App, data production.Data, sampler *production.StateSpaceOptions, advice *production.AdviceOptions,
) error {
	if needsNextCatch(data) {
		sampler.NextCatch = advice.IntermediateCatch
	}
	if !advice.IntermediateCatch.IsDefined() || advice.Year != data.Catch.Span().Last+1 {
		return nil
	}
	if !sampler.NextCatch.IsDefined() {
		return fmt.Errorf("-intermediate-catch has no use, as no year lies between the last catch and %d", advice.Year)
	}
	advice.IntermediateCatch = fishref.Value{}
	app.Assume("-intermediate-catch serves only to fit the index of %d, as that is the year of the advice", advice.Year)
	return nil
}

// addAdvice applies the rule of ICES category 2 to the posterior.
func addAdvice(app *cli.App, out *cli.Output, posterior production.Posterior, o production.AdviceOptions) error {
	advice, err := posterior.Advise(o)
	if err != nil {
		return err
	}
	app.Note(app.InFlags(advice.Notes))

	out.JSON["advice"] = advice.Catch
	out.JSON["advice_details"] = advice
	out.Tables = append(out.Tables, report.ProductionAssumptionsTable(advice), report.ProductionAdviceTable(advice))
	drawFits := out.Figures
	out.Figures = func(f *cli.Figures) {
		drawFits(f)
		f.Add(report.ProductionAdvice(advice, app.Labels))
	}
	return nil
}
