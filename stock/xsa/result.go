package xsa

import (
	"math"
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// assessment returns a copy of the source with this N and F in place of any it
// had. N has a last year of survivors, without recruits.
func (g *grid) assessment() stock.Stock {
	s := g.source.Clone()

	// Whatever came from an earlier assessment would contradict this one.
	s.Summary.Recruits = fishref.Series{}
	s.Summary.SSB = fishref.Series{}
	s.Summary.Biomass = fishref.Series{}
	s.Summary.Fbar = fishref.Series{}
	s.Landings.F = stock.Table{}
	s.Discards.F = stock.Table{}
	s.Bycatch.F = stock.Table{}
	s.NumbersCV = nil
	s.Paired = false
	g.dropEarlierResults(&s)

	ages := s.Catch.Numbers.Ages
	s.F = stock.Table{Ages: ages, Years: g.span}
	s.N = stock.Table{Ages: ages, Years: fishref.Range{First: g.span.First, Last: g.span.Last + 1}}
	for y := range g.years {
		n := make([]float64, ages.Len())
		f := make([]float64, ages.Len())
		from, to := g.cell(y, 0), g.cell(y+1, 0)
		copy(n, g.n[from:to])
		copy(f, g.f[from:to])
		s.N.Values = append(s.N.Values, n)
		s.F.Values = append(s.F.Values, f)
	}
	if s.PlusGroup {
		g.fillPlusGroup(s.N.Values, s.F.Values)
		g.noteEmptyPlusGroup(s.N.Values)
	}
	s.N.Values = append(s.N.Values, g.nextNumbers(s.N.Values[g.years-1], s.F.Values[g.years-1]))

	g.noteUnseen()
	return s
}

// dropEarlierResults keeps only what the source's file says of its data.
func (g *grid) dropEarlierResults(s *stock.Stock) {
	kept := reported.Results{SSBBasis: s.Reported.SSBBasis}
	if len(s.Sexes) > 0 || !reflect.DeepEqual(s.Reported, kept) {
		g.note(fishref.NoteLeftOut, "the file's own reference points, uncertainty and tables by sex and fleet "+
			"are those of its own assessment, and are left out")
	}
	if len(s.Sexes) > 1 {
		s.Notes = s.Notes.Merge(fishref.Notes{assessed.SexesLost})
	}
	s.Notes = slices.DeleteFunc(s.Notes, assessed.TellsOfUnsurveyed) // they were of the draws
	s.Sexes = nil
	s.Reported = kept
}

// nextNumbers returns the numbers at age that the last year's N and F leave.
func (g *grid) nextNumbers(lastN, lastF []float64) []float64 {
	// F at age serves as the selectivity of a year that is fished at 1.
	year := cohort.Year{PlusGroup: g.source.PlusGroup}
	for a, f := range lastF {
		m, _ := g.source.M.At(g.firstAge+a, g.span.Last)
		year.Ages = append(year.Ages, cohort.Age{Selectivity: f, M: max(m, cohort.LeastM)})
	}
	numbers := slices.Clone(lastN)
	year.Fish(numbers, 1)
	numbers[0] = math.NaN() // nothing is known of the recruits
	return numbers
}

// noteUnseen says which year classes have no numbers.
func (g *grid) noteUnseen() {
	var unseen []int
	for c, survivors := range g.survivors {
		if survivors == 0 {
			y, a := g.end(c)
			yearClass := (g.span.First + y) - (g.firstAge + a)
			unseen = append(unseen, yearClass)
		}
	}
	if len(unseen) > 0 {
		g.note(fishref.NoteUninformative,
			"the year classes %s were never caught or seen, so they have no numbers", format.Years(unseen))
	}
}
