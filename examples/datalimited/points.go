package main

import (
	"strings"

	"github.com/fishref/fishref/report"
)

// A point is a value that the rule sets the data against.
type point struct {
	report.Mark
	// key is that in JSON, and the name of the flag that would give the value.
	key string
}

func (r results) points() []point {
	var points []point
	if r.Lc.IsDefined() {
		points = append(points, point{Mark: report.Mark{Name: "Lc", Value: r.Lc}, key: "lc"})
	}
	for _, m := range r.LengthMarks {
		key := "lref" // which is also the length rule's target
		if m.Name == "Limit" {
			key = "limit"
		}
		points = append(points, point{Mark: m, key: key})
	}
	for _, m := range r.IndexMarks {
		key := strings.ToLower(m.Name)
		m.Name = "Index " + key
		points = append(points, point{Mark: m, key: key})
	}
	return points
}

func pointsTable(points []point) report.Table {
	t := report.Table{
		Name:   "rule-points",
		Title:  "The values behind the rule",
		Header: []string{"Quantity", "Value", "Flag"},
	}
	for _, p := range points {
		t.Rows = append(t.Rows, []report.Cell{report.Word(p.Name), report.Optional(p.Value), report.Word("-" + p.key)})
	}
	return t
}
