package export

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/stock/reported"
)

// losses gathers what one format has no place for.
type losses struct {
	format string
	notes  fishref.Notes
}

func (l *losses) add(has bool, what string) {
	if has {
		l.notes = l.notes.With(fishref.NoteLeftOut, "%s has no place for %s", l.format, what)
	}
}

func (l *losses) addReported(r reported.Results) {
	l.add(r.SSBBasis == reported.FemaleBiomass, "the fact that SSB is that of females")
	l.add(r.SSBBasis == reported.Fecundity,
		"the fact that SSB is spawning output, so the stock weights will be read as body weights")
	l.add(r.FBasis != "" || r.F.Len() > 0, "the file's own measure of F")
	l.add(!assessed.IsEmpty(r.Points), "the file's own reference points")
	l.add(!assessed.IsEmpty(r.Curve), "the file's own stock-recruit curve")
	l.add(!assessed.IsEmpty(r.Uncertainty), "the file's own uncertainty")
}

// commonLosses are those of both formats.
func commonLosses(name string, s assessed.Stock) (*losses, error) {
	if _, err := exportable(s); err != nil {
		return nil, err
	}
	hasFleets := !s.Landings.F.IsZero() || !s.Discards.F.IsZero()
	hasTrueLastAge := !s.PlusGroup && !s.LeadingTable().IsZero()
	_, clashing := otherColumns(&s)

	l := &losses{format: name}
	l.add(s.Name != "", "the stock's name")
	l.add(len(s.Notes) > 0, "the notes")
	l.add(len(s.CV.M) > 0 || len(s.NumbersCV) > 0, "the CVs")
	l.add(hasFleets, "F by fleet, but for the landed and discarded numbers that it gives")
	l.add(isSplitTwoWays(&s), "the recorded landed and discarded numbers beside those, so the catch is split as F is")
	l.add(len(s.Sexes) > 0, "the tables by sex and fleet, but for the one stock that they are joined into")
	l.addReported(s.Reported)
	l.add(hasTrueLastAge, "a last age that is no plus group; read it with NoPlusGroup")
	l.add(len(clashing) > 0, "the columns "+format.List(clashing)+", which would be read as something else")
	return l, nil
}

// LeftOutOfTAF says what [TAF] does not write.
func LeftOutOfTAF(s assessed.Stock) (fishref.Notes, error) {
	l, err := commonLosses("TAF", s)
	if err != nil {
		return nil, err
	}
	isTimed := func(v assessed.Survey) bool { return v.Start.IsDefined() || v.End.IsDefined() }
	l.add(slices.ContainsFunc(s.Surveys, isTimed), "the surveys' timing")
	l.add(len(s.Surveys) > 0, "the surveys' names as they are spelt")
	return l.notes, nil
}

// LeftOutOfFLR says what [FLR] does not write.
func LeftOutOfFLR(s assessed.Stock) (fishref.Notes, error) {
	l, err := commonLosses("FLR", s)
	if err != nil {
		return nil, err
	}
	hasRecruits := s.Summary.Recruits.Len() > 0
	recruitsLater := s.RecruitAge != nil && *s.RecruitAge != s.Ages().First
	_, knowsAge := s.AgeAtRecruitment()
	isOtherFbar, _ := s.IsOtherFbar(s.Fbar)

	l.add(!s.Fbar.IsZero(), "the Fbar ages; read it with Fbar")
	l.add(recruitsLater && !hasRecruits, "the age of the recruits; read it with RecruitAge")
	l.add(s.Paired && hasRecruits && knowsAge, "the pairing of recruits with SSB; read it with Paired")
	l.add(isOtherFbar, "the ages of the published Fbar, which is not the mean of F and so will not be read back")
	l.add(len(s.Surveys) > 0, "the surveys")
	l.add(len(s.Lengths) > 0, "the length frequencies")
	return l.notes, nil
}
