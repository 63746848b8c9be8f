package ices

import (
	"cmp"
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/stock"
)

// A biomassRule is what the caller has settled about Blim and Bpa. What is zero or
// undefined is left to the data.
type biomassRule struct {
	stockType StockType
	candidate Candidate
	blim, bpa Point
	buffer    buffer
}

// newBiomassRule looks up the SSB of any year that is to be a point.
func newBiomassRule(o *Options, ssb fishref.Series, b buffer) (biomassRule, error) {
	blim, err := settledPoint("BlimSSBOf", o.Blim, o.BlimSSBOf, ssb)
	if err != nil {
		return biomassRule{}, err
	}
	bpa, err := settledPoint("BpaSSBOf", o.Bpa, o.BpaSSBOf, ssb)
	if err != nil {
		return biomassRule{}, err
	}
	return biomassRule{stockType: o.Type, candidate: o.BlimFrom, blim: blim, bpa: bpa, buffer: b}, nil
}

func settledPoint(option string, given float64, year int, ssb fishref.Series) (Point, error) {
	if given > 0 {
		return givenPoint(given), nil
	}
	if year == 0 {
		return Point{}, nil
	}
	value, _ := ssb.At(year)
	if value <= 0 {
		return Point{}, check.Invalid("%s is %d, which has no SSB; the series covers %v", option, year, ssb.Span())
	}
	return newPoint(fishref.Defined(value), "the SSB of %d", year), nil
}

// findBiomassPoints weighs the evidence in the years for Blim, and applies the rule.
func findBiomassPoints(ctx context.Context, s stock.Stock, in Inputs, toBpa buffer, o *Options) (biomassPoints, error) {
	data, err := chooseBlimData(s, in, o.BlimYears, o.BlimLeaveOut)
	if err != nil {
		return biomassPoints{}, err
	}
	evidence, err := SuggestType(ctx, data.pairs)
	if err != nil {
		return biomassPoints{}, err
	}
	rule, err := newBiomassRule(o, in.History.SSB, toBpa)
	if err != nil {
		return biomassPoints{}, err
	}
	candidates := blimCandidates(data, evidence.HockeyStick.Curve.Breakpoint, toBpa)
	b, err := chooseBiomassPoints(evidence, candidates, rule)
	if err != nil {
		return biomassPoints{}, err
	}
	b.notes = mergeNotes(data.notes, evidence.HockeyStick.Notes, b.notes)
	if o.Blim == 0 && o.Bpa == 0 {
		b.notes = b.notes.Merge(reviewDecline(b, in.History))
	}
	return b, nil
}

// biomassPoints are Blim and Bpa, with what they were chosen from.
type biomassPoints struct {
	evidence   Evidence
	candidates Candidates
	stockType  StockType
	// candidate is empty if the points were given.
	candidate Candidate
	blim, bpa Point
	notes     fishref.Notes
}

// chooseBiomassPoints takes the points that were given, or else the candidate that was
// named, or else the one that the stock type sets. The other point follows from it.
func chooseBiomassPoints(evidence Evidence, candidates Candidates, rule biomassRule) (biomassPoints, error) {
	b := biomassPoints{
		evidence:   evidence,
		candidates: candidates,
		stockType:  cmp.Or(rule.stockType, evidence.Suggested),
		candidate:  rule.candidate,
		blim:       rule.blim,
		bpa:        rule.bpa,
	}
	isByType := b.candidate == "" && !b.blim.Value.IsDefined() && !b.bpa.Value.IsDefined()
	if isByType {
		b.candidate = b.stockType.candidate()
	}
	if b.candidate != "" {
		if err := b.takeCandidate(isByType); err != nil {
			return biomassPoints{}, err
		}
	}
	if isByType && rule.stockType == 0 {
		b.notes = b.notes.With(fishref.NoteAssumed,
			"%v is a suggestion: %s; the type is yours to judge", b.stockType, evidence.Reason)
	}

	switch {
	case !b.bpa.Value.IsDefined():
		b.bpa = rule.buffer.bpaFrom(b.blim.Value)
	case !b.blim.Value.IsDefined():
		b.blim = rule.buffer.blimFrom(b.bpa.Value)
	case b.bpa.Value.Or(0) < b.blim.Value.Or(0):
		return biomassPoints{}, check.Invalid("Bpa, %s (%s), is below Blim, %s (%s)",
			format.Number(b.bpa.Value.Or(0)), b.bpa.Basis, format.Number(b.blim.Value.Or(0)), b.blim.Basis)
	}
	return b, nil
}

// takeCandidate sets Blim, or Bpa if the candidate is Bloss as Bpa.
func (b *biomassPoints) takeCandidate(isByType bool) error {
	target := &b.blim
	p := b.candidates.named(b.candidate)
	if b.candidate == BlossAsBpa {
		target = &b.bpa
		p = b.candidates.Bloss
	}
	if !p.Value.IsDefined() {
		return check.Undefined("Blim cannot come from %s: %s", b.candidate.label(), p.Value.Reason())
	}
	*target = p

	why := "with Bloss as Bpa"
	if isByType {
		*target = newPoint(p.Value, "type %d: %s", int(b.stockType), p.Basis)
		why = "for " + b.stockType.String()
	}
	if b.candidate == BlossAsBpa {
		b.notes = b.notes.With(fishref.NoteExtrapolation,
			"%s the data give no Blim: it is worked back from Bpa, and lies below any SSB seen", why)
	}
	return nil
}

func (b *biomassPoints) rivals() []Candidate {
	return b.candidates.rivals(b.candidate, b.evidence.Suggested.candidate())
}

// reviewDecline notes a point that is the SSB of the last year of a decline. The year
// of survivors, after the last with F, is no more certain.
func reviewDecline(b biomassPoints, history stock.Summary) (notes fishref.Notes) {
	lastYear := history.SSB.Span().Last
	firstUncertain := max(lastYear-1, min(lastYear, history.Fbar.Span().Last))
	if history.Fbar.Len() == 0 {
		firstUncertain = lastYear
	}
	remedy := "to leave it out, set BlimLeaveOut"
	if b.candidate == "" {
		remedy = "name an earlier year"
	}
	for year := firstUncertain; year <= lastYear; year++ {
		ssb, _ := history.SSB.At(year)
		before, _ := history.SSB.At(year - 1)
		isTaken := edge.On(ssb, b.blim.Value.Or(0)) || edge.On(ssb, b.bpa.Value.Or(0))
		if isTaken && ssb < before {
			notes = notes.With(fishref.NoteUninformative,
				"Blim rests on the SSB of %d, the last year of a decline, which is the least certain and may fall "+
					"further, so ICES would not use it; %s", year, remedy)
		}
	}
	return notes
}
