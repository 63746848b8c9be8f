// Package flstock interprets the objects of FLR: an FLStock, the surveys that go with it,
// and the fits of FLSAM, a4a and their like.
package flstock

import (
	"maps"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/rpoints"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock/reported"
)

// tableSlots are the slots at age, which have the names of their quantities.
var tableSlots = []names.Quantity{
	names.Numbers, names.Mortality, names.NaturalM, names.Maturity, names.StockWeight,
	names.FBeforeSpawning, names.MBeforeSpawning, names.CatchNumbers, names.CatchWeight,
	names.LandingsNumbers, names.LandingsWeight, names.DiscardsNumbers, names.DiscardsWeight,
}

// pointSlots are where reference points are kept: the first by habit, the second by FLStockR.
var pointSlots = []string{"benchmark", "refpts"}

// Is reports whether an object is an FLStock. A subclass is known by its slots.
func Is(o *robject.Object) bool {
	hasSlots := o.Attr(string(names.Numbers)) != nil && o.Attr(string(names.FBeforeSpawning)) != nil
	return o.Is("FLStock") || (hasSlots && !isEquilibrium(o))
}

// isEquilibrium reports whether an object is an FLBRP, which has a stock's slots with levels
// of F in the place of years.
func isEquilibrium(o *robject.Object) bool { return o.Attr("fbar.obs") != nil }

// HasEstimates reports whether an FLStock has been through an assessment.
func HasEstimates(o *robject.Object) bool { return hasPositive(o.Attr(string(names.Numbers)).Floats()) }

func hasPositive(xs []float64) bool {
	return slices.ContainsFunc(xs, func(x float64) bool { return x > 0 })
}

// Name returns the name that an object gives itself, if any.
func Name(o *robject.Object) string {
	name := strings.Join(strings.Fields(o.Attr("name").Text()), " ")
	if name == "NA" {
		return ""
	}
	return strings.Clone(name)
}

// HaveOneCatch reports whether two objects are FLStocks with the same catch at age, as the
// variants of one stock are.
func HaveOneCatch(a, b *robject.Object) bool {
	catch := func(o *robject.Object) []float64 { return o.Attr(string(names.CatchNumbers)).Floats() }
	return Is(a) && Is(b) && slices.EqualFunc(catch(a), catch(b), isSame) && hasPositive(catch(a))
}

// A reader is one object that is being read.
type reader struct {
	found.Content
	object *robject.Object
	file   textfile.File
	// quants has the slots at age that hold anything, and totals those by year alone.
	quants map[names.Quantity]*quant
	totals map[string]*quant
	// widest has, for each dimension, a slot that has all of it.
	widest    [dimensions]*quant
	iteration int
}

func newReader(o *robject.Object, f textfile.File) *reader {
	return &reader{
		Content: found.Content{Format: found.FLStock, Name: Name(o), Used: found.Used{Iteration: true}},
		object:  o,
		file:    f,
		quants:  map[names.Quantity]*quant{},
		totals:  map[string]*quant{},
	}
}

// Read reads the object, which came from a file.
func Read(o *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	return ReadFitted(o, nil, f, want)
}

// ReadFitted is [Read] for a stock that a fit may lie beside. If [Suits] says that they
// belong together, a stock with no estimates takes the fit's.
func ReadFitted(o, fit *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	if o.Is("FLStockLen") || IsByLength(o.Attr(string(names.Numbers))) {
		return found.Content{}, f.Errorf(0, 0, "this is an FLStock by length; only one by age is read")
	}
	r := newReader(o, f)
	if err := r.findSlots(o, tableSlots); err != nil {
		return found.Content{}, err
	}
	if err := r.findTotals(); err != nil {
		return found.Content{}, err
	}
	if fit != nil && !HasEstimates(o) {
		if err := r.takeEstimates(fit); err != nil {
			return found.Content{}, err
		}
	}
	if err := r.read(want); err != nil {
		return found.Content{}, err
	}
	r.readErrors(fit)
	r.readPoints()
	r.noteUnread()
	if !r.Has(names.Numbers) {
		r.Note(fishref.NoteLeftOut,
			"stock.n is empty, so this FLStock holds the inputs of an assessment and no estimates")
	}
	return r.Content, nil
}

// read takes the slots that were found.
func (r *reader) read(want found.Request) error {
	all := r.allQuants()
	if len(all) == 0 {
		return r.file.Errorf(0, 0, "this %s is empty", ClassOf(r.object))
	}
	if err := r.checkShape(all); err != nil {
		return err
	}
	var err error
	r.iteration, err = iteration(all, r.file, want)
	if err != nil {
		return err
	}
	r.HarvestRate = r.isHarvestRate()
	if err := r.checkHarvestUnit(); err != nil {
		return err
	}

	parts, err := r.findParts()
	if err != nil {
		return err
	}
	if err := r.readTables(parts); err != nil {
		return err
	}
	r.readRange(want)
	r.noteUnits()
	r.matchUnits()
	return r.readTotals()
}

