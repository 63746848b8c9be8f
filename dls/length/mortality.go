package length

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// ZOptions are the settings of [Z] and [ZFromMean]. Linf and K are required.
type ZOptions struct {
	Linf float64 `json:"linf"`
	// K is the von Bertalanffy growth rate, per year.
	K float64 `json:"k"`
	// Lc is the length from which fish are fully selected, which is above the Lc of
	// the indicators. In [Z] it is by default the lower edge of the class with the
	// highest mode, when the years are pooled with equal weight.
	Lc float64 `json:"lc"`
	// La, if set, is the greatest length that is fully selected. Longer fish are left
	// out, and Z is that of Ehrhardt and Ault (1992).
	La float64 `json:"la"`
}

// A ZYear is one year's total mortality.
type ZYear struct {
	Year int `json:"year"`
	// MeanLength is that of the classes whose midpoints are from Lc to La.
	MeanLength fishref.Value `json:"mean_length"`
	// Z is per year.
	Z  Estimate      `json:"z"`
	SE fishref.Value `json:"se"`
}

// A ZResult is what [Z] returns.
type ZResult struct {
	Years    []ZYear       `json:"years"`
	Settings ZOptions      `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

func (o ZOptions) validate() error {
	if err := cmp.Or(
		check.Positive("Linf", o.Linf),
		check.Positive("K", o.K),
		check.NonNegative("Lc", o.Lc),
		check.NonNegative("La", o.La),
	); err != nil {
		return err
	}
	if !edge.Below(o.Lc, o.Linf) {
		return check.Invalid("Lc, %g, is not below Linf, %g; %s", o.Lc, o.Linf, checkUnits)
	}
	if o.La != 0 && !(edge.Above(o.La, o.Lc) && edge.Below(o.La, o.Linf)) {
		return check.Invalid("La, %g, must lie between Lc, %g, and Linf, %g", o.La, o.Lc, o.Linf)
	}
	return nil
}

// ZFromMean returns total mortality from the mean length of the fish from Lc upward:
// K (Linf - mean) / (mean - Lc) (Beverton and Holt 1956). Lc is required. With La it
// solves the same model for the fish from Lc to La.
func ZFromMean(meanLength float64, o ZOptions) (float64, error) {
	if err := cmp.Or(
		o.validate(),
		check.Positive("Lc", o.Lc),
		check.Positive("the mean length", meanLength),
	); err != nil {
		return 0, err
	}
	greatest := cmp.Or(o.La, o.Linf)
	if edge.Below(meanLength, o.Lc) || edge.Above(meanLength, greatest) {
		return 0, check.Invalid("the mean length, %g, must lie between %g and %g; %s",
			meanLength, o.Lc, greatest, checkUnits)
	}
	z := o.zAt(meanLength)
	if !z.IsDefined() {
		return 0, check.Undefined("%s", z.Reason())
	}
	return z.Or(0), nil
}

// zAt returns the Z that gives a mean length.
func (o ZOptions) zAt(mean float64) fishref.Value {
	const lowestZOverK = 1e-9
	if !edge.Above(mean, o.Lc) {
		return fishref.Undefined("the mean length is not above Lc")
	}
	if mean >= o.meanAt(lowestZOverK) {
		return fishref.Undefined("the mean length is too great for any mortality")
	}
	zOverK := (o.Linf - mean) / (mean - o.Lc)
	// Leaving out long fish lowers the mean, so that is the most that Z/K can be.
	excess := func(zOverK float64) float64 { return o.meanAt(zOverK) - mean }
	if o.La > 0 && excess(zOverK) < 0 {
		zOverK = solve.Root(excess, lowestZOverK, zOverK)
	}
	return fishref.Defined(o.K * zOverK)
}

// meanAt returns the mean length from Lc to La in a stock in balance.
func (o ZOptions) meanAt(zOverK float64) float64 {
	// The growth that a fish has left, as a share x of that at Lc, has a density in
	// proportion to x^(Z/K - 1).
	meanLeft := zOverK / (zOverK + 1)
	if o.La > 0 {
		logLeast := math.Log((o.Linf - o.La) / (o.Linf - o.Lc))
		meanLeft *= math.Expm1((zOverK+1)*logLeast) / math.Expm1(zOverK*logLeast)
	}
	return o.Linf - meanLeft*(o.Linf-o.Lc)
}

// Z returns each year's total mortality, as [ZFromMean] does. The standard error and
// the interval follow from those of the mean length. They are undefined for numbers
// that were raised to the catch, unless the sample has a Size.
func Z(d Data, o ZOptions) (ZResult, error) {
	if err := o.validate(); err != nil {
		return ZResult{}, err
	}
	notes, err := CheckLinf(d, o.Linf)
	if err != nil {
		return ZResult{}, err
	}
	if o.Lc == 0 {
		o.Lc = d.pooledMode().Lower
		if err := o.validate(); err != nil {
			return ZResult{}, check.In("with Lc at the commonest length", err)
		}
		notes = notes.With(fishref.NoteAssumed,
			"for Z, fish are taken as fully selected from %s, where the commonest class begins", format.Number(o.Lc))
	}
	first := slices.IndexFunc(d.Classes, o.selects)
	if first < 0 {
		return ZResult{}, check.Invalid("no class lies between Lc, %g, and %g", o.Lc, cmp.Or(o.La, o.Linf))
	}
	if lower := d.Classes[first].Lower; !edge.On(lower, o.Lc) {
		notes = notes.With(fishref.NoteInconsistent,
			"Lc is %g, but the first class that counts towards Z begins at %s; Z is biased unless the two agree",
			o.Lc, format.Number(lower))
	}

	r := ZResult{Settings: o}
	var undefined, coarse []int
	for _, s := range d.Samples {
		y := o.yearOf(d, s)
		r.Years = append(r.Years, y)
		if !y.Z.Value.IsDefined() {
			undefined = append(undefined, y.Year)
		} else if o.isCoarse(d, s, first) {
			coarse = append(coarse, y.Year)
		}
	}
	notes = noteYears(notes, fishref.NoteUninformative, undefined, "the lengths from Lc upward give no Z")
	notes = noteYears(notes, fishref.NoteApproximate, coarse,
		"over half of the fish that count towards Z are in the first class; such wide classes make Z too low")
	raised := d.yearsWhere(func(s Sample) bool { return s.Size == 0 && !s.isCounted() })
	notes = noteYears(notes, fishref.NoteUninformative, raised,
		"the numbers are not counts of measured fish, so Z has no interval; set the sample size to get one")
	r.Notes = d.noteSmallSamples(notes)
	return r, nil
}

func (o ZOptions) selects(c Class) bool {
	return !edge.Below(c.Midpoint, o.Lc) && (o.La == 0 || !edge.Above(c.Midpoint, o.La))
}

// isCoarse reports whether the first class that counts has most of the fish that do. They
// crowd towards its lower edge, so its midpoint then lowers Z by about 5% or more.
func (o ZOptions) isCoarse(d Data, s Sample, first int) bool {
	return edge.Above(s.Numbers[first]/s.total(), d.shareWhere(s, o.selects)/2)
}

// pooledMode returns the first of the commonest classes.
func (d Data) pooledMode() Class {
	pooled := make([]float64, len(d.Classes))
	for _, s := range d.Samples {
		floats.Add(pooled, d.densities(s.shares()))
	}
	highest := slices.Max(pooled)
	return d.Classes[slices.IndexFunc(pooled, func(x float64) bool { return edge.On(x, highest) })]
}

func (o ZOptions) yearOf(d Data, s Sample) ZYear {
	shares := s.shares()
	for i, c := range d.Classes {
		if !o.selects(c) {
			shares[i] = 0
		}
	}
	selected := floats.Sum(shares)
	if selected == 0 {
		const reason = "no fish are of the lengths that count"
		none := fishref.Undefined(reason)
		return ZYear{Year: s.Year, MeanLength: none, Z: noEstimate(reason), SE: none}
	}
	mean, spread := stat.PopMeanStdDev(d.midpoints(), shares)
	y := ZYear{Year: s.Year, MeanLength: fishref.Defined(mean), Z: Estimate{Value: o.zAt(mean)}}
	first, last := occupied(shares)
	if last == slices.IndexFunc(d.Classes, o.selects) {
		// The mean is then set by the width of the class, and not by the fish.
		y.Z.Value = fishref.Undefined("no fish is beyond the first class that counts")
	}

	size, isKnown := s.size()
	var reason string
	switch {
	case !y.Z.Value.IsDefined():
		reason = y.Z.Value.Reason()
	case !isKnown:
		reason = "the number of fish measured is not known"
	case first == last || !edge.Above(size*selected, 1):
		reason = "too few fish are of the lengths that count"
	}
	if reason != "" {
		y.Z.Interval = noInterval(reason)
		y.SE = fishref.Undefined(reason)
		return y
	}

	errorOfMean := spread / math.Sqrt(size*selected-1)
	// Z falls as the mean rises.
	y.Z.Interval = fishref.Interval{Lower: o.zAt(mean + reach(errorOfMean)), Upper: o.zAt(mean - reach(errorOfMean))}
	y.SE = fishref.Defined(errorOfMean / o.slopeAt(y.Z.Value.Or(0)))
	return y
}

// slopeAt returns the fall in mean length for each unit of Z.
func (o ZOptions) slopeAt(z float64) float64 {
	const step = 1e-4 // relative
	return (o.meanAt(z*(1-step)/o.K) - o.meanAt(z*(1+step)/o.K)) / (2 * step * z)
}
