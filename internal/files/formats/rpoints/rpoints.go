// Package rpoints reads reference points from an R object, in the shapes that assessors
// keep them in.
package rpoints

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/yearly"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/stock/reported"
)

// mostFigures is far more than one stock's points number.
const mostFigures = 200

// A field is a point that has a place of its own.
type field struct {
	keys  string
	value *fishref.Value
	// isCommonWord says that a script may well use the name for something else.
	isCommonWord bool
}

func fieldsOf(p *reported.Points) []field {
	return []field{
		{keys: "blim", value: &p.Blim},
		{keys: "bpa", value: &p.Bpa},
		{keys: "msybtrigger btrigger btrig msybtrig bmsytrigger", value: &p.MSYBtrigger},
		{keys: "flim", value: &p.Flim},
		{keys: "fpa", value: &p.Fpa},
		{keys: "fmsy", value: &p.Fmsy},
		{keys: "fmsylower fmsylow fmsyl lfmsy flower", value: &p.FmsyLower},
		{keys: "fmsyupper fmsyhigh fmsyupp fmsyh fmsyu ufmsy fupper", value: &p.FmsyUpper},
		{keys: "ssbmsy sbmsy bmsy", value: &p.Bmsy},
		{keys: "msy", value: &p.MSY, isCommonWord: true},
		{keys: "ssb0 sb0 b0", value: &p.B0, isCommonWord: true},
		{keys: "f01", value: &p.F01, isCommonWord: true},
		{keys: "fmax", value: &p.Fmax, isCommonWord: true},
	}
}

func fieldOf(p *reported.Points, name string) (field, bool) {
	key := names.Squash(name)
	fields := fieldsOf(p)
	i := slices.IndexFunc(fields, func(f field) bool { return slices.Contains(strings.Fields(f.keys), key) })
	if i < 0 {
		return field{}, false
	}
	return fields[i], true
}

var (
	// mayBePoint is a quick test, as a list may have very many names.
	mayBePoint = regexp.MustCompile(`^(?i:[bfhilmsu].{1,24})$`)
	fp05       = regexp.MustCompile(`^fp?05`)
)

// IsName reports whether a name can only be that of a reference point.
func IsName(name string) bool {
	if !mayBePoint.MatchString(name) {
		return false
	}
	f, hasField := fieldOf(&reported.Points{}, name)
	if hasField {
		return !f.isCommonWord
	}
	return yearly.IsPoint(name) || fp05.MatchString(names.Squash(name))
}

// Figures returns the named numbers of a set of points: a named vector, an FLPar, or a data
// frame of one row or of a name and a value to a row. Of a plain list, which may hold
// anything, it returns only those with the names of points. It returns none unless one
// at least has such a name and a value.
func Figures(o *robject.Object) []reported.NamedPoint {
	var figures []reported.NamedPoint
	switch {
	case o == nil || o.Is("factor"):
	case o.Kind == robject.Numeric:
		figures = ofVector(o)
	case o.Is("data.frame"):
		figures = ofFrame(o)
	default:
		figures = ofList(o, IsName)
	}
	// A point that is not defined is often written as zero.
	figures = slices.DeleteFunc(figures, func(f reported.NamedPoint) bool {
		return !(f.Value > 0) || math.IsInf(f.Value, 0) || f.Name == ""
	})
	if !slices.ContainsFunc(figures, func(f reported.NamedPoint) bool { return IsName(f.Name) }) {
		return nil
	}
	return figures
}

func ofVector(o *robject.Object) []reported.NamedPoint {
	if len(o.Numbers) > mostFigures {
		return nil
	}
	a, err := o.Array()
	if err != nil {
		return nil
	}
	for _, labels := range a.Labels {
		if len(labels) == len(a.Values) && slices.ContainsFunc(labels, IsName) {
			return paired(labels, a.Values)
		}
	}
	return nil
}

func paired(labels []string, values []float64) (figures []reported.NamedPoint) {
	for i, label := range labels {
		figures = append(figures, reported.NamedPoint{Name: strings.Clone(label), Value: values[i]})
	}
	return figures
}

func ofFrame(o *robject.Object) []reported.NamedPoint {
	isYear := func(name string) bool { return names.Squash(name) == "year" }
	if len(o.Items) == 0 || slices.ContainsFunc(o.Names(), isYear) {
		return nil
	}
	values := o.Items[len(o.Items)-1]
	if len(values.Floats()) > mostFigures {
		return nil
	}
	var labels []string
	switch len(o.Items) {
	case 1:
		labels = o.Attr("row.names").Texts()
	case 2:
		labels = o.Items[0].Labels()
	}
	if len(labels) > 0 && len(labels) == len(values.Floats()) && slices.ContainsFunc(labels, IsName) {
		return paired(labels, values.Numbers)
	}
	return ofList(o, func(string) bool { return true })
}

func ofList(o *robject.Object, isWanted func(name string) bool) (figures []reported.NamedPoint) {
	labels := o.Names()
	for i, item := range o.List()[:min(len(labels), len(o.List()))] {
		x, isNumber := item.Number()
		if isNumber && item.Kind == robject.Numeric && !item.Is("factor") && isWanted(labels[i]) {
			figures = append(figures, reported.NamedPoint{Name: strings.Clone(labels[i]), Value: x})
		}
		if len(figures) > mostFigures {
			return nil
		}
	}
	return figures
}

// Points puts figures in their places. Those that give one point different values are
// left out, and their names returned.
func Points(figures []reported.NamedPoint) (p reported.Points, conflicts []string) {
	keyOf := func(name string) string {
		if f, ok := fieldOf(&p, name); ok {
			return f.keys
		}
		return names.Squash(name)
	}
	first := map[string]int{}
	differs := map[int]bool{}
	for i, figure := range figures {
		key := keyOf(figure.Name)
		if at, seen := first[key]; seen {
			differs[at] = differs[at] || figures[at].Value != figure.Value
		} else {
			first[key] = i
		}
	}

	for i, figure := range figures {
		f, hasField := fieldOf(&p, figure.Name)
		switch {
		case first[keyOf(figure.Name)] != i:
		case differs[i]:
			conflicts = append(conflicts, figure.Name)
		case hasField:
			*f.value = fishref.Defined(figure.Value)
		default:
			p.Others = append(p.Others, figure)
		}
	}
	return p, conflicts
}
