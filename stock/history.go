package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/srr"
)

// History returns the Summary, with each series that it lacks worked out from
// the tables where they allow.
func (s Stock) History() (Summary, error) {
	if err := s.Validate(); err != nil {
		return Summary{}, err
	}
	h := s.derived()
	for _, k := range seriesKinds {
		if published := *k.series(&s.Summary); published.Len() > 0 {
			*k.series(&h) = published.Within(published.Span())
		}
	}
	return h, nil
}

func (s *Stock) derived() Summary {
	var h Summary
	// One year of N is a starting point, perhaps in other units, not a history.
	if len(s.N.Values) > 1 {
		age, _ := s.recruitAge()
		h.Recruits = s.N.byYear(func(year int) float64 {
			// A VPA's year of survivors holds zero for the recruits that it cannot know.
			if r := s.N.cell(age, year); r > 0 || year < s.N.Years.Last {
				return r
			}
			return math.NaN()
		})
		h.SSB = s.N.byYear(s.ssbIn)
		h.Biomass = sumOfProducts(s.N, s.StockWeight)
	}
	if !s.Fbar.IsZero() && len(s.F.Values) > 1 {
		h.Fbar = s.F.byYear(func(year int) float64 { return s.F.mean(s.Fbar, year) })
	}
	h.Catch = sumOfProducts(s.Catch.Numbers, s.Catch.Weight)
	h.Landings = sumOfProducts(s.Landings.Numbers, s.Landings.Weight)
	h.Discards = sumOfProducts(s.Discards.Numbers, s.Discards.Weight)
	return h
}

func (t Table) mean(ages fishref.Range, year int) float64 {
	var sum float64
	for age := ages.First; age <= ages.Last; age++ {
		sum += t.cell(age, year)
	}
	return sum / float64(ages.Len())
}

// times is a product in which a zero makes a missing factor irrelevant.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

func sumOfProducts(numbers, weight Table) fishref.Series {
	if weight.IsZero() {
		return fishref.Series{}
	}
	return numbers.byYear(func(year int) (sum float64) {
		for age := numbers.Ages.First; age <= numbers.Ages.Last; age++ {
			if n := numbers.cell(age, year); n != 0 {
				sum += n * weight.cell(age, year)
			}
		}
		return sum
	})
}

func (s *Stock) ssbIn(year int) float64 {
	early := func(fraction, rate Table, age int) float64 {
		if fraction.IsZero() {
			return 0
		}
		return times(fraction.cell(age, year), rate.cell(age, year))
	}
	var ssb float64
	for age := s.N.Ages.First; age <= s.N.Ages.Last; age++ {
		if mature := times(s.N.cell(age, year), s.Maturity.cell(age, year)); mature != 0 {
			ssb += mature * s.StockWeight.cell(age, year) * math.Exp(-early(s.FBeforeSpawning, s.F, age)-early(s.MBeforeSpawning, s.M, age))
		}
	}
	return ssb
}

// ssbRatio returns the median of the tables' SSB over the published one.
func (s *Stock) ssbRatio() (float64, bool) {
	var ratios []float64
	for i, year := range s.Summary.SSB.Years {
		if r := s.ssbIn(year) / s.Summary.SSB.Values[i]; len(s.N.Values) > 1 && r > 0 && r < math.MaxFloat64 {
			ratios = append(ratios, r)
		}
	}
	if len(ratios) == 0 {
		return 1, false
	}
	return stats.Median(ratios), true
}

func (s *Stock) recruitAge() (int, bool) {
	if s.RecruitAge != nil {
		return *s.RecruitAge, true
	}
	t := s.leadingTable()
	return t.Ages.First, !t.IsZero()
}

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
// extra lag, and labels the pair y. A year that lacks either is left out.
func (s Stock) Pairs(o PairOptions) (srr.Data, fishref.Notes, error) {
	h, err := s.History()
	if err != nil {
		return srr.Data{}, nil, err
	}
	lag, known := s.recruitAge()
	switch {
	case h.SSB.Len() == 0 || h.Recruits.Len() == 0:
		err = check.Invalid("stock-recruit pairs need series of SSB and recruits, or N, maturity and stock weights at age; "+
			"the stock has %d years of SSB and %d of recruits", h.SSB.Len(), h.Recruits.Len())
	case !known && !s.Paired:
		err = check.Invalid("the data do not say whether the recruits are already lagged; " +
			"set RecruitAge if each stands in the year that it recruited, or Paired if each stands beside its parent SSB")
	default:
		err = check.Between("ExtraLag", o.ExtraLag, 0, check.MaxAges)
	}
	if err != nil {
		return srr.Data{}, nil, err
	}
	if lag += o.ExtraLag; s.Paired {
		lag = 0
	}
	span := overlap(h.SSB.Span(), fishref.Range{First: h.Recruits.Span().First - lag, Last: h.Recruits.Span().Last - lag})
	if !o.Years.IsZero() {
		span = overlap(span, o.Years)
	}
	var d srr.Data
	var gaps []int
	for year := span.First; year <= span.Last; year++ {
		ssb, hasSSB := h.SSB.At(year)
		if r, hasRecruits := h.Recruits.At(year + lag); hasSSB && hasRecruits {
			d.Years, d.SSB, d.Recruits = append(d.Years, year), append(d.SSB, ssb), append(d.Recruits, r)
		} else {
			gaps = append(gaps, year)
		}
	}
	var notes fishref.Notes
	if len(gaps) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "SSB or recruits are missing for the year classes %s, which are left out", format.Years(gaps))
	}
	if d, err = d.Without(o.LeaveOut...); err == nil {
		err = d.Validate()
	}
	if err != nil {
		return srr.Data{}, nil, err
	}
	return d, notes, nil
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
