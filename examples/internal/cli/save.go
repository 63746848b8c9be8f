package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"github.com/fishref/fishref/internal/files/newfile"
	"github.com/fishref/fishref/report"
)

// Converts says that the program itself writes under -out, in some formats that -format may name.
func (a *App) Converts(formats ...string) {
	a.conversions = formats
	a.Lookup("out").Usage = "convert the stock into this `folder`; no file is ever replaced"
	a.Lookup("format").Usage = "the same as -to, for one format"
	a.Lookup("format").DefValue = ""
}

// Out returns the folder that -out names, if any.
func (a *App) Out() string { return a.out }

// Format returns what -format names.
func (a *App) Format() string { return a.format }

// save writes the tables, the figures and the page under -out: all of them, or none.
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
	for _, t := range slices.Concat(o.Tables, o.Extra) {
		for _, format := range []report.Format{report.CSV, report.Markdown} {
			file, err := render(t.Name, format, t.Write)
			if err != nil {
				return err
			}
			files = append(files, file)
		}
	}
	for _, f := range figures.all {
		file, err := render(f.Name, report.Format(a.format), f.Write)
		if err != nil {
			return err
		}
		files = append(files, file)
	}
	if o.Page != nil {
		var page bytes.Buffer
		if err := o.Page(&page); err != nil {
			return err
		}
		files = append(files, newfile.File{Name: "report.html", Content: page.Bytes()})
	}
	if o.Settings != nil {
		var settings bytes.Buffer
		if err := o.Settings(&settings, a.out); err != nil {
			return err
		}
		files = append(files, newfile.File{Name: "settings.json", Content: settings.Bytes()})
	}
	if o.Stock != nil {
		content, err := json.Marshal(o.Stock)
		if err != nil {
			return err
		}
		files = append(files, newfile.File{Name: "stock.json", Content: content})
	}
	return newfile.WriteAll(a.out, files)
}

// render writes a table or a figure into memory.
func render(name string, format report.Format, write func(io.Writer, report.Format) error) (newfile.File, error) {
	var content bytes.Buffer
	if err := write(&content, format); err != nil {
		return newfile.File{}, err
	}
	return newfile.File{Name: name + "." + string(format), Content: content.Bytes()}, nil
}
