package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
)

// settings are what the flags say.
type settings struct {
	rule                         string
	advice, trigger, discardRate fishref.Value
	indexTiming                  fishref.Value
	index                        dls.IndexRule
	ismooth                      dls.Ismooth
	leaf                         dls.LeafRule
	targetYears, referenceYears  fishref.Range
	limit, referenceCatch        float64
	lc                           fishref.Value
	linf, lref, k                float64
	indicators, production       bool
	lmat                         float64
	classes                      length.ClassOptions
}

func (o *settings) addFlags(app *cli.App) {
	app.StringVar(&o.rule, "rule", "index",
		"index (x over y), rfb, rb, chr, one-over-two, ismooth, leaf, length, fproxy, or hcr1 to hcr4")
	app.ValueVar(&o.advice, "advice",
		"the last `advice` (default: a column of that name, or the mean catch of three years)")
	app.ValueVar(&o.discardRate, "discard-rate",
		"the `share` of the catch that is discarded (default: that of the last three years)")

	app.IntVar(&o.index.Recent, "recent", 2, "the index rule's recent years")
	app.IntVar(&o.index.Earlier, "earlier", 3, "the index rule's earlier years")
	app.BoolVar(&o.index.Buffer, "buffer", false, "apply the index rule's precautionary buffer")
	app.RangeVar(&o.targetYears, "target-years", "the `years` whose catch over index is the Fproxy target")
	app.ValueVar(&o.trigger, "trigger", "the `index` trigger, or 0 for none (default: 1.4 times the lowest; "+
		"for one-over-two, the 5th percentile; for leaf, 0.75 of the mean in -msy-years; for fproxy, none)")
	app.Float64Var(&o.ismooth.Span, "span", 0,
		"the `share` of the index in each window of Ismooth, at most 1 (default: 0.3 of 33 years, and more of fewer)")

	app.RangeVar(&o.leaf.MSYYears, "msy-years", "for the leaf, `years` in which the stock was at Bmsy and Fmsy")
	app.Float64Var(&o.leaf.Target, "harvest-rate", 0,
		"the leaf's target `ratio` of catch to index (default: 0.85 of the mean in -msy-years)")
	app.Float64Var(&o.leaf.Midpoint, "midpoint", 0,
		"the leaf's `curve`: 0.75 is its lower edge, 0.5 its middle (default) and 0.25 its upper edge")
	app.Float64Var(&o.limit, "limit", 0, "the `value` of the index at which the leaf closes the fishery, "+
		"or of mean length at which the length rule halves the catch")

	app.ValueVar(&o.lc, "lc",
		"the `length` at first capture (default: from the last five years; for the length rule, of -reference-years)")
	app.Float64Var(&o.linf, "linf", 0, "the asymptotic length, in the units of the lengths")
	app.Float64Var(&o.lref, "lref", 0,
		"the reference length (default: 0.75 Lc + 0.25 Linf; for the length rule, 1.05 times the past mean)")
	app.Float64Var(&o.k, "k", 0, "the von Bertalanffy growth rate")
	app.Float64Var(&o.referenceCatch, "reference-catch", 0,
		"the length rule's `catch` at -lref (default: the mean of five years)")
	app.RangeVar(&o.referenceYears, "reference-years",
		"the `years` that set the defaults of the length and one-over-two rules (default: all)")

	cli.ChoiceVar(app, &o.classes.Label, "label", "the `point` of its class that a length is: midpoint or lower-edge")
	app.Float64Var(&o.classes.ClassWidth, "class-width", 0, "the `width` of the file's length classes (default: inferred)")
	app.NumbersVar(&o.classes.Edges, "edges", 0, "the `edges` of length classes of any widths, parted by commas")
	app.Float64Var(&o.classes.BinWidth, "bin-width", 0, "rebin the lengths into classes of this `width`")

	app.BoolVar(&o.indicators, "indicators", false, "add the length-based indicators, from length frequencies and -linf")
	app.Float64Var(&o.lmat, "lmat", 0, "for those, the `length` at which half are mature")
	app.BoolVar(&o.production, "production", false, "add the advice of a state-space production model")
	app.IndexTimingVar(&o.indexTiming)
}

