package set

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// A candidate is a file, and what its name says that it holds.
type candidate struct {
	name string
	names.Match[names.Quantity]
}

// byName reads the one file of each quantity that the set still lacks, and then
// the yearly tables that belong with those.
func (r *Reader) byName(c *found.Content, files []string) error {
	var candidates []candidate
	for _, name := range files {
		if m := names.Table(name); m.Fit >= names.Qualified && !r.isNamed(m.Means) {
			candidates = append(candidates, candidate{name: name, Match: m})
		}
	}
	slices.SortStableFunc(candidates, r.surer)

	taken := map[names.Quantity]candidate{}
	for _, next := range candidates {
		first, hasRival := taken[next.Means]
		switch {
		case next.Means == names.SurveyIndex:
		case hasRival && r.surer(first, next) == 0:
			return check.Invalid("%s: both %s and %s could hold %s; set Files to name one",
				r.Prefix, first.name, next.name, next.Means)
		case c.Has(next.Means):
			chosen := strings.TrimPrefix(c.Tables[next.Means].File, path.Clean(r.Prefix)+"/")
			c.Note(fishref.NoteLeftOut, "%s was read as %s, and %s was not; set Files to choose",
				chosen, next.Means, next.name)
			r.settled[next.name] = true
			continue
		}
		if err := r.addCandidate(c, next); err != nil {
			return err
		}
		if c.Has(next.Means) {
			taken[next.Means] = next
		}
	}
	return r.summaries(c, files)
}

// addCandidate reads a file by its name. A text file that only happens to have such
// a name gets a note, where a fault in a CSV or a SAM file is an error.
func (r *Reader) addCandidate(c *found.Content, file candidate) error {
	err := r.add(c, file.name, file.Means)
	if errors.Is(err, fishref.ErrInvalid) && !isCSV(file.name) && r.sniff(file.name).kind == delimited {
		c.Note(fishref.NoteLeftOut, "%s was not read: %v", file.name, err)
		return nil
	}
	if err == nil && file.Fit == names.Qualified && c.Has(file.Means) {
		c.Note(fishref.NoteAssumed, "by its name, %s was read as %s; set Files to name another", file.name, file.Means)
	}
	return err
}

// summaries reads a set's summary, or where it has none, the files of single series.
func (r *Reader) summaries(c *found.Content, files []string) error {
	files = slices.DeleteFunc(slices.Clone(files), func(name string) bool { return !r.isTable(name) })
	hasSummary := slices.ContainsFunc(files, names.IsSummary)
	var read []string
	for _, name := range files {
		stem := names.Squash(names.Stem(name))
		words := append([]string{""}, names.Words(names.Stem(name))...)
		isWhole := slices.Contains([]string{"summary", "fbar", "lengths"}, stem)
		isSeries := slices.Contains([]string{"ssb", "rec", "landings", "catch"}, words[len(words)-1])
		isWanted := isWhole || (isSeries && !hasSummary)
		if r.settled[name] || slices.Contains(read, stem) || !isWanted {
			continue
		}
		err := r.add(c, name, "")
		if _, isAtAge := errors.AsType[found.UnnamedError](err); isAtAge {
			r.settled[name] = false // it is no series after all, and is noted as unread
			continue
		}
		if err != nil {
			return err
		}
		read = append(read, stem)
	}
	return nil
}
