package risk

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/srr"
)

// batchSize returns how many of a run's replicates are held at once. A run of up to the
// default number is one batch, so its quantiles are exact. A larger one goes in batches that
// take as much memory as a default run, and so does one whose replicates are very long.
func (o *ScanOptions) batchSize(replicates int) int {
	const longestExact = 20 // times the default length
	length := max(float64(o.Years)/defaultYears, float64(o.KeptYears)/defaultKeptYears)
	if replicates <= defaultReplicates && length <= longestExact {
		return replicates
	}
	return min(int(math.Ceil(defaultReplicates/length)), replicates)
}

// A batch is the random draws of some consecutive replicates of a run.
type batch struct {
	first, count, runReplicates int

	// These are by replicate. Its group is that of package montecarlo.
	recruitment []srr.Draw
	initial     []initialState
	group       []int

	// These are by replicate and then year, as the workspace's drawnYear is. The errors are
	// multipliers, and ssbError is nil if SSB is seen exactly.
	deviation, fError, ssbError []float64
	// keptFError is fError in the kept years. It is nil once it has been tallied.
	keptFError []float64
}

// isWholeRun reports whether the batch holds all of its run's replicates.
func (b *batch) isWholeRun() bool { return b.count == b.runReplicates }

// byReplicate yields each replicate's part of some samples, with its place in the batch.
func (b *batch) byReplicate(samples []float64) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		years := len(samples) / b.count
		for i := range b.count {
			if !yield(i, samples[i*years:][:years]) {
				return
			}
		}
	}
}

func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

// draw makes the random draws of the batch that begins with a replicate, unless that batch
// is in hand already.
func (s *simulator) draw(ctx context.Context, first, runReplicates int) error {
	b := &s.batch
	if b.first == first && b.runReplicates == runReplicates {
		return nil
	}
	b.first = first
	b.runReplicates = runReplicates
	b.count = min(s.options.batchSize(runReplicates), runReplicates-first)
	if err := s.dealRecruitment(ctx); err != nil {
		return err
	}
	s.makeRoomForDraws()
	return s.pool.For(ctx, b.count, s.drawReplicate)
}

func (s *simulator) makeRoomForDraws() {
	o := &s.options
	b := &s.batch
	b.initial = resized(b.initial, b.count)
	b.group = resized(b.group, b.count)

	cells := b.count * o.Years
	s.drawnYear = resized(s.drawnYear, cells)
	errorKinds := 2
	hasSSBError := o.Btrigger > 0 && o.SSBcv > 0
	if hasSSBError {
		errorKinds++
	}
	s.draws = withRoom(s.draws, errorKinds*cells+b.count*o.KeptYears)
	b.deviation = s.draws[:cells]
	b.fError = s.draws[cells : 2*cells]
	if hasSSBError {
		b.ssbError = s.draws[2*cells : 3*cells]
	}
	b.keptFError = s.draws[errorKinds*cells:]
}

// drawReplicate makes the draws of every year of the batch's i-th replicate.
func (s *simulator) drawReplicate(i int) (err error) {
	o := &s.options
	b := &s.batch
	replicate := b.first + i
	from, to := i*o.Years, (i+1)*o.Years
	b.group[i] = s.groupOf(replicate)
	b.initial[i], err = s.initialState(b.recruitment[i])
	if err != nil {
		return fmt.Errorf("replicate %d: %w", replicate, err)
	}
	s.stock.DrawYears(s.drawnYear[from:to], o.Seed, replicate)

	// Fcv is the innovations' standard deviation, and AR1 takes the marginal one.
	marginalSD := o.Fcv / math.Sqrt(1-o.Fphi*o.Fphi)
	fError := b.fError[from:to]
	random.AR1(fError, random.Stream(o.Seed, random.Implementation, replicate), marginalSD, o.Fphi)
	cohort.Exp(fError)
	copy(b.keptFError[i*o.KeptYears:], fError[o.burnIn():])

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
