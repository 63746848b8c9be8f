package production

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// An IndexFit is how one index fits.
type IndexFit struct {
	Name string `json:"name"`
	// Q is catchability: the index for one unit of biomass.
	Q        float64        `json:"q"`
	Observed fishref.Series `json:"observed"`
	Fitted   fishref.Series `json:"fitted"`
}

// Spread is the main quantities over bootstrap resamples or posterior draws.
type Spread struct {
	R   fishref.Distribution `json:"r"`
	K   fishref.Distribution `json:"k"`
	MSY fishref.Distribution `json:"msy"`
	// BOverBmsy is after the last catch, and FOverFmsy in its year.
	BOverBmsy fishref.Distribution `json:"b_over_bmsy"`
	FOverFmsy fishref.Distribution `json:"f_over_fmsy"`
}

// Result is the result of [Fit].
type Result struct {
	R         float64 `json:"r"`
	K         float64 `json:"k"`
	MSY       float64 `json:"msy"`
	Bmsy      float64 `json:"bmsy"`
	Fmsy      float64 `json:"fmsy"`
	Depletion float64 `json:"depletion"`
	Exponent  float64 `json:"exponent"`
	// Sigma is the root mean square of the log residuals, and Objective the
	// weighted sum that was minimised.
	Sigma     float64    `json:"sigma"`
	Objective float64    `json:"objective"`
	Indices   []IndexFit `json:"indices"`
	// Biomass is at the start of each year, and runs one past the catch. F is
	// catch over that biomass in discrete time, and over mean biomass otherwise.
	Biomass fishref.Series `json:"biomass"`
	F       fishref.Series `json:"f"`
	// Bootstrap is nil unless resamples were asked for.
	Bootstrap *Spread       `json:"bootstrap"`
	Settings  Options       `json:"settings"`
	Notes     fishref.Notes `json:"notes"`
}

// Fit fits a production model whose only error is lognormal, in the indices
// (Polacheck, Hilborn and Punt 1993; Prager 1994). It searches the whole of the
// bounds and needs no starting values. In discrete time r is at most 2.
func Fit(ctx context.Context, d Data, o Options) (Result, error) {
	usual := YearStart
	if o.Continuous {
		usual = YearMean
	}
	all, notes, err := d.prepare(usual)
	if err != nil {
		return Result{}, err
	}
	if err := o.resolve(d.Catch.Values); err != nil {
		return Result{}, err
	}
	// This checks the context and the workers, which a fit with no resamples never uses.
	if err := (parallel.Pool{Workers: o.Workers}).For(ctx, 0, nil); err != nil {
		return Result{}, err
	}
	s := newSearch(ctx, d.Catch.Values, all, o)
	n := len(slices.Concat(s.residuals...))
	if n <= len(s.free())+len(all) {
		return Result{}, check.Invalid("there are %d index values for %d parameters", n, len(s.free())+len(all))
	}

	best := s.global()
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if best.value >= impossible {
		return Result{}, check.Undefined("no stock within the bounds could have given these catches")
	}
	if best.unsettled != nil {
		notes = notes.With(fishref.NoteNotConverged, "the search for the best fit did not settle: %v", best.unsettled)
	}
	r := s.result(best.point, d.Catch.Years[0])
	r.Notes = notes.Merge(s.doubts(best.point, best.value, float64(n)))
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if o.Replicates == 0 {
		return r, nil
	}

	spread, unsettled, err := s.bootstrap(ctx, best.point)
	if err != nil {
		return Result{}, err
	}
	r.Bootstrap = &spread
	if unsettled > 0 {
		r.Notes = r.Notes.With(fishref.NoteNotConverged, "%d of %d fits to resamples did not settle, and count where they stopped", unsettled, o.Replicates)
	}
	return r, nil
}

func (s *search) result(p point, firstYear int) Result {
	c := s.curve(p)
	r := Result{R: c.r(), K: c.k, MSY: c.msy, Bmsy: c.k * c.peak(), Fmsy: c.r() / c.n, Depletion: c.depletion, Exponent: c.n, Objective: s.objective(p), Settings: s.options}
	r.Biomass, r.F = fishref.NewSeries(firstYear, s.path.start), fishref.NewSeries(firstYear, s.path.f)
	residuals := slices.Concat(s.residuals...)
	r.Sigma = math.Sqrt(floats.Dot(residuals, residuals) / float64(len(residuals)))
	for i := range s.series {
		fit := IndexFit{Name: s.series[i].Name, Q: math.Exp(s.logQ[i]), Observed: s.series[i].Series.Within(r.F.Span())}
		fit.Fitted = fishref.NewSeries(firstYear, s.path.seenBy(&s.series[i])[:len(s.catch)])
		floats.Scale(fit.Q, fit.Fitted.Values)
		r.Indices = append(r.Indices, fit)
	}
	return r
}

