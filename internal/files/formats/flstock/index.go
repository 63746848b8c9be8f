package flstock

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// IsIndices reports whether an object is an FLIndex or an FLIndexBiomass, or a list of them.
func IsIndices(o *robject.Object) bool {
	isOther := func(item *robject.Object) bool { return !isIndex(item) }
	isList := len(o.List()) > 0 && o.Kind == robject.List
	return isIndex(o) || (isList && !slices.ContainsFunc(o.Items, isOther))
}

func isIndex(o *robject.Object) bool { return IsQuant(o.Attr("index")) && o.Attr("index.q") != nil }

// ReadIndices gives each index at age as a survey, and each other as a series.
func ReadIndices(o *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.FLStock, Used: found.Used{Iteration: true}}
	items := o.Items
	if isIndex(o) {
		items = []*robject.Object{o}
	}
	const mostIndices = 1000
	if len(items) > mostIndices {
		return found.Content{}, check.TooLarge("%s: there are %d indices; the limit is %d",
			f.Name, len(items), mostIndices)
	}
	for i, item := range items {
		label := ""
		if i < len(o.Names()) {
			label = strings.Clone(strings.TrimSpace(o.Names()[i]))
		}
		label = cmp.Or(label, Name(item), fmt.Sprint("index ", i+1))
		if err := addIndex(&c, item, label, f, want); err != nil {
			return found.Content{}, err
		}
		if err := c.CheckSize(); err != nil {
			return found.Content{}, check.In(f.Name, err)
		}
	}
	if len(c.Surveys) == 0 && len(c.Columns) == 0 {
		return found.Content{}, f.Errorf(0, 0, "no index can be read: %s", c.Notes[len(c.Notes)-1].Text)
	}
	return c, nil
}

func addIndex(c *found.Content, o *robject.Object, label string, f textfile.File, want found.Request) error {
	within := f
	within.Name = fmt.Sprintf("%s, index %.60q", f.Name, label)
	if IsByLength(o.Attr("index")) {
		c.Note(fishref.NoteLeftOut, "the index %.60q is by length, and was not read", label)
		return nil
	}
	q, err := quantOf(o.Attr("index"), "index", within)
	switch {
	case err != nil:
		return err
	case !q.hasValues():
		c.Note(fishref.NoteLeftOut, "the index %.60q is empty", label)
		return nil
	case q.Dims[byUnit]*q.Dims[bySeason]*q.Dims[byArea] > 1:
		c.Note(fishref.NoteLeftOut, "the index %.60q has several units, seasons or areas, and was not read", label)
		return nil
	}

	var at place
	if q.Dims[byIteration] > 1 {
		at[byIteration], err = iteration([]*quant{q}, within, want)
		if err != nil {
			return err
		}
	}
	t, err := q.table(c, within, at)
	if err != nil {
		return err
	}
	isBiomass := o.Is("FLIndexBiomass") || (len(q.ages) == 1 && names.Squash(o.Attr("type").Text()) == "biomass")
	if q.ages == nil || (isBiomass && len(q.ages) == 1) {
		c.AddColumn(label, t.FirstAge(), f)
		c.Columns[len(c.Columns)-1].Match = names.Match[names.Role]{Means: names.Index, Fit: names.Exact}
		return nil
	}
	survey := assessed.Survey{Name: label, Index: t}
	start, end := inRange(o, "startf"), inRange(o, "endf")
	if start >= 0 && start <= end && end <= 1 {
		survey.Start = fishref.Defined(start)
		survey.End = fishref.Defined(end)
	} else if !math.IsNaN(start) || !math.IsNaN(end) {
		c.Note(fishref.NoteLeftOut, "the index %.60q is timed from %v to %v of the year, which is left out",
			label, start, end)
	}
	c.Surveys = append(c.Surveys, survey)
	return nil
}
