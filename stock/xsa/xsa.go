package xsa

import (
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock"
)

// Result is the result of [Fit].
type Result struct {
	// Stock is the input with the estimated N and F. N has one more year, which
	// holds the survivors.
	Stock      stock.Stock   `json:"stock"`
	Surveys    []SurveyFit   `json:"surveys"`
	Converged  bool          `json:"converged"`
	Iterations int           `json:"iterations"`
	Settings   Options       `json:"settings"`
	Notes      fishref.Notes `json:"notes"`
}

// A series is one survey at one age.
type series struct {
	survey, age int
	start, end  float64
	// plateau is the series whose catchability this one has; itself if its own.
	plateau      *series
	observations []observation
	logQ, se     float64
}

type observation struct {
	cell, cohort    int
	logIndex        float64
	taper, logRatio float64 // the ratio is the index at the year's start over N
}

type tuner struct {
	*grid
	options Options
	series  []*series
	// logN is by cell, as is spared, which is exp(-F from there to the cohort's end).
	logN, spared []float64
	// sum, weight and before are by cohort.
	sum, weight, before []float64
}

// Fit tunes a cohort analysis to the stock's surveys. Each survey's estimate of
// a cohort's survivors is weighted by its precision and by exp(-F still to come),
// and the weighted geometric mean starts the next iteration. Zero and missing
// indices are left out.
//
// If it does not converge, it returns the last iteration together with an error
// that wraps [fishref.ErrNotConverged].
func Fit(s stock.Stock, o Options) (Result, error) { return FitContext(context.Background(), s, o) }

