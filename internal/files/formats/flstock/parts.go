package flstock

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
)

// FLR gives units and areas no fixed meaning. Each may be fish of their own, such as a sex,
// or a fleet that fishes the same fish as the others do.

// A layout is what the units, seasons and areas of a stock are.
type layout struct {
	groups []group
	// fleets has the place of each within a group.
	fleets []fleet
	// sharesF says that the fleets have one total F, which their catches must split.
	sharesF bool
	// joined describes the parts, as "2 sexes" or the like.
	joined []string
}

type group struct {
	at  place
	sex assessed.SexName
	// spawns is the season whose SSB counts.
	spawns int
}

type fleet struct {
	at   place
	name string
}

func (r *reader) isJoined() bool { return r.count(byUnit)*r.count(bySeason)*r.count(byArea) > 1 }

// findParts returns nil for a stock of one part.
func (r *reader) findParts() (*layout, error) {
	if !r.isJoined() || len(r.quants) == 0 {
		return nil, nil
	}
	if r.HarvestRate {
		return nil, r.file.Errorf(0, 0,
			"the slot harvest is a harvest rate in each of several units, seasons or areas; convert it to F")
	}
	for _, slot := range []names.Quantity{names.Numbers, names.Mortality, names.NaturalM} {
		if q := r.quants[slot]; q != nil && q.Dims[bySeason] < r.count(bySeason) {
			return nil, r.file.Errorf(0, 0, "the slot %s has one season, but %s has %d",
				slot, r.widest[bySeason].slot, r.count(bySeason))
		}
	}

	l := &layout{groups: []group{{sex: assessed.BothSexes}}, fleets: []fleet{{}}}
	for _, dim := range []int{byUnit, byArea} {
		switch labels := r.widest[dim].labels(dim); {
		case len(labels) == 1:
		case r.areFleets(dim):
			r.addFleets(l, dim, labels)
			l.sharesF = l.sharesF || r.hasOneF(dim)
		case r.areEqualFleets(dim):
			r.addFleets(l, dim, labels)
		default:
			l.addGroups(dim, labels)
		}
	}
	if n := r.count(bySeason); n > 1 {
		l.joined = append(l.joined, fmt.Sprintf("%d seasons", n))
	}
	for i := range l.groups {
		l.groups[i].spawns = r.spawningSeason(l.groups[i].at)
	}
	return l, nil
}

// areFleets reports whether the parts of a dimension have one N, and yet take different
// catches. Fish of their own could not stay equal under those.
func (r *reader) areFleets(dim int) bool {
	n := r.quants[names.Numbers]
	switch {
	case n == nil:
		return false
	case n.Dims[dim] == 1:
		return true
	case sexesOf(r.widest[dim].labels(dim)) != nil || !n.repeats(dim):
		return false
	}
	return r.differs(names.Mortality, dim) || r.differs(names.CatchNumbers, dim) || n.isOnlyInFirst(dim)
}

func (r *reader) differs(slot names.Quantity, dim int) bool {
	return r.quants[slot] != nil && !r.quants[slot].repeats(dim)
}

// hasOneF reports whether harvest is the fleets' total. Equal values may instead be those of
// equal fleets, but not if their catches differ.
func (r *reader) hasOneF(dim int) bool {
	f := r.quants[names.Mortality]
	return f == nil || (f.repeats(dim) && (f.isOnlyInFirst(dim) || r.differs(names.CatchNumbers, dim)))
}

func (q *quant) isOnlyInFirst(dim int) bool {
	for i := 1; i < q.Dims[dim]; i++ {
		if hasPositive(q.Slice(dim, i).Values) {
			return false
		}
	}
	return true
}

func (r *reader) addFleets(l *layout, dim int, labels []string) {
	var fleets []fleet
	for _, f := range l.fleets {
		for i, label := range labels {
			f.at[dim] = i
			fleets = append(fleets, fleet{at: f.at, name: strings.TrimSpace(f.name + " " + label)})
		}
	}
	l.fleets = fleets
	l.joined = append(l.joined, fmt.Sprintf("%d fleets", len(labels)))
	r.Note(fishref.NoteAssumed, "the %s %.200s have one stock.n, so they are taken as fleets on the same fish",
		dimensionNames[dim], format.List(labels))
}

func (l *layout) addGroups(dim int, labels []string) {
	var sexes []assessed.SexName
	if dim == byUnit {
		sexes = sexesOf(labels)
	}
	var groups []group
	for _, g := range l.groups {
		for i := range labels {
			g.at[dim] = i
			if sexes != nil {
				g.sex = sexes[i]
			}
			groups = append(groups, g)
		}
	}
	l.groups = groups

	switch {
	case sexes == nil:
		l.joined = append(l.joined, fmt.Sprintf("%d %s", len(labels), dimensionNames[dim]))
	case len(labels) == 2:
		l.joined = append(l.joined, "2 sexes")
	default:
		l.joined = append(l.joined, fmt.Sprintf("%d units of 2 sexes", len(labels)))
	}
}

// sexesOf returns the sex of each unit, if all have one and both are there. A number
// beside it, as in F2, is a season of birth or a type of growth.
func sexesOf(labels []string) (sexes []assessed.SexName) {
	for _, label := range labels {
		switch strings.Trim(names.Squash(label), "0123456789") {
		case "f", "fem", "female", "females":
			sexes = append(sexes, assessed.Females)
		case "m", "mal", "male", "males":
			sexes = append(sexes, assessed.Males)
		default:
			return nil
		}
	}
	if !slices.Contains(sexes, assessed.Females) || !slices.Contains(sexes, assessed.Males) {
		return nil
	}
	return sexes
}

// spawningSeason chooses one, since FLR gives an SSB for each and the same fish are in all.
// It is a season with mature fish and a spawning time, and at best one with a time above zero.
func (r *reader) spawningSeason(at place) int {
	at[byIteration] = r.iteration
	values := func(slot names.Quantity) []float64 {
		if r.quants[slot] == nil {
			return nil
		}
		return r.quants[slot].block(at)
	}
	var best []int
	mostSigns := 0
	for at[bySeason] = range r.count(bySeason) {
		signs := 0
		if hasPositive(values(names.Maturity)) {
			signs++
			if slices.ContainsFunc(values(names.MBeforeSpawning), func(x float64) bool { return !math.IsNaN(x) }) {
				signs++
			}
			if hasPositive(values(names.MBeforeSpawning)) {
				signs++
			}
		}
		if signs > mostSigns {
			mostSigns = signs
			best = nil
		}
		if signs == mostSigns {
			best = append(best, at[bySeason])
		}
	}
	if mostSigns > 0 && len(best) > 1 {
		r.Note(fishref.NoteAssumed,
			"fish are mature in %d seasons, and SSB is taken as that of the first of them, %.20s",
			len(best), r.widest[bySeason].label(bySeason, best[0]))
	}
	return best[0]
}
