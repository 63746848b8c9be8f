package assessed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock/reported"
)

// validateReported returns the first fault in what the file says of its own results.
func (s *Stock) validateReported() error {
	if IsEmpty(s.Reported) {
		return nil
	}
	ssbBasis := s.Reported.SSBBasis
	fBasis := s.Reported.FBasis
	copied := *s
	return check.In("Reported", cmp.Or(
		check.Choice("SSBBasis", &ssbBasis, reported.FemaleBiomass, reported.Fecundity),
		check.Choice("FBasis", &fBasis, reported.NumbersWeighted, reported.BiomassWeighted,
			reported.Apical, reported.SumOfApical, reported.ExploitationRate),
		cmp.Or(copied.dropFaults()...),
	))
}

// DropUnsound leaves out, with a note, whichever of the tables by sex and of the file's
// own figures cannot be right. A flaw in those is no reason to refuse the assessment.
func (s *Stock) DropUnsound() {
	if err := s.validateSexes(); err != nil {
		s.DropSexes(err.Error())
	}
	for _, fault := range s.dropFaults() {
		s.Note(fishref.NoteLeftOut, "one of the file's own figures is left out: %v", fault)
	}
}

// dropFaults replaces Reported by a copy without its faulty parts, and returns their faults.
func (s *Stock) dropFaults() (faults []error) {
	s.Reported = s.Reported.Clone()
	r := &s.Reported
	isFaulty := func(err error) bool {
		if err != nil {
			faults = append(faults, err)
		}
		return err != nil
	}

	checkSeries := func(name string, series *fishref.Series) {
		if isFaulty(check.Series(name, *series, check.NonNegative)) {
			*series = fishref.Series{}
		}
	}
	checkSeries("F", &r.F)
	checkSeries("the sd of log SSB", &r.Uncertainty.SSB)
	checkSeries("the sd of log recruits", &r.Uncertainty.Recruits)
	checkSeries("the sd of log F", &r.Uncertainty.F)
	if isFaulty(s.validateUncertaintyAtAge()) {
		clearUncertaintyAtAge(&r.Uncertainty)
	}
	if isFaulty(check.In("the curve", validateCurve(r.Curve))) {
		r.Curve = reported.Curve{}
	}
	dropFaultyPoints(&r.Points, isFaulty)
	return faults
}

func dropFaultyPoints(p *reported.Points, isFaulty func(error) bool) {
	p.AtSPR = slices.DeleteFunc(p.AtSPR, func(at reported.SPRPoint) bool {
		return isFaulty(check.Fraction("the fraction of a point on SPR", at.Fraction))
	})
	for _, point := range ownPoints(p) {
		test := check.NonNegative
		if point.measure == ofNothing {
			test = check.Fraction
		}
		if isFaulty(check.Optional(point.name, *point.value, test)) {
			*point.value = fishref.Value{}
		}
	}
	p.Others = slices.DeleteFunc(p.Others, func(other reported.NamedPoint) bool {
		return isFaulty(check.Finite(fmt.Sprintf("the point %q", other.Name), other.Value))
	})
	for _, years := range []*fishref.Range{&p.Years, &p.SelectivityYears, &p.EffortYears} {
		if isFaulty(validateYears(*years)) {
			*years = fishref.Range{}
		}
	}
	tidyPoints(p)
}

func validateYears(years fishref.Range) error {
	possible := fishref.Range{First: -check.MaxYear, Last: check.MaxYear}
	if !possible.Covers(years) {
		return check.Invalid("the years of the points, %d to %d, are out of order or are no years",
			years.First, years.Last)
	}
	return nil
}

func validateCurve(c reported.Curve) error {
	if IsEmpty(c) {
		return nil
	}
	forms := []reported.CurveForm{
		reported.BevertonHolt, reported.Ricker, reported.Constant,
		reported.HockeyStick, reported.RickerPower, reported.Shepherd, reported.Survival,
	}
	if !slices.Contains(forms, c.Form) {
		return check.Invalid("Form is %q; it must be one of %q", c.Form, forms)
	}
	return cmp.Or(
		check.Positive("R0", c.R0),
		check.NonNegative("B0", c.B0),
		check.Optional("Steepness", c.Steepness, check.Positive),
		check.Optional("Shape", c.Shape, check.Positive),
		check.Optional("Sigma", c.Sigma, check.NonNegative),
		check.Optional("BiasCorrection", c.BiasCorrection, check.Positive),
	)
}
