package set

import (
	"errors"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// A folder may hold a set of text files, a program's own file, or both. The set comes
// first, so that no large file is opened for a folder that does not need it.

// An attempt is one way of reading the folder, and the files that it accounts for.
type attempt struct {
	content found.Content
	err     error
	settled map[string]bool
}

// try reads the folder in one way, and leaves no trace of that until it is adopted.
func (r *Reader) try(read func() (found.Content, error)) attempt {
	before := r.settled
	r.settled = maps.Clone(before)
	c, err := read()
	a := attempt{content: c, err: err, settled: r.settled}
	r.settled = before
	return a
}

func (r *Reader) adopt(a attempt) (found.Content, error) {
	r.settled = a.settled
	return a.content, a.err
}

func (r *Reader) folder() (found.Content, error) {
	if r.sheets != nil {
		return r.textSet()
	}
	if file, within, isNamed := r.namedInFolder(); isNamed {
		return r.readChosen(file, within)
	}

	if r.isConversion() {
		return r.readChosen(convertedWhole, "")
	}

	set := r.try(r.textSet)
	if set.err != nil || set.worth() < someData {
		return r.withoutSet(set)
	}
	set = r.withPackedTables(set)
	if set.hasEstimates() {
		return r.adopt(set)
	}
	if r.isSynthesisRun() {
		if best := r.bestOffers(false); len(best) > 0 && best[0].worth == wholeAssessment {
			return r.choose(best)
		}
	}
	r.noteSavedFiles(&set.content)
	return r.adopt(set)
}

// The inspect program converts a stock to both of these, and only the first holds all of it.
// Its listing tells its folder from one that the first release read as FLR.
const (
	convertedWhole   = "stock.json"
	convertedPart    = "flr.csv"
	convertedListing = "index.csv"
)

func (r *Reader) isConversion() bool {
	files := r.list(".")
	hasBoth := slices.Contains(files, convertedWhole) && slices.Contains(files, convertedPart)
	isOfInspect := hasBoth && slices.Contains(files, convertedListing)
	return isOfInspect && r.Request.Assessment == "" && r.tryFile(convertedWhole, "").err == nil
}

// namedInFolder finds the file that Assessment names, if it names one.
func (r *Reader) namedInFolder() (file, within string, isNamed bool) {
	if r.Request.Assessment == "" {
		return "", "", false
	}
	return namedFile(slices.Concat(r.savedPlaceFiles(), r.list("data")), r.Request.Assessment)
}

// withoutSet reads a folder whose text files make no set.
func (r *Reader) withoutSet(set attempt) (found.Content, error) {
	_, isLoose := errors.AsType[looseError](set.err)
	isBrokenSet := set.err != nil && !isLoose
	best := r.bestOffers(!isBrokenSet)
	if len(best) > 0 && best[0].worth == wholeAssessment {
		c, err := r.choose(best)
		if isBrokenSet {
			c.Note(fishref.NoteLeftOut, "the folder's tables were not read: %v", set.err)
		}
		return c, err
	}

	if r.hasPackedTables() {
		packed := r.try(r.packedSet)
		if packed.err == nil || len(best) == 0 {
			return r.adopt(packed)
		}
	}
	if isBrokenSet {
		return r.adopt(set)
	}
	if len(best) > 0 {
		return r.choose(best)
	}
	if refused, ok := r.plainestRefusal(); ok && (refused.kind != jsonText || r.isOnlyJSON()) {
		return r.adopt(refused.attempt)
	}
	return r.adopt(set)
}

// isSynthesisRun reports whether the folder has a report of Stock Synthesis, beside which
// tables with no estimates are only a run's inputs.
func (r *Reader) isSynthesisRun() bool {
	return slices.ContainsFunc(r.savedPlaceFiles(), func(name string) bool {
		if hasExtension(names.Unpacked(name), ".sso") {
			return r.sniff(name).kind == synthesisReport || r.sniff(name).kind == unopened
		}
		return r.sniffs[name].kind == synthesisReport // as far as it has been looked at
	})
}

// noteSavedFiles points to the R files beside a set that has no estimates.
func (r *Reader) noteSavedFiles(c *found.Content) {
	files := slices.DeleteFunc(r.savedPlaceFiles(), func(name string) bool {
		return r.settled[name] || !hasExtension(name, ".rdata", ".rda", ".rds", ".rdat")
	})
	if len(files) > 0 {
		c.Note(fishref.NoteLeftOut,
			"the folder's tables have no N or F, but one of its R files may: %s; set Assessment to its name to read it",
			format.List(files))
	}
}

// A worth says how much of an assessment some content is.
type worth int

const (
	nothing worth = iota
	onlyPoints
	someData
	wholeAssessment // estimates at age, and the biology to go with them
)

func (a attempt) has(q names.Quantity) bool {
	if s := a.content.Stored; s != nil {
		i := slices.IndexFunc(assessed.Quantities, func(k assessed.Quantity) bool { return k.Slot == q })
		return assessed.Quantities[i].Table(s).HasValues()
	}
	return a.content.Tables[q].HasValues()
}

func (a attempt) hasEstimates() bool { return a.has(names.Numbers) || a.has(names.Mortality) }

func (a attempt) worth() worth {
	c := &a.content
	hasSeries := len(c.Columns) > 0 || len(c.Lengths) > 0
	switch {
	case a.err != nil:
		return nothing
	case a.hasEstimates() && a.has(names.Maturity):
		return wholeAssessment
	case len(c.Tables) > 0 || len(c.Surveys) > 0 || hasSeries || c.Stored != nil:
		return someData
	case !assessed.IsEmpty(c.Reported.Points):
		return onlyPoints
	}
	return nothing
}
