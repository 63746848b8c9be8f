package fishref

import (
	"fmt"
	"slices"
)

// A NoteCode says what kind of thing a [Note] reports. Codes are stable; the
// sentences that go with them are not.
type NoteCode string

// The codes that the library's results carry.
const (
	NoteBoundary      NoteCode = "boundary"      // an estimate lies at the edge of its range
	NoteSecondPeak    NoteCode = "second_peak"   // another estimate is almost as likely
	NoteExtrapolation NoteCode = "extrapolation" // a result lies beyond the data
	NoteFilled        NoteCode = "filled"        // a gap in the data was filled
	NoteLeftOut       NoteCode = "left_out"      // data or draws were not used
	NoteAssumed       NoteCode = "assumed"       // the input did not say, and a convention was applied
	NoteCapped        NoteCode = "capped"        // a limit changed a result
	NoteUnbounded     NoteCode = "unbounded"     // recruitment grows without limit
	NoteShortRun      NoteCode = "short_run"     // a simulation may be too short to settle
	NoteNotConverged  NoteCode = "not_converged" // an iteration or a chain did not settle
	NoteUninformative NoteCode = "uninformative" // the data say little about the result
	NoteInconsistent  NoteCode = "inconsistent"  // two inputs or two results disagree
	NoteImprecise     NoteCode = "imprecise"     // a simulation's error is above the precision asked for
	NoteShortfall     NoteCode = "shortfall"     // a target could not be met
	NoteApproximate   NoteCode = "approximate"   // the stock is simpler than the model that it came from
)

// A Note is something that an assessor should know about a result.
type Note struct {
	Code NoteCode `json:"code"`
	Text string   `json:"text"`
}

// Notes is the list of notes on a result.
type Notes []Note

// Has reports whether any note has the code.
func (n Notes) Has(code NoteCode) bool {
	return slices.ContainsFunc(n, func(note Note) bool { return note.Code == code })
}

// With returns the notes and one more, unless it is already among them. The
// text is formatted as by [fmt.Sprintf].
func (n Notes) With(code NoteCode, format string, args ...any) Notes {
	note := Note{Code: code, Text: fmt.Sprintf(format, args...)}
	return n.Merge(Notes{note})
}

// Merge returns the notes followed by those of other that are new.
func (n Notes) Merge(other Notes) Notes {
	// With no spare capacity, append cannot write to storage that n shares.
	n = slices.Clip(n)
	for _, note := range other {
		if !slices.Contains(n, note) {
			n = append(n, note)
		}
	}
	return n
}
