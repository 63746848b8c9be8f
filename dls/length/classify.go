package length

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/lengthclass"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// A Label says which point of its class a length is.
type Label string

// The labels.
const (
	// Midpoint also suits fish that were measured to the nearest unit.
	Midpoint Label = "midpoint"
	// LowerEdge also suits fish that were measured to the unit below, as in DATRAS.
	LowerEdge Label = "lower_edge"
)

// ClassOptions are the settings of [Classify].
type ClassOptions struct {
	// Label is by default [LowerEdge] if the frequencies say so, and otherwise
	// [Midpoint], as in ICES's tool. A note says which.
	Label Label `json:"label"`
	// Scale multiplies the lengths: 0.1 turns mm into cm. The default is 1. The
	// widths and edges below are in the new unit.
	Scale float64 `json:"scale"`
	// ClassWidth says that the given classes all have this width, and that any
	// between them are empty. By default the widths follow from the lengths.
	ClassWidth float64 `json:"class_width"`
	// Edges, in place of ClassWidth, bound classes of any widths. Each length goes
	// into the class that holds it.
	Edges []float64 `json:"edges"`
	// BinWidth rebins into classes of this width, whose edges are multiples of it.
	BinWidth float64 `json:"bin_width"`
	// SampleSize becomes the Size of each year's [Sample].
	SampleSize float64 `json:"sample_size"`
}

func (o *ClassOptions) resolve() error {
	if err := cmp.Or(
		check.Choice("Label", &o.Label, Midpoint, LowerEdge),
		check.Default("Scale", &o.Scale, 1, check.Positive),
		check.NonNegative("ClassWidth", o.ClassWidth),
		check.NonNegative("BinWidth", o.BinWidth),
		check.NonNegative("SampleSize", o.SampleSize),
	); err != nil {
		return err
	}
	if len(o.Edges) == 0 {
		return nil
	}
	if o.ClassWidth > 0 {
		return check.Invalid("give ClassWidth or Edges, but not both")
	}
	return validateEdges(o.Edges)
}

// resolveLabel fills in the label from the frequencies, unless it was given.
func (o *ClassOptions) resolveLabel(frequencies []stock.LengthFrequency) (notes fishref.Notes, err error) {
	hasLower := slices.ContainsFunc(frequencies, func(f stock.LengthFrequency) bool { return f.LowerEdges })
	hasOther := slices.ContainsFunc(frequencies, func(f stock.LengthFrequency) bool { return !f.LowerEdges })
	switch {
	case o.Label == Midpoint && hasLower:
		return notes.With(fishref.NoteInconsistent,
			"the lengths are taken as midpoints, as asked, though their header names lower edges"), nil
	case o.Label != "":
		return nil, nil
	case hasLower && hasOther:
		return nil, check.Invalid("only some years' lengths are marked as lower edges; set the Label of all")
	case hasLower:
		o.Label = LowerEdge
		return notes.With(fishref.NoteAssumed,
			"each length is taken as the lower edge of its class, as its header says"), nil
	}
	return notes.With(fishref.NoteAssumed,
		"each length is taken as the midpoint of its class; if it is the lower edge, set the label"), nil
}

func validateEdges(edges []float64) error {
	if err := cmp.Or(
		check.Size("the number of Edges", len(edges), 2, lengthclass.MaxClasses),
		check.Each("Edges", edges, check.NonNegative),
	); err != nil {
		return err
	}
	return check.In("Edges", validateClasses(classesBetween(edges)))
}

// Tally counts the fish of each length in one year's measurements, for [Classify].
func Tally(year int, lengths []float64) (stock.LengthFrequency, error) {
	if len(lengths) == 0 {
		return stock.LengthFrequency{}, check.Invalid("no fish were measured in %d", year)
	}
	if err := check.Each("lengths", lengths, check.Positive); err != nil {
		return stock.LengthFrequency{}, err
	}
	counts := map[float64]float64{}
	for _, length := range lengths {
		counts[length]++
	}
	distinct := slices.Sorted(maps.Keys(counts))
	numbers := stats.Map(distinct, func(length float64) float64 { return counts[length] })
	return stock.LengthFrequency{Year: year, Lengths: distinct, Numbers: numbers}, nil
}

// Classify puts the frequencies of all years into one set of classes. Years and
// lengths may be in any order, and a year with no fish is left out.
//
// Where lengths are unevenly spaced, it decides between empty classes that were left
// out and classes of unequal width, and says which in a note.
//
// In rebinning, a class whose width divides BinWidth goes whole into the bin that
// holds its midpoint. A midpoint on an edge goes to the bin below, as in ICES's tool.
// Any other class is shared among the bins that it overlaps.
func Classify(frequencies []stock.LengthFrequency, o ClassOptions) (Data, error) {
	labelNotes, err := o.resolveLabel(frequencies)
	if err != nil {
		return Data{}, err
	}
	if err := o.resolve(); err != nil {
		return Data{}, err
	}
	t, err := newTable(frequencies, o.Scale)
	if err != nil {
		return Data{}, err
	}
	t.notes = labelNotes.Merge(t.notes)
	d, err := t.classify(o)
	if err != nil {
		return Data{}, err
	}
	if o.BinWidth > 0 {
		d, err = d.rebin(o.BinWidth)
		if err != nil {
			return Data{}, err
		}
	}
	d.Notes = noteYears(d.Notes, fishref.NoteInconsistent, d.yearsWhere(Sample.isHeaped),
		"the fish are heaped on evenly spaced classes, as if they were measured more coarsely; "+
			"that makes false modes, so set a wider bin width")
	for i := range d.Samples {
		d.Samples[i].Size = o.SampleSize
	}
	if err := d.Validate(); err != nil {
		return Data{}, err
	}
	return d, nil
}
