package set

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// places are where a TAF folder keeps its files, in the order in which they count.
var places = []string{"output", "data", ".", "boot/data", "bootstrap/data"}

// textSet reads the text files that belong together.
func (r *Reader) textSet() (found.Content, error) {
	if sens := r.ofKind(".", aberdeenSen); len(sens) > 0 {
		if len(sens) > 1 {
			return found.Content{}, check.Invalid("%s holds several .sen files, %q; name one of them", r.Prefix, sens)
		}
		return r.readAs(sens[0], "")
	}
	c, err := r.fixedFormat()
	if err != nil {
		return found.Content{}, err
	}
	if c.Format == "" {
		if own, isOne, err := r.frasyrFolder(); isOne {
			return own, err
		}
		return r.tables()
	}
	// An assessment's results often lie as tables beside its inputs.
	err = r.byName(&c, r.tableFiles())
	return c, err
}

// fixedFormat reads the SAM or Lowestoft set at the top of the folder, if there is one.
func (r *Reader) fixedFormat() (found.Content, error) {
	data := r.ofKind(".", lowestoftData)
	if r.isSAM(".") {
		c := found.Content{Format: found.SAM}
		err := r.sam(&c, ".")
		return c, err
	}

	if indices := r.ofKind(".", lowestoftIndex); len(indices) > 0 {
		i := slices.IndexFunc(indices, func(name string) bool { return strings.EqualFold(names.Stem(name), "index") })
		if len(indices) > 1 && i < 0 {
			return found.Content{}, check.Invalid("%s holds several index files, %q; name one of them",
				r.Prefix, indices)
		}
		c, err := r.readAs(indices[max(i, 0)], "")
		if len(indices) > 1 {
			c.Note(fishref.NoteAssumed, "of the index files %q, %s was read", indices, indices[i])
			r.settle(indices)
		}
		return c, err
	}

	if len(data) == 0 {
		return found.Content{}, nil
	}
	c := found.Content{Format: found.Lowestoft}
	err := r.byCode(&c, nil, false)
	return c, err
}

// isSAM reports whether a folder's data files are named as SAM names them.
func (r *Reader) isSAM(dir string) bool {
	has := func(word string) bool {
		return slices.ContainsFunc(r.list(dir), func(name string) bool {
			return slices.Contains(names.Words(names.Stem(name)), word) && r.sniff(name).kind == lowestoftData
		})
	}
	return has("cn") && has("sw")
}

// sam reads files whose names give the meaning, whatever their type codes.
func (r *Reader) sam(c *found.Content, dir string) error {
	if err := r.byName(c, r.ofKind(dir, lowestoftData)); err != nil {
		return err
	}
	return r.surveys(c, dir)
}

func isCSV(name string) bool {
	return names.IsSheet(name) || slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(path.Ext(name)))
}

// tableFiles returns the files that may be delimited tables and are not yet
// accounted for, those that say so by their extension first.
func (r *Reader) tableFiles() []string {
	var marked, others []string
	for _, dir := range places {
		for _, name := range r.list(dir) {
			extension := strings.ToLower(path.Ext(name))
			switch {
			case r.settled[name] || (names.IsSheet(name) && r.sniff(name).kind == lowestoftData):
			case r.isTable(name):
				marked = append(marked, name)
			case slices.Contains([]string{".txt", ".dat", ".tab", ""}, extension) && r.sniff(name).kind == delimited:
				others = append(others, name)
			}
		}
	}
	return slices.Concat(marked, others)
}

// tables reads a TAF folder, or any folder of tables that belong together.
func (r *Reader) tables() (found.Content, error) {
	files := r.tableFiles()
	samDir := slices.IndexFunc(places, r.isSAM)
	isOfStock := func(name string) bool {
		m := names.Table(name)
		return m.Fit >= names.Qualified && m.Means != names.SurveyIndex
	}
	if samDir < 0 && len(r.Files) == 0 && (len(files) < 2 || !slices.ContainsFunc(files, isOfStock)) {
		c, err := r.everyTable()
		if err != nil {
			return found.Content{}, looseError{err}
		}
		return c, nil
	}

	var c found.Content
	if err := r.byName(&c, files); err != nil {
		return found.Content{}, err
	}
	if samDir >= 0 {
		if err := r.sam(&c, places[samDir]); err != nil {
			return found.Content{}, err
		}
	}
	if err := r.surveys(&c, "."); err != nil {
		return found.Content{}, err
	}
	if c.Format != found.FLR {
		c.Format = found.TAF
	}
	return c, nil
}

