package hcr

import (
	"slices"

	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// trueState returns a copy of the stock at the start of year t. Its memory is never
// used again, as an assessment may keep it.
func (r *replicate) trueState(t int) (Estimate, error) {
	curve, err := r.stock.Curve(r.index)
	if err != nil {
		return Estimate{}, err
	}
	// Enough past SSB for the recruits to come, and for the last data year.
	wanted := max(r.stock.Lag, 1)
	simulatedSSB := tail(r.truth.SSB[:t], wanted)
	earlierSSB := tail(r.dealt.PastSSB, wanted-len(simulatedSSB))

	r.copies.reserve(len(r.numbers[t]) + wanted + vectorsLen(&r.stock.Mean))
	return Estimate{
		Start: risk.Start{
			Year:    r.start.Year + t,
			Numbers: r.copies.concat(r.numbers[t]),
			F:       r.truth.F[t-1],
			PastSSB: r.copies.concat(earlierSSB, simulatedSSB),
		},
		Schedule:    r.copies.schedule(r.stock.Mean),
		Recruitment: curve,
		ExtraLag:    r.stock.ExtraLag,
	}, nil
}

// canUseMeanYear reports whether an estimate has the true schedule and lag, and a
// valid curve. Its forecast then has nothing to check or compile, which would
// otherwise take most of the loop's time.
func (l *loop) canUseMeanYear(e *Estimate) bool {
	if e.ExtraLag != l.stock.ExtraLag || !sameSchedule(&e.Schedule, &l.stock.Mean) {
		return false
	}
	return srr.Draw{Curve: e.Recruitment}.Validate() == nil
}

func sameSchedule(a, b *perrecruit.Schedule) bool {
	if a.FirstAge != b.FirstAge || a.PlusGroup != b.PlusGroup || a.Fbar != b.Fbar || a.Yield != b.Yield {
		return false
	}
	others := vectors(b)
	for i, vector := range vectors(a) {
		if !slices.Equal(*vector, *others[i]) {
			return false
		}
	}
	return true
}

// tail returns the last n values, or all if there are fewer.
func tail(values []float64, n int) []float64 {
	return values[max(0, len(values)-n):]
}

// A block holds copies of slices end to end, to save an allocation for each. It only
// ever grows, so no copy is written over.
type block []float64

// yearsPerBlock makes allocations rare, while a kept estimate holds on to little else.
const yearsPerBlock = 8

// reserve makes room for one year's copies, in a new array if this one is full.
func (b *block) reserve(size int) {
	if cap(*b)-len(*b) < size {
		*b = make(block, 0, yearsPerBlock*size)
	}
}

// concat returns a copy of the parts, joined. It is clipped, so that appending to it
// cannot write over the next copy.
func (b *block) concat(parts ...[]float64) []float64 {
	from := len(*b)
	for _, part := range parts {
		*b = append(*b, part...)
	}
	return slices.Clip((*b)[from:])
}

// schedule is [perrecruit.Schedule.Clone], into the block.
func (b *block) schedule(s perrecruit.Schedule) perrecruit.Schedule {
	for _, vector := range vectors(&s) {
		if *vector != nil {
			*vector = b.concat(*vector)
		}
	}
	return s
}

// vectors lists all of a schedule's vectors at age.
func vectors(s *perrecruit.Schedule) [11]*[]float64 {
	return [...]*[]float64{
		&s.M, &s.Maturity, &s.StockWeight,
		&s.Landings.Selectivity, &s.Landings.Weight,
		&s.Discards.Selectivity, &s.Discards.Weight,
		&s.Bycatch.Selectivity, &s.Bycatch.Weight,
		&s.FBeforeSpawning, &s.MBeforeSpawning,
	}
}

// vectorsLen returns the total length of a schedule's vectors.
func vectorsLen(s *perrecruit.Schedule) int {
	total := 0
	for _, vector := range vectors(s) {
		total += len(*vector)
	}
	return total
}
