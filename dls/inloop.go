package dls

import (
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/risk"
)

// InLoop returns a rule as one for package hcr. Its reference values are those of
// its first year: a [Freezer] is frozen then, and ReferenceYears holds any rule of
// this package that another wraps. Each replicate gets its own copy of the rule,
// as of an [hcr.Rule]. What the rule notes, there or later, is in the evaluation's notes.
func InLoop(r Rule) hcr.Rule { return &inLoop{rule: r} }

type inLoop struct {
	rule           Rule
	begun          bool
	referenceYears fishref.Range
}

func (l *inLoop) Advise(s *hcr.Situation) (risk.Target, error) {
	if l.rule == nil || s == nil {
		return risk.Target{}, check.Invalid("the rule or the situation is nil")
	}
	h := History{Catch: s.Data.Catch, Index: s.Data.Index, MeanLength: s.Data.MeanLength}
	if earlier := outlook.Before(s.Advice, s.Year); earlier.Len() > 0 {
		h.LastAdvice = fishref.Defined(earlier.Values[earlier.Len()-1])
	}
	if !l.begun {
		if err := l.begin(s, h); err != nil {
			return risk.Target{}, err
		}
	}
	h.ReferenceYears = l.referenceYears
	advice, err := l.rule.Apply(h)
	if err != nil {
		return risk.Target{}, err
	}
	s.Note(forLoop(advice.Notes))
	return risk.Target{Quantity: risk.Catch, Value: advice.Catch}, nil
}

// begin fixes the rule's reference values at those of its first history.
func (l *inLoop) begin(s *hcr.Situation, h History) error {
	if freezer, ok := l.rule.(Freezer); ok {
		s.Note(forLoop(notesBeforeFreezing(l.rule, h)))
		frozen, err := freezer.Freeze(h)
		if err != nil {
			return err
		}
		if frozen == nil {
			return check.Invalid("the rule's Freeze method returned nil")
		}
		l.rule = unshare.Graft(l.rule, frozen)
	}
	known := h.Index
	if known.Len() == 0 {
		known = h.MeanLength
	}
	l.referenceYears = fishref.Range{First: -check.MaxYear, Last: known.Span().Last}
	l.begun = true
	return nil
}

// notesBeforeFreezing returns what a rule says of the values that it takes from a
// history, which it no longer knows once it is frozen. A copy is asked, since the rule
// may have memory. A rule that gives no advice until it is frozen has nothing to say.
func notesBeforeFreezing(r Rule, h History) fishref.Notes {
	own, err := unshare.Copy(r)
	if err != nil {
		return nil
	}
	advice, err := own.Apply(h)
	if err != nil {
		return nil
	}
	return advice.Notes
}

// forLoop drops the notes that are of no use on a simulated history: its zeros are true
// ones, and it was the loop that offered the last advice and not the user.
func forLoop(notes fishref.Notes) fishref.Notes {
	return slices.DeleteFunc(slices.Clone(notes), func(n fishref.Note) bool {
		return strings.HasPrefix(n.Text, "the last advice is not used") || strings.HasSuffix(n.Text, ifOnlyMissing)
	})
}
