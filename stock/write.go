package stock

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/names"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/numerics/cohort"
)

// number writes a value so that it reads back exactly.
func number(x float64) string {
	if math.IsNaN(x) {
		return "NA"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// exportable returns the stock with F by fleet turned into numbers, which is how
// both formats split the catch.
func (s Stock) exportable() (Stock, error) {
	if err := s.Validate(); err != nil {
		return s, err
	}
	if s.Bycatch.F.hasValues() || s.Bycatch.Numbers.hasValues() {
		return s, check.Invalid("the stock has by-catch at age, for which the format has no place; add it to the discards first")
	}
	if s.Landings.F.IsZero() || !s.Landings.Numbers.IsZero() {
		return s, nil
	}
	if s.N.IsZero() {
		return s, check.Invalid("the stock has F by fleet but no N, so its landed and discarded numbers are unknown")
	}
	numbers := func(part Table) Table {
		if part.IsZero() {
			return part
		}
		return buildTable(part.Ages, part.Years, func(age, year int) float64 {
			caught, _ := cohort.Caught(s.F.cell(age, year), max(s.M.cell(age, year), cohort.LeastM))
			return times(s.N.cell(age, year)*caught, ratio(part.cell(age, year), s.F.cell(age, year)))
		})
	}
	s.Catch.Numbers, s.Landings.Numbers, s.Discards.Numbers = numbers(s.F), numbers(s.Landings.F), numbers(s.Discards.F)
	return s, nil
}

// LeftOut says what [WriteFLR] or [WriteTAF] has no place for in a stock, as the
// format is FormatFLR or FormatTAF. JSON keeps all of it.
func (s Stock) LeftOut(f Format) (fishref.Notes, error) {
	if f != FormatFLR && f != FormatTAF {
		return nil, check.Invalid("the format is %q; only %q and %q are written", f, FormatFLR, FormatTAF)
	}
	if _, err := s.exportable(); err != nil {
		return nil, err
	}
	var notes fishref.Notes
	lose := func(has bool, what string) {
		if has {
			notes = notes.With(fishref.NoteLeftOut, "%s has no place for %s", strings.ToUpper(string(f)), what)
		}
	}
	lose(s.Name != "", "the stock's name")
	lose(len(s.Notes) > 0, "the notes")
	lose(len(s.CV.M) > 0 || len(s.NumbersCV) > 0, "the CVs")
	lose(!s.Landings.F.IsZero() || !s.Discards.F.IsZero(), "F by fleet, but for the landed and discarded numbers that it gives")
	lose(!s.PlusGroup && !s.leadingTable().IsZero(), "a last age that is no plus group; read it with NoPlusGroup")
	_, clashing := s.otherColumns()
	lose(len(clashing) > 0, "the columns "+format.List(clashing)+", which would be read as something else")

	if f == FormatTAF {
		lose(slices.ContainsFunc(s.Surveys, func(v Survey) bool { return v.Start.IsDefined() || v.End.IsDefined() }), "the surveys' timing")
		lose(len(s.Surveys) > 0, "the surveys' names as they are spelt")
		return notes, nil
	}
	_, knowsAge := s.recruitAge()
	lose(!s.Fbar.IsZero(), "the Fbar ages; read it with Fbar")
	lose(s.RecruitAge != nil && s.Summary.Recruits.Len() == 0 && *s.RecruitAge != s.Ages().First, "the age of the recruits; read it with RecruitAge")
	lose(s.Paired && s.Summary.Recruits.Len() > 0 && knowsAge, "the pairing of recruits with SSB; read it with Paired")
	isOther, _ := s.isOtherFbar(s.Fbar)
	lose(isOther, "the ages of the published Fbar, which is not the mean of F and so will not be read back")
	lose(len(s.Surveys) > 0, "the surveys")
	lose(len(s.Lengths) > 0, "the length frequencies")
	return notes, nil
}

// otherColumns returns the columns that do not repeat a series of the summary:
// those that can be written, and the names of those that would not read back.
func (s *Stock) otherColumns() (kept []Column, clashing []string) {
	taken := slices.Concat(sheet.YearKeys, sheet.YearClassKeys, sheet.AgeKeys, sheet.LengthKeys, []string{"", "stock", "data", "value"})
	for _, c := range s.Columns {
		repeats := slices.ContainsFunc(seriesKinds, func(k seriesKind) bool {
			series := k.series(&s.Summary)
			return slices.Equal(series.Years, c.Series.Years) && slices.Equal(series.Values, c.Series.Values)
		})
		key := names.Key(c.Name)
		_, isSlot := names.Slot(c.Name)
		switch {
		case repeats || key == "recage" || key == "fage":
		case isSlot || slices.Contains(taken, key) || names.Column(c.Name, "").Fit >= names.Qualified,
			c.Series.Validate() != nil || slices.ContainsFunc(c.Series.Values, func(x float64) bool { return x < 0 }):
			clashing = append(clashing, strconv.Quote(c.Name))
		default:
			kept = append(kept, c)
			taken = append(taken, key)
		}
	}
	return kept, clashing
}

// quoted writes a cell of text as CSV does.
func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