// FitContext is [Fit], and stops when the context ends.
func FitContext(ctx context.Context, s stock.Stock, o Options) (Result, error) {
	if err := check.Context(ctx); err != nil {
		return Result{}, err
	}
	g, err := newGrid(ctx, s, o.Baranov)
	if err == nil {
		err = o.resolve(g)
	}
	if err != nil {
		return Result{}, err
	}
	g.notes = g.notes.Merge(o.unused())
	t := &tuner{
		grid:    g,
		options: o,
		logN:    make([]float64, len(g.f)),
		spared:  make([]float64, len(g.f)),
		sum:     make([]float64, len(g.survivors)),
		weight:  make([]float64, len(g.survivors)),
		before:  make([]float64, len(g.survivors)),
	}
	if err := t.collect(); err != nil {
		return Result{}, err
	}
	g.seed(func(int, int) float64 { return 0.65 })
	r, change := Result{Settings: o}, math.Inf(1)
	for ; change > o.Tolerance && r.Iterations < o.MaxIterations; r.Iterations++ {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		change = t.iterate()
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if math.IsNaN(change) || !(slices.Max(g.n) < check.Huge) || !(slices.Max(g.f) < 100) {
		return Result{}, check.NotConverged("XSA diverged after %d iterations; try more shrinkage, or a younger PlateauAge", r.Iterations)
	}
	t.calibrate()
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	r.Stock = g.assessment()
	r.Surveys = t.fits()
	r.Converged = change <= o.Tolerance
	r.Notes = g.notes
	if !r.Converged {
		err = check.NotConverged("XSA did not converge in %d iterations: terminal F still changes by %.2g", r.Iterations, change)
		r.Notes = r.Notes.With(fishref.NoteNotConverged, "%v", err)
	}
	r.Stock.Notes = r.Stock.Notes.Merge(r.Notes)
	return r, err
}

func (t *tuner) collect() error {
	for i, v := range t.source.Surveys {
		if !v.Start.IsDefined() || !v.End.IsDefined() || v.End.Or(0) < v.Start.Or(0) {
			return check.Invalid("survey %q needs a Start and an End, in order, as fractions of the year", v.Name)
		}
		var plateau *series
		for a := range t.ages {
			if err := t.stopped(); err != nil {
				return err
			}
			s := &series{survey: i, age: t.firstAge + a, start: v.Start.Or(0), end: v.End.Or(0)}
			var weight float64
			for y := range t.years {
				if index, _ := v.Index.At(s.age, t.span.First+y); index > 0 && t.options.taper(t.years-1-y) > 0 {
					s.observations = append(s.observations, observation{cell: y*t.ages + a, cohort: y + t.ages - 1 - a, logIndex: math.Log(index), taper: t.options.taper(t.years - 1 - y)})
					weight += t.options.taper(t.years - 1 - y)
				}
			}
			// Under three points give no usable standard error.
			if len(s.observations) < 3 || weight <= 1 {
				if len(s.observations) > 0 {
					t.note(fishref.NoteLeftOut, "survey %q has too few years at age %d, which is left out", v.Name, s.age)
				}
				continue
			}
			if plateau == nil || plateau.age < *t.options.PlateauAge {
				plateau = s
			}
			s.plateau, t.series = plateau, append(t.series, s)
		}
		t.noteUnused(v)
		isTheSame := func(earlier stock.Survey) bool { return sameValues(earlier.Index, v.Index) }
		if slices.ContainsFunc(t.source.Surveys[:i], isTheSame) {
			t.note(fishref.NoteInconsistent, "survey %q repeats an earlier one, which so has twice the weight", v.Name)
		}
	}
	if len(t.series) == 0 {
		return check.Invalid("XSA needs a survey with three years or more at a true age of the catch")
	}
	t.noteEnds()
	return nil
}

func sameValues(a, b stock.Table) bool {
	isSame := func(x, y float64) bool { return x == y || (math.IsNaN(x) && math.IsNaN(y)) }
	sameRow := func(x, y []float64) bool { return slices.EqualFunc(x, y, isSame) }
	return !a.IsZero() && a.Ages == b.Ages && a.Years == b.Years && slices.EqualFunc(a.Values, b.Values, sameRow)
}

// noteEnds says which surveys stop short of the catch.
func (t *tuner) noteEnds() {
	ends := make([]int, len(t.source.Surveys)) // in years from the first, or 0 if unused
	for _, s := range t.series {
		ends[s.survey] = max(ends[s.survey], s.observations[len(s.observations)-1].cell/t.ages)
	}
	if last := slices.Max(ends); last < t.years-1 {
		t.note(fishref.NoteUninformative, "no survey runs past %d, so the later years rest on the mean F of those before", t.span.First+last)
		return
	}
	for i, end := range ends {
		if end > 0 && end < t.years-1 {
			t.note(fishref.NoteInconsistent, "survey %q ends in %d, before the catch does", t.source.Surveys[i].Name, t.span.First+end)
		}
	}
}

// noteUnused says which of a survey's values cannot be used.
func (t *tuner) noteUnused(v stock.Survey) {
	if v.Index.IsZero() {
		t.note(fishref.NoteLeftOut, "survey %q has no values", v.Name)
		return
	}
	if v.Index.Years.Last > t.span.Last {
		t.note(fishref.NoteLeftOut, "survey %q runs past the catch; its years after %d are not used", v.Name, t.span.Last)
	}
	if v.Index.Years.First < t.span.First {
		t.note(fishref.NoteLeftOut, "survey %q begins before the catch; its years before %d are not used", v.Name, t.span.First)
	}
	trueAges := fishref.Range{First: t.firstAge, Last: t.firstAge + t.ages - 1}
	if !trueAges.Covers(v.Index.Ages) {
		t.note(fishref.NoteLeftOut, "survey %q has the ages %v; only the true ages of the catch, %v, are used", v.Name, v.Index.Ages, trueAges)
	}
	if slices.ContainsFunc(v.Index.Values, func(row []float64) bool { return slices.Contains(row, 0) }) {
		t.note(fishref.NoteLeftOut, "survey %q has values of zero, which have no logarithm and are not used", v.Name)
	}
}

// calibrate finds each series' catchability and standard error, given N.
func (t *tuner) calibrate() {
	// Following each cohort back saves a logarithm and an exponential per cell.
	for c, left := range t.survivors {
		if t.stopped() != nil {
			return
		}
		logN, unfished := math.Log(left), left
		for y, a := t.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
			i := y*t.ages + a
			logN, unfished = logN+t.f[i]+t.m[i], unfished*t.halfM[i]*t.halfM[i]
			t.logN[i], t.spared[i] = logN, unfished/t.n[i]
		}
	}
	for _, s := range t.series {
		if t.stopped() != nil {
			return
		}
		var sum, weight, squares float64
		for k := range s.observations {
			o := &s.observations[k]
			if t.n[o.cell] == 0 {
				// A cohort that was never caught has no numbers until a survey gives it some.
				o.logRatio = math.NaN()
				continue
			}
			z := t.f[o.cell] + t.m[o.cell]
			o.logRatio = o.logIndex + s.start*z - t.logN[o.cell]
			if width := (s.end - s.start) * z; width > 0 {
				o.logRatio -= math.Log(-math.Expm1(-width) / width)
			}
			sum, weight = sum+o.taper*o.logRatio, weight+o.taper
		}
		s.logQ = sum / max(weight, 1e-9)
		s.logQ = s.plateau.logQ
		for _, o := range s.observations {
			if !math.IsNaN(o.logRatio) {
				squares += o.taper * (o.logRatio - s.logQ) * (o.logRatio - s.logQ)
			}
		}
		s.se = math.Sqrt(squares / max(weight-1, 1e-9) * (1 + 1/max(weight, 1e-9)))
	}
}

