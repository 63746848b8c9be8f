package production

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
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
// bounds and needs no starting values. r is at most 2 in discrete time, and 4 otherwise.
func Fit(ctx context.Context, d Data, o Options) (Result, error) {
	usual := YearStart
	if o.Continuous {
		usual = YearMean
	}
	all, notes, err := d.prepare(usual, startOnly)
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
	if s.observations() <= s.estimated() {
		return Result{}, check.Invalid("there are %d index values for %d parameters", s.observations(), s.estimated())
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
	r.Notes = notes.Merge(s.doubts(best))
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
		r.Notes = r.Notes.With(fishref.NoteNotConverged,
			"%d of %d fits to resamples did not settle, and count where they stopped", unsettled, o.Replicates)
	}
	return r, nil
}

// result describes the model at a point.
func (s *search) result(p point, firstYear int) Result {
	objective := s.objective(p) // which leaves the path and the residuals
	c := s.curve(p)
	residuals := slices.Concat(s.residuals...)
	r := Result{
		R:         c.r(),
		K:         c.k,
		MSY:       c.msy,
		Bmsy:      c.k * c.bmsyOverK(),
		Fmsy:      c.r() / c.n,
		Depletion: c.depletion,
		Exponent:  c.n,
		Sigma:     math.Sqrt(floats.Dot(residuals, residuals) / float64(len(residuals))),
		Objective: objective,
		Biomass:   fishref.NewSeries(firstYear, s.path.start),
		F:         fishref.NewSeries(firstYear, s.path.f),
		Settings:  s.options,
	}
	for i := range s.series {
		index := &s.series[i]
		q := math.Exp(s.logQ[i])
		fitted := make([]float64, index.usable.Last-index.usable.First+1)
		for t := range fitted {
			fitted[t] = q * s.path.seenBy(index, t)
		}
		r.Indices = append(r.Indices, IndexFit{
			Name:     index.Name,
			Q:        q,
			Observed: index.Series.Within(index.usable),
			Fitted:   fishref.NewSeries(firstYear, fitted),
		})
	}
	return r
}