// flagsOf lists the flags of each rule. The flags of no rule are for all.
var flagsOf = map[string][]string{
	"index":        {"recent", "earlier", "buffer"},
	"fproxy":       {"trigger", "target-years"},
	"rb":           {"trigger"},
	"rfb":          {"trigger", "lc", "linf", "lref", "k"},
	"chr":          {"trigger", "lc", "linf", "lref"},
	"hcr1":         {},
	"hcr2":         {"lc", "linf", "lref"},
	"hcr3":         {},
	"hcr4":         {"lc", "linf", "lref"},
	"one-over-two": {"trigger", "reference-years"},
	"ismooth":      {"span"},
	"leaf":         {"msy-years", "harvest-rate", "limit", "trigger", "midpoint"},
	"length":       {"lc", "lref", "limit", "reference-catch", "reference-years"},
}

// review refuses settings that cannot be, and notes the flags of other rules.
func (o settings) review(app *cli.App) error {
	own, exists := flagsOf[o.rule]
	if !exists {
		return fmt.Errorf("there is no rule %q; see -help", o.rule)
	}
	rate := o.discardRate.Or(0)
	if rate < 0 || rate >= 1 {
		return errors.New("-discard-rate must be at least 0 and below 1")
	}
	if !o.production {
		app.NoSimulation()
		app.Unused("there is no -production", "index-timing")
	}
	if o.indicators {
		own = slices.Concat(own, []string{"linf"})
	} else {
		app.Unused("there is no -indicators", "lmat")
	}
	if !o.indicators && !o.ruleUsesLengths() {
		app.Unused("the "+o.rule+" rule has no place for lengths", classFlags...)
	}
	for _, name := range ruleFlags() {
		if !slices.Contains(own, name) {
			app.Unused("the "+o.rule+" rule has no place for it", name)
		}
	}
	if o.lref != 0 && !o.indicators {
		app.Unused("-lref is given", "linf")
	}

	if o.rule == "one-over-two" && o.trigger.IsDefined() {
		app.Unused("all that it would set is given", "reference-years")
	}
	if o.rule == "leaf" {
		return o.reviewLeaf()
	}
	return nil
}

// ruleFlags returns the flags that only some rules have.
func ruleFlags() []string {
	var names []string
	for _, own := range flagsOf {
		names = append(names, own...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (o settings) reviewLeaf() error {
	trigger, isGiven := o.trigger.Get()
	if isGiven && trigger == 0 {
		return errors.New("the leaf cannot do without a trigger")
	}
	isComplete := o.leaf.Target != 0 && o.limit != 0 && isGiven
	if !isComplete && o.leaf.MSYYears.IsZero() {
		return errors.New("the leaf rule needs -msy-years, or else -harvest-rate, -limit and -trigger")
	}
	return nil
}

// reviewLengths notes the flags that the stock's lengths leave without a use.
func (o settings) reviewLengths(app *cli.App, s stock.Stock) {
	needsLc := len(s.Lengths) > 0 && !o.lc.IsDefined()
	if o.rule == "length" && o.lref != 0 && o.referenceCatch != 0 && !needsLc {
		app.Unused("all that it would set is given", "reference-years")
	}
	if len(s.Lengths) > 0 {
		return
	}
	app.Unused("there are no length frequencies", classFlags...)
	switch {
	case o.lref != 0:
		app.Unused("there are no length frequencies, and -lref is given", "lc")
	case o.rule == "length":
		app.Unused("there are no length frequencies", "lc")
	}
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
	case "one-over-two":
		return dls.OneOverTwo{Trigger: trigger, NoTrigger: noTrigger}
	case "ismooth":
		return o.ismooth
	case "leaf":
		o.leaf.Limit = o.limit
		o.leaf.Trigger = trigger
		return o.leaf
	case "length":
		return dls.LengthRule{ReferenceCatch: o.referenceCatch, Target: lref, Limit: o.limit}
	case "hcr1", "hcr2":
		return dls.TrendRule{Lref: lref}
	default: // hcr3 and hcr4
		return dls.TrendRule{Interval: true, Lref: lref}
	}
}
