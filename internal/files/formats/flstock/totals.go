package flstock

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A totalSlot is a weight by year, and the slots at age that it is the sum of.
type totalSlot struct {
	name            string
	role            names.Role
	numbers, weight names.Quantity
}

var totalSlots = []totalSlot{
	{name: "catch", role: names.Catch, numbers: names.CatchNumbers, weight: names.CatchWeight},
	{name: "landings", role: names.Landings, numbers: names.LandingsNumbers, weight: names.LandingsWeight},
	{name: "discards", role: names.Discards, numbers: names.DiscardsNumbers, weight: names.DiscardsWeight},
	{name: "stock", role: names.Biomass, numbers: names.Numbers, weight: names.StockWeight},
}

func (r *reader) findTotals() error {
	for _, slot := range totalSlots {
		if r.object.Attr(slot.name) == nil {
			continue
		}
		q, err := quantOf(r.object.Attr(slot.name), slot.name, r.file)
		switch {
		case err != nil:
			return err
		case !q.hasValues():
		case q.Dims[byAge] > 1:
			r.Note(fishref.NoteLeftOut, "the slot %s is by age and is no total, so it was not read", slot.name)
		default:
			q.ages = nil
			r.totals[slot.name] = q
		}
	}
	return nil
}

func (r *reader) readTotals() error {
	// The first total that can be measured sets the factor, as discards may be a placeholder.
	var factor float64
	for _, slot := range totalSlots {
		q := r.totals[slot.name]
		if q == nil {
			continue
		}
		total, err := r.sumOverParts(q, slot)
		if err != nil {
			return err
		}
		if slot.role == names.Biomass {
			r.addBiomass(total, slot)
			continue
		}
		if ratio, known := r.overTables(total, slot); known && r.Has(names.Numbers) {
			own := unitFactor(ratio)
			factor = cmp.Or(factor, own)
			if own == factor && factor != 1 {
				total.Values = stats.Map(total.Values, func(x float64) float64 { return factor * x })
				r.Note(fishref.NoteAssumed, "the total %s is multiplied by %g, to bring it to the unit of SSB",
					slot.name, factor)
			}
		}
		r.AddSeries(slot.role, total, r.file)
	}
	return nil
}

// sumOverParts adds up the parts that have any values. A biomass is that of the first season.
func (r *reader) sumOverParts(q *quant, slot totalSlot) (fishref.Series, error) {
	seasons := q.Dims[bySeason]
	if slot.role == names.Biomass {
		seasons = 1
	}
	var sum atage.Table
	for i := range q.Dims[byUnit] * q.Dims[byArea] * seasons {
		at := place{
			byUnit:      i % q.Dims[byUnit],
			byArea:      i / q.Dims[byUnit] % q.Dims[byArea],
			bySeason:    i / q.Dims[byUnit] / q.Dims[byArea],
			byIteration: r.iteration,
		}
		t, err := q.table(&r.Content, r.file, at)
		if err != nil {
			return fishref.Series{}, err
		}
		if i == 0 || !sum.HasValues() {
			sum = t
		} else if t.HasValues() {
			sum = sum.With(func(age, year int, x float64) float64 { return x + t.Cell(age, year) })
		}
	}
	return sum.FirstAge(), nil
}

// weighed returns the sum of numbers times weight in a year.
func (r *reader) weighed(slot totalSlot, year int) (sum float64) {
	numbers := r.table(slot.numbers)
	for age := numbers.Ages.First; age <= numbers.Ages.Last; age++ {
		sum += assessed.Times(numbers.Cell(age, year), r.table(slot.weight).Cell(age, year))
	}
	return sum
}

// overTables returns the usual ratio of a total to the sum of its tables.
func (r *reader) overTables(total fishref.Series, slot totalSlot) (float64, bool) {
	var ratios []float64
	for i, year := range total.Years {
		if ratio := total.Values[i] / r.weighed(slot, year); ratio > 0 && !math.IsInf(ratio, 0) {
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) == 0 {
		return 0, false
	}
	return stats.Median(ratios), true
}

// addBiomass mistrusts the slot stock. FLR does not bring it up to date, and scripts put
// other things in it.
func (r *reader) addBiomass(total fishref.Series, slot totalSlot) {
	if !hasPositive(total.Values) {
		return
	}
	if len(r.Tables) == 0 {
		r.AddSeries(slot.role, total, r.file)
		return
	}
	ratio, known := r.overTables(total, slot)
	if known && math.Abs(ratio-1) <= assessed.Agreement {
		return // the tables give it, and for all their years
	}
	r.AddColumn(slot.name, total, r.file)
	if known {
		r.Note(fishref.NoteInconsistent,
			"the slot stock is %.3g times stock.n x stock.wt, so it is kept only as a column", ratio)
	}
}
