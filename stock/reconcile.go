package stock

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/stats"
)

// reconcile makes one stock of what the files held, under the caller's options.
func (r *reader) reconcile() error {
	for _, k := range seriesKinds {
		if name := k.column(r.options.Columns); name != "" && k.series(&r.Summary).Len() == 0 {
			_, err := r.Column(name)
			return cmp.Or(err, check.Invalid("the column %q has no values", name))
		}
	}
	r.PlusGroup, r.Paired = !r.options.NoPlusGroup, r.Paired || r.options.Paired
	r.splitCatch()
	r.dropMisplaced()
	r.dropFalseZeros()
	r.dropForecast()
	if err := cmp.Or(r.settleRecruitAge(), r.settleOldestAge()); err != nil {
		return err
	}
	r.applyConstants()
	r.settleFbar()
	if err := r.Validate(); err != nil {
		return err
	}
	r.crossCheck()
	return nil
}

// splitCatch turns a landed fraction into numbers. Some files of that name hold
// the numbers already.
func (r *reader) splitCatch() {
	lf := r.landedFraction
	if lf.IsZero() || r.Catch.Numbers.IsZero() || !r.Landings.Numbers.IsZero() {
		return
	}
	r.Landings.Numbers = buildTable(lf.Ages, lf.Years, func(age, year int) float64 { return min(lf.cell(age, year), 1) * r.Catch.Numbers.cell(age, year) })
	if slices.ContainsFunc(slices.Concat(lf.Values...), func(x float64) bool { return x > 1.5 }) {
		r.Landings.Numbers = lf
		r.note(fishref.NoteAssumed, "the landed fractions are far above 1, so they are read as landed numbers")
	}
	if r.Discards.Numbers.IsZero() {
		r.Discards.Numbers = buildTable(lf.Ages, lf.Years, func(age, year int) float64 {
			return max(0, r.Catch.Numbers.cell(age, year)-r.Landings.Numbers.cell(age, year))
		})
	}
}

// dropMisplaced removes tables and series that cannot be what their names say.
func (r *reader) dropMisplaced() {
	var cells, above float64
	for y, row := range r.Landings.Numbers.Values {
		for a, landed := range row {
			if caught, ok := r.Catch.Numbers.At(r.Landings.Numbers.Ages.First+a, r.Landings.Numbers.Years.First+y); ok && landed > 0 {
				if cells++; landed > 1.05*caught+1 {
					above++
				}
			}
		}
	}
	if above > 0.1*cells && r.Format == FormatTAF {
		r.Landings.Numbers = Table{}
		r.note(fishref.NoteLeftOut, "latage often exceeds the catch, so it is not landed numbers (length at age, perhaps) and is left out")
	}
	if gap, ok := mismatch(r.Summary.SSB, func(year int) float64 { return r.N.cell(r.N.Ages.First, year) }); ok && gap < 1e-4 {
		r.Summary.SSB = fishref.Series{}
		r.note(fishref.NoteLeftOut, "the published SSB repeats the numbers at age %d, so it is left out and SSB comes from the tables", r.N.Ages.First)
	}
}

// dropFalseZeros removes totals of zero in years when fish were taken, which is
// how R sums over missing weights.
func (r *reader) dropFalseZeros() {
	for _, part := range []struct {
		label   string
		total   *fishref.Series
		numbers Table
	}{{"catch", &r.Summary.Catch, r.Catch.Numbers}, {"landings", &r.Summary.Landings, r.Landings.Numbers}, {"discards", &r.Summary.Discards, r.Discards.Numbers}} {
		var kept fishref.Series
		var dropped []int
		for i, year := range part.total.Years {
			if x := part.total.Values[i]; x == 0 && part.numbers.mean(part.numbers.Ages, year) > 0 {
				dropped = append(dropped, year)
			} else {
				kept.Years, kept.Values = append(kept.Years, year), append(kept.Values, x)
			}
		}
		if *part.total = kept; len(dropped) > 0 {
			r.note(fishref.NoteLeftOut, "the total of %s is zero in %s, though its numbers at age are not, so it is left out", part.label, format.Years(dropped))
		}
	}
}

