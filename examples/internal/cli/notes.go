package cli

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
)

// Note keeps notes for standard error.
func (a *App) Note(notes ...fishref.Notes) {
	for _, n := range notes {
		a.notes = a.notes.Merge(n)
	}
}

// Notes returns those that have been kept so far.
func (a *App) Notes() fishref.Notes { return slices.Clone(a.notes) }

// NoteFirst is [App.Note] for notes that come before those kept already.
func (a *App) NoteFirst(notes fishref.Notes) { a.notes = notes.Merge(a.notes) }

// NoteOn keeps notes that are about one of several runs.
func (a *App) NoteOn(run string, notes fishref.Notes) {
	for _, n := range notes {
		a.notes = a.notes.With(n.Code, "%s: %s", run, n.Text)
	}
}

// Assume keeps a note of something that the program took for granted.
func (a *App) Assume(format string, args ...any) {
	a.notes = a.notes.With(fishref.NoteAssumed, format, args...)
}

// LeaveOut keeps a note of something that the program did not use.
func (a *App) LeaveOut(format string, args ...any) {
	a.notes = a.notes.With(fishref.NoteLeftOut, format, args...)
}

var (
	// optionName finds a word that may lead to an option, and the name after it.
	optionName = regexp.MustCompile(`\b(set|or|and|with) ((?:[A-Z][a-zA-Z]*\.?)+)\b`)
	// wordStart finds the joins in names such as RecruitAge and FBeforeSpawning.
	wordStart = regexp.MustCompile(`([a-z])\.?([A-Z])|^([FM])([A-Z])`)
)

// blimFlags choose the years behind Blim in a program that has no flags for that alone.
var blimFlags = map[string]string{"blim-leave-out": "leave-out", "blim-years": "pair-years"}

// renamedFlags are those whose names are not their options'.
var renamedFlags = map[string]string{"time-of-year": "index-timing"}

// InFlags returns notes that name flags in place of options, for a page that shows them.
func (a *App) InFlags(notes fishref.Notes) fishref.Notes {
	notes = slices.Clone(notes)
	for i := range notes {
		notes[i].Text = a.inFlags(notes[i].Text)
	}
	return notes
}

// inFlags rewrites "set RecruitAge" as "set -recruit-age", where there is such a flag.
func (a *App) inFlags(message string) string {
	if !strings.Contains(message, "set ") && !strings.Contains(message, "compare with") {
		return message
	}
	return optionName.ReplaceAllStringFunc(message, func(phrase string) string {
		verb, option, _ := strings.Cut(phrase, " ")
		name := flagName(option)
		name = cmp.Or(renamedFlags[name], name)
		// After any other word, these are quantities and not options.
		isQuantity := verb != "set" && (len(option) == 1 || option == "Blim")
		if a.Lookup(name) == nil && a.UsesLowestSSB {
			name = cmp.Or(blimFlags[name], name)
		}
		if a.Lookup(name) == nil || isQuantity {
			return phrase
		}
		return verb + " -" + name
	})
}

// flagName turns RecruitAge into recruit-age, and Columns.SSB into ssb-column.
func flagName(option string) string {
	option = strings.ReplaceAll(option, "EqSim", "Eqsim")
	name := strings.ToLower(wordStart.ReplaceAllString(option, "$1$3-$2$4"))
	if role, isColumn := strings.CutPrefix(name, "columns-"); isColumn {
		return role + "-column"
	}
	return name
}
