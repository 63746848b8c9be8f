package rfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/formats/asap"
	"github.com/fishref/fishref/internal/files/formats/bam"
	"github.com/fishref/fishref/internal/files/formats/flstock"
	"github.com/fishref/fishref/internal/files/formats/frasyr"
	"github.com/fishref/fishref/internal/files/formats/rpoints"
	"github.com/fishref/fishref/internal/files/formats/samfit"
	"github.com/fishref/fishref/internal/files/formats/wham"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A rank says how much of an assessment an object is. The lowest in a file is read unasked.
type rank int

const (
	estimatesRank rank = iota
	// rerunRank is of the runs that only test another: retrospective, leave-one-out and jittered.
	rerunRank
	inputsRank
	fitRank // N and F, with no biology
	tablesRank
	indicesRank
	tableRank
	pointsRank
	// buriedRank is of a table among other things in a list, or in an S4 object. That may be
	// any program's result, so it is read only if it is named.
	buriedRank
)

func (k rank) plural() string {
	switch k {
	case indicesRank:
		return "sets of indices"
	case tableRank, buriedRank:
		return "tables"
	case pointsRank:
		return "sets of reference points"
	}
	return "assessments"
}

// An interpreter reads the objects of one program.
type interpreter struct {
	is   func(*robject.Object) bool
	read func(*robject.Object, textfile.File, found.Request) (found.Content, error)
	rank rank
	// hasEstimates is nil if all such objects have them.
	hasEstimates func(*robject.Object) bool
	// within names the stocks of an object that has several. It may be nil.
	within func(*robject.Object) []string
}

// interpreters are tried in order.
var interpreters = []interpreter{
	{is: flstock.Is, read: flstock.Read, hasEstimates: flstock.HasEstimates},
	{is: samfit.Is, read: samfit.Read},
	{is: wham.Is, read: wham.Read, within: wham.Stocks},
	{is: asap.Is, read: asap.Read},
	{is: bam.Is, read: bam.Read},
	{is: frasyr.Is, read: frasyr.Read, hasEstimates: func(o *robject.Object) bool { return o.Get("naa") != nil }},
	{is: flstock.IsFit, read: flstock.ReadFit, rank: fitRank},
	{is: flstock.IsIndices, read: flstock.ReadIndices, rank: indicesRank},
}

// A node is an object and its place in the file.
type node struct {
	object *robject.Object
	parent *node
	// name is empty if the object has none that tells it from those beside it.
	name   string
	index  int
	isSlot bool
	// isRerun says that it is within a set of runs that only test another.
	isRerun bool
}

// path returns the object as R would reach it, but with no quotes.
func (n *node) path() string {
	switch {
	case n.parent == nil:
		return ""
	case n.name == "":
		return fmt.Sprintf("%s[[%d]]", n.parent.path(), n.index+1)
	case n.parent.parent == nil:
		return n.name
	case n.isSlot:
		return n.parent.path() + "@" + n.name
	}
	return n.parent.path() + "$" + n.name
}

// isWithin reports whether a node is another, or is somewhere inside it.
func (n *node) isWithin(other *node) bool {
	for ; n != nil; n = n.parent {
		if n == other {
			return true
		}
	}
	return false
}

func (n *node) isInS4() bool {
	return n != nil && ((n.object != nil && n.object.Kind == robject.S4) || n.parent.isInS4())
}

// An entry is an object that can be read.
type entry struct {
	*node
	rank rank
	// interpreter is nil for tables and points.
	interpreter *interpreter
	// members are the tables of a set.
	members []*entry
}

func (e *entry) isTable() bool { return e.rank == tableRank || e.rank == buriedRank }

// The limits of the search.
const (
	mostLevels  = 8
	mostEntries = 10_000
	longestName = 200
)

type finder struct {
	entries []*entry
	// workspace is nil for a file of one object.
	workspace *node
	// counts has the number of entries of each rank.
	counts [buriedRank + 1]int
	// seen has the environments that were searched, as many lists may hold each.
	seen map[*robject.Object]bool
}

