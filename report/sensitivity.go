package report

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints/ices"
)

// choiceName names a choice as it would begin a sentence.
func choiceName(c ices.Choice) string {
	switch c {
	case ices.AsChosen:
		return "None"
	case ices.ChoiceOfBlim:
		return "Blim"
	case ices.ChoiceOfCurve:
		return "Curve"
	case ices.ChoiceOfBiologyYears:
		return "Years of biology"
	case ices.ChoiceOfPairYears:
		return "Years of pairs"
	case ices.ChoiceOfLastYear:
		return "Last year"
	}
	return string(c)
}

// SensitivityTable has the reference points and the stock's status under each alternative.
func SensitivityTable(r ices.SensitivityResult) Table {
	t := Table{
		Name:  "sensitivity",
		Title: "The table and the stock's status, with one choice changed",
		Header: []string{
			"Choice", "Alternative", "Blim", "Bpa", "MSY Btrigger",
			"Flim", "Fpa", "Fp.05", "Fmsy", "Lower", "Upper", "Notes", "Status",
		},
	}
	for _, a := range r.Alternatives {
		row := []Cell{Word(choiceName(a.Choice)), Word(a.Name)}
		for _, p := range []ices.Point{a.Blim, a.Bpa, a.MSYBtrigger} {
			row = append(row, Optional(p.Value))
		}
		for _, p := range []ices.Point{a.Flim, a.Fpa, a.Fp05, a.Fmsy, a.FmsyLower, a.FmsyUpper} {
			row = append(row, roundedValue(p.Value))
		}
		t.Rows = append(t.Rows, append(row, Word(strings.Join(warningsOf(a), ", ")), Word(statusUnder(a))))
	}
	return t
}

// warningsOf names the kinds of note that put an alternative's points in doubt.
func warningsOf(a ices.Alternative) (kinds []string) {
	for _, code := range []fishref.NoteCode{fishref.NoteUnbounded, fishref.NoteExtrapolation, fishref.NoteBoundary} {
		if a.Notes.Has(code) {
			kinds = append(kinds, string(code))
		}
	}
	return kinds
}

// SensitivityNotesTable has each alternative's own notes, and the reason for any of its
// points that is undefined.
func SensitivityNotesTable(r ices.SensitivityResult) Table {
	t := Table{Name: "sensitivity-notes", Title: "Notes on the alternatives", Header: []string{"Alternative", "Note"}}
	for _, a := range r.Alternatives {
		add := func(text string) { t.Rows = append(t.Rows, []Cell{Word(a.Name), Word(text)}) }
		explain := func(name string, p ices.Point) {
			if !p.Value.IsDefined() && a.Blim.Value.IsDefined() {
				add(name + " is " + p.Value.String())
			}
		}
		explain("Flim", a.Flim)
		explain("Fp.05", a.Fp05)
		explain("Fmsy", a.Fmsy)
		for _, n := range a.Notes {
			add(n.Text)
		}
	}
	return t
}

func roundedValue(v fishref.Value) Cell {
	if f, ok := v.Get(); ok {
		return roundedCell(f)
	}
	return Optional(v)
}

func statusUnder(a ices.Alternative) string {
	switch {
	case !a.Blim.Value.IsDefined():
		return a.Blim.Basis
	case a.Status == nil:
		return "unknown, as there is no F"
	}
	return fmt.Sprintf("%s; %s", a.Status.Precautionary.Stock, a.Status.MSY.Fishing)
}

// EffectsTable ranks the choices by how much they decide. Its title names the first.
func EffectsTable(r ices.SensitivityResult) Table {
	t := Table{
		Name:   "sensitivity-effects",
		Title:  whatMattersMost(r.Effects),
		Header: []string{"Choice", "Blim, high / low", "Fmsy, high / low", "Fp.05, high / low", "Decides whether"},
	}
	for _, e := range r.Effects {
		t.Rows = append(t.Rows, []Cell{
			Word(choiceName(e.Choice)),
			ratioCell(e.Blim),
			ratioCell(e.Fmsy),
			ratioCell(e.Fp05),
			Word(strings.Join(decided(e), "; ")),
		})
	}
	return t
}

func ratioCell(v fishref.Value) Cell {
	if ratio, ok := v.Get(); ok {
		return Cell{Text: format.Fixed(ratio, 2), Value: v}
	}
	return Optional(v)
}

func decided(e ices.Effect) (questions []string) {
	if e.DecidesBlimStatus {
		questions = append(questions, "SSB is below Blim")
	}
	if e.DecidesFmsyStatus {
		questions = append(questions, "F is above Fmsy")
	}
	if e.WithoutFmsy > 0 {
		questions = append(questions, "there is an Fmsy")
	}
	return questions
}

