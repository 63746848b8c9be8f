package stock

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/lognormal"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// DrawOptions are the settings of [Stock.DrawnSurvivors].
type DrawOptions struct {
	// Replicates is how many are made from a covariance: 1000 by default. A file's own draws
	// are all kept.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
}

// DrawnSurvivors is [Stock.Survivors] with the uncertainty of N and F in Reported: its
// draws, or else draws from its covariance. One that has no survivors of its own is carried
// through its own F into the start. A note says which was used, or why there is neither.
func (s Stock) DrawnSurvivors(o DrawOptions) (Survivors, fishref.Notes, error) {
	if err := check.Count("Replicates", &o.Replicates, lognormal.DefaultDraws, check.MaxReplicates); err != nil {
		return Survivors{}, nil, err
	}
	cleared, _, err := s.assessed().Cleared()
	if err != nil {
		return Survivors{}, nil, err
	}
	v, err := survivorsOf(&cleared)
	if err != nil {
		return Survivors{}, nil, err
	}
	if u := cleared.Reported.Uncertainty; len(u.Draws) == 0 && len(u.Covariance) == 0 {
		return v, cleared.Notes.Merge(notesOnNoDraws(s.Notes, v)), nil
	}
	draws, err := drawsFor(&cleared, v, o)
	if err != nil {
		return Survivors{}, nil, err
	}
	if len(draws) > 0 {
		addDraws(&cleared, &v, draws)
		cleared.Notes = cleared.Notes.Merge(assessed.NotesOnDraws(s.Notes, cleared.Reported.Uncertainty.Year))
	}
	return v, cleared.Notes, nil
}

// notesOnNoDraws repeats the stock's own note, if that says why its uncertainty is gone.
func notesOnNoDraws(ofStock fishref.Notes, v Survivors) (notes fishref.Notes) {
	if i := slices.IndexFunc(ofStock, assessed.TellsOfDroppedUncertainty); i >= 0 {
		return fishref.Notes{ofStock[i]}
	}
	taken := "are taken as exact"
	if len(v.CV) > 0 {
		taken = "vary only by their CVs"
	}
	return notes.With(fishref.NoteAssumed,
		"the stock as read has no draws or covariance of N and F, so the numbers in %d %s", v.Year, taken)
}

// drawsFor returns the draws that bear on a start, if there are any.
func drawsFor(s *assessed.Stock, v Survivors, o DrawOptions) ([]reported.Draw, error) {
	u := s.Reported.Uncertainty
	if u.Year != v.Year && u.Year != v.Year-1 {
		s.DropUncertaintyAtAge(fmt.Sprint("the start is in ", v.Year))
		return nil, nil
	}
	if len(u.Draws) > 0 {
		s.Note(fishref.NoteAssumed, "replicates start from the file's %d draws of N and F in %d", len(u.Draws), u.Year)
		if len(u.Covariance) > 0 {
			s.Note(fishref.NoteLeftOut, "the covariance of N and F is not used; to use it, clear the file's Draws")
		}
		return u.Draws, nil
	}

	// A gap in the tables stays a gap in each draw.
	medians := slices.Concat(rowOf(s.N, u.Year, u.Ages), rowOf(s.F, u.Year, u.Ages))
	rows, err := lognormal.Draws(medians, u.Covariance, o.Replicates, o.Seed)
	if err != nil {
		return nil, err
	}
	s.Note(fishref.NoteAssumed, "replicates start from %d draws from the file's covariance of log N and log F in %d",
		o.Replicates, u.Year)
	ages := u.Ages.Len()
	return stats.Map(rows, func(row []float64) reported.Draw { return reported.Draw{N: row[:ages], F: row[ages:]} }), nil
}

// addDraws gives a start what follows from each draw.
func addDraws(s *assessed.Stock, v *Survivors, draws []reported.Draw) {
	u := s.Reported.Uncertainty
	ages := startAges(s)
	isCarried := u.Year < v.Year
	startOf := func(d *assessed.Stock) []float64 {
		if isCarried {
			return survivorsInto(d, v.Year, ages)
		}
		return numbersIn(d, v.Year, ages)
	}
	estimate := startOf(s)
	estimatedSSB := s.SSBIn(u.Year, s.N.Ages)
	hasSSB := isCarried && len(v.PastSSB) > 0 && estimatedSSB > 0
	lastFished, _ := statusQuo(s, s.NotedHistory())
	isGap := func(f float64) bool { return !(f >= 0) }
	hasF := u.Year == lastFished && !slices.ContainsFunc(rowOf(s.F, u.Year, ages), isGap)

	drawsRecruits := true
	for _, draw := range draws {
		drawn := withDraw(s, draw)
		numbers := inProportion(v.Numbers, startOf(drawn), estimate)
		if isCarried && len(draw.Survivors) > 0 {
			for age := max(ages.First, u.Ages.First); age <= u.Ages.Last; age++ {
				numbers[age-ages.First] = draw.Survivors[age-u.Ages.First]
			}
		} else if isCarried {
			drawsRecruits = false
		}
		v.NumberDraws = append(v.NumberDraws, numbers)
		if hasF {
			v.FDraws = append(v.FDraws, rowOf(drawn.F, u.Year, ages))
		}
		if hasSSB {
			ratio := drawn.SSBIn(u.Year, s.N.Ages) / estimatedSSB
			v.LastSSBDraws = append(v.LastSSBDraws, ratio*v.PastSSB[len(v.PastSSB)-1])
		}
	}

	if !hasF {
		s.Note(fishref.NoteLeftOut, "the status quo F is not drawn, as %d is not the last year with F at every age",
			u.Year)
	}
	if !u.Ages.Covers(ages) {
		s.Note(fishref.NoteAssumed, "only the ages %v have draws, so N and F at the others are taken as exact", u.Ages)
	}
	if !drawsRecruits && !v.AssumedRecruits {
		s.Note(fishref.NoteAssumed, "the recruits of %d have no draws, and are taken as exact", v.Year)
	}
	if len(v.CV) > 0 {
		v.CV = nil
		s.Note(fishref.NoteLeftOut, "the CVs of the numbers are not used, as the draws have that uncertainty")
	}
}

// inProportion moves each of a start's numbers as a draw moves its estimate. The two differ
// only where the file has the start's numbers itself, or where a mean stands in for a gap.
func inProportion(start, drawn, estimate []float64) []float64 {
	numbers := slices.Clone(start)
	for a := range numbers {
		switch {
		case start[a] == estimate[a]:
			numbers[a] = drawn[a]
		case estimate[a] > 0:
			numbers[a] *= drawn[a] / estimate[a]
		}
	}
	return numbers
}

// withDraw returns a stock whose N and F are of the draw's year alone, with the draw in them.
func withDraw(s *assessed.Stock, draw reported.Draw) *assessed.Stock {
	u := s.Reported.Uncertainty
	year := fishref.Range{First: u.Year, Last: u.Year}
	replaced := func(t atage.Table, values []float64) atage.Table {
		row := rowOf(t, u.Year, s.N.Ages)
		copy(row[u.Ages.First-s.N.Ages.First:], values)
		return atage.Table{Ages: s.N.Ages, Years: year, Values: [][]float64{row}}
	}
	drawn := *s
	drawn.N = replaced(s.N, draw.N)
	drawn.F = replaced(s.F, draw.F)
	return &drawn
}
