package index

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// predictYears sets Years and Index.
func (f *glmFit) predictYears() error {
	cells, err := f.terms.cells(f.Settings.Average)
	if err != nil {
		return err
	}
	inRange := distinct(f.tows.Years, f.inRange)
	fitted := distinct(f.tows.Years, f.fitted)

	var empty, thin, lost []int
	for _, year := range slices.Compact(slices.Sorted(slices.Values(f.tows.Years))) {
		y := f.observedIn(year)
		switch {
		case !slices.Contains(inRange, year):
			y.setUndefined("none of the year's tows can be used")
		case !slices.Contains(fitted, year):
			y.setUndefined("nothing was caught")
			y.Index = fishref.Defined(0)
			y.Presence = fishref.Defined(0)
			empty = append(empty, year)
		default:
			f.predict(&y, cells)
			if y.PositiveTows < fewPositiveTows {
				thin = append(thin, year)
			}
		}
		if f.Settings.Model != DeltaLognormal {
			y.Presence = fishref.Undefined("the model has no part for presence")
		}

		if y.Tows > 0 {
			f.Years = append(f.Years, y)
		}
		if index, ok := y.Index.Get(); ok {
			f.Index.Years = append(f.Index.Years, year)
			f.Index.Values = append(f.Index.Values, index)
		} else {
			lost = append(lost, year)
		}
	}
	f.noteYears(fishref.NoteBoundary, "nothing was caught in %s, so the index is zero and has no standard error", empty)
	f.noteYears(fishref.NoteUninformative, "the index rests on fewer than three tows with a catch in %s", thin)
	f.noteYears(fishref.NoteLeftOut, "the tows give no index for %s", lost)
	return nil
}

func (f *glmFit) noteYears(code fishref.NoteCode, text string, years []int) {
	if len(years) > 0 {
		f.Notes = f.Notes.With(code, text, format.Years(years))
	}
}

func (f *glmFit) observedIn(year int) GLMYear {
	rows := where(f.complete, func(row int) bool { return f.tows.Years[row] == year })
	y := GLMYear{Year: year, Tows: len(rows), PositiveTows: len(where(rows, f.isPositive))}
	if len(rows) > 0 {
		y.Nominal = stats.Mean(pick(f.tows.CatchRates, rows))
	}
	return y
}

func (y *GLMYear) setUndefined(reason string) {
	none := fishref.Undefined(reason)
	y.Presence = none
	y.Index = none
	y.LogSE = none
	y.Interval = fishref.Interval{Lower: none, Upper: none}
}

// predict averages a year's predictions over the cells. The variance is by the delta
// method, and the two parts' estimates are independent.
func (f *glmFit) predict(y *GLMYear, cells []cell) {
	const upperTail = 0.975
	weight := 1 / float64(len(cells))
	biasCorrection := f.catchRate.dispersion / 2
	if f.Settings.Model == QuasiPoisson {
		biasCorrection = 0
	}
	hasPresence := f.Presence != nil && !slices.Contains(f.alwaysPresent, y.Year)
	rateGradient := mat.NewVecDense(len(f.catchRate.columns), nil)
	presenceGradient := mat.NewVecDense(max(len(f.presence.columns), 1), nil)

	var chances, mean float64
	for _, c := range cells {
		rateRow := f.catchRate.row(y.Year, c)
		part := weight * math.Exp(mat.Dot(rateRow, f.catchRate.coefficients)+biasCorrection)
		chance := 1.0
		if hasPresence {
			presenceRow := f.presence.row(y.Year, c)
			chance = logistic(mat.Dot(presenceRow, f.presence.coefficients))
			presenceGradient.AddScaledVec(presenceGradient, part*chance*(1-chance), presenceRow)
		}
		rateGradient.AddScaledVec(rateGradient, part*chance, rateRow)
		chances += chance
		mean += part * chance
	}
	index := mean - f.Settings.Add
	if !(index > 0) || math.IsInf(index, 0) {
		y.setUndefined("the model predicts no positive, finite catch rate")
		return
	}

	rateGradient.ScaleVec(1/index, rateGradient)
	logVariance := f.catchRate.variance(rateGradient)
	if hasPresence {
		presenceGradient.ScaleVec(1/index, presenceGradient)
		logVariance += f.presence.variance(presenceGradient)
	}
	spread := math.Exp(stats.NormalQuantile(upperTail) * math.Sqrt(logVariance))
	y.Presence = fishref.Defined(chances / float64(len(cells)))
	y.Index = fishref.Defined(index)
	y.LogSE = fishref.Defined(math.Sqrt(logVariance))
	y.Interval = fishref.Interval{Lower: fishref.Defined(index / spread), Upper: fishref.Defined(index * spread)}
}
