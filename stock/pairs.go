package stock

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/srr"
)

// PairOptions are the settings of [Stock.Pairs].
type PairOptions struct {
	// Years limits the spawning years. By default all are used.
	Years fishref.Range `json:"years"`
	// LeaveOut lists spawning years to drop.
	LeaveOut []int `json:"leave_out"`
	// ExtraLag adds years between spawning and the recruitment age. Autumn
	// spawners that are aged in winter rings need 1.
	ExtraLag int `json:"extra_lag"`
}

// Pairs matches SSB in each year y with recruits in year y + recruitment age +
// extra lag, and labels the pair y. A year that lacks either is left out, with a note.
func (s Stock) Pairs(o PairOptions) (srr.Data, fishref.Notes, error) {
	cleared, _, err := s.assessed().Cleared()
	if err != nil {
		return srr.Data{}, nil, err
	}
	pairs, err := pairsOf(&cleared, o)
	if err != nil {
		return srr.Data{}, nil, err
	}
	return pairs, cleared.Notes, nil
}

func pairsOf(s *assessed.Stock, o PairOptions) (srr.Data, error) {
	h := s.NotedHistory()
	if h.SSB.Len() == 0 || h.Recruits.Len() == 0 {
		return srr.Data{}, check.Invalid(
			"stock-recruit pairs need series of SSB and recruits, or N, maturity and stock weights at age; "+
				"the stock has %d years of SSB and %d of recruits", h.SSB.Len(), h.Recruits.Len())
	}
	lag, err := pairLag(s, o.ExtraLag)
	if err != nil {
		return srr.Data{}, err
	}
	span := yearClasses(s, h, lag)
	if !o.Years.IsZero() {
		if !span.Covers(o.Years) {
			s.Note(fishref.NoteLeftOut, "the year classes %v were asked for, but the data have only %v", o.Years, span)
		}
		span = atage.Overlap(span, o.Years)
	}

	var d srr.Data
	var gaps []int
	for year := span.First; year <= span.Last; year++ {
		ssb, hasSSB := h.SSB.At(year)
		recruits, hasRecruits := h.Recruits.At(year + lag)
		if !hasSSB || !hasRecruits {
			gaps = append(gaps, year)
			continue
		}
		d.Years = append(d.Years, year)
		d.SSB = append(d.SSB, ssb)
		d.Recruits = append(d.Recruits, recruits)
	}
	if len(gaps) > 0 {
		s.Note(fishref.NoteLeftOut, "SSB or recruits are missing for the year classes %s, which are left out",
			format.Years(gaps))
	}

	// A year class that is missing anyway needs no leaving out.
	unwanted := slices.DeleteFunc(slices.Clone(o.LeaveOut), func(year int) bool { return slices.Contains(gaps, year) })
	d, err = d.Without(unwanted...)
	if err != nil {
		return srr.Data{}, err
	}
	return d, d.Validate()
}

// pairLag returns the years from an SSB to the year in which its recruits stand.
func pairLag(s *assessed.Stock, extraLag int) (int, error) {
	if err := check.Between("ExtraLag", extraLag, 0, check.MaxAges); err != nil {
		return 0, err
	}
	switch {
	case s.Paired && s.Summary.Recruits.Len() == 0:
		s.Note(fishref.NoteLeftOut, "Paired is not used, as the recruits come from N and stand in their own years")
	case s.Paired:
		if extraLag > 0 {
			s.Note(fishref.NoteLeftOut,
				"ExtraLag does not move the pairs, as the recruits already stand beside their SSB")
		}
		return 0, nil
	}
	age, known := s.AgeAtRecruitment()
	if !known {
		return 0, check.Invalid("the data do not say whether the recruits are already lagged; " +
			"set RecruitAge if each stands in the year that it recruited, " +
			"or Paired if each stands beside its parent SSB")
	}
	return age + extraLag, nil
}

// yearClasses returns those for which the years of the data could give a pair.
func yearClasses(s *assessed.Stock, h assessed.Summary, lag int) fishref.Range {
	// The last SSB is often that of survivors, in a year that has no recruits yet.
	ssb := h.SSB.Span()
	recruits := h.Recruits.Span()
	years := fishref.Range{First: min(ssb.First, recruits.First), Last: max(ssb.Last-1, recruits.Last)}
	if tabled, ok := s.N.FilledYears(); ok && tabled.Len() > 1 {
		years = fishref.Range{First: min(years.First, tabled.First), Last: max(years.Last, tabled.Last-1)}
	}
	years.Last -= lag
	return years
}
