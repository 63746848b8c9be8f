package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/newfile"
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
	Figures func(add func(report.Figure, error))
	Page    func(io.Writer) error
}

// Show writes the files, if any were asked for, and then prints the result.
func (a *App) Show(o Output) error {
	if a.out != "" {
		if err := a.save(o); err != nil {
			return err
		}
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

func (a *App) save(o Output) error {
	var files []newfile.File
	var failure error
	add := func(name string, write func(io.Writer) error) {
		var content bytes.Buffer
		failure = cmp.Or(failure, write(&content))
		files = append(files, newfile.File{Name: name, Content: content.Bytes()})
	}
	for _, t := range append(o.Tables, o.Extra...) {
		for _, format := range []report.Format{report.CSV, report.Markdown} {
			add(t.Name+"."+string(format), func(w io.Writer) error { return t.Write(w, format) })
		}
	}
	o.Figures(func(f report.Figure, err error) {
		if failure = cmp.Or(failure, err); err == nil {
			add(f.Name+"."+a.format, func(w io.Writer) error { return f.Write(w, report.Format(a.format)) })
		}
	})
	if o.Page != nil {
		add("report.html", o.Page)
	}
	if failure != nil {
		return failure
	}
	return newfile.WriteAll(a.out, files)
}

// Named returns an adder of figures that gives them another file name and adds to
// their title, for a program that draws one kind several times.
func Named(add func(report.Figure, error), name, title string) func(report.Figure, error) {
	return func(f report.Figure, err error) {
		f.Name, f.Title = name, f.Title+title
		add(f, err)
	}
}
