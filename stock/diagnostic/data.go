package diagnostic

import (
	"cmp"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// dataOf returns a copy of what an assessment starts from. It leaves out all that might give
// the truth away, and the data that are not simulated.
func dataOf(s stock.Stock) (stock.Stock, fishref.Notes, error) {
	if err := s.Validate(); err != nil {
		return stock.Stock{}, nil, err
	}
	var notes fishref.Notes
	if s.Summary.Index.Len() > 0 || len(s.Lengths) > 0 {
		notes = notes.With(fishref.NoteLeftOut,
			"a biomass index and length frequencies are not simulated, so the assessment is not given them")
	}

	s = s.Clone()
	s.N = stock.Table{}
	s.F = stock.Table{}
	for _, part := range partsOf(&s) {
		part.F = stock.Table{}
	}
	s.Summary = stock.Summary{
		Catch:    s.Summary.Catch,
		Landings: s.Summary.Landings,
		Discards: s.Summary.Discards,
		Bycatch:  s.Summary.Bycatch,
	}
	s.Paired = false
	s.Sexes = nil
	s.Columns = nil
	s.Lengths = nil
	s.NumbersCV = nil
	s.Reported = reported.Results{SSBBasis: s.Reported.SSBBasis}
	s.Notes = nil

	hasOnlyLandings := s.Catch.Numbers.IsZero() && s.Discards.Numbers.IsZero() && s.Bycatch.Numbers.IsZero()
	if hasOnlyLandings && !s.Landings.Numbers.IsZero() {
		s.Catch.Numbers = s.Landings.Numbers.Within(s.Landings.Numbers.Years)
		notes = notes.With(fishref.NoteAssumed,
			"there are no catch numbers and no discards, so the landings are taken as the catch")
	}
	if s.Catch.Numbers.IsZero() {
		return stock.Stock{}, nil, check.Invalid("a self-test or a cross-test needs catch numbers at age")
	}
	return s, notes, nil
}

// partsOf returns the whole catch and its parts.
func partsOf(s *stock.Stock) []*stock.Removals {
	return []*stock.Removals{&s.Catch, &s.Landings, &s.Discards, &s.Bycatch}
}

// validate checks a fit against the data that it is of.
func (f Fit) validate(data stock.Stock) error {
	ages := data.Catch.Numbers.Ages
	if len(f.N.Values) < 2 || len(f.F.Values) < 2 {
		return check.Invalid("it needs N and F for two years or more")
	}
	if f.N.Ages != ages || f.F.Ages != ages {
		return check.Invalid("it has N at the ages %v and F at %v, but the catch has the ages %v",
			f.N.Ages, f.F.Ages, ages)
	}
	if len(f.Surveys) > 0 && len(f.Surveys) != len(data.Surveys) {
		return check.Invalid("it has fitted values for %d surveys, but the data have %d",
			len(f.Surveys), len(data.Surveys))
	}
	for i, index := range f.Surveys {
		if err := atage.Table(index).Validate(fmt.Sprint("fitted survey ", i+1), check.Huge); err != nil {
			return err
		}
	}
	return cmp.Or(atage.Table(f.Catch).Validate("the fitted catch", check.Huge), f.onto(data).Validate())
}

// onto returns the data with a fit's estimates. It shares memory with both.
func (f Fit) onto(data stock.Stock) stock.Stock {
	data.N = f.N
	data.F = f.F
	if !f.M.IsZero() {
		data.M = f.M
	}
	return data
}

// An outcome is the series that a fit implies.
type outcome struct {
	ssb, f, recruits fishref.Series
}

// outcomeOf works out every fit's series in the same way, from the data's weights and maturity.
func outcomeOf(f Fit, data stock.Stock) (outcome, error) {
	if err := f.validate(data); err != nil {
		return outcome{}, err
	}
	h, err := f.onto(data).History()
	if err != nil {
		return outcome{}, err
	}
	years, _ := atage.Table(data.Catch.Numbers).FilledYears()
	return outcome{ssb: h.SSB.Within(years), f: h.Fbar.Within(years), recruits: h.Recruits.Within(years)}, nil
}