// iterate updates the survivors, and returns the summed change in terminal F.
func (t *tuner) iterate() (change float64) {
	t.calibrate()
	for c := range t.before {
		t.before[c] = t.level(c)
	}
	clear(t.sum)
	clear(t.weight)
	for _, s := range t.series {
		precision := math.Pow(max(s.se, t.options.MinSE), -2)
		for _, o := range s.observations {
			c := o.cohort
			if math.IsNaN(o.logRatio) {
				t.survivors[c] = math.Exp(o.logIndex - s.logQ)
				continue
			}
			// The survey's survivors differ from today's by its residual.
			w := o.taper * precision * t.spared[o.cell]
			t.sum[c], t.weight[c] = t.sum[c]+w*(o.logRatio-s.logQ), t.weight[c]+w
		}
	}
	for c := range t.survivors {
		t.shrink(c)
		if t.weight[c] > 0 {
			t.survivors[c] *= math.Exp(t.sum[c] / t.weight[c])
		}
	}
	t.backCalculate()
	for c, before := range t.before {
		change += math.Abs(t.level(c) - before)
	}
	return change
}

// level is what must settle for a cohort: the F of its last catch, or if it was
// never caught, the log of its survivors.
func (t *tuner) level(c int) float64 {
	if last, ok := t.lastCatch(c); ok {
		return t.f[last.cell]
	}
	return math.Log(max(t.survivors[c], 1/check.Huge))
}

// shrink adds the survivors that the mean F implies to a cohort's estimates.
func (t *tuner) shrink(c int) {
	last, ok := t.lastCatch(c)
	if !ok {
		return
	}
	lastYear, _ := t.end(c)
	surveyed := t.weight[c] > 0
	if surveyed && (t.options.NoShrinkage || last.year < lastYear) {
		return
	}
	if f := t.meanF(last.year, last.age); f > 0 {
		w := 1 / (t.options.ShrinkSE * t.options.ShrinkSE)
		t.sum[c] += w * math.Log(last.decay*t.survivorsAt(last.cell, f)/t.survivors[c])
		t.weight[c] += w
	}
}

// meanF is what a cohort's terminal F is shrunk toward. Closed years do not count.
func (t *tuner) meanF(y, a int) float64 {
	var sum float64
	if a == t.ages-1 {
		for k := 1; k <= t.options.ShrinkAges; k++ {
			sum += t.f[y*t.ages+a-k]
		}
		return sum / float64(t.options.ShrinkAges)
	}
	count := 0
	for earlier := y - 1; earlier >= 0 && count < t.options.ShrinkYears; earlier-- {
		if !t.closed[earlier] {
			sum += t.f[earlier*t.ages+a]
			count++
		}
	}
	return sum / float64(max(count, 1))
}

func (t *tuner) fits() []SurveyFit {
	fits := make([]SurveyFit, len(t.source.Surveys))
	for i, v := range t.source.Surveys {
		fits[i].Name = v.Name
	}
	for _, s := range t.series {
		c := Catchability{Age: s.age, LogQ: s.logQ, SE: s.se}
		for _, o := range s.observations {
			if !math.IsNaN(o.logRatio) {
				c.Residuals.Years, c.Residuals.Values = append(c.Residuals.Years, t.span.First+o.cell/t.ages), append(c.Residuals.Values, o.logRatio-s.logQ)
			}
		}
		fits[s.survey].Ages = append(fits[s.survey].Ages, c)
	}
	return fits
}
