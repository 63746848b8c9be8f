package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/newfile"
	"github.com/fishref/fishref/report"
)

// An Object is a JSON object. Its keys are part of the programs' contract.
type Object map[string]any

// Output is all that a program has to show.
type Output struct {
	JSON Object
	// Tables are printed, and with Extra are saved under -out.
	Tables, Extra []report.Table
	// Figures and Page are called only for -out.
	Figures func(*Figures)
	Page    func(io.Writer) error
}

// Figures gathers figures, and the first error in drawing one.
type Figures struct {
	all []report.Figure
	err error
}

// Add takes the results of one of report's functions.
func (f *Figures) Add(figure report.Figure, err error) {
	f.AddAll([]report.Figure{figure}, err)
}

// AddAll is [Figures.Add] for several figures.
func (f *Figures) AddAll(figures []report.Figure, err error) {
	if f.err == nil {
		f.all = append(f.all, figures...)
		f.err = err
	}
}

// Rename gives the last figure another file name, and adds to its title.
func (f *Figures) Rename(name, addition string) {
	if f.err == nil {
		last := &f.all[len(f.all)-1]
		last.Name = name
		last.Title += addition
	}
}

// haveAxis reports whether any axis is in a unit.
func (f *Figures) haveAxis(unit string) bool {
	hasIt := func(p report.Panel) bool { return strings.Contains(p.X.Label.Text+p.Y.Label.Text, "("+unit+")") }
	return slices.ContainsFunc(f.all, func(figure report.Figure) bool { return slices.ContainsFunc(figure.Panels, hasIt) })
}

// Show writes the files, if any were asked for, and then prints the result.
func (a *App) Show(o Output) error {
	if a.out == "" {
		a.noteUnusedLabels(o)
	} else if err := a.save(o); err != nil {
		return err
	}

	if a.json {
		o.JSON["notes"] = append(fishref.Notes{}, a.notes...)
		e := json.NewEncoder(os.Stdout)
		e.SetIndent("", "  ")
		return e.Encode(o.JSON)
	}
	for i, t := range o.Tables {
		if i > 0 {
			fmt.Println()
		}
		if err := t.Write(os.Stdout, report.Text); err != nil {
			return err
		}
	}
	return nil
}

func (a *App) noteUnusedLabels(o Output) {
	const why = "there are no figures without -out"
	a.Unused(why, "format", "biomass-unit", "recruit-unit")

	isShown := o.JSON["stock"] != nil
	if !a.json {
		isShown = slices.ContainsFunc(o.Tables, func(t report.Table) bool { return strings.Contains(t.Title, a.Labels.Stock) })
	}
	if !isShown {
		a.Unused(why, "name")
	}
}

func (a *App) save(o Output) error {
	var figures Figures
	o.Figures(&figures)
	if figures.err != nil {
		return figures.err
	}
	if !figures.haveAxis(a.Labels.BiomassUnit) {
		a.Unused("no axis shows biomass", "biomass-unit")
	}
	if !figures.haveAxis(a.Labels.RecruitUnit) {
		a.Unused("no axis shows recruits", "recruit-unit")
	}

	var files []newfile.File
	add := func(name string, format report.Format, write func(io.Writer, report.Format) error) error {
		var content bytes.Buffer
		err := write(&content, format)
		files = append(files, newfile.File{Name: name + "." + string(format), Content: content.Bytes()})
		return err
	}
	for _, t := range slices.Concat(o.Tables, o.Extra) {
		for _, format := range []report.Format{report.CSV, report.Markdown} {
			if err := add(t.Name, format, t.Write); err != nil {
				return err
			}
		}
	}
	for _, f := range figures.all {
		if err := add(f.Name, report.Format(a.format), f.Write); err != nil {
			return err
		}
	}
	if o.Page != nil {
		var page bytes.Buffer
		if err := o.Page(&page); err != nil {
			return err
		}
		files = append(files, newfile.File{Name: "report.html", Content: page.Bytes()})
	}
	return newfile.WriteAll(a.out, files)
}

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
