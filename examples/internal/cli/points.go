package cli

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
)

// Points are values that go both into a table and into the JSON.
type Points struct {
	Marks []report.Mark
	JSON  Object
}

// NewPoints returns an empty list.
func NewPoints() *Points { return &Points{JSON: Object{}} }

// Add appends a value, under its key for JSON and its name for people.
func (p *Points) Add(key, name string, value fishref.Value) {
	p.JSON[key] = value
	p.AddToTable(name, value)
}

// AddToTable appends a value that has no key of its own.
func (p *Points) AddToTable(name string, value fishref.Value) {
	p.Marks = append(p.Marks, report.Mark{Name: name, Value: value})
}
