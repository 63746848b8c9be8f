package refpoints

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// YearlyOptions are the settings of [ByYear].
type YearlyOptions struct {
	// Window is the number of years that are averaged, up to and with the year that
	// labels them: 1 by default.
	Window int `json:"window"`
	// HoldBiology keeps M, maturity and all weights at their means over these years, so
	// that any change comes from selectivity. HoldSelectivity does the reverse.
	HoldBiology     fishref.Range `json:"hold_biology"`
	HoldSelectivity fishref.Range `json:"hold_selectivity"`
	// PercentSPR is that of FSPR: 40 by default.
	PercentSPR float64 `json:"percent_spr"`
	// Blim, with a curve, gives Flim. Zero is none.
	Blim float64 `json:"blim"`
}

// YearPoints are the deterministic points of one year's window.
type YearPoints struct {
	Year int `json:"year"`
	// SPR0 is spawners per recruit with no fishing.
	SPR0 fishref.Value `json:"spr0"`
	F01  fishref.Value `json:"f01"`
	Fmax fishref.Value `json:"fmax"`
	FSPR fishref.Value `json:"f_spr"`
	// The rest need a curve.
	B0     fishref.Value `json:"b0"`
	Fmsy   fishref.Value `json:"fmsy"`
	MSY    fishref.Value `json:"msy"`
	Bmsy   fishref.Value `json:"bmsy"`
	Fcrash fishref.Value `json:"fcrash"`
	Flim   fishref.Value `json:"flim"`
	// Schedule is the mean behind the points, from which any other follows, such as
	// [Fmed] or [Floss]. It is empty if the window has no fishing.
	Schedule perrecruit.Schedule `json:"-"`
}

// Yearly is the result of [ByYear].
type Yearly struct {
	Years    []YearPoints  `json:"years"`
	Settings YearlyOptions `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// ByYear gives the points under the biology and selectivity of each year, or of a moving
// window (Kovalev and Tretyak, in SGPA 2002). The curve is the same in all years, in
// recruits at an SSB and not in steepness. If it is nil, only the per-recruit points
// are defined. The first result is that of the first whole window.
func ByYear(years []perrecruit.Year, c srr.Curve, o YearlyOptions) (Yearly, error) {
	all, err := newCalendar(years)
	if err != nil {
		return Yearly{}, err
	}
	if err := o.resolve(all); err != nil {
		return Yearly{}, err
	}

	r := Yearly{Settings: o, Notes: all.notes}
	for _, y := range years {
		window := fishref.Range{First: y.Year - o.Window + 1, Last: y.Year}
		if !all.span().Covers(window) {
			continue
		}
		s, isFished, err := all.mean(cmp.Or(o.HoldBiology, window), cmp.Or(o.HoldSelectivity, window))
		if err != nil {
			return Yearly{}, check.In(fmt.Sprint("in ", window), err)
		}
		points, err := pointsOf(s, isFished, c, o)
		if err != nil {
			return Yearly{}, check.In(fmt.Sprint("in ", window), err)
		}
		points.Year = y.Year
		r.Years = append(r.Years, points)
	}
	r.noteUndefined(c != nil)
	return r, nil
}

func (o *YearlyOptions) resolve(all calendar) error {
	const defaultPercentSPR = 40
	span := all.span()
	if err := cmp.Or(
		check.Count("Window", &o.Window, 1, span.Len()),
		check.Default("PercentSPR", &o.PercentSPR, defaultPercentSPR, check.Positive),
		check.NonNegative("Blim", o.Blim),
	); err != nil {
		return err
	}
	if held := o.HoldBiology; !held.IsZero() {
		if !span.Covers(held) || len(all.missing(held)) == held.Len() {
			return check.Invalid("HoldBiology is %v, but must have years with data within %v", held, span)
		}
	}
	if held := o.HoldSelectivity; !held.IsZero() {
		if open, _ := all.within(held); !span.Covers(held) || len(open) == 0 {
			return check.Invalid("HoldSelectivity is %v, but must have years with fishing within %v", held, span)
		}
	}
	return nil
}

func pointsOf(s perrecruit.Schedule, isFished bool, c srr.Curve, o YearlyOptions) (YearPoints, error) {
	// A point that does not exist is undefined. Any other error is the caller's.
	var firstErr error
	point := func(x float64, err error) fishref.Value {
		if !errors.Is(err, fishref.ErrUndefined) {
			firstErr = cmp.Or(firstErr, err)
		}
		return fishref.ValueOf(x, err)
	}

	noCurve := fishref.Undefined("there is no stock-recruit curve")
	p := YearPoints{B0: noCurve, Fmsy: noCurve, MSY: noCurve, Bmsy: noCurve, Fcrash: noCurve, Flim: noCurve}
	unfished, err := s.At(0)
	p.SPR0 = point(unfished.SPR, err)
	if c != nil {
		p.B0 = point(B0(s, c))
	}
	if !isFished {
		for _, v := range []*fishref.Value{&p.F01, &p.Fmax, &p.FSPR, &p.Fmsy, &p.MSY, &p.Bmsy, &p.Fcrash, &p.Flim} {
			*v = fishref.Undefined("there was no fishing, so there is no selectivity")
		}
		return p, firstErr
	}

	p.Schedule = s
	p.F01 = point(perrecruit.F01(s))
	p.Fmax = point(perrecruit.Fmax(s))
	p.FSPR = point(perrecruit.FPercentSPR(s, o.PercentSPR))
	if c == nil {
		return p, firstErr
	}
	msy, err := MSY(s, c)
	p.Fmsy = point(msy.F, err)
	p.MSY = point(msy.Yield, err)
	p.Bmsy = point(msy.SSB, err)
	p.Fcrash = point(Fcrash(s, c))
	p.Flim = fishref.Undefined("no Blim was given")
	if o.Blim > 0 {
		p.Flim = point(Flim(s, c, o.Blim))
	}
	return p, firstErr
}

// noteUndefined says in which years each point that was asked for does not exist.
func (r *Yearly) noteUndefined(hasCurve bool) {
	note := func(name string, pick func(YearPoints) fishref.Value) {
		var years []int
		var reason string
		for _, p := range r.Years {
			if v := pick(p); !v.IsDefined() {
				years = append(years, p.Year)
				reason = v.Reason()
			}
		}
		if len(years) > 0 {
			r.Notes = r.Notes.With(fishref.NoteLeftOut, "%s has no value in %s; in %d, %s",
				name, format.Years(years), years[len(years)-1], reason)
		}
	}
	note("F0.1", func(p YearPoints) fishref.Value { return p.F01 })
	note("Fmax", func(p YearPoints) fishref.Value { return p.Fmax })
	note(fmt.Sprintf("F%g%%", r.Settings.PercentSPR), func(p YearPoints) fishref.Value { return p.FSPR })
	if hasCurve {
		note("Fmsy", func(p YearPoints) fishref.Value { return p.Fmsy })
		note("Fcrash", func(p YearPoints) fishref.Value { return p.Fcrash })
	}
	if r.Settings.Blim > 0 {
		note("Flim", func(p YearPoints) fishref.Value { return p.Flim })
	}
}
