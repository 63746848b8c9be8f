package set

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// savedPlaces are where a folder keeps the files that programs save.
var savedPlaces = []string{".", "model", "output"}

// savedKinds are those of which one file is a whole assessment. Where none can be read,
// the first one's reason is the likeliest to help.
var savedKinds = []kind{rFile, synthesisReport, frasyrResult, whamExport, sagXML, zipArchive, unopened, jsonText}

// An offer is what one file of a folder holds when it is read alone, with no Assessment.
type offer struct {
	attempt
	file string
	kind kind
	// worth is that of its best assessment.
	worth worth
	// within names its assessments, if it has several.
	within []string
}

func (r *Reader) savedPlaceFiles() []string { return slices.Concat(stats.Map(savedPlaces, r.list)...) }

func (r *Reader) mayBeSaved(name string) bool { return slices.Contains(savedKinds, r.sniff(name).kind) }

// offersOf reads each of the folder's files of some sort, once.
func (r *Reader) offersOf(isWanted func(name string) bool) (offers []offer) {
	if r.offers == nil {
		r.offers = map[string]offer{}
	}
	for _, name := range r.savedPlaceFiles() {
		if r.settled[name] || !isWanted(name) {
			continue
		}
		if _, isKnown := r.offers[name]; !isKnown {
			r.offers[name] = r.offerOf(name)
		}
		offers = append(offers, r.offers[name])
	}
	return offers
}

func (r *Reader) offerOf(name string) offer {
	o := offer{file: name, kind: r.sniff(name).kind, attempt: r.tryFile(name, "")}
	if f, isKept := r.kept[name]; isKept {
		o.kind = formatOf(f).kind
	}
	o.worth = o.attempt.worth()
	several, isSeveral := errors.AsType[found.SeveralError](o.err)
	if !isSeveral {
		return o
	}
	o.within = several.Names
	const mostTried = 20 // which is enough to show what sort of file it is
	for _, within := range o.within[:min(len(o.within), mostTried)] {
		o.worth = max(o.worth, r.tryFile(name, within).worth())
		if o.worth == wholeAssessment {
			break
		}
	}
	return o
}

func (r *Reader) tryFile(name, assessment string) attempt {
	want := r.Request
	want.Assessment = assessment
	return r.try(func() (found.Content, error) { return r.read(name, want) })
}

// bestOffers returns the files that hold the most of an assessment. CSV files that made
// no set may be the rivals of those that hold only a part of one.
func (r *Reader) bestOffers(withLooseTables bool) []offer {
	offers := r.offersOf(r.mayBeSaved)
	most := nothing
	for _, o := range offers {
		most = max(most, o.worth)
	}
	if most < someData {
		return nil
	}
	if most < wholeAssessment && withLooseTables {
		offers = r.offersOf(func(name string) bool { return r.mayBeSaved(name) || isCSV(name) })
	}
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.worth < most })
	// A file that was read as a part of another is no rival to it.
	return slices.DeleteFunc(slices.Clone(offers), func(o offer) bool {
		return slices.ContainsFunc(offers, func(other offer) bool {
			return other.kind == whamExport && other.file != o.file && other.settled[o.file]
		})
	})
}

// plainestRefusal returns the file that says best why the folder holds no assessment.
func (r *Reader) plainestRefusal() (offer, bool) {
	offers := r.offersOf(r.mayBeSaved)
	if len(offers) == 0 {
		return offer{}, false
	}
	// Of a run's many outputs, the largest is the one that should have been read.
	rank := func(o offer) int {
		if i := slices.Index(savedKinds, o.kind); i >= 0 {
			return i
		}
		return slices.Index(savedKinds, unopened)
	}
	return slices.MinFunc(offers, func(a, b offer) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(r.sizeOf(b.file), r.sizeOf(a.file)))
	}), true
}

// choose reads the one assessment of some files, or that which the user has named.
func (r *Reader) choose(offers []offer) (found.Content, error) {
	wanted := r.Request.Assessment
	if len(offers) == 1 {
		return r.readOnly(offers[0])
	}
	var choices, matches []string
	for _, o := range offers {
		for _, name := range o.choices() {
			choices = append(choices, name)
			_, within, _ := namedFile([]string{o.file}, name)
			if wanted != "" && (strings.EqualFold(wanted, names.Stem(o.file)) || strings.EqualFold(wanted, within)) {
				matches = append(matches, name)
			}
		}
	}
	switch {
	case len(matches) == 1:
		file, within, _ := namedFile(r.savedPlaceFiles(), matches[0])
		return r.readChosen(file, within)
	case len(matches) > 1:
		choices = matches
	case wanted != "":
		return found.Content{}, check.Invalid("%s has no assessment %q; set Assessment to one of %s",
			r.Prefix, wanted, listed(choices))
	}
	err := check.Invalid("%s holds %d assessments; set Assessment to one of %s",
		r.Prefix, len(choices), listed(choices))
	return found.Content{}, found.SeveralError{Err: err, Names: choices}
}

func listed(choices []string) string { return format.List(stats.Map(choices, strconv.Quote)) }

