package risk

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/srr"
)

// A run of the default size is one batch, and its quantiles are exact. A larger one is
// summarised in smaller batches, which stay in the processor's cache.
const (
	exactReplicates    = defaultReplicates
	streamedReplicates = 4 * montecarlo.Groups
)

// batchSize returns how many of a run's replicates are held at once. Longer replicates
// make for fewer.
func (o *ScanOptions) batchSize(replicates int) int {
	length := max(float64(o.Years)/defaultYears, float64(o.KeptYears)/defaultKeptYears)
	if float64(replicates)*length <= exactReplicates {
		return replicates
	}
	return min(int(math.Ceil(streamedReplicates/length)), replicates)
}

// A batch is the random draws of some consecutive replicates of a run.
type batch struct {
	first, count, runReplicates int

	// These are by replicate. A replicate's place among the samples keeps each group
	// together, and the places of a group end before its groupEnds.
	recruitment []srr.Draw
	initial     []initialState
	place       []int
	groupEnds   [montecarlo.Groups]int

	// These are by replicate and then year. The errors are multipliers, and ssbError is
	// nil if SSB is seen exactly.
	drawnYear                   []uint16
	deviation, fError, ssbError []float64
	// keptFError is fError in the kept years, by place.
	keptFError []float64
}

// isWholeRun reports whether the batch holds all of its run's replicates.
func (b *batch) isWholeRun() bool { return b.count == b.runReplicates }

// ofGroup returns a group's part of some samples by place.
func (b *batch) ofGroup(samples []float64, group int) []float64 {
	years := len(samples) / b.count
	start := 0
	if group > 0 {
		start = b.groupEnds[group-1]
	}
	return samples[start*years : b.groupEnds[group]*years]
}

func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

// draw makes the random draws of the batch that begins with a replicate. It reports
// false if that batch is in hand already.
func (s *simulator) draw(ctx context.Context, first, runReplicates int) (isNew bool, err error) {
	o := &s.options
	b := &s.batch
	if b.first == first && b.runReplicates == runReplicates {
		return false, nil
	}
	b.first = first
	b.runReplicates = runReplicates
	b.count = min(o.batchSize(runReplicates), runReplicates-first)
	if err := s.dealRecruitment(ctx); err != nil {
		return false, err
	}
	s.placeByGroup()

	cells := b.count * o.Years
	b.initial = resized(b.initial, b.count)
	b.drawnYear = resized(b.drawnYear, cells)
	b.deviation = resized(b.deviation, cells)
	b.fError = resized(b.fError, cells)
	b.keptFError = resized(b.keptFError, b.count*o.KeptYears)
	if o.Btrigger > 0 && o.SSBcv > 0 {
		b.ssbError = resized(b.ssbError, cells)
	}
	return true, s.pool.For(ctx, b.count, s.drawReplicate)
}

// drawReplicate makes the draws of every year of the batch's i-th replicate.
func (s *simulator) drawReplicate(i int) (err error) {
	o := &s.options
	b := &s.batch
	replicate := b.first + i
	from, to := i*o.Years, (i+1)*o.Years
	b.initial[i], err = s.initialState(b.recruitment[i])
	if err != nil {
		return fmt.Errorf("replicate %d: %w", replicate, err)
	}
	s.stock.DrawYears(b.drawnYear[from:to], o.Seed, replicate)

	// Fcv is the innovations' standard deviation, and AR1 takes the marginal one.
	marginalSD := o.Fcv / math.Sqrt(1-o.Fphi*o.Fphi)
	fError := b.fError[from:to]
	random.AR1(fError, random.Stream(o.Seed, random.Implementation, replicate), marginalSD, o.Fphi)
	cohort.Exp(fError)
	copy(b.keptFError[b.place[i]*o.KeptYears:], fError[o.burnIn():])

	if b.ssbError != nil {
		ssbError := b.ssbError[from:to]
		random.AR1(ssbError, random.Stream(o.Seed, random.Assessment, replicate), o.SSBcv, 0)
		cohort.Exp(ssbError)
	}
	return s.stock.DeviationsOf(b.recruitment[i], b.deviation[from:to], o.Seed, replicate)
}

// dealRecruitment gives each replicate the model's own draw, or else one of its further
// ones, or else one of its own again.
func (s *simulator) dealRecruitment(ctx context.Context) error {
	b := &s.batch
	b.recruitment = resized(b.recruitment, b.count)
	for i := range b.recruitment {
		b.recruitment[i] = s.stock.Draw(b.first + i)
	}
	from := max(b.first, len(s.stock.Recruitment))
	wanted := b.first + b.count - from
	if s.stock.MoreRecruitment == nil || wanted <= 0 {
		return nil
	}

	more, err := s.stock.MoreRecruitment(ctx, from, wanted)
	if err != nil {
		return fmt.Errorf("MoreRecruitment: %w", err)
	}
	if len(more) != wanted {
		return check.Invalid("MoreRecruitment gave %d draws, when %d were asked for", len(more), wanted)
	}
	for i, d := range more {
		if err := d.Validate(); err != nil {
			return fmt.Errorf("recruitment draw %d: %w", from+i, err)
		}
	}
	copy(b.recruitment[from-b.first:], more)
	return nil
}

// fewestSampledDraws parts a sample of recruitment draws, such as a bootstrap's, from a
// few curves that were chosen.
const fewestSampledDraws = 32

// repeatsASample reports whether more replicates would only deal a sample of draws again,
// and so leave its error as it is.
func (s *simulator) repeatsASample() bool {
	return s.stock.MoreRecruitment == nil && len(s.stock.Recruitment) >= fewestSampledDraws
}

// groupOf keeps the replicates of one sampled draw together, so that the error of the
// sample counts. Chosen curves have none, so each group has them all alike.
func (s *simulator) groupOf(replicate int) int {
	draws := len(s.stock.Recruitment)
	switch {
	case s.stock.MoreRecruitment != nil || s.batch.runReplicates <= draws:
		return replicate % montecarlo.Groups
	case s.repeatsASample():
		return replicate % draws % montecarlo.Groups
	}
	return replicate / draws % montecarlo.Groups
}

func (s *simulator) placeByGroup() {
	b := &s.batch
	var sizes [montecarlo.Groups]int
	for i := range b.count {
		sizes[s.groupOf(b.first+i)]++
	}

	// Each group's end begins at its start, and moves on as the group fills.
	start := 0
	for group, size := range sizes {
		b.groupEnds[group] = start
		start += size
	}
	b.place = resized(b.place, b.count)
	for i := range b.place {
		end := &b.groupEnds[s.groupOf(b.first+i)]
		b.place[i] = *end
		*end++
	}
}