// everyTable reads a folder that has no tables at age: its CSV files, or if it has
// none, all of its files.
func (r *Reader) everyTable() (found.Content, error) {
	all := slices.Concat(r.list("output"), r.list("data"), r.list("."))
	files := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !r.isTable(name) })
	if len(files) == 0 {
		files = all
	}
	if len(files) == 0 {
		return found.Content{}, check.Invalid("%s holds no files", r.Prefix)
	}
	files, err := r.looseFiles(files)
	if err != nil {
		return found.Content{}, err
	}
	if len(files) == 1 {
		return r.read(files[0], r.Request)
	}
	if c, isPair, err := r.summaryWithPoints(files); isPair {
		return c, err
	}
	var c found.Content
	for _, name := range files {
		if r.settled[name] {
			continue
		}
		one, err := r.readAs(name, "")
		if err != nil {
			return found.Content{}, err
		}
		if part := r.repeatedPart(&c, &one); part != "" {
			return found.Content{}, r.rivals(files, check.Invalid(
				"%s: both %s and an earlier file have %s, so they may be of different stocks; name one file",
				r.Prefix, name, part))
		}
		if err := c.Merge(one); err != nil {
			return found.Content{}, r.rivals(files, check.In(r.Prefix, err))
		}
	}
	return c, nil
}

// rivals makes a choice of the files that could not be put together.
func (r *Reader) rivals(files []string, err error) error {
	if r.sheets != nil || errors.Is(err, fishref.ErrTooLarge) {
		return err
	}
	err = check.Invalid("%v, or set Assessment to one of %s", err, listed(files))
	return found.SeveralError{Err: err, Names: files}
}

// repeatedPart names a part that each stock has once and that both contents have,
// unless the user has chosen between them.
func (r *Reader) repeatedPart(a, b *found.Content) string {
	if a.Has(names.Numbers) && b.Has(names.Numbers) {
		return "numbers at age"
	}
	for _, role := range []names.Role{names.SSB, names.Recruits} {
		fillsIt := func(c found.Column) bool {
			return c.Match.Means == role && c.Match.Fit >= names.Qualified && c.Series.Len() > 0
		}
		isOpen := r.Request.Columns[role] == ""
		if isOpen && slices.ContainsFunc(a.Columns, fillsIt) && slices.ContainsFunc(b.Columns, fillsIt) {
			return string(role)
		}
	}
	return ""
}

// noteUnread lists the files that nothing accounts for, and the folders that were
// not looked into.
func (r *Reader) noteUnread(c *found.Content) {
	var unread []string
	searched := places
	if slices.ContainsFunc(r.list("model"), func(name string) bool { return r.settled[name] }) {
		searched = slices.Concat(places, []string{"model"})
	}
	for _, dir := range slices.Concat(searched, []string{"boot", "bootstrap"}) {
		files, folders := r.entries(dir)
		unread = append(unread, slices.DeleteFunc(files, func(name string) bool { return r.settled[name] })...)
		for _, folder := range folders {
			isSearched := slices.Contains(searched, folder) || slices.Contains(places, folder+"/data")
			if !isSearched {
				unread = append(unread, folder+"/")
			}
		}
	}
	// Tables come first, as a long list is cut short.
	slices.SortStableFunc(unread, func(a, b string) int {
		switch {
		case isCSV(a) == isCSV(b):
			return 0
		case isCSV(a):
			return -1
		}
		return 1
	})
	if len(unread) > 0 {
		c.Note(fishref.NoteLeftOut, "these were not read: %s; if one holds a table at age, set Files to name it",
			format.List(unread))
	}
}
