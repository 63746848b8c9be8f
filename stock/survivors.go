package stock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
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

	// The rest are as in risk.Start. [Stock.DrawnSurvivors] fills the draws.
	NumberDraws      [][]float64   `json:"number_draws,omitempty"`
	FDraws           [][]float64   `json:"f_draws,omitempty"`
	LastSSBDraws     []float64     `json:"last_ssb_draws,omitempty"`
	DrawnSelectivity bool          `json:"drawn_selectivity,omitempty"`
	LastResidual     fishref.Value `json:"last_residual,omitzero"`
}

// Survivors returns the numbers at the start of the year after the last that has
// F. Where N lacks those, the year before is carried forward. Recruits that are
// unknown get the geometric mean of the last ten, with a note.
func (s Stock) Survivors() (Survivors, fishref.Notes, error) {
	cleared, _, err := s.assessed().Cleared()
	if err != nil {
		return Survivors{}, nil, err
	}
	v, err := survivorsOf(&cleared)
	if err != nil {
		return Survivors{}, nil, err
	}
	return v, cleared.Notes, nil
}

func survivorsOf(s *assessed.Stock) (Survivors, error) {
	h := s.NotedHistory()
	years, ok := s.N.FilledYears()
	if !ok || h.Fbar.Len() == 0 || h.Recruits.Len() == 0 {
		return Survivors{}, check.Invalid(
			"projections need numbers at age, the Fbar ages, and series of Fbar and recruits")
	}
	ages := startAges(s)
	if ages.Len() < 2 {
		return Survivors{}, check.Invalid(
			"projections need two ages or more from the recruitment age up; the tables have %v", s.Ages())
	}

	lastFished, f := statusQuo(s, h)
	v := Survivors{F: f, CV: slices.Clone(s.NumbersCV)}
	if years.Len() == 1 {
		v.Year = years.Last
		v.Numbers = numbersIn(s, v.Year, ages)
		matchUnits(s, &v, h)
	} else {
		v.Year = min(years.Last, lastFished) + 1
		v.Numbers = carriedForward(s, v.Year, ages)
	}
	noteStart(s, v, years.Last, lastFished)

	if err := assumeRecruits(s, &v, ages.First, h.Recruits); err != nil {
		return Survivors{}, err
	}
	if i := slices.IndexFunc(v.Numbers, math.IsNaN); i >= 0 {
		return Survivors{}, check.Invalid("numbers at age %d in %d are missing, or N, F or M in the year before",
			ages.First+i, v.Year)
	}
	if floats.Sum(v.Numbers[1:]) == 0 {
		return Survivors{}, check.Invalid("numbers at age in %d are all zero", v.Year)
	}
	v.PastSSB = yearsBefore(h.SSB, v.Year)
	return v, nil
}

// startAges returns the ages from that of recruitment up.
func startAges(s *assessed.Stock) fishref.Range {
	ages := s.Ages()
	ages.First, _ = s.AgeAtRecruitment()
	return ages
}

// statusQuo returns the last year that has an Fbar, and that Fbar. The table of F may
// run past a published series.
func statusQuo(s *assessed.Stock, h assessed.Summary) (year int, f float64) {
	fbar := h.Fbar
	if tabled := s.TabledFbar(); tabled.Len() > 0 && tabled.Span().Last > fbar.Span().Last {
		fbar = tabled
	}
	return fbar.Span().Last, fbar.Values[fbar.Len()-1]
}

func noteStart(s *assessed.Stock, v Survivors, lastNumbers, lastFished int) {
	if lastNumbers > v.Year {
		s.Note(fishref.NoteLeftOut, "N runs to %d but F only to %d, so the numbers after %d are not used",
			lastNumbers, lastFished, v.Year)
	}
	// A file of one year has the F of that year; any other ends with that of the year before.
	isInStep := lastFished == v.Year-1 || (lastFished == v.Year && len(s.N.Values) <= 1)
	if !isInStep {
		s.Note(fishref.NoteInconsistent, "the numbers are those of %d, but the status quo F is that of %d",
			v.Year, lastFished)
	}
	if v.F == 0 {
		s.Note(fishref.NoteAssumed,
			"there was no fishing in %d, so the status quo F is zero; if that year only pads the data, set LastYear",
			lastFished)
	}
}

