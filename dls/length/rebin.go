package length

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/lengthclass"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// classOf returns the class that holds a length. On an edge, a lower edge belongs to
// the class above, and a midpoint to the class below.
func classOf(classes []Class, length float64, label Label) (int, bool) {
	last := len(classes) - 1
	if edge.Below(length, classes[0].Lower) || edge.Above(length, classes[last].Upper) {
		return 0, false
	}
	at := sort.Search(len(classes), func(i int) bool {
		if label == LowerEdge {
			return edge.Below(length, classes[i].Upper)
		}
		return !edge.Above(length, classes[i].Upper)
	})
	return at, at <= last
}

func evenEdges(first, width float64, classes int) []float64 {
	edges := make([]float64, classes+1)
	for i := range edges {
		edges[i] = first + float64(i)*width
	}
	return edges
}

// binsOver returns bins that reach past two lengths, with edges at multiples of the width.
func binsOver(shortest, longest, width float64) ([]Class, error) {
	first := max(0, math.Floor(edge.Floor(shortest/width)))
	count := math.Floor(edge.Ceiling(longest/width)) + 1 - first
	if !(count <= lengthclass.MaxClasses) {
		return nil, tooManyClasses(width)
	}
	return classesBetween(evenEdges(first*width, width, int(count))), nil
}

func tooManyClasses(width float64) error {
	return check.TooLarge("a width of %g makes over %d length classes", width, lengthclass.MaxClasses)
}

// roundWidth returns the greatest of 1, 2 or 5 times a power of ten that is not above x.
func roundWidth(x float64) float64 {
	digit, exponent := format.Leading(x)
	for _, round := range []int{5, 2} {
		if digit >= round {
			return float64(round) * math.Pow10(exponent)
		}
	}
	return math.Pow10(exponent)
}

// A portion is the share of a class's fish that goes to a bin.
type portion struct {
	class, bin int
	share      float64
}

// rebin regroups the fish as [Classify] describes.
func (d Data) rebin(width float64) (Data, error) {
	isWider := func(c Class) bool { return c.width() > width && !lengthclass.Same(c.width(), width) }
	if !slices.ContainsFunc(d.Classes, func(c Class) bool { return !isWider(c) }) {
		return Data{}, check.Invalid("BinWidth, %g, is narrower than every class; rebinning cannot add detail", width)
	}
	bins, err := binsOver(d.Classes[0].Lower, d.Classes[len(d.Classes)-1].Upper, width)
	if err != nil {
		return Data{}, err
	}
	var portions []portion
	for i, c := range d.Classes {
		portions = append(portions, portionsOf(i, c, bins, width)...)
	}

	// Bins that no class reaches are dropped, as the first mode is sought from the second.
	first := portions[0].bin
	binned := Data{Classes: bins[first : portions[len(portions)-1].bin+1], Notes: d.Notes}
	for _, s := range d.Samples {
		numbers := make([]float64, len(binned.Classes))
		for _, p := range portions {
			numbers[p.bin-first] += p.share * s.Numbers[p.class]
		}
		binned.Samples = append(binned.Samples, Sample{Year: s.Year, Numbers: numbers})
	}

	straddles := func(p portion) bool {
		c := d.Classes[p.class]
		return edge.Below(c.Lower, bins[p.bin].Lower) || edge.Above(c.Upper, bins[p.bin].Upper)
	}
	if len(portions) > len(d.Classes) {
		binned.Notes = binned.Notes.With(fishref.NoteApproximate,
			"some classes are shared between bins %g wide, as if their fish were evenly spread", width)
	} else if slices.ContainsFunc(portions, straddles) {
		last := len(d.Samples) - 1
		binned.Notes = binned.Notes.With(fishref.NoteApproximate,
			"classes that straddle the edge of a bin go whole to one side, which moves the last year's mean length "+
				"from %s to %s; check whether the lengths are lower edges",
			format.Number(stat.Mean(d.midpoints(), d.Samples[last].Numbers)),
			format.Number(stat.Mean(binned.midpoints(), binned.Samples[last].Numbers)))
	}
	return binned, nil
}

// portionsOf says where the fish of class i go.
func portionsOf(i int, c Class, bins []Class, width float64) []portion {
	if perBin, divides := lengthclass.Steps(width, c.width()); divides && perBin >= 1 {
		bin, _ := classOf(bins, c.Midpoint, Midpoint)
		return []portion{{class: i, bin: bin, share: 1}}
	}
	first, _ := classOf(bins, c.Lower, LowerEdge)
	last, _ := classOf(bins, c.Upper, Midpoint)
	if first >= last {
		return []portion{{class: i, bin: first, share: 1}}
	}
	var portions []portion
	for bin := first; bin <= last; bin++ {
		overlap := min(c.Upper, bins[bin].Upper) - max(c.Lower, bins[bin].Lower)
		portions = append(portions, portion{class: i, bin: bin, share: overlap / c.width()})
	}
	return portions
}

// isHeaped reports whether nearly all the fish are in every second, fifth or tenth class.
func (s Sample) isHeaped() bool {
	const (
		nearlyAll   = 0.85
		fewestHeaps = 8 // which chance would hardly line up
	)
	for _, spacing := range []int{2, 5} { // every tenth class is both
		for start := range spacing {
			var inHeaps float64
			heaps := 0
			for i := start; i < len(s.Numbers); i += spacing {
				inHeaps += s.Numbers[i]
				if s.Numbers[i] > 0 {
					heaps++
				}
			}
			if heaps >= fewestHeaps && edge.Above(inHeaps, nearlyAll*s.total()) {
				return true
			}
		}
	}
	return false
}
