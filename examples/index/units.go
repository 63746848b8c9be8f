package main

import (
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
)

// unitOf returns the unit in a column's header or under it, and the words that state it.
func (t *table) unitOf(column int) (unit names.Unit, label string) {
	label = t.Header.Cell(column)
	unit = names.UnitOf(label).Bare()
	for _, row := range t.Captions {
		if under := names.ParseUnit(row.Cell(column)).Bare(); under != (names.Unit{}) {
			return under, label + " " + row.Cell(column)
		}
	}
	return unit, label
}

// requireOneUnit refuses two columns that state different units, and notes if only one states any.
func (t *table) requireOneUnit(column, other int) error {
	unit, label := t.unitOf(column)
	otherUnit, otherLabel := t.unitOf(other)
	isStated := unit != names.Unit{}
	isOtherStated := otherUnit != names.Unit{}
	switch {
	case isStated != isOtherStated:
		t.Notes = t.Notes.With(fishref.NoteAssumed, "%q and %q are taken to be in one unit", label, otherLabel)
	case !unit.Agrees(otherUnit):
		return t.Errorf(t.Header.Line, 0, "%q and %q state different units; give them in one", label, otherLabel)
	}
	return nil
}

// refuseChangeOfUnit looks in any column that gives another's unit row by row, such as
// "unit" or "effort_unit".
func (t *table) refuseChangeOfUnit(column int) error {
	for i, key := range t.Keys {
		of, isUnit := strings.CutSuffix(strings.TrimSuffix(key, "s"), "unit")
		if !isUnit || (of != "" && of != t.Keys[column]) {
			continue
		}
		rows := slices.DeleteFunc(slices.Clone(t.Rows), func(row textfile.Row) bool {
			return textfile.IsMissing(row.Cell(i)) || textfile.IsMissing(row.Cell(column))
		})
		for _, row := range rows {
			if first := rows[0]; !names.ParseUnit(row.Cell(i)).Agrees(names.ParseUnit(first.Cell(i))) {
				return t.Errorf(row.Line, i+1, "the unit is %q here, and %q on line %d; give every row in one",
					row.Cell(i), first.Cell(i), first.Line)
			}
		}
	}
	return nil
}
