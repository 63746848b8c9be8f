package srr

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// defaultDraws is how many draws [Bootstrap] and [MCMC] give. ICES usually takes
// as many resamples.
const defaultDraws = 1000

// BootstrapOptions are the settings of [Bootstrap].
type BootstrapOptions struct {
	// Replicates is the number of resamples: 1000 by default.
	Replicates int        `json:"replicates"`
	Resampling Resampling `json:"resampling"`
	// BlockLength is the mean length of a block under [ResampleBlocks]. The
	// default is 3.15 n^(1/3), as in R's tseries.
	BlockLength float64 `json:"block_length,omitempty"`
	// Rho is given to every draw. By default each draw has the autocorrelation
	// of its own curve's residuals on the original pairs, or its own estimate under AR1.
	Rho fishref.Value `json:"rho"`
	// LikeEqSim keeps the model with the highest likelihood, as EqSim does. That differs
	// from the lowest AIC only if the models have different numbers of parameters.
	LikeEqSim bool   `json:"like_eqsim,omitempty"`
	Seed      uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// A Share is one model's part of a set of draws.
type Share struct {
	Model  string  `json:"model"`
	Weight float64 `json:"weight"`
}

// An Ensemble is the result of [Bootstrap].
type Ensemble struct {
	Draws []Draw `json:"draws"`
	// Shares says how often each model was best, in the order given.
	Shares   []Share          `json:"shares"`
	Settings BootstrapOptions `json:"settings"`
	Notes    fishref.Notes    `json:"notes"`

	source *drawSource
}

// Bootstrap resamples the data, fits every model to each resample, and keeps
// the one with the lowest AIC (Buckland, Burnham and Augustin 1997). On a tie
// the earlier model wins. Nil models means [DefaultModels]. A smoother chooses
// its smoothing afresh in each resample.
//
// An [ExtendedModel] estimates rho, and searches for a regime, afresh in each resample.
// A resampled pair keeps its year, its covariates and, under AR1, the pair before it.
// Residuals are resampled as innovations, and their autocorrelation is put back. The
// centre of a steepness prior is drawn from that prior, so its uncertainty is carried too.
// The ensemble has the notes of its fit to the original pairs.
func Bootstrap(ctx context.Context, d Data, models []Model, o BootstrapOptions) (Ensemble, error) {
	if err := cmp.Or(
		d.Validate(),
		check.Count("Replicates", &o.Replicates, defaultDraws, check.MaxReplicates),
		check.Choice("Resampling", &o.Resampling, ResamplePairs, ResampleResiduals, ResampleBlocks),
		check.NonNegative("BlockLength", o.BlockLength),
		check.Optional("Rho", o.Rho, check.Correlation),
	); err != nil {
		return Ensemble{}, err
	}
	if len(models) == 0 {
		models = DefaultModels()
	}
	notes := o.settleBlockLength(d.Len())

	// Fit the original pairs. Any residuals to resample are those of the best fit.
	fits, err := fitAllUntilDone(ctx, d, models)
	if err != nil {
		return Ensemble{}, err
	}
	if err := check.Memory("the bootstrap", float64(o.Replicates)*float64(drawWords(fits))); err != nil {
		return Ensemble{}, err
	}
	penalty := aicPenalty
	if o.LikeEqSim {
		penalty = 0
		notes = notes.Merge(noteEqualParameters(fits))
	}
	score := func(f Fit[Curve]) float64 { return f.AIC - (aicPenalty-penalty)*f.Parameters }
	best := floats.MinIdx(stats.Map(fits, score))

	d = d.clone() // the ensemble keeps it
	extensions, err := extensionsOf(d, models, fits)
	if err != nil {
		return Ensemble{}, err
	}
	bestNoise, err := noiseOf(fits[best], extensions[best])
	if err != nil {
		return Ensemble{}, err
	}
	names := namesOf(fits)
	notes = notes.Merge(notesOfExtended(fits, names)).Merge(noteFavouredSearch(fits, o.Resampling))
	whole := newSample(d)
	source := &drawSource{
		data:       d,
		whole:      whole,
		grid:       newBevertonHoltGrid(whole),
		models:     slices.Clone(models),
		names:      names,
		extensions: extensions,
		noise:      bestNoise,
		penalty:    penalty,
		options:    o,
		drawWords:  drawWords(fits),
	}
	source.options.Progress = nil
	draws, selections, err := source.draw(ctx, 0, o.Replicates, o.Progress)
	if err != nil {
		return Ensemble{}, err
	}
	e := Ensemble{Draws: draws, Settings: o, Notes: notes, source: source}
	e.summarise(names, selections)
	return e, nil
}

// More returns count draws of the same bootstrap from the one numbered first, counting
// from zero, as if it had had that many more resamples. It suits risk.Model's
// MoreRecruitment. An ensemble that was stored cannot go on.
func (e Ensemble) More(ctx context.Context, first, count int) ([]Draw, error) {
	if e.source == nil {
		return nil, check.Invalid("the ensemble does not come straight from Bootstrap, so it has no more draws")
	}
	if err := cmp.Or(
		check.Size("first", first, 0, check.MaxReplicates),
		check.Size("count", count, 1, check.MaxReplicates),
		check.Memory("the bootstrap", float64(count)*float64(e.source.drawWords)),
	); err != nil {
		return nil, err
	}
	draws, _, err := e.source.draw(ctx, first, count, nil)
	return draws, err
}

// A drawSource is all that a bootstrap needs to make any of its draws.
type drawSource struct {
	data   Data
	whole  sample
	grid   *bevertonHoltGrid
	models []Model
	names  []string
	// extensions has a place for each model, which is nil if that is plain.
	extensions []*extension
	// noise is that of the best fit to the original pairs.
	noise     noise
	penalty   float64
	options   BootstrapOptions
	drawWords int
}

// draw chooses a model for each of some resamples.
func (s *drawSource) draw(
	ctx context.Context, first, count int, progress func(done, total int),
) ([]Draw, []selection, error) {
	o := s.options
	draws := make([]Draw, count)
	selections := make([]selection, count)
	newTask := func() func(int) error {
		resamples := newResampler(s.whole, s.noise, o)
		resamples.keepsFirst = anyAR1(s.extensions)
		selector := modelSelector{
			models:     s.models,
			extensions: s.extensions,
			original:   s.data,
			penalty:    s.penalty,
			grid:       s.grid,
			buffer:     make([]float64, len(s.grid.shapes)),
			residuals:  make([]float64, s.data.Len()),
		}
		return func(i int) error {
			rng := random.Stream(o.Seed, random.Resample, first+i)
			draw, selected, err := selector.chooseFrom(ctx, resamples, rng)
			if err != nil {
				return fmt.Errorf("resample %d: %w", first+i, err)
			}
			draw.Model = s.names[selected.best]
			draw.Rho = o.Rho.Or(draw.Rho)
			if x := s.extensions[selected.best]; x != nil {
				draw = draw.withErrors(x.Errors)
			}
			draws[i] = draw
			selections[i] = selected
			return nil
		}
	}
	pool := parallel.Pool{Workers: o.Workers, Progress: progress}
	if err := pool.ForEach(ctx, count, newTask); err != nil {
		return nil, nil, err
	}
	return draws, selections, nil
}

func noteEqualParameters(fits []Fit[Curve]) (notes fishref.Notes) {
	if slices.ContainsFunc(fits, func(f Fit[Curve]) bool { return f.Parameters != fits[0].Parameters }) {
		return nil
	}
	return notes.With(fishref.NoteLeftOut,
		"EqSim's choice of curve changes nothing, as no curve has more parameters than another")
}

// settleBlockLength gives BlockLength its default, or notes that it is not used as given.
func (o *BootstrapOptions) settleBlockLength(pairs int) fishref.Notes {
	const perCubeRoot = 3.15 // as in R's tseries

	var notes fishref.Notes
	blocks := o.Resampling == ResampleBlocks
	switch {
	case !blocks && o.BlockLength != 0:
		notes = notes.With(fishref.NoteLeftOut,
			"BlockLength is not used, as the resampling is of %s and not of blocks", o.Resampling)
	case blocks && o.BlockLength == 0:
		o.BlockLength = perCubeRoot * math.Cbrt(float64(pairs))
	case blocks && o.BlockLength < 1:
		notes = notes.With(fishref.NoteCapped,
			"BlockLength is %g, but a block holds at least one residual", o.BlockLength)
	}
	return notes
}

// summarise sets each model's share, and notes any fits that failed.
func (e *Ensemble) summarise(names []string, selections []selection) {
	timesBest := make([]int, len(names))
	var failures, redraws int
	for _, selected := range selections {
		timesBest[selected.best]++
		failures += selected.failures
		redraws += selected.redraws
	}
	for i, name := range names {
		weight := float64(timesBest[i]) / float64(len(selections))
		e.Shares = append(e.Shares, Share{Model: name, Weight: weight})
	}
	if failures > 0 {
		e.Notes = e.Notes.With(fishref.NoteLeftOut,
			"%d fits to resamples failed, and the best of the other models was kept", failures)
	}
	if redraws > 0 {
		e.Notes = e.Notes.With(fishref.NoteLeftOut,
			"%d resamples had too few distinct pairs for a model or one of its regimes, and were drawn again", redraws)
	}
}

// drawWords is the memory of a draw that has the largest of the fits' curves.
func drawWords(fits []Fit[Curve]) int {
	const withoutCurve = 13 // a draw, its errors and its selection

	var largest int
	for _, fit := range fits {
		largest = max(largest, curveWords(fit.Curve))
	}
	return withoutCurve + largest
}

// curveWords is the memory of a curve. Allocation rounds a slice up by as much as
// an eighth.
func curveWords(curve Curve) int {
	const header = 6 // the largest struct, which is two slices
	switch c := curve.(type) {
	case NSR:
		return header + 2*len(c.Coefficients) // append may have doubled them
	case Tabulated:
		return header + 9*(cap(c.SSB)+cap(c.Recruits))/8
	case Capped:
		return header + curveWords(c.Curve)
	}
	return header
}
