package reconcile

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/found"
)

// Options are the fields of stock.ReadOptions that bear on reconciling, and what was
// asked of the readers.
type Options struct {
	Request                             found.Request
	Fbar                                fishref.Range
	RecruitAge                          *int
	Paired                              bool
	FBeforeSpawning, MBeforeSpawning, M fishref.Value
	WeightScale                         float64
	PlusAge                             int
	NoPlusGroup                         bool
	LastYear                            int
	// Harvest, if not nil, is shared by the iterations of one file.
	Harvest *Harvest
}

// unused notes the options that these files have no use for.
func (o Options) unused(used found.Used, s *assessed.Stock) (notes fishref.Notes) {
	leftOut := func(holds bool, option, why string) {
		if holds {
			notes = notes.With(fishref.NoteLeftOut, "%s is not used, as %s", option, why)
		}
	}
	leftOut(o.Request.Iteration != 0 && !used.Iteration, "Iteration", "the data have no iterations")
	leftOut(o.Request.Assessment != "" && !used.Assessment, "Assessment", "there is nothing to choose among")
	leftOut(o.Request.Sheet != "" && !used.Sheet, "Sheet", "no workbook was read")
	leftOut(o.Request.Quantity != "" && !used.Quantity, "Quantity", "this is not one file with one table at age")
	leftOut(o.Request.YearColumn != "" && !used.YearColumn, "Columns.Year", "there is no yearly table")
	leftOut(o.Request.Lengths && len(s.Lengths) == 0, "Lengths", "no lengths were found")
	leftOut(o.Paired && s.Summary.Recruits.Len() == 0, "Paired", "the files have no series of recruits")

	const noAges = "there are no numbers or mortality at age"
	lacksAges := s.LeadingTable().IsZero()
	leftOut(lacksAges && o.M.IsDefined(), "M", noAges)
	leftOut(lacksAges && o.FBeforeSpawning.IsDefined(), "FBeforeSpawning", noAges)
	leftOut(lacksAges && o.MBeforeSpawning.IsDefined(), "MBeforeSpawning", noAges)
	leftOut(lacksAges && o.PlusAge != 0, "PlusAge", noAges)
	leftOut(lacksAges && o.NoPlusGroup, "NoPlusGroup", noAges)
	hasWeights := slices.ContainsFunc(s.Weights(), func(t *atage.Table) bool { return !t.IsZero() })
	leftOut(o.WeightScale != 0 && !hasWeights, "WeightScale", "there are no weights at age")
	return notes
}
