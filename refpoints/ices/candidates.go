package ices

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// Candidates are the values that could be Blim.
type Candidates struct {
	Breakpoint Point `json:"breakpoint"`
	Bloss      Point `json:"bloss"`
	Empirical  Point `json:"empirical"`
	Spasmodic  Point `json:"spasmodic"`
	HighestSSB Point `json:"highest_ssb"`
	// BlossAsBpa is the Blim that follows if Bloss is taken as Bpa.
	BlossAsBpa Point `json:"bloss_as_bpa"`
}

// A Candidate names one of the [Candidates].
type Candidate string

// The candidates.
const (
	Breakpoint    Candidate = "breakpoint"
	Bloss         Candidate = "bloss"
	BlossAsBpa    Candidate = "bloss_as_bpa"
	EmpiricalBlim Candidate = "empirical"
	SpasmodicBlim Candidate = "spasmodic"
	HighestSSB    Candidate = "highest_ssb"
)

var allCandidates = []Candidate{Breakpoint, Bloss, BlossAsBpa, EmpiricalBlim, SpasmodicBlim, HighestSSB}

// label names a candidate in a sentence.
func (c Candidate) label() string {
	switch c {
	case Breakpoint:
		return "the breakpoint"
	case Bloss:
		return "Bloss"
	case BlossAsBpa:
		return "Bloss as Bpa"
	case EmpiricalBlim:
		return "the empirical Blim"
	case SpasmodicBlim:
		return "the spasmodic Blim"
	default:
		return "the highest SSB"
	}
}

func (c Candidates) named(name Candidate) Point {
	switch name {
	case Breakpoint:
		return c.Breakpoint
	case Bloss:
		return c.Bloss
	case BlossAsBpa:
		return c.BlossAsBpa
	case EmpiricalBlim:
		return c.Empirical
	case SpasmodicBlim:
		return c.Spasmodic
	default:
		return c.HighestSSB
	}
}

// candidate returns the one that a stock type takes.
func (t StockType) candidate() Candidate {
	switch t {
	case Spasmodic:
		return SpasmodicBlim
	case Impaired:
		return Breakpoint
	case NoPlateau:
		return HighestSSB
	case Inverse, NarrowRange:
		return BlossAsBpa
	default:
		return Bloss
	}
}

// blimData are the pairs and the SSB that the candidates come from.
type blimData struct {
	pairs srr.Data
	ssb   fishref.Series
	// years describes them, if they are not all the years.
	years string
	notes fishref.Notes
}

// chooseBlimData takes the years of the simulations, unless Blim has its own.
func chooseBlimData(s stock.Stock, in Inputs, years fishref.Range, leaveOut []int) (blimData, error) {
	if years.IsZero() && len(leaveOut) == 0 {
		d := blimData{pairs: in.Pairs, ssb: trustedSSB(in.History.SSB, in.Settings.Pairs)}
		if fitted := in.Settings.Pairs; !fitted.Years.IsZero() || len(fitted.LeaveOut) > 0 {
			d.years = describeYears(d.ssb.Span(), fitted.LeaveOut)
		}
		return d, nil
	}
	all, _, err := s.Pairs(stock.PairOptions{ExtraLag: in.Settings.Pairs.ExtraLag})
	if err != nil {
		return blimData{}, check.In("the years for Blim", err)
	}
	d := blimData{ssb: trustedSSB(in.History.SSB, stock.PairOptions{Years: years, LeaveOut: leaveOut})}

	// The last years have an SSB but no pair yet, so the SSB says which years exist.
	known := in.History.SSB.Span()
	if i := slices.IndexFunc(leaveOut, func(year int) bool { return !known.Contains(year) }); i >= 0 {
		return blimData{}, check.Invalid("BlimLeaveOut has %d, but there is SSB only for %v", leaveOut[i], known)
	}
	if !years.IsZero() && !known.Covers(years) {
		d.notes = d.notes.With(fishref.NoteLeftOut, "BlimYears is %v, but there is SSB only for %v", years, known)
	}
	unwanted := slices.DeleteFunc(slices.Clone(all.Years), func(year int) bool {
		return slices.Contains(d.ssb.Years, year)
	})
	d.pairs, err = all.Without(unwanted...)
	if err == nil {
		err = d.pairs.Validate()
	}
	if err != nil {
		return blimData{}, check.In("the years for Blim", err)
	}

	d.years = describeYears(d.ssb.Span(), leaveOut)
	return d, nil
}

func describeYears(span fishref.Range, leaveOut []int) string {
	gaps := slices.Compact(slices.Sorted(slices.Values(within(leaveOut, span))))
	if len(gaps) == 0 {
		return "from " + span.String()
	}
	return fmt.Sprintf("from %v without %s", span, format.Years(gaps))
}

// largeClassQuantile is the quantile of recruitment from which a year class
// customarily counts as large.
const largeClassQuantile = 0.95

// blimCandidates takes Bloss from the whole series of SSB, whose last years may
// have no pair yet.
func blimCandidates(d blimData, breakpoint float64, toBpa buffer) Candidates {
	bloss := fishref.ValueOf(refpoints.Bloss(d.ssb.Values))
	blossYear := d.ssb.Years[slices.Index(d.ssb.Values, slices.Min(d.ssb.Values))]
	empirical := fishref.ValueOf(refpoints.EmpiricalBlim(d.pairs))
	spasmodic := fishref.ValueOf(refpoints.SpasmodicBlim(d.pairs, largeClassQuantile))
	point := func(v fishref.Value, basis string, args ...any) Point {
		return newPoint(v, basis, args...).with(d.years)
	}
	return Candidates{
		Breakpoint: point(fishref.Defined(breakpoint), "the hockey stick's breakpoint"),
		Bloss:      point(bloss, "Bloss, the lowest SSB (%d)", blossYear),
		Empirical:  point(empirical, "the mean of the three lowest SSBs with above-median recruitment"),
		Spasmodic:  point(spasmodic, "the lowest SSB that gave a year class at or above the 95th percentile"),
		HighestSSB: point(fishref.Defined(slices.Max(d.pairs.SSB)), "the highest SSB of the pairs"),
		BlossAsBpa: point(toBpa.blimFrom(bloss).Value, "Bloss / %s, with Bloss as Bpa", toBpa.text()),
	}
}

// rivals returns the candidates that are worth comparing. The highest SSB is above
// nearly any stock, so it counts only where it was chosen or suggested.
func (c Candidates) rivals(others ...Candidate) []Candidate {
	return slices.DeleteFunc(slices.Clone(allCandidates), func(name Candidate) bool {
		isIdle := name == HighestSSB && !slices.Contains(others, name)
		return isIdle || !c.named(name).Value.IsDefined()
	})
}

// reviewCandidates notes if the latest SSB is below some of them and not below others.
func reviewCandidates(c Candidates, rivals []Candidate, ssb fishref.Series) (notes fishref.Notes) {
	var below, above []string
	for _, name := range rivals {
		blim := c.named(name).Value.Or(0)
		text := fmt.Sprintf("%s (%s)", name.label(), format.Number(blim))
		if edge.Below(latest(ssb), blim) {
			below = append(below, text)
		} else {
			above = append(above, text)
		}
	}
	if len(below) == 0 || len(above) == 0 {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"the candidates for Blim disagree on the stock's status: SSB in %d, %s, is below Blim by %s, but not by %s",
		ssb.Span().Last, format.Number(latest(ssb)), strings.Join(below, " or "), strings.Join(above, " or "))
}
