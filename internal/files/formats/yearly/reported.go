package yearly

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock/reported"
)

// A pointKind is a reference point that has a field of its own.
type pointKind struct {
	keys  []string
	role  names.Role
	field *fishref.Value
}

func pointKinds(p *reported.Points) []pointKind {
	return []pointKind{
		{keys: []string{"blim"}, role: names.SSB, field: &p.Blim},
		{keys: []string{"bpa"}, role: names.SSB, field: &p.Bpa},
		{keys: []string{"msybtrigger"}, role: names.SSB, field: &p.MSYBtrigger},
		{keys: []string{"bmsy", "ssbmsy"}, role: names.SSB, field: &p.Bmsy},
		{keys: []string{"flim"}, role: names.Fbar, field: &p.Flim},
		{keys: []string{"fpa"}, role: names.Fbar, field: &p.Fpa},
		{keys: []string{"fmsy"}, role: names.Fbar, field: &p.Fmsy},
		{keys: []string{"fmsylower", "fmsylow"}, role: names.Fbar, field: &p.FmsyLower},
		{keys: []string{"fmsyupper", "fmsyhigh"}, role: names.Fbar, field: &p.FmsyUpper},
	}
}

var (
	otherPoint = regexp.MustCompile(
		`^(?:(?:b|f|hr)(?:mgt|management).*|hr(?:msy|pa|lim)|fcap|(?:msy)?besc.*|[bi]trigger)$`)
	customPoint = regexp.MustCompile(`^(custom(?:limit|refpoint))value([0-9]+)$`)
)

// IsPoint reports whether a name is that of a reference point.
func IsPoint(name string) bool {
	key := names.Squash(name)
	isIt := func(k pointKind) bool { return slices.Contains(k.keys, key) }
	return slices.ContainsFunc(pointKinds(&reported.Points{}), isIt) ||
		otherPoint.MatchString(key) || customPoint.MatchString(key)
}

// points takes the reference points among some facts. Those on the scale of an index or
// a ratio are no SSB and no F, and so keep only their names.
func (d *describer) points(facts Facts) {
	p := &d.content.Reported.Points
	kinds := pointKinds(p)
	for _, f := range facts {
		if !IsPoint(f.Name) || textfile.IsMissing(f.Value) {
			continue
		}
		x, ok := d.number(f.Value)
		if !ok {
			d.content.Note(fishref.NoteLeftOut, "%s is given as %.40q, which is no number", f.Name, f.Value)
		}
		if !ok || x <= 0 { // a point that is not defined is often written as zero
			continue
		}
		key := names.Squash(f.Name)
		i := slices.IndexFunc(kinds, func(k pointKind) bool { return slices.Contains(k.keys, key) })
		switch {
		case i < 0 || d.isOffScale[kinds[i].role]:
			p.Others = append(p.Others, reported.NamedPoint{Name: pointName(f, facts), Value: x})
		case !kinds[i].field.IsDefined():
			*kinds[i].field = fishref.Defined(x)
		}
	}
}

func pointName(f Fact, facts Facts) string {
	if m := customPoint.FindStringSubmatch(names.Squash(f.Name)); m != nil {
		if name := facts.Text(m[1] + "name" + m[2]); name != "" {
			return name
		}
	}
	return f.Name
}

// bounds turns each pair of bounds into the standard deviation of a logarithm, if the
// file says what they span.
func (d *describer) bounds(facts Facts) {
	definition := facts.Text("confidenceintervaldefinition")
	u := &d.content.Reported.Uncertainty
	for _, b := range []struct {
		role   names.Role
		column *found.Column
		sd     *fishref.Series
	}{
		{role: names.SSB, column: d.column(sizeKeys...), sd: &u.SSB},
		{role: names.Recruits, column: d.column("recruitment"), sd: &u.Recruits},
		{role: names.Fbar, column: d.column(pressureKeys...), sd: &u.F},
	} {
		if b.column == nil || d.isOffScale[b.role] || definition == "" {
			continue
		}
		low := d.column("low" + names.Key(b.column.Name))
		high := d.column("high" + names.Key(b.column.Name))
		if low == nil || high == nil || low.Series.Len() == 0 {
			continue
		}
		z, ok := deviations(definition)
		if !ok {
			d.content.Note(fishref.NoteLeftOut, "the bounds are defined as %.40q, which gives no level, "+
				"so they are kept only as columns", definition)
			return
		}
		*b.sd = logSD(low.Series, high.Series, z)
	}
}

// logSD leaves out the years whose bounds span nothing, or reach to zero.
func logSD(low, high fishref.Series, z float64) (sd fishref.Series) {
	for i, year := range low.Years {
		upper, _ := high.At(year)
		if lower := low.Values[i]; lower > 0 && upper > lower {
			sd.Years = append(sd.Years, year)
			sd.Values = append(sd.Values, (math.Log(upper)-math.Log(lower))/(2*z))
		}
	}
	return sd
}

var (
	inDeviations = regexp.MustCompile(`^(?:\+/?-|±)? *([0-9](?:\.[0-9]+)?) *[*x×]? *(?:s\.?[de]\b|std|standard)`)
	figure       = regexp.MustCompile(`[0-9]+(?:\.[0-9]+)?`)
)

// deviations returns how many standard deviations a bound lies from its estimate, by a
// definition such as "95%", "0.9", "5th and 95th percentiles" or "2*sd".
func deviations(definition string) (z float64, ok bool) {
	definition = strings.ToLower(definition)
	if m := inDeviations.FindStringSubmatch(definition); m != nil {
		z, _ = strconv.ParseFloat(m[1], 64)
		return z, z > 0
	}
	var percents []float64
	for _, text := range figure.FindAllString(definition, -1) {
		x, _ := strconv.ParseFloat(text, 64)
		if x < 1 && !strings.Contains(definition, "%") {
			x *= 100
		}
		percents = append(percents, x)
	}

	const rounding = 1e-9
	var level float64
	switch {
	case len(percents) == 1 && !strings.Contains(definition, "tile"): // one percentile may be either end
		level = percents[0]
	case len(percents) == 2 && math.Abs(percents[0]+percents[1]-100) < rounding:
		level = math.Abs(percents[1] - percents[0])
	}
	const lowestLevel, highestLevel = 50, 99.9
	if level < lowestLevel || level > highestLevel {
		return 0, false
	}
	return distuv.UnitNormal.Quantile((1 + level/100) / 2), true
}