// dropForecast keeps one year past the last catch, which holds the survivors.
func (r *reader) dropForecast() {
	last := r.options.LastYear
	caught, hasCatch := r.Catch.Numbers.filledYears()
	if !hasCatch {
		caught, hasCatch = r.Landings.Numbers.filledYears()
	}
	if fished, ok := r.F.filledYears(); last == 0 && ok && hasCatch && fished.Last > caught.Last+1 {
		last = caught.Last + 1
		r.note(fishref.NoteLeftOut, "the catch ends in %d, so the years after %d are taken as a forecast and left out; set LastYear to keep them", caught.Last, last)
	}
	if last != 0 {
		r.Stock = r.Until(last)
	}
}

// Until returns the stock without the years after last.
func (s Stock) Until(last int) Stock {
	years := fishref.Range{First: -check.MaxYear, Last: last}
	for _, q := range quantities {
		*q.table(&s) = q.table(&s).Within(years)
	}
	for _, k := range seriesKinds {
		*k.series(&s.Summary) = k.series(&s.Summary).Within(years)
	}
	s.Surveys, s.Columns = slices.Clone(s.Surveys), slices.Clone(s.Columns)
	for i := range s.Surveys {
		s.Surveys[i].Index = s.Surveys[i].Index.Within(years)
	}
	for i := range s.Columns {
		s.Columns[i].Series = s.Columns[i].Series.Within(years)
	}
	s.Lengths = slices.DeleteFunc(slices.Clone(s.Lengths), func(f LengthFrequency) bool { return f.Year > last })
	return s
}

// ageOfRecruits returns the age whose numbers are the published recruits.
func (r *reader) ageOfRecruits() (int, bool) {
	for age := r.N.Ages.First; age <= r.N.Ages.Last; age++ {
		if gap, ok := mismatch(r.Summary.Recruits, func(year int) float64 { return r.N.cell(age, year) }); ok && gap < 0.01 {
			return age, true
		}
	}
	return 0, false
}

// mismatch returns the median relative difference from a published series.
func mismatch(published fishref.Series, ours func(year int) float64) (float64, bool) {
	var gaps []float64
	for i, year := range published.Years {
		if gap := math.Abs(ours(year)/published.Values[i] - 1); gap < math.MaxFloat64 {
			gaps = append(gaps, gap)
		}
	}
	if len(gaps) < 3 {
		return 0, false
	}
	return stats.Median(gaps), true
}

func (r *reader) settleRecruitAge() error {
	if r.Summary.Recruits.Len() > 0 && len(r.N.Values) > 1 && !r.Paired {
		age, found := r.ageOfRecruits()
		given := r.options.RecruitAge
		switch {
		case !found:
			r.Summary.Recruits = fishref.Series{}
			r.note(fishref.NoteInconsistent, "the published recruits match no age of N, so they are left out and recruits come from N")
		case given != nil && *given != age:
			r.Summary.Recruits = fishref.Series{}
		case age != r.N.Ages.First:
			r.RecruitAge = &age
			r.note(fishref.NoteAssumed, "the published recruits are the numbers at age %d, so younger ages are left out", age)
		}
	}
	if given := r.options.RecruitAge; given != nil {
		r.RecruitAge = new(*given)
	}
	age, _ := r.recruitAge()
	ages := r.Ages()
	if r.leadingTable().IsZero() || age == ages.First {
		return nil
	}
	if !ages.Contains(age) || len(r.CV.M) > 0 {
		return check.Invalid("recruits are of age %d, but the tables start at age %d; for a longer lag between SSB and recruits, set ExtraLag", age, ages.First)
	}
	for _, q := range quantities {
		t := q.table(&r.Stock)
		*t = t.cut(fishref.Range{First: age, Last: t.Ages.Last}, t.Years)
	}
	return nil
}

