package ices

import (
	"cmp"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock"
)

// A buffer lies between a limit and its precautionary point. It is exp(1.645 sigma),
// unless there is a plain factor.
type buffer struct {
	sigma, factor float64
	// origin says where sigma came from, if not from the options.
	origin string
}

// buffers are those of SSB and of F.
type buffers struct {
	ssb, f buffer
	notes  fishref.Notes
}

func chooseBuffers(s stock.Stock, history stock.Summary, o *Options) (buffers, error) {
	b := buffers{
		ssb: buffer{sigma: o.SigmaSSB.Or(0), factor: o.BpaFactor},
		f:   buffer{sigma: o.SigmaF.Or(0), factor: o.FpaFactor},
	}
	if !o.SigmaFromAssessment {
		return b, nil
	}
	reported := s.Reported.Uncertainty
	if !b.ssb.takeOwn(reported.SSB, history.SSB) {
		return buffers{}, check.Invalid(
			"the stock's file reports no uncertainty for the SSB of %d; leave out SigmaFromAssessment, and set SigmaSSB",
			history.SSB.Span().Last)
	}
	if !b.f.takeOwn(reported.F, history.Fbar) {
		b.notes = b.notes.With(fishref.NoteAssumed,
			"the stock's file reports no uncertainty for the last F, so its sigma is %g", b.f.sigma)
	}
	return b, cmp.Or(check.LogSD("the assessment's sigma of SSB", b.ssb.sigma),
		check.LogSD("the assessment's sigma of F", b.f.sigma))
}

// takeOwn raises sigma to the assessment's own for the last of its estimates, and
// reports whether there is one.
func (b *buffer) takeOwn(sigmas, estimates fishref.Series) bool {
	year := estimates.Span().Last
	own, ok := sigmas.At(year)
	switch {
	case !ok:
	case own >= b.sigma:
		b.sigma = own
		b.origin = fmt.Sprintf("the assessment's own sigma for %d", year)
	default:
		b.origin = fmt.Sprintf("the floor of sigma, as the assessment's own for %d is %s", year, format.Number(own))
	}
	return ok
}

// text writes the buffer as a factor.
func (b buffer) text() string {
	if b.factor != 0 {
		return fmt.Sprint(b.factor)
	}
	return fmt.Sprintf("exp(1.645 x %.4g)", b.sigma)
}

// point adds the origin of sigma, where it counts.
func (b buffer) point(v fishref.Value, basis string, args ...any) Point {
	p := newPoint(v, basis, args...)
	if b.factor != 0 {
		return p
	}
	return p.with(b.origin)
}

func (b buffer) bpaFrom(blim fishref.Value) Point {
	ssb, ok := blim.Get()
	bpa := fishref.ValueOf(refpoints.Bpa(ssb, b.sigma))
	switch {
	case !ok:
		bpa = missing("Blim")
	case b.factor != 0:
		bpa = fishref.Defined(ssb * b.factor)
	}
	return b.point(bpa, "Blim x %s", b.text())
}

func (b buffer) blimFrom(bpa fishref.Value) Point {
	ssb, ok := bpa.Get()
	blim := fishref.ValueOf(refpoints.BlimFromBpa(ssb, b.sigma))
	switch {
	case !ok:
		blim = missing("Bpa")
	case b.factor != 0:
		blim = fishref.Defined(ssb / b.factor)
	}
	return b.point(blim, "Bpa / %s", b.text())
}

func (b buffer) fpaFrom(flim fishref.Value) Point {
	const era = "the Fpa used before 2021"
	f, ok := flim.Get()
	fpa := fishref.ValueOf(refpoints.Fpa(f, b.sigma))
	switch {
	case !ok:
		fpa = missing("Flim")
	case b.factor != 0:
		fpa = fishref.Defined(f / b.factor)
	}
	if b.factor != 0 {
		return b.point(fpa, "Flim / %g, %s", b.factor, era)
	}
	return b.point(fpa, "Flim x exp(-1.645 x %.4g), %s", b.sigma, era)
}
