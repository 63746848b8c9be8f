// Datalimited gives catch advice from a catch and an index, and perhaps lengths.
package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// settings are what the flags say.
type settings struct {
	rule                         string
	advice, trigger, discardRate fishref.Value
	index                        dls.IndexRule
	targetYears                  fishref.Range
	lc                           fishref.Value
	linf, lref, k                float64
}

func main() {
	const about = "Catch advice by a data-limited rule; by default on a simulated stock. " +
		"Catch, index and lengths may be in separate files."
	app := cli.New("datalimited", about, 3)
	var o settings
	app.StringVar(&o.rule, "rule", "index", "index (x over y), rfb, rb, chr, fproxy, or hcr1 to hcr4")
	app.ValueVar(&o.advice, "advice",
		"the last `advice` (default: a column of that name, or the mean catch of three years)")
	app.IntVar(&o.index.Recent, "recent", 2, "the index rule's recent years")
	app.IntVar(&o.index.Earlier, "earlier", 3, "the index rule's earlier years")
	app.BoolVar(&o.index.Buffer, "buffer", false, "apply the index rule's precautionary buffer")
	app.RangeVar(&o.targetYears, "target-years", "the `years` whose catch over index is the Fproxy target")
	app.ValueVar(&o.trigger, "trigger",
		"the `index` trigger, or 0 for none (default: 1.4 times the lowest, or none for fproxy)")
	app.ValueVar(&o.lc, "lc", "the `length` at first capture (default: from the last five years' lengths)")
	app.Float64Var(&o.linf, "linf", 0, "the asymptotic length, in the units of the lengths")
	app.Float64Var(&o.lref, "lref", 0, "the reference length (default: 0.75 Lc + 0.25 Linf)")
	app.Float64Var(&o.k, "k", 0, "the von Bertalanffy growth rate")
	app.ValueVar(&o.discardRate, "discard-rate",
		"the `share` of the catch that is discarded (default: that of the last three years)")

	app.Run(func(context.Context) error {
		app.NoSimulation()
		if err := o.review(app); err != nil {
			return err
		}
		s, data, err := cli.Take(app, simulated.Flatfish, o.dataOf)
		if err != nil {
			return err
		}
		if o.lref != 0 && len(s.Lengths) == 0 {
			app.Unused("there are no length frequencies, and -lref is given", "lc")
		}

		advice, err := o.newRule(data.Lref).Apply(data.History)
		if err != nil {
			return err
		}
		app.Note(advice.Notes)
		landings, err := advice.Landings(data.DiscardRate)
		if err != nil {
			return err
		}

		table := report.ComponentsTable(advice)
		table.Title = s.Name + ": catch advice by the " + advice.Rule + " rule"
		if data.DiscardRate > 0 {
			row := append(report.Row("Landings", landings), report.Word("the advice less discards"))
			table.Rows = append(table.Rows, row)
		}
		return app.Show(cli.Output{
			JSON: cli.Object{
				"rule":       advice.Rule,
				"advice":     advice.Catch,
				"landings":   landings,
				"uncapped":   advice.Uncapped,
				"components": advice.Components,
			},
			Tables:  []report.Table{table},
			Figures: func(f *cli.Figures) { drawIndex(f, data.History.Index, app.Labels) },
		})
	})
}

// flagsOf lists the flags of each rule. The flags of no rule are for all.
var flagsOf = map[string][]string{
	"index":  {"recent", "earlier", "buffer"},
	"fproxy": {"trigger", "target-years"},
	"rb":     {"trigger"},
	"rfb":    {"trigger", "lc", "linf", "lref", "k"},
	"chr":    {"trigger", "lc", "linf", "lref"},
	"hcr1":   {},
	"hcr2":   {"lc", "linf", "lref"},
	"hcr3":   {},
	"hcr4":   {"lc", "linf", "lref"},
}

// review refuses a rule or a rate that cannot be, and notes the flags of other rules.
func (o settings) review(app *cli.App) error {
	own, exists := flagsOf[o.rule]
	if !exists {
		return fmt.Errorf("there is no rule %q; see -help", o.rule)
	}
	rate := o.discardRate.Or(0)
	if rate < 0 || rate >= 1 {
		return errors.New("-discard-rate must be at least 0 and below 1")
	}
	for _, name := range slices.Concat(flagsOf["index"], flagsOf["fproxy"], flagsOf["rfb"]) {
		if !slices.Contains(own, name) {
			app.Unused("the "+o.rule+" rule has no place for it", name)
		}
	}
	if o.lref != 0 {
		app.Unused("-lref is given", "linf")
	}
	return nil
}

func (o settings) newRule(lref float64) dls.Rule {
	trigger, isGiven := o.trigger.Get()
	noTrigger := isGiven && trigger == 0
	switch o.rule {
	case "index":
		return o.index
	case "fproxy":
		return dls.FproxyRule{TargetYears: o.targetYears, Trigger: trigger}
	case "rb":
		return dls.RB{Trigger: trigger, NoTrigger: noTrigger}
	case "rfb":
		return dls.RFB{Lref: lref, K: o.k, Trigger: trigger, NoTrigger: noTrigger}
	case "chr":
		return dls.CHR{Lref: lref, Trigger: trigger, NoTrigger: noTrigger}
	case "hcr1", "hcr2":
		return dls.TrendRule{Lref: lref}
	default: // hcr3 and hcr4
		return dls.TrendRule{Interval: true, Lref: lref}
	}
}

func drawIndex(f *cli.Figures, index fishref.Series, labels report.Labels) {
	lines := []stock.Column{{Name: "Index", Series: index}}
	smoothed, err := dls.SmoothingSpline(index, dls.SplineOptions{})
	if err == nil {
		lines = append(lines, stock.Column{Name: "Smoothing spline", Series: smoothed})
	}
	f.Add(report.Series("the index", "Index (its own units)", lines, labels))
	f.Rename("index", "")
}
