// Package lengthclass works out the classes behind a list of lengths. Tables give
// one length for each class, and often leave out the classes that are empty.
package lengthclass

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/stats"
)

// MaxClasses is far above what a table of lengths has. Single fish that would need
// more were not measured in classes.
const MaxClasses = 5000

// slack is the share of a class's width by which a printed length may be off.
const slack = 1e-6

// Same reports whether two widths differ by no more than rounding.
func Same(a, b float64) bool { return math.Abs(a-b) <= slack*max(a, b) }

// Steps returns how many widths make up a distance, and whether they do so exactly.
func Steps(distance, width float64) (float64, bool) {
	steps := math.Round(distance / width)
	return steps, math.Abs(distance/width-steps) <= slack*max(1, steps/100)
}

// Gaps returns the distance from each length to the next.
func Gaps(lengths []float64) []float64 {
	var gaps []float64
	for i := 1; i < len(lengths); i++ {
		gaps = append(gaps, lengths[i]-lengths[i-1])
	}
	return gaps
}

// Fits reports whether ascending lengths are all whole widths apart.
func Fits(lengths []float64, width float64) bool {
	return !slices.ContainsFunc(lengths, func(length float64) bool {
		_, isWhole := Steps(length-lengths[0], width)
		return !isWhole
	})
}

// CommonWidth returns the widest equal classes that two or more ascending lengths
// can stand for. It reports false if there would be more than [MaxClasses].
func CommonWidth(lengths []float64) (float64, bool) {
	span := lengths[len(lengths)-1] - lengths[0]
	narrowest := slices.Min(Gaps(lengths))
	for parts := 1.0; span*parts/narrowest < MaxClasses; parts++ {
		// The whole span gives the width with less rounding than one gap does.
		width := span / math.Round(span*parts/narrowest)
		if Same(width, narrowest/parts) && Fits(lengths, width) {
			return width, true
		}
	}
	return 0, false
}

// AreUnequal tells classes of unequal width from equal ones with some left out. It
// takes two or more ascending lengths, and the number of fish at each.
func AreUnequal(lengths, numbers []float64) bool {
	gaps := Gaps(lengths)
	narrowest := slices.Min(gaps)
	var besideWideGaps []float64
	hasWideRun := false
	for i, gap := range gaps {
		if Same(gap, narrowest) {
			continue
		}
		besideWideGaps = append(besideWideGaps, min(numbers[i], numbers[i+1]))
		hasWideRun = hasWideRun || (i > 0 && !Same(gaps[i-1], narrowest))
	}
	if len(besideWideGaps) == 0 || areStrays(besideWideGaps) {
		return false
	}
	if !Fits(lengths, narrowest) {
		return true
	}
	// Raised numbers have gaps too, but only far out in their tails.
	const farTail = 0.002
	return hasWideRun && widensOutwards(gaps) && floats.Sum(besideWideGaps) > farTail*floats.Sum(numbers)
}

// areStrays reports whether numbers are the ones and twos between which chance leaves gaps.
func areStrays(numbers []float64) bool {
	const few = 2
	typical := stats.Median(numbers)
	return AreWhole(numbers) && typical > 0 && typical <= few
}

// AreWhole reports whether numbers can be counts.
func AreWhole(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(n float64) bool { return n != math.Round(n) })
}

// widensOutwards reports whether widths never shrink again once they have grown, as
// when the sparse classes at either end have been joined.
func widensOutwards(widths []float64) bool {
	hasGrown := false
	for i := 1; i < len(widths); i++ {
		switch {
		case Same(widths[i], widths[i-1]):
		case widths[i] > widths[i-1]:
			hasGrown = true
		case hasGrown:
			return false
		}
	}
	return true
}

// FromLowerEdges returns the edges of adjoining classes. The last is taken to be as
// wide as the one before it.
func FromLowerEdges(lower []float64) []float64 {
	last := len(lower) - 1
	return append(slices.Clone(lower), 2*lower[last]-lower[last-1])
}

// FromMidpoints returns the edges of adjoining classes, and whether the lengths lie
// at their very middles. If no likely classes have such midpoints, the edges are
// halfway between the lengths.
func FromMidpoints(midpoints []float64) (edges []float64, areCentred bool) {
	// An edge lies halfway between two classes of equal width, and fixes all the others.
	gaps := Gaps(midpoints)
	fewestChanges := len(midpoints)
	for _, anchor := range anchors(gaps) {
		trial := mirrored(midpoints, anchor)
		widths := Gaps(trial)
		changes := len(slices.CompactFunc(slices.Clone(widths), Same)) - 1
		isLikely := slices.Min(widths) > slack*gaps[anchor] && (widensOutwards(widths) || !hasLoneWidth(widths))
		if isLikely && changes < fewestChanges {
			edges = trial
			fewestChanges = changes
		}
	}
	if edges != nil {
		return edges, true
	}

	edges = []float64{midpoints[0] - gaps[0]/2}
	for i, gap := range gaps {
		edges = append(edges, midpoints[i]+gap/2)
	}
	return append(edges, midpoints[len(gaps)]+gaps[len(gaps)-1]/2), false
}

// hasLoneWidth reports whether a class differs in width from those on both sides of it.
func hasLoneWidth(widths []float64) bool {
	for i := 1; i+1 < len(widths); i++ {
		if !Same(widths[i], widths[i-1]) && !Same(widths[i], widths[i+1]) {
			return true
		}
	}
	return false
}

// anchors returns the gaps that are likeliest to lie between classes of equal width.
func anchors(gaps []float64) []int {
	return []int{slices.Index(gaps, slices.Min(gaps)), 0, len(gaps) - 1}
}

// mirrored puts an edge halfway after one midpoint, and reflects it in each of the rest.
func mirrored(midpoints []float64, anchor int) []float64 {
	edges := make([]float64, len(midpoints)+1)
	edges[anchor+1] = (midpoints[anchor] + midpoints[anchor+1]) / 2
	for i := anchor; i >= 0; i-- {
		edges[i] = 2*midpoints[i] - edges[i+1]
	}
	for i := anchor + 1; i < len(midpoints); i++ {
		edges[i+1] = 2*midpoints[i] - edges[i]
	}
	return edges
}
