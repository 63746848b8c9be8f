package ices

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// Candidates are the values that could be Blim.
type Candidates struct {
	Breakpoint Point `json:"breakpoint"`
	Bloss      Point `json:"bloss"`
	Empirical  Point `json:"empirical"`
	Spasmodic  Point `json:"spasmodic"`
	HighestSSB Point `json:"highest_ssb"`
}

// largeClassQuantile is the quantile of recruitment from which a year class
// customarily counts as large.
const largeClassQuantile = 0.95

// blimCandidates takes Bloss from the whole series of SSB, whose last years may
// have no pair yet.
func blimCandidates(pairs srr.Data, ssb fishref.Series, breakpoint float64) Candidates {
	bloss := fishref.ValueOf(refpoints.Bloss(ssb.Values))
	blossYear := ssb.Years[slices.Index(ssb.Values, slices.Min(ssb.Values))]
	empirical := fishref.ValueOf(refpoints.EmpiricalBlim(pairs))
	spasmodic := fishref.ValueOf(refpoints.SpasmodicBlim(pairs, largeClassQuantile))
	return Candidates{
		Breakpoint: newPoint(fishref.Defined(breakpoint), "the hockey stick's breakpoint"),
		Bloss:      newPoint(bloss, "Bloss, the lowest SSB (%d)", blossYear),
		Empirical:  newPoint(empirical, "the mean of the three lowest SSBs with above-median recruitment"),
		Spasmodic:  newPoint(spasmodic, "the lowest SSB that gave a year class at or above the 95th percentile"),
		HighestSSB: newPoint(fishref.Defined(slices.Max(pairs.SSB)), "the highest SSB of the pairs"),
	}
}

// forType returns the candidate that a stock type takes, as Blim or as Bpa.
func (c Candidates) forType(t StockType) Point {
	var p Point
	switch t {
	case Spasmodic:
		p = c.Spasmodic
	case Impaired:
		p = c.Breakpoint
	case NoPlateau:
		p = c.HighestSSB
	default:
		p = c.Bloss
	}
	return newPoint(p.Value, "type %d: %s", int(t), p.Basis)
}

// A biomassRule is what the caller has settled about Blim and Bpa. A type, Blim or
// Bpa of zero is left to the data.
type biomassRule struct {
	stockType StockType
	blim, bpa float64
	sigmaSSB  float64
}

// biomassPoints are Blim and Bpa, with the stock type that was taken.
type biomassPoints struct {
	stockType StockType
	blim, bpa Point
	notes     fishref.Notes
}

// chooseBiomassPoints takes the points that were given, or else the one that the
// stock type sets. The other follows from it.
func chooseBiomassPoints(evidence Evidence, candidates Candidates, rule biomassRule) biomassPoints {
	b := biomassPoints{stockType: cmp.Or(rule.stockType, evidence.Suggested)}
	switch {
	case rule.blim > 0 && rule.bpa > 0:
		b.blim = givenPoint(rule.blim)
		b.bpa = givenPoint(rule.bpa)
	case rule.blim > 0:
		b.blim = givenPoint(rule.blim)
		b.bpa = bpaFromBlim(b.blim.Value, rule.sigmaSSB)
	case rule.bpa > 0:
		b.bpa = givenPoint(rule.bpa)
		b.blim = blimFromBpa(b.bpa.Value, rule.sigmaSSB)
	case b.stockType == Inverse || b.stockType == NarrowRange:
		b.bpa = candidates.forType(b.stockType)
		b.blim = blimFromBpa(b.bpa.Value, rule.sigmaSSB)
		b.notes = b.notes.With(fishref.NoteExtrapolation,
			"for %v the data give no Blim: it is worked back from Bpa, and lies below any SSB seen", b.stockType)
	default:
		b.blim = candidates.forType(b.stockType)
		b.bpa = bpaFromBlim(b.blim.Value, rule.sigmaSSB)
	}
	if rule.stockType == 0 && rule.blim == 0 && rule.bpa == 0 {
		b.notes = b.notes.With(fishref.NoteAssumed,
			"%v is a suggestion: %s; the type is yours to judge", b.stockType, evidence.Reason)
	}
	return b
}

func bpaFromBlim(blim fishref.Value, sigmaSSB float64) Point {
	bpa := missing("Blim")
	if ssb, ok := blim.Get(); ok {
		bpa = fishref.ValueOf(refpoints.Bpa(ssb, sigmaSSB))
	}
	return newPoint(bpa, "Blim x exp(1.645 x %g)", sigmaSSB)
}

func blimFromBpa(bpa fishref.Value, sigmaSSB float64) Point {
	blim := missing("Bpa")
	if ssb, ok := bpa.Get(); ok {
		blim = fishref.ValueOf(refpoints.BlimFromBpa(ssb, sigmaSSB))
	}
	return newPoint(blim, "Bpa / exp(1.645 x %g)", sigmaSSB)
}
