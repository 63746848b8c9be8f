package assessed

import (
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/stock/reported"
)

// A Measure is what one of a file's own points is an amount of.
type Measure int

// The measures.
const (
	OfF Measure = iota
	OfSSB
	OfCatch
	ofNothing // a fraction
)

// An ownPoint is one of the reference points that a file gives.
type ownPoint struct {
	name    string
	measure Measure
	value   *fishref.Value
}

func ownPoints(p *reported.Points) []ownPoint {
	points := []ownPoint{
		{name: "Blim", measure: OfSSB, value: &p.Blim},
		{name: "Bpa", measure: OfSSB, value: &p.Bpa},
		{name: "MSY Btrigger", measure: OfSSB, value: &p.MSYBtrigger},
		{name: "Flim", measure: OfF, value: &p.Flim},
		{name: "Fpa", measure: OfF, value: &p.Fpa},
		{name: "Fmsy", measure: OfF, value: &p.Fmsy},
		{name: "Fmsy lower", measure: OfF, value: &p.FmsyLower},
		{name: "Fmsy upper", measure: OfF, value: &p.FmsyUpper},
		{name: "MSY", measure: OfCatch, value: &p.MSY},
		{name: "SSB at MSY", measure: OfSSB, value: &p.Bmsy},
		{name: "SPR at MSY", measure: ofNothing, value: &p.SPRmsy},
		{name: "B0", measure: OfSSB, value: &p.B0},
		{name: "F0.1", measure: OfF, value: &p.F01},
		{name: "Fmax", measure: OfF, value: &p.Fmax},
	}
	for i := range p.AtSPR {
		at := &p.AtSPR[i]
		name := "F" + format.Percent(at.Fraction)
		points = append(points,
			ownPoint{name: name, measure: OfF, value: &at.F},
			ownPoint{name: "SSB at " + name, measure: OfSSB, value: &at.SSB},
			ownPoint{name: "catch at " + name, measure: OfCatch, value: &at.Catch},
		)
	}
	return points
}

// A ReportedPart is some or all of what a file says of its own results.
type ReportedPart interface {
	reported.Results | reported.Points | reported.Curve | reported.Uncertainty
}

// IsEmpty reports whether a file gives none of a part.
func IsEmpty[T ReportedPart](part T) bool { return reflect.ValueOf(part).IsZero() }

// WeighsFish reports whether the stock weights are those of bodies, so that SSB is a biomass.
func (s *Stock) WeighsFish() bool { return s.Reported.SSBBasis != reported.Fecundity }

// OwnFIsOverFbarAges reports whether the file measures F by a mean over those ages.
func (s *Stock) OwnFIsOverFbarAges() bool {
	means := []reported.FBasis{"", reported.NumbersWeighted, reported.BiomassWeighted}
	return slices.Contains(means, s.Reported.FBasis)
}

// DropOwn leaves out the file's own figures of a measure, once the stock has that on
// another scale. The points that have only a name go too, as they may be of it.
func (s *Stock) DropOwn(m Measure, why string) {
	s.Reported = s.Reported.Clone()
	r := &s.Reported
	var dropped []string
	for _, p := range ownPoints(&r.Points) {
		if p.measure == m && p.value.IsDefined() {
			dropped = append(dropped, p.name)
			*p.value = fishref.Value{}
		}
	}
	for _, p := range r.Points.Others {
		dropped = append(dropped, p.Name)
	}
	r.Points.Others = nil
	tidyPoints(&r.Points)

	if m == OfSSB && !IsEmpty(r.Curve) {
		dropped = append(dropped, "stock-recruit curve")
		r.Curve = reported.Curve{}
	}
	if m == OfF {
		dropped = append(dropped, dropSeries("series of F", &r.F)...)
		dropped = append(dropped, dropSeries("uncertainty of F", &r.Uncertainty.F)...)
		r.FBasis = ""
	}
	s.noteDropped(dropped, why)
}

// DropOwnRecruitment leaves out what the file says of recruits that are no longer the stock's.
func (s *Stock) DropOwnRecruitment(why string) {
	r := &s.Reported
	dropped := dropSeries("uncertainty of the recruits", &r.Uncertainty.Recruits)
	if !IsEmpty(r.Curve) {
		dropped = append(dropped, "stock-recruit curve")
		r.Curve = reported.Curve{}
	}
	s.noteDropped(dropped, why)
}

// DropUncertaintyOfSSB is for an SSB that is another series than the file's own.
func (s *Stock) DropUncertaintyOfSSB(why string) {
	s.noteDropped(dropSeries("uncertainty of SSB", &s.Reported.Uncertainty.SSB), why)
}

// dropSeries empties a series, and returns its name if it held anything.
func dropSeries(name string, series *fishref.Series) []string {
	if series.Len() == 0 {
		return nil
	}
	*series = fishref.Series{}
	return []string{name}
}

func (s *Stock) noteDropped(dropped []string, why string) {
	if len(dropped) > 0 {
		s.Note(fishref.NoteLeftOut, "as %s, these of the file's own figures are left out: %s",
			why, format.List(dropped))
	}
}

// tidyPoints takes away what only describes points that are gone.
func tidyPoints(p *reported.Points) {
	p.AtSPR = slices.DeleteFunc(p.AtSPR, func(at reported.SPRPoint) bool {
		return !at.F.IsDefined() && !at.SSB.IsDefined() && !at.Catch.IsDefined()
	})
	if len(p.AtSPR) == 0 {
		p.AtSPR = nil
	}
	if len(p.Others) == 0 {
		p.Others = nil
	}
	rest := *p
	rest.Years = fishref.Range{}
	rest.SelectivityYears = fishref.Range{}
	rest.EffortYears = fishref.Range{}
	if IsEmpty(rest) {
		*p = rest
	}
}
