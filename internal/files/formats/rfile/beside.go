package rfile

import (
	"path"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/files/formats/flstock"
	"github.com/fishref/fishref/internal/files/formats/rpoints"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// A script saves a stock's fit, indices and reference points beside it, and nothing but
// their place says that they are its own.

// beside returns the entries of a rank that lie in the same list as an assessment, or in a
// list around that, unless a rival lies there too.
func (f *File) beside(e *entry, k rank, isRival func(*entry) bool) (entries []*entry) {
	candidates := ofRank(f.entries, k)
	if len(candidates) == 0 {
		return nil
	}
	for around := e.parent; around != nil; around = around.parent {
		isShared := slices.ContainsFunc(f.entries, func(other *entry) bool {
			return other != e && other.isWithin(around) && isRival(other)
		})
		if isShared {
			break
		}
		for _, other := range candidates {
			// A list of points is an entry as well as the list that the stock is in.
			isLoose := other.node == around && k == pointsRank
			if isLoose || (other.parent == around && !e.isWithin(other.node)) {
				entries = append(entries, other)
			}
		}
	}
	return entries
}

// rivalOf takes any other assessment as one, unless it is a lesser thing.
func rivalOf(e *entry) func(*entry) bool {
	return func(other *entry) bool { return other.rank <= e.rank }
}

// stockOf returns the FLStock that a fit of FLR is of, if only one beside it can be. One that
// has the fit's own N is surer than one that has none.
func (f *File) stockOf(fit *entry) *entry {
	if fit.rank != fitRank {
		return nil
	}
	for _, k := range []rank{estimatesRank, inputsRank} {
		stocks := slices.DeleteFunc(ofRank(f.entries, k), func(e *entry) bool {
			return !fit.isWithin(e.parent) || !flstock.Is(e.object) || !flstock.Suits(e.object, fit.object)
		})
		if len(stocks) == 1 {
			return stocks[0]
		}
	}
	return nil
}

// assessment reads an object. An FLStock goes with the fit that was chosen, or else with
// the only one that suits it.
func (r *reading) assessment(e, fit *entry) (found.Content, error) {
	if !flstock.Is(e.object) {
		return e.interpreter.read(e.object, r.fileOf(e.node), r.want)
	}
	fits := []*entry{fit}
	if fit == nil {
		isRival := func(other *entry) bool { return e.rank == inputsRank && other.rank == inputsRank }
		fits = slices.DeleteFunc(r.beside(e, fitRank, isRival), func(fit *entry) bool {
			return !flstock.Suits(e.object, fit.object)
		})
	}
	if len(fits) != 1 {
		c, err := flstock.Read(e.object, r.fileOf(e.node), r.want)
		if len(fits) > 1 && e.rank == inputsRank {
			c.Note(fishref.NoteLeftOut, "each of the fits %s could be this stock's; set Assessment to one of them",
				pathsOf(fits))
		}
		return c, err
	}

	c, err := flstock.ReadFitted(e.object, fits[0].object, r.fileOf(e.node), r.want)
	r.used = append(r.used, fits[0].node)
	if e.rank == inputsRank {
		c.Note(fishref.NoteAssumed, "the stock %q has no N or F, so they are taken from the fit %s",
			e.path(), pathsOf(fits))
	}
	return c, err
}

func pathsOf(entries []*entry) string {
	return quoted(stats.Map(entries, func(e *entry) string { return e.path() }))
}

// addIndices gives an FLStock the indices beside it, unless they are of several sets. A fault
// in them does not lose the stock.
func (r *reading) addIndices(c *found.Content, e *entry) {
	if !flstock.Is(e.object) {
		return
	}
	isRival := func(other *entry) bool { return rivalOf(e)(other) && !flstock.HaveOneCatch(e.object, other.object) }
	sets := r.beside(e, indicesRank, isRival)
	isList := func(set *entry) bool { return len(set.object.Items) > 0 }
	if len(sets) > 1 && slices.ContainsFunc(sets, isList) {
		c.Note(fishref.NoteLeftOut, "no indices are taken, as each of %s could be this stock's", pathsOf(sets))
		return
	}
	for _, set := range sets {
		r.used = append(r.used, set.node)
		indices, err := flstock.ReadIndices(set.object, r.fileOf(set.node), r.want)
		if err == nil {
			indices.Used = found.Used{}
			merged := *c
			err = merged.Merge(indices)
			if err == nil {
				*c = merged
				c.Note(fishref.NoteAssumed, "the indices in %q are taken to be this stock's", set.path())
				continue
			}
		}
		c.Note(fishref.NoteLeftOut, "the indices were not read: %v", err)
		return
	}
}

// addPoints gives an assessment that has no reference points those beside it.
func (r *reading) addPoints(c *found.Content, e *entry) {
	sets := r.beside(e, pointsRank, rivalOf(e))
	if e.rank == tablesRank {
		isInside := func(set *entry) bool { return set.node == e.node || set.parent == e.node }
		for _, set := range ofRank(r.entries, pointsRank) {
			if isInside(set) && !slices.Contains(sets, set) {
				sets = append(sets, set)
			}
		}
	}
	if len(sets) == 0 || !assessed.IsEmpty(c.Reported.Points) {
		return
	}
	sources := r.takePoints(c, sets)
	if !assessed.IsEmpty(c.Reported.Points) {
		c.Note(fishref.NoteAssumed, "the reference points in %s are taken to be this assessment's, "+
			"and on its scale; they are kept as its own, and set none that is worked out here",
			quoted(sources))
	}
}

// takePoints returns the names of the objects that they came from.
func (r *reading) takePoints(c *found.Content, sets []*entry) (sources []string) {
	var figures []reported.NamedPoint
	for _, set := range sets {
		figures = append(figures, rpoints.Figures(set.object)...)
		isOwnObject := set.object.Is("data.frame") || len(set.object.Items) == 0
		if isOwnObject {
			r.used = append(r.used, set.node)
			sources = append(sources, set.path())
			continue
		}
		for child := range set.children {
			if child.object.Value().IsDefined() && rpoints.IsName(child.name) {
				r.used = append(r.used, &child)
				sources = append(sources, child.path())
			}
		}
	}
	var conflicts []string
	c.Reported.Points, conflicts = rpoints.Points(figures)
	if len(conflicts) > 0 {
		c.Note(fishref.NoteInconsistent, "these reference points have more than one value in the file, "+
			"and are left out: %s", format.List(conflicts))
	}
	return sources
}

func (r *reading) pointsAlone(e *entry) (found.Content, error) {
	c := found.Content{Format: found.Yearly}
	r.takePoints(&c, []*entry{e})
	if assessed.IsEmpty(c.Reported.Points) {
		return found.Content{}, r.nothingToRead()
	}
	c.Note(fishref.NoteLeftOut, "%s holds reference points, but no assessment", path.Base(r.source.Name))
	return c, nil
}
