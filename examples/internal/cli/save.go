package cli

import (
	"bytes"
	"io"
	"slices"

	"github.com/fishref/fishref/internal/files/newfile"
	"github.com/fishref/fishref/report"
)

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