// settleOldestAge collapses every table to the plus group of the assessment.
func (r *reader) settleOldestAge() (err error) {
	if r.leadingTable().IsZero() {
		return nil
	}
	oldest := r.Ages().Last
	if !r.F.IsZero() {
		oldest = min(oldest, r.F.Ages.Last)
	}
	if r.options.PlusAge > oldest {
		return check.Invalid("PlusAge is %d, but the ages end at %d", r.options.PlusAge, oldest)
	}
	oldest = cmp.Or(r.options.PlusAge, oldest)
	if r.PlusGroup && !r.sawPlus && r.options.PlusAge == 0 {
		r.note(fishref.NoteAssumed, "the last age, %d, is taken as a plus group", oldest)
	}
	if !slices.ContainsFunc(quantities, func(q quantity) bool { return q.table(&r.Stock).Ages.Last > oldest }) {
		return nil
	}
	if r.PlusGroup {
		r.Stock, err = r.WithPlusGroup(oldest)
		return err
	}
	for _, q := range quantities {
		t := q.table(&r.Stock)
		*t = t.cut(fishref.Range{Last: oldest}, t.Years)
	}
	return nil
}

func (r *reader) applyConstants() {
	lead := r.leadingTable()
	if lead.IsZero() {
		return
	}
	set := func(t *Table, v fishref.Value) {
		if x, ok := v.Get(); ok {
			*t = buildTable(lead.Ages, lead.Years, func(int, int) float64 { return x })
		}
	}
	set(&r.M, r.options.M)
	set(&r.FBeforeSpawning, r.options.FBeforeSpawning)
	set(&r.MBeforeSpawning, r.options.MBeforeSpawning)
	for _, t := range []Table{r.StockWeight, r.Catch.Weight, r.Landings.Weight, r.Discards.Weight, r.Bycatch.Weight} {
		for _, row := range t.Values {
			floats.Scale(r.options.WeightScale, row)
		}
	}
}

// settleFbar takes the caller's ages, or finds those whose mean is the published
// Fbar.
func (r *reader) settleFbar() {
	gapAt := func(ages fishref.Range) (float64, bool) {
		return mismatch(r.Summary.Fbar, func(year int) float64 { return r.F.mean(ages, year) })
	}
	if given := r.options.Fbar; !given.IsZero() {
		if given != r.Fbar && r.F.Ages.Covers(given) {
			if gap, ok := gapAt(given); (ok && gap > 1e-3) || (!ok && !r.Fbar.IsZero()) {
				r.Summary.Fbar = fishref.Series{}
				r.note(fishref.NoteLeftOut, "the published Fbar is not over the ages %v, so it is left out", given)
			}
		}
		r.Fbar = given
	}
	if !r.Fbar.IsZero() || r.Summary.Fbar.Len() == 0 || r.F.Ages.Len() > 60 {
		return
	}
	var matches []fishref.Range
	for first := r.F.Ages.First; first <= r.F.Ages.Last; first++ {
		for last := first; last <= r.F.Ages.Last; last++ {
			if gap, ok := gapAt(fishref.Range{First: first, Last: last}); ok && gap < 1e-3 {
				matches = append(matches, fishref.Range{First: first, Last: last})
			}
		}
	}
	if len(matches) == 1 {
		r.Fbar = matches[0]
		r.note(fishref.NoteAssumed, "the Fbar ages are taken as %v, whose mean F is the published Fbar", r.Fbar)
	}
}

// crossCheck notes where the parts of a stock disagree.
func (r *reader) crossCheck() {
	if ratio, ok := r.ssbRatio(); ok && math.Abs(ratio-1) > 0.02 {
		r.note(fishref.NoteInconsistent, "the tables at age give %.4g times the published SSB; check the units of the weights and the spawning time", ratio)
	}
	if ssb, catch := r.Summary.SSB, r.Summary.Catch; ssb.Len() > 0 && catch.Len() > 0 && stats.Median(catch.Values) > 50*stats.Median(ssb.Values) {
		r.note(fishref.NoteInconsistent, "the catch is over 50 times the SSB, so SSB is on a relative scale or in other units")
	}
	for age := r.F.Ages.First + 1; age < r.F.Ages.Last && len(r.F.Values) > 1; age++ {
		total := func(age int) float64 {
			return floats.Sum(r.F.byYear(func(year int) float64 { return r.F.cell(age, year) }).Values)
		}
		if total(age) == 0 && total(age-1) > 0 {
			r.note(fishref.NoteInconsistent, "F is zero at age %d in every year, though younger fish are caught", age)
		}
	}
}
