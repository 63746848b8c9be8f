package synthesis

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/textfile"
)

// definitions are the model's settings. One that its version does not print is NaN.
type definitions struct {
	// durations are the seasons', in years.
	durations []float64
	// spawningTime is the years of mortality that precede spawning within its season.
	spawningTime float64
	retroYear    float64
	// readsOutput says that spawning output at age was an input, whose unit is not known.
	readsOutput bool
	fleetNames  map[int]string
}

func readDefinitions(r *report, seasons int) (definitions, error) {
	lines := r.sections[definitionsSection]
	d := definitions{fleetNames: fleetNames(r)}
	var older, empirical, maturity float64
	for _, setting := range []struct {
		label string
		value *float64
	}{
		{label: "spawntiming as frac. of year", value: &d.spawningTime},
		{label: "Spawn_timing_in_season", value: &older},
		{label: "Retro_year", value: &d.retroYear},
		{label: "Empirical_wt_at_age(0,1)", value: &empirical},
		{label: "Maturity", value: &maturity},
	} {
		value, err := r.numberAfter(lines, setting.label)
		if err != nil {
			return definitions{}, err
		}
		*setting.value = value
	}
	// Whatever its label, the program multiplies a yearly Z by it.
	if math.IsNaN(d.spawningTime) {
		d.spawningTime = older
	}
	const fecundityAtAge, withEmpiricalWeights = 4, 5
	d.readsOutput = empirical == 1 || maturity == fecundityAtAge || maturity == withEmpiricalWeights

	var err error
	d.durations, err = readDurations(r, seasons)
	return d, err
}

func readDurations(r *report, seasons int) ([]float64, error) {
	line, ok := r.after(r.sections[definitionsSection], "Season_Durations")
	if !ok {
		return slices.Repeat([]float64{1 / float64(seasons)}, seasons), nil
	}
	durations, err := r.numbers(line)
	if err != nil {
		return nil, err
	}
	if len(durations) != seasons || !(slices.Min(durations) > 0) {
		return nil, r.Errorf(line.line, 0, "there must be a duration above zero for each of the %d seasons of %s",
			seasons, timeSeriesSection)
	}
	return durations, nil
}

// fleetNames reads a list of the names, or else a table that ends with them.
func fleetNames(r *report) map[int]string {
	lines := r.sections[definitionsSection]
	named := map[int]string{}
	if list, ok := r.after(lines, "fleet_names"); ok {
		for i, name := range list.values() {
			named[i+1] = name
		}
		return named
	}
	header, ok := r.after(lines, "Fleet fleet_type")
	if !ok {
		return named
	}
	for _, line := range lines {
		if line.Number <= header.line {
			continue
		}
		words := r.words(line)
		fleet, isRow := textfile.Integer(r.firstWord(line))
		if !isRow {
			break
		}
		named[fleet] = words[len(words)-1]
	}
	return named
}

// fleetName is unique, since fleets of one name would be joined.
func (d definitions) fleetName(fleet int) string {
	name := d.fleetNames[fleet]
	for other, otherName := range d.fleetNames {
		if other != fleet && otherName == name {
			return name + " " + strconv.Itoa(fleet)
		}
	}
	return cmp.Or(name, "fleet "+strconv.Itoa(fleet))
}

func (m *model) noteDefinitions() {
	const months = 12
	if year := sum(m.definitions.durations); !isNear(year, 1, printed) {
		m.Note(fishref.NoteAssumed, "a year of this model lasts %s months, and its ages, rates and catches are "+
			"kept in those steps", format.Number(months*year))
	}
	if retro := m.definitions.retroYear; retro < float64(m.series.years.Last) {
		m.Note(fishref.NoteUninformative, "this is a retrospective run, which was fitted to no data after %.0f; "+
			"set LastYear to leave out the years after that", retro)
	}
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