func whatMattersMost(effects []ices.Effect) string {
	if len(effects) == 0 {
		return "No choice was changed"
	}
	first := effects[0]
	var reasons []string
	if questions := decided(first); len(questions) > 0 {
		reasons = append(reasons, "decides whether "+strings.Join(questions, " and whether "))
	}
	const leastShown = 1.005 // anything less is written as 1.00
	if ratio, ok := first.Fmsy.Get(); ok && ratio >= leastShown {
		reasons = append(reasons, "moves Fmsy by a factor of "+format.Fixed(ratio, 2))
	}
	name := choiceName(first.Choice)
	if first.Choice != ices.ChoiceOfBlim {
		name = "the " + strings.ToLower(name)
	}
	sentence := fmt.Sprintf("The choice of %s matters most", name)
	if len(reasons) == 0 {
		return sentence
	}
	return sentence + ": it " + strings.Join(reasons, ", and ")
}

// Sensitivity draws Blim against the latest SSB, and Fmsy and Fp.05 against the latest F,
// under each alternative.
func Sensitivity(r ices.SensitivityResult, l Labels) (Figure, error) {
	b := newFigure("sensitivity", "what the choices decide", l, twoColumns)
	if len(r.Alternatives) == 0 {
		return b.abandon(check.Invalid("there are no alternatives"))
	}
	const rowHeight, axisHeight = 12, 80
	b.figure.PanelWidth = 13 * vg.Centimeter
	b.figure.PanelHeight = max(b.figure.PanelHeight, vg.Length(rowHeight*len(r.Alternatives)+axisHeight))

	biomass := b.panel(l.biomass("SSB"), "")
	biomass.byAlternative(r.Alternatives, "Bpa", bpaStyle, func(a ices.Alternative) ices.Point { return a.Bpa })
	biomass.byAlternative(r.Alternatives, "Blim", blimStyle, func(a ices.Alternative) ices.Point { return a.Blim })
	fishing := b.panel(fAxis, "")
	fishing.byAlternative(r.Alternatives, "Fp.05", fp05Style, func(a ices.Alternative) ices.Point { return a.Fp05 })
	fishing.byAlternative(r.Alternatives, "Fmsy", fmsyStyle, func(a ices.Alternative) ices.Point { return a.Fmsy })
	if status := r.Alternatives[0].Status; status != nil {
		biomass.down(Mark{Name: fmt.Sprintf("SSB in %d,", status.SSBYear), Value: fishref.Defined(status.State.SSB)})
		fishing.down(Mark{Name: fmt.Sprintf("F in %d,", status.FYear), Value: fishref.Defined(status.State.F)})
	}
	for _, p := range []*panel{biomass, fishing} {
		p.X.Min = 0
		p.X.Max = max(p.X.Max, 0)
		p.nameRows(stats.Map(r.Alternatives, func(a ices.Alternative) string { return a.Name }))
		p.partChoices(r.Alternatives)
	}

	b.caption("Each row changes one choice.")
	if slices.ContainsFunc(r.Alternatives, func(a ices.Alternative) bool {
		return !a.Fmsy.Value.IsDefined() || !a.Fp05.Value.IsDefined()
	}) {
		b.caption("A point that is undefined is not drawn.")
	}
	return b.done()
}

// The symbol that is drawn on top is the smaller, since Fmsy is often Fp.05 itself.
var (
	bpaStyle  = draw.GlyphStyle{Color: green, Radius: 4.5, Shape: draw.BoxGlyph{}}
	blimStyle = draw.GlyphStyle{Color: blue, Radius: 3, Shape: draw.CircleGlyph{}}
	fp05Style = draw.GlyphStyle{Color: sky, Radius: 5, Shape: draw.CircleGlyph{}}
	fmsyStyle = draw.GlyphStyle{Color: black, Radius: 3.5, Shape: draw.PyramidGlyph{}}
)

// byAlternative draws one point in the row of each alternative that has it.
func (p *panel) byAlternative(
	alternatives []ices.Alternative, label string, style draw.GlyphStyle, point func(ices.Alternative) ices.Point,
) {
	for i, a := range alternatives {
		if x, ok := point(a).Value.Get(); ok {
			p.symbol(label, x, float64(-i), style)
			label = "" // the legend needs it once
		}
	}
}

// partChoices draws a line between the rows of one choice and those of the next.
func (p *panel) partChoices(alternatives []ices.Alternative) {
	for i := 1; i < len(alternatives); i++ {
		if alternatives[i].Choice != alternatives[i-1].Choice {
			p.level(halfCell - float64(i))
		}
	}
}