// ClassOf returns the first class of an object, for messages.
func ClassOf(o *robject.Object) string {
	const longest = 40
	class := o.Attr("class").Text()
	if class == "" || len(class) > longest {
		return "object"
	}
	return class
}

// findSlots passes over what FLR fills an unused slot with: NA, or for estimates zero.
func (r *reader) findSlots(o *robject.Object, slots []names.Quantity) error {
	for _, slot := range slots {
		held := o.Attr(string(slot))
		isEstimate := slot == names.Numbers || (slot == names.Mortality && r.quants[names.Numbers] == nil)
		if held == nil || (isEstimate && len(held.Floats()) > 0 && !hasPositive(held.Floats())) {
			continue
		}
		q, err := quantOf(held, string(slot), r.file)
		switch {
		case err != nil:
			return err
		case !q.hasValues():
		case q.ages == nil:
			r.Note(fishref.NoteLeftOut, "the slots that are not by age were not read, apart from the totals")
		default:
			r.quants[slot] = q
		}
	}
	return nil
}

func (r *reader) allQuants() (all []*quant) {
	for _, slot := range slices.Sorted(maps.Keys(r.quants)) {
		all = append(all, r.quants[slot])
	}
	for _, slot := range slices.Sorted(maps.Keys(r.totals)) {
		all = append(all, r.totals[slot])
	}
	return all
}

// checkShape requires each slot to have all of a dimension or one of it, and the whole to
// be of a size that can be held.
func (r *reader) checkShape(all []*quant) error {
	var cells float64
	for _, q := range all {
		cells += q.span()
	}
	for dim := byUnit; dim < dimensions; dim++ {
		widest := slices.MaxFunc(all, func(a, b *quant) int { return a.Dims[dim] - b.Dims[dim] })
		for _, q := range all {
			if n := q.Dims[dim]; n > 1 && n < widest.Dims[dim] {
				return r.file.Errorf(0, 0, "the slot %s has %d %s, but %s has %d",
					q.slot, n, dimensionNames[dim], widest.slot, widest.Dims[dim])
			}
		}
		r.widest[dim] = widest
	}

	const mostParts = 2000
	parts := float64(r.count(byUnit)) * float64(r.count(bySeason)) * float64(r.count(byArea))
	if parts > mostParts || parts*cells > mostCells {
		return check.TooLarge("%s: the slots span %.0f cells in each of %.0f units, seasons and areas; "+
			"the limit is %d cells in all, and %d parts", r.file.Name, cells, parts, mostCells, mostParts)
	}
	return nil
}

// mostCells bounds the tables of one iteration. It is a hundred times a large real stock's.
const mostCells = 10_000_000

func (r *reader) count(dim int) int { return r.widest[dim].Dims[dim] }

func (r *reader) isHarvestRate() bool {
	harvest := r.quants[names.Mortality]
	return harvest != nil && slices.Contains([]string{"hr", "harvestrate"}, names.Squash(harvest.units))
}

// checkHarvestUnit refuses total mortality, and notes any other unit that does not say F.
func (r *reader) checkHarvestUnit() error {
	harvest := r.quants[names.Mortality]
	if harvest == nil || r.HarvestRate {
		return nil
	}
	switch names.Squash(harvest.units) {
	case "f":
	case "z":
		return r.file.Errorf(0, 0, "the slot harvest has the units %q, which is total mortality; take M from it",
			harvest.units)
	default:
		r.Note(fishref.NoteAssumed, "the slot harvest has the units %.20q, and is taken as F", harvest.units)
	}
	return nil
}

// readTables gives a plain stock its slots unchanged, and joins the parts of any other.
func (r *reader) readTables(parts *layout) error {
	read := func(q *quant, at place) (atage.Table, error) {
		at[byIteration] = r.iteration
		return q.table(&r.Content, r.file, at)
	}
	if parts != nil {
		return r.join(parts, read)
	}
	for _, slot := range slices.Sorted(maps.Keys(r.quants)) {
		t, err := read(r.quants[slot], place{})
		if err != nil {
			return err
		}
		if err := r.Put(slot, t, r.file); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readPoints() {
	var figures []reported.NamedPoint
	for _, slot := range pointSlots {
		figures = append(figures, rpoints.Figures(r.object.Attr(slot))...)
	}
	var conflicts []string
	r.Reported.Points, conflicts = rpoints.Points(figures)
	if len(conflicts) > 0 {
		r.Note(fishref.NoteInconsistent, "these reference points have two values, and are left out: %s",
			format.List(conflicts))
	}
}

// noteUnread names the slots that a subclass or a script has added.
func (r *reader) noteUnread() {
	var unread []string
	for _, a := range r.object.Attributes {
		isOwn := slices.Contains(tableSlots, names.Quantity(a.Name)) ||
			slices.Contains(strings.Fields("name desc range class catch landings discards stock"), a.Name)
		isPoints := slices.Contains(pointSlots, a.Name) && len(rpoints.Figures(a.Value)) > 0
		if !isOwn && !isPoints {
			unread = append(unread, a.Name)
		}
	}
	if len(unread) > 0 {
		r.Note(fishref.NoteLeftOut, "these slots were not read: %.500s", format.List(unread))
	}
}
