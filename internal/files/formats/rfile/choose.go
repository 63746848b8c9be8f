package rfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/flstock"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// nameOf returns the shortest name that chooses an entry and says what it is.
func (f *File) nameOf(e *entry) string {
	_, err := strconv.ParseFloat(e.name, 64)
	isNumber := err == nil
	switch {
	case e.parent == nil:
		return names.Stem(f.source.Name)
	case e.name == "" || isNumber || f.shortNames[strings.ToLower(e.name)] != 1 || f.isTopName(e):
		return e.path()
	}
	return e.name
}

// isTopName reports whether an entry within a list has the name of an object at the top,
// which that name would choose instead.
func (f *File) isTopName(e *entry) bool { return e.parent != f.root && f.topNames[e.name] }

func (f *File) namesOf(entries []*entry) (all []string) {
	for _, e := range entries {
		var within []string
		if e.interpreter != nil && e.interpreter.within != nil {
			within = e.interpreter.within(e.object)
		}
		for _, name := range within {
			all = append(all, f.nameOf(e)+"/"+name)
		}
		if len(within) == 0 {
			all = append(all, f.nameOf(e))
		}
	}
	return all
}

func quoted(all []string) string { return format.List(stats.Map(all, strconv.Quote)) }

// named returns the entries that a name stands for, and the rest of it after any slash,
// which chooses within one. If it stands for none, they are all the entries and all of it.
func (f *File) named(wanted string) (entries []*entry, within string, isNamed bool) {
	const mostSlashes = 4
	end := len(wanted)
	for range mostSlashes {
		if end <= 0 {
			break
		}
		if entries := f.matching(wanted[:end]); len(entries) > 0 {
			return entries, strings.TrimPrefix(wanted[end:], "/"), true
		}
		end = strings.LastIndexByte(wanted[:end], '/')
	}
	return f.entries, wanted, false
}

// matching takes a name as a path, as a short name, and last as what a stock calls itself.
// The name of a list stands for all that is in it.
func (f *File) matching(wanted string) []*entry {
	isPath := func(n *node, isSame func(a, b string) bool) bool {
		return (n.name == "" || len(n.name) <= len(wanted)) && isSame(n.path(), wanted)
	}
	isShort := func(n *node, isSame func(a, b string) bool) bool { return isSame(n.name, wanted) }
	isOwn := func(n *node, isSame func(a, b string) bool) bool {
		if n.parent == nil {
			return isSame(names.Stem(f.source.Name), wanted)
		}
		return isSame(flstock.Name(n.object), wanted)
	}
	exact := func(a, b string) bool { return a == b }

	type test func(*node, func(a, b string) bool) bool
	for _, isSame := range []func(a, b string) bool{exact, isSameLoosely} {
		for _, isIt := range []test{isPath, isShort, isOwn} {
			if entries := f.under(func(n *node) bool { return isIt(n, isSame) }); len(entries) > 0 {
				return entries
			}
		}
	}
	return nil
}

// under returns the entries that pass a test, or those within the objects that do if they
// are more of an assessment.
func (f *File) under(isIt func(*node) bool) []*entry {
	var own, inside []*entry
	for _, e := range f.entries {
		if isIt(e.node) {
			own = append(own, e)
		}
	}
	if slices.ContainsFunc(own, func(e *entry) bool { return e.interpreter != nil || e.isTable() }) {
		return own
	}
	for _, e := range f.entries {
		for n := e.node; n != nil; n = n.parent {
			if isIt(n) {
				inside = append(inside, e)
				break
			}
		}
	}
	if len(own) > 0 && lowestOf(own) <= lowestOf(inside) {
		return own
	}
	return inside
}

// asInR turns stks[["cod"]] and stks$`cod` into stks$cod.
var asInR = strings.NewReplacer(`[["`, "$", `"]]`, "", `[['`, "$", `']]`, "", "`", "")

func isSameLoosely(name, wanted string) bool {
	return name != "" && strings.EqualFold(name, strings.TrimSpace(asInR.Replace(wanted)))
}

// best returns the entries among which the user must choose, or the one that is read unasked.
func (r *reading) best(entries []*entry) []*entry {
	lowest := lowestOf(entries)
	best := ofRank(entries, lowest)
	switch {
	case len(best) == 1:
		return best
	case lowest == estimatesRank:
		return ofRank(entries, estimatesRank, inputsRank)
	case lowest == rerunRank:
		return ofRank(entries, rerunRank, inputsRank, fitRank)
	case lowest == tableRank || lowest == buriedRank:
		return r.readable(best)
	}
	return best
}

func lowestOf(entries []*entry) rank {
	return slices.MinFunc(entries, func(a, b *entry) int { return int(a.rank - b.rank) }).rank
}

func ofRank(entries []*entry, ranks ...rank) []*entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !slices.Contains(ranks, e.rank) })
}
