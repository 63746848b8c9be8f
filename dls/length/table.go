package length

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/lengthclass"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// A table is the frequencies before their classes are known.
type table struct {
	// frequencies are in order of year, and have some fish.
	frequencies []stock.LengthFrequency
	// lengths are those of all years, ascending, and pooled has the numbers at each.
	lengths, pooled []float64
	notes           fishref.Notes
}

func newTable(frequencies []stock.LengthFrequency, scale float64) (table, error) {
	var t table
	var empty []int
	pooled := map[float64]float64{}
	byYear := func(a, b stock.LengthFrequency) int { return cmp.Compare(a.Year, b.Year) }
	sorted := slices.SortedFunc(slices.Values(frequencies), byYear)
	for i, f := range sorted {
		if i > 0 && f.Year == sorted[i-1].Year {
			return table{}, check.Invalid("there are two length frequencies for %d", f.Year)
		}
		if err := validateFrequency(f); err != nil {
			return table{}, check.In(fmt.Sprint("the length frequency of ", f.Year), err)
		}
		if floats.Sum(f.Numbers) == 0 {
			empty = append(empty, f.Year)
			continue
		}
		f.Lengths = stats.Map(f.Lengths, func(length float64) float64 { return length * scale })
		for j, length := range f.Lengths {
			pooled[length] += f.Numbers[j]
		}
		t.frequencies = append(t.frequencies, f)
	}
	if len(t.frequencies) == 0 {
		return table{}, check.Invalid("there are no length frequencies with any fish")
	}
	t.notes = noteYears(nil, fishref.NoteLeftOut, empty, "no fish were measured")

	for _, length := range slices.Sorted(maps.Keys(pooled)) {
		if len(t.lengths) == 0 || !edge.On(length, t.lengths[len(t.lengths)-1]) {
			t.lengths = append(t.lengths, length)
			t.pooled = append(t.pooled, 0)
		}
		t.pooled[len(t.pooled)-1] += pooled[length]
	}
	return t, nil
}

func validateFrequency(f stock.LengthFrequency) error {
	if len(f.Lengths) != len(f.Numbers) {
		return check.Invalid("there are %d lengths and %d numbers", len(f.Lengths), len(f.Numbers))
	}
	return cmp.Or(
		check.Each("Lengths", f.Lengths, check.NonNegative),
		check.Each("Numbers", f.Numbers, check.NonNegative),
	)
}

// classify finds the classes that the lengths stand for, and counts the fish into them.
func (t table) classify(o ClassOptions) (Data, error) {
	switch {
	case len(o.Edges) > 0:
		return t.countInto(classesBetween(o.Edges), o.Label)
	case o.ClassWidth > 0:
		return t.inEqualClasses(o.ClassWidth, o.Label)
	case len(t.lengths) == 1:
		return Data{}, check.Invalid("all the fish have one length, %g, so the width of its class must be given",
			t.lengths[0])
	case lengthclass.AreUnequal(t.lengths, t.pooled):
		return t.inUnequalClasses(o.Label)
	}

	width, ok := lengthclass.CommonWidth(t.lengths)
	if !ok {
		return t.asExactLengths(o)
	}
	d, err := t.inEqualClasses(width, o.Label)
	if err != nil {
		return Data{}, err
	}
	if absent := len(d.Classes) - len(t.lengths); absent > 0 {
		d.Notes = d.Notes.With(fishref.NoteFilled,
			"the classes are taken to be %s wide, and to be empty where no length is listed (%d of %d); "+
				"if they differ in width, give their edges", format.Number(width), absent, len(d.Classes))
	}
	return d, nil
}

