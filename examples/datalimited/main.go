// Datalimited gives catch advice from a catch and an index, and perhaps lengths.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

func main() {
	app := cli.New("datalimited", "Catch advice by a data-limited rule; by default on a simulated stock. Catch, index and lengths may be in separate files.", 3)
	var h dls.History
	var index dls.IndexRule
	var fproxy dls.FproxyRule
	name := app.String("rule", "index", "index (x over y), rfb, rb, chr, fproxy, or hcr1 to hcr4")
	app.ValueVar(&h.LastAdvice, "advice", "the last `advice` (default: a column of that name, or the mean catch of three years)")
	app.IntVar(&index.Recent, "recent", 2, "the index rule's recent years")
	app.IntVar(&index.Earlier, "earlier", 3, "the index rule's earlier years")
	app.BoolVar(&index.Buffer, "buffer", false, "apply the index rule's precautionary buffer")
	app.RangeVar(&fproxy.TargetYears, "target-years", "the `years` whose catch over index is the Fproxy target")
	trigger := app.Float64("trigger", 0, "the index trigger (default: 1.4 times the lowest, or none for fproxy)")
	lc := app.Float64("lc", 0, "the length at first capture (default: from the last five years' lengths)")
	linf := app.Float64("linf", 0, "the asymptotic length, in the units of the lengths")
	lref := app.Float64("lref", 0, "the reference length (default: 0.75 Lc + 0.25 Linf)")
	k := app.Float64("k", 0, "the von Bertalanffy growth rate")
	discardRate := app.Float64("discard-rate", 0, "the share of the catch that is discarded")

	app.Run(func(context.Context) error {
		s, err := app.Stock(simulated.Flatfish)
		if err != nil {
			return err
		}
		if h.Catch, h.Index, err = app.CatchAndIndex(s); err != nil {
			return err
		}
		if past, err := s.Column("advice"); err == nil && !h.LastAdvice.IsDefined() {
			h.LastAdvice = fishref.Defined(past.Values[past.Len()-1])
			app.Assume("the last advice is that for %d in the column of advice", past.Span().Last)
		}
		if *name == "rfb" || *name == "chr" || *name == "hcr2" || *name == "hcr4" {
			if h.MeanLength, *lref, err = lengths(s, *lc, *linf, *lref); err != nil {
				return err
			}
		}
		fproxy.Trigger = *trigger
		rule, ok := map[string]dls.Rule{
			"index": index, "fproxy": fproxy,
			"rfb": dls.RFB{Lref: *lref, K: *k, Trigger: *trigger}, "rb": dls.RB{Trigger: *trigger}, "chr": dls.CHR{Lref: *lref, Trigger: *trigger},
			"hcr1": dls.TrendRule{}, "hcr2": dls.TrendRule{Lref: *lref}, "hcr3": dls.TrendRule{Interval: true}, "hcr4": dls.TrendRule{Interval: true, Lref: *lref},
		}[*name]
		if !ok {
			return fmt.Errorf("there is no rule %q; see -help", *name)
		}
		advice, err1 := rule.Apply(h)
		landings, err2 := advice.Landings(*discardRate)
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		app.Note(advice.Notes)

		table := report.ComponentsTable(advice)
		if table.Title = s.Name + ": catch advice by the " + advice.Rule + " rule"; *discardRate > 0 {
			table.Rows = append(table.Rows, append(report.Row("Landings", landings), report.Word("the advice less discards")))
		}
		return app.Show(cli.Output{
			JSON:   cli.Object{"rule": advice.Rule, "advice": advice.Catch, "landings": landings, "uncapped": advice.Uncapped, "components": advice.Components},
			Tables: []report.Table{table},
			Figures: func(add func(report.Figure, error)) {
				columns := []stock.Column{{Name: "Index", Series: h.Index}}
				if smoothed, err := dls.SmoothingSpline(h.Index, dls.SplineOptions{}); err == nil {
					columns = append(columns, stock.Column{Name: "Smoothing spline", Series: smoothed})
				}
				cli.Named(add, "index", "")(report.Series("the index", "Index (its own units)", columns, app.Labels))
			},
		})
	})
}

// lengths returns mean length by year, and the reference length.
func lengths(s stock.Stock, lc, linf, lref float64) (mean fishref.Series, _ float64, err error) {
	if n := len(s.Lengths); n > 0 {
		if last := s.Lengths[n-1].Year; lc == 0 {
			lc, err = dls.Lc(s.Lengths, fishref.Range{First: last - 4, Last: last})
		}
		if err == nil {
			mean, err = dls.MeanLength(s.Lengths, lc)
		}
	} else if mean, err = s.Column("mean length"); err != nil {
		err = errors.New("this rule needs a file of length frequencies, or a column called mean_length")
	}
	switch {
	case err != nil || lref != 0:
	case lc == 0 || linf == 0:
		err = errors.New("this rule needs -lref, or -linf and a length at first capture")
	default:
		lref, err = dls.Lref(lc, linf)
	}
	return mean, lref, err
}
