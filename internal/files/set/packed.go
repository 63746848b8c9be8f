package set

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A packed table is a compressed CSV file, or an R file that holds one table and is named
// for it. It fills a place in a set that no plain file does.

// largestRTable is far more than one table at age takes in an R file.
const largestRTable = 1 << 20

// withPackedTables returns a set with its packed tables, or as it was if they do not fit.
func (r *Reader) withPackedTables(set attempt) attempt {
	if !r.hasPackedTables() {
		return set
	}
	packed := r.try(r.packedSet)
	if packed.err != nil {
		set.content.Note(fishref.NoteLeftOut, "the compressed tables and R tables were not read: %v", packed.err)
		return set
	}
	return packed
}

func (r *Reader) hasPackedTables() bool { return len(r.findPackedTables()) > 0 }

func (r *Reader) packedSet() (found.Content, error) {
	r.packedTables = r.findPackedTables()
	defer func() { r.packedTables = nil }()
	return r.textSet()
}

// findPackedTables leaves out each that has a plain twin.
func (r *Reader) findPackedTables() []string {
	files := slices.Concat(stats.Map(places, r.list)...)
	hasTwin := func(name string) bool {
		return slices.ContainsFunc(files, func(other string) bool {
			return isCSV(other) && strings.EqualFold(names.Stem(other), names.Stem(name))
		})
	}
	return slices.DeleteFunc(slices.Clone(files), func(name string) bool {
		return r.settled[name] || !r.isPacked(name) || hasTwin(name) || !r.isPackedTable(name)
	})
}

func (r *Reader) isPackedTable(name string) bool {
	if unpacked := names.Unpacked(name); unpacked != name && isCSV(unpacked) {
		return true
	}
	m := names.Table(name)
	isNamed := m.Fit >= names.Qualified || names.IsSummary(name)
	if !isNamed || r.sizeOf(name) > largestRTable {
		return false
	}
	table := r.try(func() (found.Content, error) { return r.readAs(name, m.Means) })
	return table.err == nil && (table.content.Format == found.Wide || table.content.Format == found.Yearly)
}

// isTable reports whether a file is taken for a table by its name.
func (r *Reader) isTable(name string) bool {
	return isCSV(name) || slices.Contains(r.packedTables, name)
}

// surer orders files by being plain, then by their names, then by being CSV, and then by
// their folders.
func (r *Reader) surer(a, b candidate) int {
	packing := func(c candidate) int {
		if slices.Contains(r.packedTables, c.name) {
			return 1
		}
		return 0
	}
	place := func(c candidate) int {
		if isCSV(c.name) {
			return slices.Index(places, path.Dir(c.name))
		}
		return len(places) + slices.Index(places, path.Dir(c.name))
	}
	return cmp.Or(
		cmp.Compare(packing(a), packing(b)),
		cmp.Compare(b.Fit, a.Fit),
		cmp.Compare(place(a), place(b)),
		names.Compare(a.Match, b.Match),
	)
}