func (t table) inEqualClasses(width float64, label Label) (Data, error) {
	first := t.lengths[0]
	steps, _ := lengthclass.Steps(t.lengths[len(t.lengths)-1]-first, width)
	if steps >= lengthclass.MaxClasses {
		return Data{}, tooManyClasses(width)
	}
	if !lengthclass.Fits(t.lengths, width) {
		return Data{}, check.Invalid("the lengths are not whole classes of %g apart; to group them, set the bin width",
			width)
	}
	if label == Midpoint {
		first -= width / 2
	}
	return t.countAtMiddles(classesBetween(evenEdges(first, width, int(steps)+1)), label)
}

func (t table) inUnequalClasses(label Label) (Data, error) {
	if len(t.lengths) > lengthclass.MaxClasses {
		return Data{}, check.TooLarge("there are over %d lengths; give the edges of fewer classes",
			lengthclass.MaxClasses)
	}
	classes := classesBetween(lengthclass.FromLowerEdges(t.lengths))
	if label == Midpoint {
		edges, areCentred := lengthclass.FromMidpoints(t.lengths)
		classes = classesBetween(edges)
		for i := range classes {
			classes[i].Midpoint = t.lengths[i]
		}
		if !areCentred {
			t.notes = t.notes.With(fishref.NoteInconsistent, "the lengths do not look like the midpoints of "+
				"adjoining classes, so edges are put halfway between them; they may be lower edges")
		}
	}
	widths := stats.Map(classes, Class.width)
	t.notes = t.notes.With(fishref.NoteAssumed,
		"the classes are taken to differ in width, from %s to %s; if empty ones were left out, set the class width",
		format.Number(slices.Min(widths)), format.Number(slices.Max(widths)))
	return t.countInto(classes, label)
}

// asExactLengths bins fish that were measured too finely to have classes of their own.
func (t table) asExactLengths(o ClassOptions) (Data, error) {
	first := t.lengths[0]
	last := t.lengths[len(t.lengths)-1]
	width := o.BinWidth
	if width == 0 {
		if !lengthclass.AreWhole(t.pooled) {
			return Data{}, check.Invalid("the lengths, from %g to %g, are neither classes nor single fish; "+
				"check them, or set the bin width", first, last)
		}
		const bins = 30 // enough to show the shape, with some fish in each
		width = roundWidth((last - first) / bins)
		t.notes = t.notes.With(fishref.NoteAssumed,
			"the lengths are in no classes, and are put in bins %g wide; set the bin width to choose others", width)
	}
	bins, err := binsOver(first, last, width)
	if err != nil {
		return Data{}, err
	}
	return t.countInto(bins, o.Label)
}

// countAtMiddles is countInto for equal classes, whose lower edges may have been
// printed with some rounding.
func (t table) countAtMiddles(classes []Class, label Label) (Data, error) {
	if label == Midpoint {
		return t.countInto(classes, label)
	}
	half := classes[0].width() / 2
	t.frequencies = stats.Map(t.frequencies, func(f stock.LengthFrequency) stock.LengthFrequency {
		f.Lengths = stats.Map(f.Lengths, func(length float64) float64 { return length + half })
		return f
	})
	return t.countInto(classes, Midpoint)
}

// countInto puts the fish of each length into the class that holds it.
func (t table) countInto(classes []Class, label Label) (Data, error) {
	if err := check.Memory("the table of lengths", float64(len(classes)*len(t.frequencies))); err != nil {
		return Data{}, err
	}
	d := Data{Classes: classes, Notes: t.notes}
	for _, f := range t.frequencies {
		s := Sample{Year: f.Year, Numbers: make([]float64, len(classes))}
		for i, length := range f.Lengths {
			if f.Numbers[i] == 0 {
				continue
			}
			at, ok := classOf(classes, length, label)
			if !ok {
				return Data{}, check.Invalid("in %d there are fish of length %g, outside the classes from %g to %g",
					f.Year, length, classes[0].Lower, classes[len(classes)-1].Upper)
			}
			s.Numbers[at] += f.Numbers[i]
		}
		d.Samples = append(d.Samples, s)
	}
	return d, nil
}
