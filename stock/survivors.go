package stock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Survivors is the stock at the start of a year, from which projections set out.
// It converts to risk.Start.
type Survivors struct {
	Year int `json:"year"`
	// Numbers run from the recruitment age up. CV may be nil.
	Numbers []float64 `json:"numbers"`
	CV      []float64 `json:"cv"`
	// F is the status quo: Fbar in the last year that has one.
	F float64 `json:"f"`
	// PastSSB is SSB in the years before Year, the latest last. It spawned the
	// recruits of the first few years.
	PastSSB []float64 `json:"past_ssb"`
	// AssumedRecruits says that the first of the Numbers is a recent mean, and no
	// estimate of that year class.
	AssumedRecruits bool `json:"assumed_recruits,omitempty"`
}

// Survivors returns the numbers at the start of the year after the last that has
// F. Where N lacks those, the year before is carried forward. Recruits that are
// unknown get the geometric mean of the last ten, with a note.
func (s Stock) Survivors() (Survivors, fishref.Notes, error) {
	s, _, err := s.cleared()
	if err != nil {
		return Survivors{}, nil, err
	}
	h := s.history()
	years, ok := s.N.filledYears()
	if !ok || h.Fbar.Len() == 0 || h.Recruits.Len() == 0 {
		return Survivors{}, nil, check.Invalid("projections need numbers at age, the Fbar ages, and series of Fbar and recruits")
	}
	ages := s.Ages()
	ages.First, _ = s.recruitAge()
	if ages.Len() < 2 {
		return Survivors{}, nil, check.Invalid("projections need two ages or more from the recruitment age up; the tables have %v", s.Ages())
	}

	lastFished, f := s.statusQuo(h)
	v := Survivors{F: f, CV: slices.Clone(s.NumbersCV)}
	if years.Len() == 1 {
		v.Year = years.Last
		v.Numbers = s.numbersIn(v.Year, ages)
		s.matchUnits(&v, h)
	} else {
		v.Year = min(years.Last, lastFished) + 1
		v.Numbers = s.carriedForward(v.Year, ages)
	}
	s.noteStart(v, years.Last, lastFished)

	if err := s.assumeRecruits(&v, ages.First, h.Recruits); err != nil {
		return Survivors{}, nil, err
	}
	if i := slices.IndexFunc(v.Numbers, math.IsNaN); i >= 0 {
		return Survivors{}, nil, check.Invalid("numbers at age %d in %d are missing, or N, F or M in the year before", ages.First+i, v.Year)
	}
	if floats.Sum(v.Numbers[1:]) == 0 {
		return Survivors{}, nil, check.Invalid("numbers at age in %d are all zero", v.Year)
	}
	v.PastSSB = yearsBefore(h.SSB, v.Year)
	return v, s.Notes, nil
}

// statusQuo returns the last year that has an Fbar, and that Fbar. The table of F may
// run past a published series.
func (s *Stock) statusQuo(h Summary) (year int, f float64) {
	fbar := h.Fbar
	if tabled := s.tabledFbar(); tabled.Len() > 0 && tabled.Span().Last > fbar.Span().Last {
		fbar = tabled
	}
	return fbar.Span().Last, fbar.Values[fbar.Len()-1]
}

func (s *Stock) noteStart(v Survivors, lastNumbers, lastFished int) {
	if lastNumbers > v.Year {
		s.note(fishref.NoteLeftOut, "N runs to %d but F only to %d, so the numbers after %d are not used", lastNumbers, lastFished, v.Year)
	}
	if lastFished > v.Year || lastFished < v.Year-1 || (lastFished == v.Year && len(s.N.Values) > 1) {
		s.note(fishref.NoteInconsistent, "the numbers are those of %d, but the status quo F is that of %d", v.Year, lastFished)
	}
	if v.F == 0 {
		s.note(fishref.NoteAssumed, "there was no fishing in %d, so the status quo F is zero; if that year only pads the data, set LastYear", lastFished)
	}
}

func (s *Stock) numbersIn(year int, ages fishref.Range) []float64 {
	numbers := make([]float64, ages.Len())
	for a := range numbers {
		numbers[a] = s.N.cell(ages.First+a, year)
	}
	return numbers
}

// carriedForward returns a year's numbers, with the survivors of the year before in
// the place of any that are missing.
func (s *Stock) carriedForward(year int, ages fishref.Range) []float64 {
	before := cohort.Year{PlusGroup: s.PlusGroup}
	for age := ages.First; age <= ages.Last; age++ {
		before.Ages = append(before.Ages, cohort.Age{
			Selectivity: s.F.cell(age, year-1),
			M:           max(s.M.cell(age, year-1), cohort.LeastM),
		})
	}
	survivors := s.numbersIn(year-1, ages)
	before.Fish(survivors, []float64{1}, nil, nil)

	numbers := s.numbersIn(year, ages)
	for a, n := range numbers {
		if math.IsNaN(n) {
			numbers[a] = survivors[a]
		}
	}
	return numbers
}

// assumeRecruits gives the recent mean to the last two year classes, where the
// assessment has a zero or a gap for them.
func (s *Stock) assumeRecruits(v *Survivors, age int, recruits fishref.Series) error {
	before := v.Year - 1
	lacksLatest := !(v.Numbers[0] > 0)
	lacksEarlier := len(s.N.Values) > 1 && !(v.Numbers[1] > 0) && !(s.N.cell(age, before) > 0)
	if !lacksLatest && !lacksEarlier {
		return nil
	}

	const recentYears = 10
	recent := slices.Clone(recruits.Values[max(0, recruits.Len()-recentYears):])
	recent = slices.DeleteFunc(recent, func(r float64) bool { return r == 0 })
	if len(recent) == 0 {
		return check.Invalid("recruits in %d are unknown, and there are no recent ones above zero to stand in", v.Year)
	}
	mean := math.Exp(stats.Mean(stats.Logs(recent)))

	if lacksEarlier {
		v.Numbers[1] = mean * math.Exp(-s.F.cell(age, before)-s.M.cell(age, before))
		s.note(fishref.NoteAssumed, "recruits in %d are zero or missing, and are taken as the recent geometric mean, %s", before, format.Number(mean))
	}
	if lacksLatest {
		v.Numbers[0] = mean
		v.AssumedRecruits = true
		if len(v.CV) > 0 {
			v.CV[0] = 0 // it was of an estimate that there is not
		}
		s.note(fishref.NoteAssumed, "recruits in %d are taken as the recent geometric mean, %s", v.Year, format.Number(mean))
	}
	return nil
}

// yearsBefore returns the unbroken run of values that ends just before a year.
func yearsBefore(s fishref.Series, year int) []float64 {
	var values []float64
	for x, ok := s.At(year - 1); ok; x, ok = s.At(year - 1 - len(values)) {
		values = append(values, x)
	}
	slices.Reverse(values)
	return values
}

// matchUnits brings an Aberdeen file's N to the units of its summary, from which
// it often differs by a factor of a thousand.
func (s *Stock) matchUnits(v *Survivors, h Summary) {
	if h.SSB.Len() == 0 {
		return
	}
	ratio := s.ssbIn(v.Year, s.N.Ages) / h.SSB.Values[h.SSB.Len()-1]
	thousands := math.Round(math.Log(ratio) / math.Log(1000))
	if thousands == 0 || !(math.Abs(thousands) <= 3) {
		return
	}
	factor := math.Pow(1000, -thousands)
	floats.Scale(factor, v.Numbers)
	s.note(fishref.NoteAssumed, "numbers at age are multiplied by %g, to match the units of the summary's SSB", factor)
}
