package assessed

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// collapseSexes gives each sex and fleet the plus group, by the rules of the stock's own tables.
func (s *Stock) collapseSexes(plus int) {
	if slices.ContainsFunc(s.Sexes, func(sex Sex) bool { return sex.N.Ages.Last <= plus }) {
		s.DropSexes("they lack the numbers by which to make a new plus group")
		return
	}
	s.Sexes = slices.Clone(s.Sexes)
	for i, sex := range s.Sexes {
		own := Stock{N: sex.N, M: sex.M, Maturity: sex.Maturity, StockWeight: sex.StockWeight}.collapsedTables(plus)
		s.Sexes[i] = Sex{Name: sex.Name, N: own.N, M: own.M, Maturity: own.Maturity, StockWeight: own.StockWeight}
		for _, fleet := range sex.Fleets {
			fleet.Landings = collapsedCatch(fleet.Landings, sex.N, plus)
			fleet.Discards = collapsedCatch(fleet.Discards, sex.N, plus)
			s.Sexes[i].Fleets = append(s.Sexes[i].Fleets, fleet)
		}
	}
}

func collapsedCatch(part Removals, n atage.Table, plus int) Removals {
	caught := part.Numbers.Cell
	if part.Numbers.IsZero() {
		caught = func(age, year int) float64 { return n.Cell(age, year) * part.F.Cell(age, year) }
	}
	var unheard Stock // the stock's own catch has the same gaps, and a note of them
	return Removals{
		Numbers: unheard.sum("", part.Numbers, plus),
		Weight:  part.Weight.AverageKnown(plus, caught),
		F:       part.F.Average(plus, n.Cell),
	}
}

// collapseUncertainty gives the plus group to the draws and the covariance. The tables are
// those from before it.
func (s *Stock) collapseUncertainty(plus int, n, f atage.Table) {
	u := &s.Reported.Uncertainty
	if !hasUncertaintyAtAge(u) || u.Ages.Last < plus {
		return
	}
	if !u.Ages.Covers(fishref.Range{First: plus, Last: n.Ages.Last}) {
		s.DropUncertaintyAtAge("it is of only some ages of the new plus group")
		return
	}
	first := plus - u.Ages.First
	if len(u.Covariance) > 0 {
		u.Covariance = collapsedCovariance(u, first, n, f)
		s.Note(fishref.NoteAssumed, "the covariance of N and F in the new plus group follows by the delta method")
	}
	if len(u.Draws) > 0 {
		u.Draws = stats.Map(u.Draws, func(d reported.Draw) reported.Draw { return collapsedDraw(d, first) })
	}
	u.Ages.Last = plus
}

// collapsedDraw joins the ages from an index on.
func collapsedDraw(d reported.Draw, first int) reported.Draw {
	summed := func(numbers []float64) []float64 {
		if len(numbers) == 0 {
			return nil
		}
		return append(slices.Clone(numbers[:first]), floats.Sum(numbers[first:]))
	}
	joined := reported.Draw{N: summed(d.N), F: slices.Clone(d.F[:first+1]), Survivors: summed(d.Survivors)}
	if alive := joined.N[first]; alive > 0 {
		joined.F[first] = floats.Dot(d.N[first:], d.F[first:]) / alive
	}
	return joined
}

// collapsedCovariance joins the ages from an index on, to first order. The group's N is
// sum(N), and its F is sum(N F) / sum(N).
func collapsedCovariance(u *reported.Uncertainty, first int, n, f atage.Table) [][]float64 {
	before := u.Ages.Len()
	after := first + 1
	shares := func(of func(age int) float64) []float64 {
		parts := make([]float64, before)
		for i := first; i < before; i++ {
			parts[i] = fishref.Defined(of(u.Ages.First + i)).Or(0)
		}
		if total := floats.Sum(parts); total > 0 {
			floats.Scale(1/total, parts)
		}
		return parts
	}
	alive := shares(func(age int) float64 { return n.Cell(age, u.Year) })
	dying := shares(func(age int) float64 { return n.Cell(age, u.Year) * f.Cell(age, u.Year) })

	slopes := mat.NewDense(2*after, 2*before, nil)
	for i := range first {
		slopes.Set(i, i, 1)
		slopes.Set(after+i, before+i, 1)
	}
	for i := first; i < before; i++ {
		slopes.Set(first, i, alive[i])
		slopes.Set(after+first, i, dying[i]-alive[i])
		slopes.Set(after+first, before+i, dying[i])
	}
	var product mat.Dense
	product.Product(slopes, mat.NewDense(2*before, 2*before, slices.Concat(u.Covariance...)), slopes.T())

	rows := make([][]float64, 2*after)
	for i := range rows {
		for j := range rows {
			rows[i] = append(rows[i], product.At(min(i, j), max(i, j))) // symmetric to the last bit
		}
	}
	return rows
}
