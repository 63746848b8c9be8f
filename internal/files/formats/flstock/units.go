package flstock

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// The units of a slot are free text, and often wrong. They are reported, and only the
// values can show that two slots differ in theirs.

func (r *reader) noteUnits() {
	const longest = 40
	numbers := cmp.Or(r.quants[names.Numbers], r.quants[names.CatchNumbers])
	var declared []string
	for _, q := range []*quant{numbers, r.quants[names.StockWeight], r.totals["catch"]} {
		if q != nil && q.units != "" && len(q.units) <= longest && !slices.Contains(strings.Fields(q.units), "NA") {
			declared = append(declared, q.slot+" in "+q.units)
		}
	}
	if len(declared) > 0 {
		r.Note(fishref.NoteAssumed, "the file's units are kept: %s", format.List(declared))
	}
}

// unitFactor returns the power of 1000 that undoes a ratio, or 1 if it is near none.
func unitFactor(ratio float64) float64 {
	const (
		step     = 1000
		farthest = 3 // times, which is more than real tables in one unit differ by
		mostStep = 3
	)
	steps := math.Round(math.Log(ratio) / math.Log(step))
	factor := math.Pow(step, -steps)
	rest := ratio * factor
	if math.Abs(steps) <= mostStep && rest < farthest && rest > 1.0/farthest {
		return factor
	}
	return 1
}

// matchUnits brings the catch at age to the units of N and the stock's weights, which are
// those of SSB.
func (r *reader) matchUnits() {
	if !r.Has(names.Numbers) || r.isJoined() {
		return
	}
	if ratio, known := r.catchScale(); known {
		r.rescale(ratio, names.Numbers, names.CatchNumbers, names.LandingsNumbers, names.DiscardsNumbers)
	}
	for _, q := range []names.Quantity{names.CatchWeight, names.LandingsWeight, names.DiscardsWeight} {
		ratio, known := r.table(q).MedianOf(func(age, year int) float64 {
			return r.table(q).Cell(age, year) / r.table(names.StockWeight).Cell(age, year)
		})
		// Values alone are not enough here, as stock.wt may hold eggs or a placeholder.
		if known && !strings.EqualFold(r.quants[q].units, r.quants[names.StockWeight].units) {
			r.rescale(ratio, names.StockWeight, q)
		}
	}
}

func (r *reader) catchScale() (float64, bool) {
	s := r.population()
	return s.CatchScale()
}

func (r *reader) rescale(ratio float64, standard names.Quantity, slots ...names.Quantity) {
	factor := unitFactor(ratio)
	if factor == 1 {
		return
	}
	for _, slot := range slots {
		if _, hasAny := r.table(slot).LastPositiveYear(); !hasAny {
			continue
		}
		scaled := r.table(slot).With(func(_, _ int, x float64) float64 { return factor * x })
		r.Tables[slot] = found.Table{Table: scaled, File: r.file.Name}
		r.Note(fishref.NoteAssumed, "%s is multiplied by %g, to bring it to the unit of %s", slot, factor, standard)
	}
}
