// Package dput parses data in R's source text, as R's dput and dump, ADMB2R and For2R
// write it. Nothing is evaluated: code is stepped over, and becomes an opaque object.
package dput

import (
	"fmt"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// These limits are far above any assessment's needs, and keep parsing under 1 GiB.
const (
	maxDepth   = 200
	maxObjects = 1_000_000
	maxValues  = 10_000_000
)

// Is reports whether a file starts as R's data do.
func Is(f textfile.File) bool {
	p := parser{file: f, text: f.Text}
	p.assignedName()
	p.skipBlanks()
	switch p.word() {
	case "structure", "list", "new":
		return p.accept("(")
	}
	return false
}

// Parse returns the object that a file holds. One of assignments, as dump writes, gives a
// list of the objects under their names.
func Parse(f textfile.File) (*robject.Object, error) {
	p := &parser{file: f, text: f.Text}
	name, isDump := p.assignedName()
	if isDump {
		return p.dump(name)
	}
	o, err := p.value()
	if err != nil {
		return nil, err
	}
	if !p.atEnd() {
		return nil, p.unexpected("the end of the file")
	}
	return o, nil
}

// A parser is a place in a file, and what it has cost to get there.
type parser struct {
	file textfile.File
	text string
	at   int

	depth, objects, values int
}

// assignedName takes "name <-", if that is next.
func (p *parser) assignedName() (string, bool) { return p.nameBefore("<-") }

func (p *parser) dump(name string) (*robject.Object, error) {
	var items []argument
	for {
		o, err := p.value()
		if err != nil {
			return nil, err
		}
		items = append(items, argument{name: name, value: o})
		if p.atEnd() {
			return listOf(items), nil
		}
		var isAssigned bool
		name, isAssigned = p.assignedName()
		if !isAssigned {
			return nil, p.errorf("this is an R script, which is not run; save its results with save or saveRDS")
		}
	}
}

func (p *parser) tooLarge(format string, limit int) error {
	return check.TooLarge("%s, line %d: %s", p.file.Name, p.line(), fmt.Sprintf(format, limit))
}

// spend counts the values that are about to be held.
func (p *parser) spend(values float64) error {
	if values > float64(maxValues-p.values) {
		return p.tooLarge("the file holds more than %d values", maxValues)
	}
	p.values += int(values)
	return nil
}

// value parses one expression.
func (p *parser) value() (*robject.Object, error) {
	p.depth++
	defer func() { p.depth-- }()
	p.objects++
	switch {
	case p.depth > maxDepth:
		return nil, p.tooLarge("the data are nested more than %d deep", maxDepth)
	case p.objects > maxObjects:
		return nil, p.tooLarge("the file holds more than %d objects", maxObjects)
	}

	c, isConstant, err := p.constant()
	if err != nil {
		return nil, err
	}
	if isConstant {
		v := vector{}
		if err := p.addConstant(&v, "", c); err != nil {
			return nil, err
		}
		return v.object(), nil
	}

	start := p.at
	word := p.word()
	switch {
	case word == "NULL":
		return nil, nil
	case word != "" && p.accept("("):
		if build := p.builder(word); build != nil {
			return build()
		}
	case word == "" && !p.startsCode():
		return nil, p.unexpected("a value")
	}
	p.at = start
	return &robject.Object{Kind: robject.Opaque}, p.skipCode()
}

// addConstant adds a constant to a vector, or the range that it starts.
func (p *parser) addConstant(v *vector, name string, first constant) error {
	if first.kind != robject.Numeric || !p.accept(":") {
		v.add(name, first)
		return p.spend(1)
	}
	last, isConstant, err := p.constant()
	if err != nil {
		return err
	}
	steps := math.Floor(math.Abs(last.number - first.number))
	if !isConstant || last.kind != robject.Numeric || math.IsNaN(steps) {
		return p.errorf("a range does not run between two numbers")
	}
	if err := p.spend(steps + 1); err != nil {
		return err
	}
	step := math.Copysign(1, last.number-first.number)
	for i := range int(steps) + 1 {
		v.add(name, constant{kind: robject.Numeric, number: first.number + step*float64(i)})
	}
	return nil
}
