package cli

import (
	"strings"

	"github.com/fishref/fishref/report"
)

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
	for _, figure := range f.all {
		for _, p := range figure.Panels {
			if strings.Contains(p.X.Label.Text+p.Y.Label.Text, "("+unit+")") {
				return true
			}
		}
	}
	return false
}
