package set

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/frasyr"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// frasyrInputs are the files of one stock's inputs.
type frasyrInputs map[names.Quantity]string

// frasyrSets returns the sets of inputs at the top of the folder, by the stem of their catch
// at age. A set has that, with years across, and weights or maturity too.
func (r *Reader) frasyrSets() map[string]frasyrInputs {
	byStock := map[string]frasyrInputs{}
	for _, name := range r.list(".") {
		q, stock := frasyr.Input(names.Stem(name))
		if q == "" || !isCSV(name) || r.settled[name] {
			continue
		}
		if byStock[stock] == nil {
			byStock[stock] = frasyrInputs{}
		}
		byStock[stock][q] = cmp.Or(byStock[stock][q], name)
	}

	sets := map[string]frasyrInputs{}
	for _, own := range byStock {
		files := frasyrInputs{}
		maps.Copy(files, byStock[""]) // a file with no prefix serves any stock
		maps.Copy(files, own)
		catch := own[names.CatchNumbers]
		hasBiology := files[names.StockWeight] != "" || files[names.Maturity] != ""
		if catch != "" && hasBiology && r.hasYearsAcross(catch) {
			sets[names.Stem(catch)] = files
		}
	}
	return sets
}

func (r *Reader) hasYearsAcross(name string) bool {
	f, err := r.load(name)
	if err != nil {
		return false
	}
	s, err := sheet.Find(f, found.Request{})
	return err == nil && sheet.IsYear(s.Header.Cell(1)) && !sheet.IsAge(s.Header.Cell(1))
}

// frasyrFolder reads a folder of frasyr's files, if it is one. A result holds its own
// inputs, so it comes before any that lie beside it, which may be of another year.
func (r *Reader) frasyrFolder() (c found.Content, isOne bool, err error) {
	files := r.tableFiles()
	isOfOtherSet := func(name string) bool {
		m := names.File(names.Stem(name))
		q, _ := frasyr.Input(names.Stem(name))
		return m.Fit >= names.Qualified && q == ""
	}
	if slices.ContainsFunc(files, isOfOtherSet) || slices.ContainsFunc(places, r.isSAM) {
		return found.Content{}, false, nil
	}
	results := r.ofKind(".", frasyrResult)
	sets := r.frasyrSets()
	choices := stats.Map(results, names.Stem)
	all := slices.Concat(choices, slices.Sorted(maps.Keys(sets)))
	if len(all) == 0 {
		return found.Content{}, false, nil
	}
	if len(results) == 0 {
		choices = all
	}

	chosen, err := r.chooseFrasyr(all, choices)
	if err != nil {
		return found.Content{}, true, err
	}
	if chosen < len(results) {
		c, err = r.readAs(results[chosen], "")
		r.noteInputsBeside(&c, results[chosen], sets)
		c.Used.Assessment = true
		return c, true, err
	}
	c, err = r.readFrasyrInputs(sets[all[chosen]])
	c.Used.Assessment = true
	if err == nil && len(all) == 1 {
		err = r.summaries(&c, files)
	}
	return c, true, err
}

// chooseFrasyr returns the place among all of the one that was asked for, by its name or
// its prefix. The choices are those at the front that count when none was.
func (r *Reader) chooseFrasyr(all, choices []string) (int, error) {
	wanted := r.Request.Assessment
	if wanted == "" && len(choices) > 1 {
		return 0, found.SeveralError{
			Err: check.Invalid("%s holds %d of frasyr's assessments; set Assessment to one of %s",
				r.Prefix, len(choices), listed(choices)),
			Names: choices,
		}
	}
	i := slices.IndexFunc(all, func(stem string) bool {
		_, stock := frasyr.Input(stem)
		return wanted == "" || strings.EqualFold(stem, wanted) || (stock != "" && stock == names.Squash(wanted))
	})
	if i < 0 {
		return 0, check.Invalid("%s has no assessment %q; set Assessment to one of %s", r.Prefix, wanted, listed(all))
	}
	return i, nil
}

func (r *Reader) noteInputsBeside(c *found.Content, result string, sets map[string]frasyrInputs) {
	for _, stem := range slices.Sorted(maps.Keys(sets)) {
		inputs, err := r.readFrasyrInputs(sets[stem])
		if err != nil {
			c.Note(fishref.NoteLeftOut, "the inputs beside %s were not read: %v", result, err)
			continue
		}
		c.Note(fishref.NoteLeftOut, "%s, of %v, holds its own inputs, so those beside it, of %v, were not read; "+
			"open %s for them", result, c.Tables[names.Numbers].Years, inputs.Tables[names.CatchNumbers].Years,
			sets[stem][names.CatchNumbers])
	}
}

func (r *Reader) readFrasyrInputs(set frasyrInputs) (found.Content, error) {
	files := map[names.Quantity]textfile.File{}
	for _, q := range slices.Sorted(maps.Keys(set)) {
		f, err := r.take(set[q])
		if err != nil {
			return found.Content{}, err
		}
		files[q] = f
	}
	return frasyr.ReadInputs(files)
}

// frasyrCatch reads a table whose name says only that it is frasyr's catch at age, with any
// other inputs that lie beside it.
func (r *Reader) frasyrCatch(f textfile.File) (c found.Content, isOne bool, err error) {
	stem := names.Stem(f.Name)
	if q, _ := frasyr.Input(stem); q != names.CatchNumbers {
		return found.Content{}, false, nil
	}
	delete(r.settled, path.Base(f.Name))
	set, ok := r.frasyrSets()[stem]
	r.settled[path.Base(f.Name)] = true
	if ok {
		c, err = r.readFrasyrInputs(set)
		return c, true, err
	}
	want := r.Request
	want.Quantity = names.CatchNumbers
	c, err = r.table(f, want)
	return c, true, err
}
