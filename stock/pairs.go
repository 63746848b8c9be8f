package stock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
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
	s, _, err := s.cleared()
	if err != nil {
		return srr.Data{}, nil, err
	}
	h := s.history()
	if h.SSB.Len() == 0 || h.Recruits.Len() == 0 {
		return srr.Data{}, nil, check.Invalid("stock-recruit pairs need series of SSB and recruits, or N, maturity and stock weights at age; "+
			"the stock has %d years of SSB and %d of recruits", h.SSB.Len(), h.Recruits.Len())
	}
	lag, err := s.pairLag(o.ExtraLag)
	if err != nil {
		return srr.Data{}, nil, err
	}

	span := s.yearClasses(h, lag)
	if !o.Years.IsZero() {
		if !span.Covers(o.Years) {
			s.note(fishref.NoteLeftOut, "the year classes %v were asked for, but the data have only %v", o.Years, span)
		}
		span = overlap(span, o.Years)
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
		s.note(fishref.NoteLeftOut, "SSB or recruits are missing for the year classes %s, which are left out", format.Years(gaps))
	}

	// A year class that is missing anyway needs no leaving out.
	unwanted := slices.DeleteFunc(slices.Clone(o.LeaveOut), func(year int) bool { return slices.Contains(gaps, year) })
	d, err = d.Without(unwanted...)
	if err != nil {
		return srr.Data{}, nil, err
	}
	if err := d.Validate(); err != nil {
		return srr.Data{}, nil, err
	}
	return d, s.Notes, nil
}

// pairLag returns the years from an SSB to the year in which its recruits stand.
func (s *Stock) pairLag(extraLag int) (int, error) {
	if err := check.Between("ExtraLag", extraLag, 0, check.MaxAges); err != nil {
		return 0, err
	}
	switch {
	case s.Paired && s.Summary.Recruits.Len() == 0:
		s.note(fishref.NoteLeftOut, "Paired is not used, as the recruits come from N and stand in their own years")
	case s.Paired:
		if extraLag > 0 {
			s.note(fishref.NoteLeftOut, "ExtraLag does not move the pairs, as the recruits already stand beside their SSB")
		}
		return 0, nil
	}
	age, known := s.recruitAge()
	if !known {
		return 0, check.Invalid("the data do not say whether the recruits are already lagged; " +
			"set RecruitAge if each stands in the year that it recruited, or Paired if each stands beside its parent SSB")
	}
	return age + extraLag, nil
}

// yearClasses returns those for which the years of the data could give a pair.
func (s *Stock) yearClasses(h Summary, lag int) fishref.Range {
	// The last SSB is often that of survivors, in a year that has no recruits yet.
	ssb, recruits := h.SSB.Span(), h.Recruits.Span()
	years := fishref.Range{First: min(ssb.First, recruits.First), Last: max(ssb.Last-1, recruits.Last)}
	if tabled, ok := s.N.filledYears(); ok && tabled.Len() > 1 {
		years = fishref.Range{First: min(years.First, tabled.First), Last: max(years.Last, tabled.Last-1)}
	}
	years.Last -= lag
	return years
}

// RecruitsAtAge returns recruitment at a younger or an older age, in the years
// that the fish were of that age. Going back from the recruitment age, numbers
// are raised by exp(M) for each year passed, with m giving M by calendar year
// (NAFO 2003); going forward they are lowered. Year classes that m does not
// cover are left out.
func RecruitsAtAge(recruits fishref.Series, from, to int, m fishref.Series) (fishref.Series, error) {
	for _, err := range []error{
		check.Series("recruits", recruits, check.NonNegative), check.Series("M", m, check.LogSD),
		check.Between("the present age", from, 0, 50), check.Between("the new age", to, 0, 50),
	} {
		if err != nil {
			return fishref.Series{}, err
		}
	}
	var out fishref.Series
	for i, year := range recruits.Years {
		then := year + to - from
		passed := m.Within(fishref.Range{First: min(year, then), Last: max(year, then) - 1})
		if passed.Len() != max(to-from, from-to) {
			continue
		}
		n := recruits.Values[i]
		for _, rate := range passed.Values {
			n *= math.Exp(math.Copysign(rate, float64(from-to)))
		}
		out.Years, out.Values = append(out.Years, then), append(out.Values, n)
	}
	if out.Len() == 0 {
		return out, check.Invalid("M, given for %v, covers the passage of no year class from age %d to %d", m.Span(), from, to)
	}
	return out, nil
}
