package found

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
)

// mergeDetail takes the sexes and the reported results of another file, before its tables.
func (c *Content) mergeDetail(other Content) {
	c.Replaced = append(c.Replaced, other.Replaced...)
	if len(other.Sexes) > 0 || !assessed.IsEmpty(other.Reported) {
		c.Replaced = append(c.Replaced, c.rivalTables(other)...)
	}
	if len(c.Sexes) == 0 {
		c.Sexes = other.Sexes
	}

	own := &c.Reported
	next := other.Reported
	own.SSBBasis = cmp.Or(own.SSBBasis, next.SSBBasis)
	if own.FBasis == "" && own.F.Len() == 0 {
		own.FBasis = next.FBasis
		own.F = next.F
	}
	takePart(c, "reference points", &own.Points, next.Points)
	takePart(c, "a stock-recruit curve", &own.Curve, next.Curve)
	takePart(c, "the uncertainty", &own.Uncertainty, next.Uncertainty)
}

// rivalTables returns the quantities that both have, from different files.
func (c *Content) rivalTables(other Content) []names.Quantity {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(other.Tables)), func(q names.Quantity) bool {
		return !c.Has(q) || c.Tables[q].File == other.Tables[q].File
	})
}

func takePart[T assessed.ReportedPart](c *Content, what string, own *T, next T) {
	switch {
	case assessed.IsEmpty(*own):
		*own = next
	case !assessed.IsEmpty(next) && !reflect.DeepEqual(*own, next):
		c.Note(fishref.NoteLeftOut, "more than one file gives %s, and the first is taken", what)
	}
}
