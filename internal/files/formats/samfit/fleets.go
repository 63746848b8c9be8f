package samfit

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/robject"
)

// These are the kinds of fleet that are read. The rest are tags, larvae, and sums or
// shares of other fleets' catches.
const (
	catchFleet   = 0
	surveyAtAge  = 2
	biomassIndex = 3
)

// A fleet is a source of observations. Only one that catches has an F.
type fleet struct {
	name  string
	kind  float64
	f     atage.Table
	cells map[cell]float64
}

type cell struct{ age, year int }

func (r *reader) readFleets() {
	kinds := r.Part("data$fleetTypes").Values
	if !r.Affords(len(kinds)) {
		return
	}
	given := r.Object.Get("data").Attr("fleetNames").Texts()
	for i, kind := range kinds {
		name := fmt.Sprintf("fleet %d", i+1)
		if i < len(given) && given[i] != "" && slices.Index(given, given[i]) == i {
			name = given[i]
		}
		r.fleets = append(r.fleets, fleet{name: name, kind: kind, cells: map[cell]float64{}})
	}
	if !slices.Contains(kinds, catchFleet) {
		r.Failf("no fleet is a catch")
	}
}

// catchFleets returns their indices.
func (r *reader) catchFleets() (indices []int) {
	for i, f := range r.fleets {
		if f.kind == catchFleet {
			indices = append(indices, i)
		}
	}
	return indices
}

// state returns the row of log F that holds a fleet's F at an age, if it has any.
func (r *reader) state(fleet, age int) (int, bool) {
	key := r.key.At(fleet, age-r.Ages.First)
	state, isWhole := robject.Whole(key)
	if !isWhole || state >= r.states {
		r.Failf("conf$keyLogFsta gives fleet %d the state %v at age %d, but pl$logF has %d",
			fleet+1, key, age, r.states)
		return 0, false
	}
	return state, state >= 0
}

func (r *reader) readF() {
	logF := r.Part("pl$logF")
	r.key = r.Part("conf$keyLogFsta")
	r.states = logF.Dim(0)
	if logF.Dim(1) != r.Years.Len() || r.key.Dim(0) != len(r.fleets) || r.key.Dim(1) != r.Ages.Len() {
		r.Failf("pl$logF is %s and conf$keyLogFsta is %s, but there are %d fleets, the ages %v and the years %v",
			logF.Shape(), r.key.Shape(), len(r.fleets), r.Ages, r.Years)
		return
	}
	var all, early []atage.Table
	for _, i := range r.catchFleets() {
		f := r.Build(func(age, year int) float64 {
			state, isFished := r.state(i, age)
			if !isFished {
				return 0
			}
			return math.Exp(logF.At(state, year-r.Years.First))
		})
		r.RequireValues("pl$logF", f)
		r.fleets[i].f = f
		all = append(all, f)
		early = append(early, fitted.Product(f, r.ofFleet("data$propF", i)))
	}
	r.f = r.Sum(all...)

	// Each fleet has its own share of F before spawning.
	r.stock.FBeforeSpawning = r.ofFleet("data$propF", r.catchFleets()[0])
	if len(all) > 1 {
		before := r.Sum(early...)
		r.stock.FBeforeSpawning = r.stock.FBeforeSpawning.With(func(age, year int, first float64) float64 {
			if f := r.f.Cell(age, year); f > 0 {
				return assessed.Share(before.Cell(age, year), f)
			}
			return first
		})
	}
	if len(r.Numbers("conf$seasonTimes")) > 2 {
		r.Note(fishref.NoteAssumed, "the fit has seasons, but F here is spread evenly over the year")
	}
}

// ofFleet returns one of a catch fleet's tables. In older versions they have no dimension for the fleet.
func (r *reader) ofFleet(path string, fleet int) atage.Table {
	part := r.Part(path)
	if len(part.Dims) == 3 {
		part = part.Slice(2, fleet)
	}
	return part.ShortTable()
}

// readObservations sorts the one long list of them into fleets, and keeps the surveys.
func (r *reader) readObservations() {
	const yearColumn, fleetColumn, ageColumn = 0, 1, 2
	logs := r.Part("data$logobs").Values
	aux := r.Part("data$aux")
	if aux.Dim(0) != len(logs) || aux.Dim(1) <= ageColumn {
		r.Failf("data$aux is %s, but there are %d observations", aux.Shape(), len(logs))
		return
	}
	for row, x := range logs {
		number, isWhole := robject.Whole(aux.At(row, fleetColumn))
		if !isWhole || number < 1 || number > len(r.fleets) {
			r.Failf("row %d of data$aux is of no fleet", row+1)
			return
		}
		f := r.fleets[number-1]
		year, hasYear := robject.Whole(aux.At(row, yearColumn))
		age, hasAge := robject.Whole(aux.At(row, ageColumn))
		if f.kind == biomassIndex {
			age, hasAge = r.Ages.First, true
		}
		if hasYear && hasAge && r.Ages.Contains(age) && r.Years.Contains(year) {
			f.cells[cell{age: age, year: year}] = fitted.Amount(math.Exp(x))
		}
	}
	r.keepSurveys()
}

// observed returns a fleet's observations, over the ages and years that it has.
func (f fleet) observed() atage.Table {
	if len(f.cells) == 0 {
		return atage.Table{}
	}
	ages := fishref.Range{First: math.MaxInt32, Last: math.MinInt32}
	years := ages
	for c := range f.cells {
		ages = fishref.Range{First: min(ages.First, c.age), Last: max(ages.Last, c.age)}
		years = fishref.Range{First: min(years.First, c.year), Last: max(years.Last, c.year)}
	}
	return atage.Build(ages, years, func(age, year int) float64 {
		if x, ok := f.cells[cell{age: age, year: year}]; ok {
			return x
		}
		return math.NaN()
	})
}

func (r *reader) keepSurveys() {
	var unread []string
	for i, f := range r.fleets {
		switch f.kind {
		case catchFleet:
		case biomassIndex:
			r.Keep(f.name, f.observed().FirstAge())
		case surveyAtAge:
			// The fit keeps only the middle of a survey's season.
			time := fitted.Point(fitted.At(r.Numbers("data$sampleTimes"), i))
			if time.Or(0) > 1 {
				time = fishref.Value{}
			}
			if index := f.observed(); index.HasValues() {
				r.Surveys = append(r.Surveys, assessed.Survey{Name: f.name, Index: index, Start: time, End: time})
			}
		default:
			unread = append(unread, f.name)
		}
	}
	if len(unread) > 0 {
		r.Note(fishref.NoteLeftOut, "the observations of %q are neither a catch nor a survey at age, and are left out",
			unread)
	}
}
