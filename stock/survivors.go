package stock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/stats"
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
// F. Where N stops short of that, the last year is carried forward. Recruits
// that are unknown get the geometric mean of the last ten, with a note.
func (s Stock) Survivors() (Survivors, fishref.Notes, error) {
	h, err := s.History()
	if err != nil {
		return Survivors{}, nil, err
	}
	years, ok := s.N.filledYears()
	if !ok || h.Fbar.Len() == 0 || h.Recruits.Len() == 0 {
		return Survivors{}, nil, check.Invalid("projections need numbers at age, the Fbar ages, and series of Fbar and recruits")
	}
	ages := s.Ages()
	ages.First, _ = s.recruitAge()
	v := Survivors{Year: min(years.Last, h.Fbar.Span().Last+1), F: h.Fbar.Values[h.Fbar.Len()-1], CV: slices.Clone(s.NumbersCV)}
	for age := ages.First; age <= ages.Last; age++ {
		v.Numbers = append(v.Numbers, s.N.cell(age, v.Year))
	}
	if len(v.Numbers) < 2 {
		return Survivors{}, nil, check.Invalid("projections need two ages or more from the recruitment age up; the tables have %v", s.Ages())
	}
	var notes fishref.Notes
	if years.Len() == 1 {
		notes = s.matchUnits(&v, h)
	} else if v.Year == h.Fbar.Span().Last {
		s.advance(&v, ages.First)
	}
	if !(v.Numbers[0] > 0) {
		recent := slices.DeleteFunc(slices.Clone(h.Recruits.Values[max(0, h.Recruits.Len()-10):]), func(r float64) bool { return r == 0 })
		v.Numbers[0] = math.Exp(stats.Mean(stats.Logs(recent)))
		notes = notes.With(fishref.NoteAssumed, "recruits in %d are taken as the recent geometric mean, %s", v.Year, format.Number(v.Numbers[0]))
	}
	if i := slices.IndexFunc(v.Numbers, math.IsNaN); i >= 0 {
		return Survivors{}, nil, check.Invalid("numbers at age %d in %d are missing, or N, F or M in the year before", ages.First+i, v.Year)
	}
	if floats.Sum(v.Numbers[1:]) == 0 {
		return Survivors{}, nil, check.Invalid("numbers at age in %d are all zero", v.Year)
	}
	for year := v.Year - 1; ; year-- {
		ssb, ok := h.SSB.At(year)
		if !ok {
			slices.Reverse(v.PastSSB)
			return v, notes, nil
		}
		v.PastSSB = append(v.PastSSB, ssb)
	}
}

func (s *Stock) advance(v *Survivors, firstAge int) {
	year := cohort.Year{PlusGroup: s.PlusGroup}
	for a := range v.Numbers {
		year.Ages = append(year.Ages, cohort.Age{Selectivity: s.F.cell(firstAge+a, v.Year), M: max(s.M.cell(firstAge+a, v.Year), cohort.LeastM)})
	}
	year.Fish(v.Numbers, []float64{1}, nil, nil)
	v.Year++
}

// matchUnits brings an Aberdeen file's N to the units of its summary, from which
// it often differs by a factor of a thousand.
func (s *Stock) matchUnits(v *Survivors, h Summary) fishref.Notes {
	if h.SSB.Len() == 0 {
		return nil
	}
	thousands := math.Round(math.Log(s.ssbIn(v.Year)/h.SSB.Values[h.SSB.Len()-1]) / math.Log(1000))
	if thousands == 0 || !(math.Abs(thousands) <= 3) {
		return nil
	}
	floats.Scale(math.Pow(1000, -thousands), v.Numbers)
	return fishref.Notes{}.With(fishref.NoteAssumed, "numbers at age are multiplied by %g, to match the units of the summary's SSB", math.Pow(1000, -thousands))
}