// doubts uses likelihood ratios at 95%, under normal or Laplace errors.
func (s *search) doubts(best point, objective, n float64) (notes fishref.Notes) {
	if s.options.LeastAbsolute {
		n *= 2
	}
	asGood := func(other, deviance float64) bool { return n*math.Log((other+1e-14)/(objective+1e-14)) < deviance }
	for _, i := range s.free() {
		if b := s.options.bounds()[i]; min(best[i]-math.Log(b.Low), math.Log(b.High)-best[i]) < 1e-3 {
			notes = notes.With(fishref.NoteBoundary, "%s is at a bound, so the bound and not the data sets it", parameterNames[i])
		}
	}
	if r := s.curve(best).r(); !s.options.Continuous && r > 0.99*maxR {
		notes = notes.With(fishref.NoteBoundary, "r is at its limit of %g, beyond which the discrete model cycles", maxR)
	}
	if asGood(s.misfit(func(int, int) float64 { return 0 }), 5.99) {
		return notes.With(fishref.NoteUninformative, "the model fits no better than a constant index, so the data carry no information on the stock's size or productivity")
	}
	for _, i := range s.free() {
		for _, factor := range []float64{3, 1.0 / 3} {
			if b, x := s.options.bounds()[i], factor*math.Exp(best[i]); i < 2 && x >= b.Low && x <= b.High {
				o := s.options
				*[]*Bounds{&o.MSY, &o.K}[i] = Bounds{x, x}
				if other := newSearch(s.ctx, s.catch, s.series, o).global(); asGood(other.value, 3.84) {
					notes = notes.With(fishref.NoteUninformative, "the data do not determine %s: a value three times higher or lower fits about as well", parameterNames[i])
				}
			}
		}
	}
	return notes
}

// A refit is what is kept of the fit to one resample.
type refit struct {
	r, k, msy, bOverBmsy, fOverFmsy float64
	unsettled                       bool
}

// bootstrap resamples each index's own residuals, inflated for the parameters
// that were fitted. It also counts the fits that did not settle.
func (s *search) bootstrap(ctx context.Context, best point) (spread Spread, unsettled int, err error) {
	o := &s.options
	s.objective(best) // which leaves the residuals
	n := float64(len(slices.Concat(s.residuals...)))
	inflation := math.Sqrt(n / (n - float64(len(s.free())+len(s.series))))

	fits := make([]refit, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err = pool.For(ctx, o.Replicates, func(i int) error {
		rng := random.Stream(o.Seed, random.Resample, i)
		resampled := slices.Clone(s.series)
		for j, e := range s.residuals {
			resampled[j].logs = slices.Clone(resampled[j].logs)
			for k := range e {
				resampled[j].logs[k] += inflation*e[rng.IntN(len(e))] - e[k]
			}
		}
		again := newSearch(ctx, s.catch, resampled, *o)
		found := again.polish(best)
		r := again.result(found.point, 0)
		fits[i] = refit{
			r:         r.R,
			k:         r.K,
			msy:       r.MSY,
			bOverBmsy: r.Biomass.Values[len(s.catch)] / r.Bmsy,
			fOverFmsy: r.F.Values[len(s.catch)-1] / r.Fmsy,
			unsettled: found.unsettled != nil,
		}
		return nil
	})
	if err != nil {
		return Spread{}, 0, err
	}

	for _, f := range fits {
		if f.unsettled {
			unsettled++
		}
	}
	of := func(value func(refit) float64) fishref.Distribution { return stats.Summarise(stats.Map(fits, value)) }
	return Spread{
		R:         of(func(f refit) float64 { return f.r }),
		K:         of(func(f refit) float64 { return f.k }),
		MSY:       of(func(f refit) float64 { return f.msy }),
		BOverBmsy: of(func(f refit) float64 { return f.bOverBmsy }),
		FOverFmsy: of(func(f refit) float64 { return f.fOverFmsy }),
	}, unsettled, nil
}
