package ices

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// A variant is an analysis with one choice made otherwise.
type variant struct {
	choice  Choice
	name    string
	stock   stock.Stock
	options Options
}

func variantsOf(s stock.Stock, base Result) []variant {
	same := variant{stock: s, options: base.Settings}
	if !same.options.setsBiomass() {
		same.options.Type = base.Type
	}
	return slices.Concat(
		blimVariants(same, base),
		curveVariants(same),
		biologyVariants(same, base),
		pairVariants(same, base),
		peelVariants(same, base),
	)
}

// setsBiomass reports whether Blim or Bpa is set by other means than the stock type.
func (o *Options) setsBiomass() bool {
	return o.Blim > 0 || o.Bpa > 0 || o.BlimSSBOf != 0 || o.BpaSSBOf != 0 || o.BlimFrom != ""
}

// blimVariants let Bpa and MSY Btrigger follow each candidate, even if they were given.
func blimVariants(same variant, base Result) (variants []variant) {
	o := &same.options
	rivals := base.Candidates.rivals(o.BlimFrom, base.Type.candidate(), base.Evidence.Suggested.candidate())
	o.Type = 0
	o.Blim = 0
	o.Bpa = 0
	o.BlimSSBOf = 0
	o.BpaSSBOf = 0
	o.Btrigger = 0
	for _, candidate := range rivals {
		v := same
		v.choice = ChoiceOfBlim
		v.name = candidate.label()
		v.options.BlimFrom = candidate
		variants = append(variants, v)
	}
	return variants
}

// curveVariants take each of the usual curves alone, and each other one that was chosen.
func curveVariants(same variant) (variants []variant) {
	for _, model := range slices.Concat(srr.DefaultModels(), []srr.Model{HockeyStickAtBlim{}}, same.options.Models) {
		v := same
		v.choice = ChoiceOfCurve
		v.name = describeModel(model)
		v.options.BreakAtBlim = false
		v.options.Models = []srr.Model{model}
		if !slices.ContainsFunc(variants, func(earlier variant) bool { return earlier.name == v.name }) {
			variants = append(variants, v)
		}
	}
	return variants
}

// biologyVariants take the spans that groups most often do, up to the year before the last.
func biologyVariants(same variant, base Result) (variants []variant) {
	recent := same.stock.RecentYears()
	earliest := base.Inputs.History.Fbar.Span().First
	tried := []fishref.Range{}
	if base.Settings.Data.Years == base.Settings.Data.SelectivityYears {
		tried = append(tried, base.Settings.Data.Years)
	}
	for _, length := range []int{3, 5, 10} {
		years := fishref.Range{First: max(recent.Last-length+1, min(earliest, recent.First)), Last: recent.Last}
		if slices.Contains(tried, years) {
			continue
		}
		tried = append(tried, years)
		v := same
		v.choice = ChoiceOfBiologyYears
		v.name = "biology of " + years.String()
		v.options.Data.Years = years
		v.options.Data.SelectivityYears = years
		variants = append(variants, v)
	}
	return variants
}

// pairVariants fit all the pairs, their later half and their earlier half. Blim keeps
// its own years.
func pairVariants(same variant, base Result) (variants []variant) {
	const fewestPairs = 8 // below which a bootstrap of curves says little
	chosen := base.Settings.Data.Pairs
	all, _, err := same.stock.Pairs(stock.PairOptions{ExtraLag: chosen.ExtraLag})
	if err != nil {
		return nil // only the chosen years can be fitted
	}
	o := &same.options
	if o.BlimYears.IsZero() && len(o.BlimLeaveOut) == 0 {
		o.BlimYears = cmp.Or(chosen.Years, base.Inputs.History.SSB.Span())
		o.BlimLeaveOut = chosen.LeaveOut
	}

	half := all.Len() / 2
	for _, years := range [][]int{all.Years, all.Years[half:], all.Years[:half]} {
		if len(years) < fewestPairs || slices.Equal(years, base.Inputs.Pairs.Years) {
			continue
		}
		span := fishref.Range{First: years[0], Last: years[len(years)-1]}
		v := same
		v.choice = ChoiceOfPairYears
		v.name = "pairs of " + span.String()
		v.options.Data.Pairs = stock.PairOptions{Years: span, ExtraLag: chosen.ExtraLag}
		if len(years) == all.Len() {
			v.name = "all " + v.name
		} else {
			v.options.Data.Pairs.LeaveOut = within(chosen.LeaveOut, span)
		}
		variants = append(variants, v)
	}
	return variants
}

func within(years []int, span fishref.Range) []int {
	return slices.DeleteFunc(slices.Clone(years), func(year int) bool { return !span.Contains(year) })
}

// peels is as many as ICES's retrospective analyses have.
const peels = 5

// peelVariants move the years of biology back as far as each peel requires.
func peelVariants(same variant, base Result) (variants []variant) {
	history := base.Inputs.History
	lastYear := cmp.Or(history.Fbar.Span().Last, history.SSB.Span().Last)
	for peel := 1; peel <= peels; peel++ {
		end := lastYear - peel
		movedBack := func(years fishref.Range) fishref.Range {
			// A span that stopped short of the last year still does.
			latestAllowed := end - min(1, max(0, lastYear-years.Last))
			shift := max(0, years.Last-latestAllowed)
			return fishref.Range{First: max(years.First-shift, same.stock.F.Years.First), Last: years.Last - shift}
		}
		v := same
		v.choice = ChoiceOfLastYear
		v.name = fmt.Sprint("data to ", end)
		v.stock = same.stock.Until(end)
		data := &v.options.Data
		data.Years = movedBack(data.Years)
		data.SelectivityYears = movedBack(data.SelectivityYears)

		// A year that is peeled off needs no leaving out.
		left, _, err := v.stock.Pairs(stock.PairOptions{Years: data.Pairs.Years, ExtraLag: data.Pairs.ExtraLag})
		if err == nil { // or else the run will give the error
			paired := fishref.Range{First: left.Years[0], Last: slices.Max(left.Years)}
			data.Pairs.LeaveOut = within(data.Pairs.LeaveOut, paired)
		}
		if len(v.options.BlimLeaveOut) > 0 {
			kept := fishref.Range{First: history.SSB.Span().First, Last: end}
			v.options.BlimLeaveOut = within(v.options.BlimLeaveOut, kept)
			v.options.BlimYears = cmp.Or(v.options.BlimYears, kept)
		}
		variants = append(variants, v)
	}
	return variants
}