func find(root *node, isWorkspace bool) ([]*entry, error) {
	f := &finder{seen: map[*robject.Object]bool{}}
	// A workspace is never one program's list, though its variables may have such names.
	if isWorkspace {
		f.workspace = root
		f.search(root, 0)
	} else {
		f.visit(root, 0)
	}
	if slices.Max(f.counts[:tablesRank]) > mostEntries {
		return nil, check.TooLarge("the file holds more than %d assessments", mostEntries)
	}
	return f.entries, nil
}

func (f *finder) add(e *entry) *entry {
	f.counts[e.rank]++
	if f.counts[e.rank] > mostEntries {
		return nil
	}
	f.entries = append(f.entries, e)
	return e
}

// visit returns the entry of an object that is a table.
func (f *finder) visit(n *node, level int) *entry {
	o := n.object
	for i := range interpreters {
		if in := &interpreters[i]; in.is(o) {
			f.add(&entry{node: n, rank: in.rankOf(n), interpreter: in})
			return nil
		}
	}
	isContainer := o != nil && !o.Is("data.frame") && (len(o.Items) > 0 || o.Kind == robject.S4)
	switch {
	case isContainer && level < mostLevels:
		f.search(n, level)
	case len(rpoints.Figures(o)) > 0:
		f.add(&entry{node: n, rank: pointsRank})
	case isTable(o):
		return f.add(&entry{node: n, rank: tableRank})
	}
	return nil
}

func (in *interpreter) rankOf(n *node) rank {
	switch {
	case in.hasEstimates != nil && !in.hasEstimates(n.object):
		return inputsRank
	case in.rank == estimatesRank && n.isRerun:
		return rerunRank
	}
	return in.rank
}

// search looks through a list, an environment or the slots of an S4 object.
func (f *finder) search(n *node, level int) {
	o := n.object
	if o == nil || f.seen[o] {
		return
	}
	if o.Kind == robject.Environment {
		f.seen[o] = true
	}
	if len(rpoints.Figures(o)) > 0 {
		f.add(&entry{node: n, rank: pointsRank})
	}
	var tables []*entry
	for child := range n.children {
		if mayHoldAnything(child.object) {
			kept := child
			if table := f.visit(&kept, level+1); table != nil {
				tables = append(tables, table)
			}
		}
	}
	if n.isInS4() || (n != f.workspace && len(tables) < len(o.Items)) {
		for _, table := range tables {
			table.rank = buriedRank
		}
	}
	if members := setAmong(tables); members != nil && !n.isInS4() {
		f.add(&entry{node: n, rank: tablesRank, members: members})
	}
}

// mayHoldAnything passes quickly over bare vectors, of which there may be millions.
func mayHoldAnything(o *robject.Object) bool {
	return o != nil && (len(o.Items) > 0 || len(o.Attributes) > 0)
}

func (n *node) children(yield func(node) bool) {
	o := n.object
	if o == nil {
		return
	}
	isRerun := n.isRerun || o.Is("samset") || strings.Contains(strings.ToLower(n.name), "retro")
	if o.Kind == robject.S4 {
		for i, a := range o.Attributes {
			slot := node{object: a.Value, parent: n, name: usable(a.Name), index: i, isSlot: true, isRerun: isRerun}
			if !yield(slot) {
				return
			}
		}
		return
	}

	labels := o.Names()
	uses := map[string]int{}
	for i, label := range labels[:min(len(labels), len(o.Items))] {
		if mayHoldAnything(o.Items[i]) {
			uses[label]++
		}
	}
	for i, item := range o.Items {
		child := node{object: item, parent: n, index: i, isRerun: isRerun}
		if i < len(labels) && uses[labels[i]] <= 1 {
			child.name = usable(labels[i])
		}
		if !yield(child) {
			return
		}
	}
}

// usable returns a name that can be typed and shown, or nothing.
func usable(name string) string {
	if len(name) > longestName || strings.TrimSpace(name) != name || strings.ContainsFunc(name, unicode.IsControl) {
		return ""
	}
	return name
}
