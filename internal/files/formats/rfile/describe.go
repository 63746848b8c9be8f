package rfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/formats/flstock"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
)

// nothingToRead says what the file holds instead.
func (f *File) nothingToRead() error {
	o := f.root.object
	const what = "the R file holds no assessment, table or reference points that can be read"
	if o == nil || len(o.Names()) == 0 || o.Attr("class") != nil {
		return f.source.Errorf(0, 0, "%s, but %s", what, sortOf(o))
	}
	held := listOf(f.root, func(*node) bool { return true }, func(n *node) string {
		return fmt.Sprintf("%s (%s)", n.path(), sortOf(n.object))
	})
	return f.source.Errorf(0, 0, "%s, but %s", what, held)
}

func sortOf(o *robject.Object) string {
	switch {
	case o == nil:
		return "NULL"
	case o.Attr("class") != nil:
		return "an object of class " + flstock.ClassOf(o)
	case o.Kind == robject.List && len(o.Items) == 0:
		return "an empty list"
	case o.Kind == robject.List:
		return "a list"
	case o.Kind == robject.Environment:
		return "an environment"
	case o.Kind == robject.Text:
		return "text"
	case len(o.Attr("dim").Floats()) == 2:
		return "a matrix with no names on its columns"
	case o.Attr("dim") != nil:
		return "an array"
	case o.Kind == robject.Numeric || o.Kind == robject.Logical:
		return "a vector"
	}
	return "code or the like"
}

// listOf describes some of the objects in a list. It is empty if there are none.
func listOf(list *node, isWanted func(*node) bool, describe func(*node) string) string {
	const mostDescribed = 12
	var texts []string
	more := 0
	for child := range list.children {
		switch {
		case !isWanted(&child):
		case len(texts) < mostDescribed:
			texts = append(texts, describe(&child))
		default:
			more++
		}
	}
	if more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(texts, ", "), more)
	}
	return strings.Join(texts, ", ")
}

// noteUnread lists what else the file holds, and how to choose any assessment among that.
func (r *reading) noteUnread(c *found.Content) {
	if len(r.used) == 1 && r.used[0] == r.root {
		return
	}
	// The search goes down through any list that is all that there is.
	list := r.root
	for len(list.object.List()) == 1 && len(r.used) > 0 {
		next := r.used[0]
		for next != nil && next.parent != list {
			next = next.parent
		}
		if next == nil || next == r.used[0] {
			return
		}
		list = next
	}
	isUnread := func(child *node) bool {
		isAround := func(n *node) bool {
			for ; n.parent != nil; n = n.parent {
				if n.parent == list && n.index == child.index {
					return true
				}
			}
			return false
		}
		isClass := child.isSlot && child.name == "class"
		return !isClass && !slices.ContainsFunc(r.used, isAround)
	}
	if unread := listOf(list, isUnread, func(n *node) string { return strconv.Quote(n.path()) }); unread != "" {
		c.Note(fishref.NoteLeftOut, "these objects were not read: %s", unread)
	}

	others := slices.DeleteFunc(ofRank(r.entries, estimatesRank, rerunRank, inputsRank), func(e *entry) bool {
		return slices.Contains(r.used, e.node)
	})
	if len(others) > 0 {
		c.Note(fishref.NoteAssumed, "%q is read as the assessment, and not the inputs or further runs %s; "+
			"set Assessment to choose one of those", r.used[0].path(), quoted(r.namesOf(others)))
	}
}
