package stock

import (
	"cmp"
	"math"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/names"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A reconciler makes one stock of what the files held, under the caller's options.
type reconciler struct {
	Stock
	content found.Content
	options ReadOptions
}

func reconcile(content found.Content, name string, o ReadOptions) (Stock, error) {
	r := &reconciler{content: content, options: o}
	if err := r.takeSeries(); err != nil {
		return Stock{}, inFile(name, err)
	}
	if err := r.takeTables(); err != nil {
		return Stock{}, err
	}
	r.Name = cmp.Or(content.Name, names.Stem(name))
	if err := r.settle(); err != nil {
		return Stock{}, inFile(name, err)
	}
	return r.Stock, nil
}

// inFile puts the name before an error that does not have it yet.
func inFile(name string, err error) error {
	if strings.HasPrefix(err.Error(), name) {
		return err
	}
	return check.In(name, err)
}

// takeTables takes all else that the files held.
func (r *reconciler) takeTables() error {
	c := &r.content
	r.Format = Format(c.Format)
	r.Fbar = c.Fbar
	r.RecruitAge = c.RecruitAge
	r.Paired = c.Paired || r.options.Paired
	r.PlusGroup = !r.options.NoPlusGroup
	r.CV = c.CV
	r.NumbersCV = c.NumbersCV
	r.Notes = c.Notes
	for _, v := range c.Surveys {
		r.Surveys = append(r.Surveys, Survey{Name: v.Name, Index: Table(v.Index), Start: v.Start, End: v.End})
	}
	for _, f := range c.Lengths {
		r.Lengths = append(r.Lengths, LengthFrequency(f))
	}
	for _, q := range quantities {
		held := c.Tables[q.slot]
		t := Table(held.Table)
		if q.most == 1 {
			t = r.roundFractions(q.label, t)
		}
		if err := t.validate(q.label, q.most); err != nil {
			return check.In(held.File, err)
		}
		*q.table(&r.Stock) = t
	}
	return nil
}

// highestRounding is the most that a fraction exceeds 1 by in real exports, where it
// is a smoothed value or a mean of rounded ones.
const highestRounding = 1.01

// roundFractions brings to 1 the fractions that are only just above it.
func (r *reconciler) roundFractions(label string, t Table) Table {
	highest := 1.0
	t = t.with(func(_, _ int, x float64) float64 {
		if x > 1 && x <= highestRounding {
			highest = max(highest, x)
			return 1
		}
		return x
	})
	if highest > 1 {
		r.note(fishref.NoteCapped, "%s is up to %v, which is taken as 1", label, highest)
	}
	return t
}

// settle takes the steps in an order in which each has what it needs.
func (r *reconciler) settle() error {
	r.Notes = r.Notes.Merge(r.options.unused(r.content.Used, &r.Stock))
	if err := r.checkCentury(); err != nil {
		return err
	}
	r.applyConstants()
	if err := r.settleHarvestRate(); err != nil {
		return err
	}
	r.dropMisplaced()
	r.splitCatch()
	r.sumCatch()
	r.dropFalseZeros()
	r.clearPaddedYears()
	r.dropForecast()
	if err := r.settleRecruitAge(); err != nil {
		return err
	}
	if err := r.settleOldestAge(); err != nil {
		return err
	}
	r.settleFbar()
	if err := r.Validate(); err != nil {
		return err
	}
	if _, err := r.clearPadding(); err != nil {
		return err
	}
	r.notePlusGroup()
	r.crossCheck()
	return nil
}

func (s *Stock) weights() []*Table {
	return []*Table{&s.StockWeight, &s.Catch.Weight, &s.Landings.Weight, &s.Discards.Weight, &s.Bycatch.Weight}
}

func (r *reconciler) applyConstants() {
	lead := r.leadingTable()
	set := func(t *Table, v fishref.Value) {
		if x, ok := v.Get(); ok && !lead.IsZero() {
			*t = buildTable(lead.Ages, lead.Years, func(int, int) float64 { return x })
		}
	}
	set(&r.M, r.options.M)
	set(&r.FBeforeSpawning, r.options.FBeforeSpawning)
	set(&r.MBeforeSpawning, r.options.MBeforeSpawning)
	if scale := r.options.WeightScale; scale != 0 {
		for _, t := range r.weights() {
			*t = t.with(func(_, _ int, w float64) float64 { return scale * w })
		}
	}
}

// dropMisplaced removes tables and series that cannot be what their names say.
func (r *reconciler) dropMisplaced() {
	var cells, above float64
	landings := r.Landings.Numbers
	for y, row := range landings.Values {
		for a, landed := range row {
			caught, ok := r.Catch.Numbers.At(landings.Ages.First+a, landings.Years.First+y)
			if !ok || !(landed > 0) {
				continue
			}
			cells++
			if landed > 1.05*caught+1 {
				above++
			}
		}
	}
	if source := r.content.Tables[names.LandingsNumbers].File; above > 0.1*cells && strings.Contains(strings.ToLower(names.Stem(source)), "latage") {
		r.Landings.Numbers = Table{}
		r.note(fishref.NoteLeftOut, "latage often exceeds the catch, so it is not landed numbers (length at age, perhaps) and is left out")
	}

	youngest := func(year int) float64 { return r.N.cell(r.N.Ages.First, year) }
	if gap, ok := mismatch(r.Summary.SSB, youngest); ok && gap < 1e-4 {
		r.Summary.SSB = fishref.Series{}
		r.note(fishref.NoteLeftOut, "the published SSB repeats the numbers at age %d, so it is left out and SSB comes from the tables", r.N.Ages.First)
	}
}

// dropForecast keeps one year past the last catch, which holds the survivors.
func (r *reconciler) dropForecast() {
	if last := r.options.LastYear; last != 0 {
		if last >= r.lastYear() {
			r.note(fishref.NoteLeftOut, "LastYear drops nothing, as the data end in %d", r.lastYear())
		}
		r.Stock = r.Until(last)
		return
	}
	caught, hasCatch := r.Catch.Numbers.filledYears()
	landed, hasLandings := r.Landings.Numbers.filledYears()
	fished, hasF := r.F.filledYears()
	lastCatch := max(caught.Last, landed.Last)
	if hasF && (hasCatch || hasLandings) && fished.Last > lastCatch+1 {
		r.note(fishref.NoteLeftOut, "the catch ends in %d, so the years after %d are taken as a forecast and left out; set LastYear to keep them", lastCatch, lastCatch+1)
		r.Stock = r.Until(lastCatch + 1)
	}
}

// lastYear returns the last year of anything in the stock.
func (s *Stock) lastYear() (last int) {
	for _, q := range quantities {
		last = max(last, q.table(s).Years.Last)
	}
	for _, k := range seriesKinds {
		last = max(last, k.series(&s.Summary).Span().Last)
	}
	for _, v := range s.Surveys {
		last = max(last, v.Index.Years.Last)
	}
	for _, c := range s.Columns {
		last = max(last, c.Series.Span().Last)
	}
	for _, f := range s.Lengths {
		last = max(last, f.Year)
	}
	return last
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