func numbersIn(s *assessed.Stock, year int, ages fishref.Range) []float64 {
	return rowOf(s.N, year, ages)
}

// rowOf returns a year of a table, with NaN for what it lacks.
func rowOf(t atage.Table, year int, ages fishref.Range) []float64 {
	row := make([]float64, ages.Len())
	for a := range row {
		row[a] = t.Cell(ages.First+a, year)
	}
	return row
}

// carriedForward returns a year's numbers, with the survivors of the year before in
// the place of any that are missing.
func carriedForward(s *assessed.Stock, year int, ages fishref.Range) []float64 {
	survivors := survivorsInto(s, year, ages)
	numbers := numbersIn(s, year, ages)
	for a, n := range numbers {
		if math.IsNaN(n) {
			numbers[a] = survivors[a]
		}
	}
	return numbers
}

// survivorsInto returns the fish that live into a year from the one before.
func survivorsInto(s *assessed.Stock, year int, ages fishref.Range) []float64 {
	before := cohort.Year{PlusGroup: s.PlusGroup}
	for age := ages.First; age <= ages.Last; age++ {
		before.Ages = append(before.Ages, cohort.Age{
			Selectivity: s.F.Cell(age, year-1),
			M:           max(s.M.Cell(age, year-1), cohort.LeastM),
		})
	}
	survivors := numbersIn(s, year-1, ages)
	before.Fish(survivors, 1)
	return survivors
}

// assumeRecruits gives the recent mean to the last two year classes, where the
// assessment has a zero or a gap for them.
func assumeRecruits(s *assessed.Stock, v *Survivors, age int, recruits fishref.Series) error {
	before := v.Year - 1
	lacksLatest := !(v.Numbers[0] > 0)
	lacksEarlier := len(s.N.Values) > 1 && !(v.Numbers[1] > 0) && !(s.N.Cell(age, before) > 0)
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
		v.Numbers[1] = mean * math.Exp(-s.F.Cell(age, before)-s.M.Cell(age, before))
		s.Note(fishref.NoteAssumed,
			"recruits in %d are zero or missing, and are taken as the recent geometric mean, %s",
			before, format.Number(mean))
	}
	if lacksLatest {
		v.Numbers[0] = mean
		v.AssumedRecruits = true
		if len(v.CV) > 0 {
			v.CV[0] = 0 // it was of an estimate that there is not
		}
		s.Note(fishref.NoteAssumed, "recruits in %d are taken as the recent geometric mean, %s",
			v.Year, format.Number(mean))
	}
	return nil
}

// yearsBefore returns the unbroken run of values that ends just before a year.
func yearsBefore(s fishref.Series, year int) []float64 {
	var values []float64
	for earlier := year - 1; ; earlier-- {
		x, known := s.At(earlier)
		if !known {
			break
		}
		values = append(values, x)
	}
	slices.Reverse(values)
	return values
}

// matchUnits brings an Aberdeen file's N to the units of its summary, from which
// it often differs by a factor of a thousand.
func matchUnits(s *assessed.Stock, v *Survivors, h assessed.Summary) {
	if h.SSB.Len() == 0 {
		return
	}
	ratio := s.SSBIn(v.Year, s.N.Ages) / h.SSB.Values[h.SSB.Len()-1]
	const mostThousands = 3 // as between grams and thousand tonnes
	thousands := math.Round(math.Log(ratio) / math.Log(1000))
	if thousands == 0 || !(math.Abs(thousands) <= mostThousands) {
		return
	}
	factor := math.Pow(1000, -thousands)
	floats.Scale(factor, v.Numbers)
	s.Note(fishref.NoteAssumed, "numbers at age are multiplied by %g, to match the units of the summary's SSB", factor)
}
