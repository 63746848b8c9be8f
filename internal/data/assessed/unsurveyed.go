package assessed

import (
	"fmt"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
)

const unsurveyedOpening = "no survey saw some of the fish alive in "

// Unsurveyed is the note on a year's draws of the year classes that no survey saw.
func Unsurveyed(year int, yearClasses []int) fishref.Note {
	return fishref.Note{
		Code: fishref.NoteUninformative,
		Text: fmt.Sprintf("%s%d: the year classes %s rest on F shrinkage alone, "+
			"so their draws assume that F strays from its mean no further than it used to",
			unsurveyedOpening, year, format.Years(yearClasses)),
	}
}

// TellsOfUnsurveyed reports whether a note is that of [Unsurveyed], for any year.
func TellsOfUnsurveyed(n fishref.Note) bool {
	return strings.HasPrefix(n.Text, unsurveyedOpening)
}

// NotesOnDraws returns those of a stock's notes that go wherever its draws of a year go.
func NotesOnDraws(ofStock fishref.Notes, year int) fishref.Notes {
	var notes fishref.Notes
	for _, n := range ofStock {
		if strings.HasPrefix(n.Text, fmt.Sprintf("%s%d:", unsurveyedOpening, year)) {
			notes = append(notes, n)
		}
	}
	return notes
}