// choices returns the names of a file's assessments among those of its folder.
func (o offer) choices() []string {
	if len(o.within) == 0 {
		return []string{o.file}
	}
	return stats.Map(o.within, func(name string) string { return o.file + "/" + name })
}

// namedFile finds the file whose path an assessment's name begins with, and returns the
// rest of the name, which chooses within that file.
func namedFile(files []string, assessment string) (file, within string, isNamed bool) {
	exact := func(a, b string) bool { return a == b }
	for _, isSame := range []func(a, b string) bool{exact, strings.EqualFold} {
		for _, file := range files {
			if len(assessment) < len(file) || !isSame(assessment[:len(file)], file) {
				continue
			}
			within, isParted := strings.CutPrefix(assessment[len(file):], "/")
			if isParted || within == "" {
				return file, within, true
			}
		}
	}
	return "", "", false
}

// readChosen reads a file that the user has chosen among those of the folder.
func (r *Reader) readChosen(file, within string) (found.Content, error) {
	c, err := r.adopt(r.tryFile(file, within))
	if several, isSeveral := errors.AsType[found.SeveralError](err); isSeveral {
		choices := offer{file: file, within: several.Names}.choices()
		return found.Content{}, found.SeveralError{
			Err:   check.Invalid("%v, after %q", err, file+"/"),
			Names: choices,
		}
	}
	c.Name = cmp.Or(c.Name, names.Stem(file))
	c.Used.Assessment = c.Used.Assessment || within == ""
	return c, err
}

// readOnly reads the one file that has an assessment, with any reference points beside it.
func (r *Reader) readOnly(o offer) (found.Content, error) {
	read := o.attempt
	wanted := r.Request.Assessment
	isFileName := strings.EqualFold(wanted, names.Stem(o.file)) || strings.EqualFold(wanted, path.Base(o.file))
	if isFileName && len(o.within) == 0 {
		read.content.Used.Assessment = true
	} else if wanted != "" {
		read = r.tryFile(o.file, wanted)
	}
	c, err := r.adopt(read)
	if err != nil {
		return found.Content{}, err
	}
	if folder := path.Base(r.Prefix); folder != "." && folder != ".." {
		c.Name = cmp.Or(c.Name, folder)
	}
	c.Name = cmp.Or(c.Name, names.Stem(o.file))
	r.noteRefusals(&c)
	if len(o.within) == 0 {
		r.joinPoints(&c, path.Dir(o.file))
	}
	return c, nil
}

// noteRefusals gives the reasons of the R files that might have been the assessment.
func (r *Reader) noteRefusals(c *found.Content) {
	const mostReasons = 3
	refused := slices.DeleteFunc(r.offersOf(r.mayBeSaved), func(o offer) bool {
		return o.err == nil || len(o.within) > 0 || (o.kind != rFile && o.kind != unopened)
	})
	for _, o := range refused[:min(len(refused), mostReasons)] {
		c.Note(fishref.NoteLeftOut, "%s was not read: %s", o.file,
			strings.TrimPrefix(o.err.Error(), path.Join(r.Prefix, o.file)+": "))
		r.settled[o.file] = true
	}
}

// joinPoints gives an assessment that has no reference points those of the one file of
// points in its folder.
func (r *Reader) joinPoints(c *found.Content, dir string) {
	const largest = 64 << 10 // bytes, which is far more than one stock's points take
	if c.Stored != nil || !assessed.IsEmpty(c.Reported.Points) {
		return
	}
	offers := r.offersOf(func(name string) bool {
		return path.Dir(name) == dir && r.sizeOf(name) <= largest && (r.mayBeSaved(name) || isCSV(name))
	})
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.attempt.worth() != onlyPoints })
	if len(offers) != 1 {
		return
	}
	c.Reported.Points = offers[0].content.Reported.Points
	c.Note(fishref.NoteAssumed, "the reference points in %s are taken to be this assessment's, "+
		"and on its scale; they are kept as its own, and set none that is worked out here",
		offers[0].file)
	r.settled[offers[0].file] = true
}

// A looseError is that of a folder whose files make no set.
type looseError struct{ error }

func (e looseError) Unwrap() error { return e.error }

// looseFiles returns the files that [Reader.everyTable] is to put together, and refuses
// any that must be read alone. JSON is passed over unless it is all that there is.
func (r *Reader) looseFiles(files []string) ([]string, error) {
	if r.sheets != nil {
		return files, nil
	}
	isOtherJSON := func(name string) bool { return r.sniff(name).kind == jsonText && r.tryFile(name, "").err != nil }
	if rest := slices.DeleteFunc(slices.Clone(files), isOtherJSON); len(rest) > 0 {
		files = rest
	}
	for _, name := range files {
		if r.mayBeSaved(name) && !slices.Contains(r.packedTables, name) {
			return nil, check.Invalid("%s: %s is no part of a set of tables; name one file", r.Prefix, name)
		}
	}
	return files, nil
}

// isOnlyJSON reports whether the folder has nothing else to say a reason of.
func (r *Reader) isOnlyJSON() bool {
	return !slices.ContainsFunc(r.savedPlaceFiles(), func(name string) bool { return r.sniff(name).kind != jsonText })
}
