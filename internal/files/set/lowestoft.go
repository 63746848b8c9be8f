package set

import (
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/lowestoft"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/freeform"
	"github.com/fishref/fishref/internal/files/textfile"
)

// index reads the files that a Lowestoft index lists.
func (r *Reader) index(index textfile.File, _ found.Request) (found.Content, error) {
	if r.FS == nil && r.sheets == nil {
		return found.Content{}, index.Errorf(0, 0,
			"this is a Lowestoft index, which lists other files; read it with Open or ReadFS")
	}
	entries, err := lowestoft.Listed(index)
	if err != nil {
		return found.Content{}, err
	}
	c := found.Content{Format: found.Lowestoft, Name: freeform.Title(index)}
	var listed []string
	hasData := false
	for _, entry := range entries {
		name, ok := r.find(entry)
		if !ok {
			c.Note(fishref.NoteLeftOut, "the index lists %s, which is not in its folder", entry)
			continue
		}
		f, err := r.load(name)
		if err != nil {
			return found.Content{}, err
		}
		kind := formatOf(f).kind
		hasData = hasData || kind == lowestoftData
		switch {
		case r.settled[name]:
		case kind == lowestoftData:
			listed = append(listed, name)
			r.sniffs[name] = sniff{kind: kind, code: lowestoft.Code(f)}
		case kind == tuning:
			if err := r.add(&c, name, ""); err != nil {
				return found.Content{}, err
			}
		default:
			c.Note(fishref.NoteLeftOut, "the index lists %s, which is not a Lowestoft data file", entry)
			r.settled[name] = true
		}
	}
	if !hasData {
		return found.Content{}, index.Errorf(0, 0,
			"none of the files that this index lists is a Lowestoft data file in its folder")
	}
	if err := r.byCode(&c, listed, true); err != nil {
		return found.Content{}, err
	}

	beside := slices.Concat(r.ofKind(".", lowestoftData), r.ofKind(".", tuning))
	if len(beside) > 0 {
		c.Note(fishref.NoteLeftOut, "these files are not in the index, and were not read: %s", format.List(beside))
		r.settle(beside)
	}
	return c, nil
}

func (r *Reader) settle(files []string) {
	for _, name := range files {
		r.settled[name] = true
	}
}

// byCode reads data files by their type codes. F, N and biology that an index
// omits come from the folder, where just one file holds them.
func (r *Reader) byCode(c *found.Content, listed []string, hasIndex bool) error {
	isListed := func(name string) bool { return slices.Contains(listed, name) }
	others := slices.DeleteFunc(r.ofKind(".", lowestoftData), isListed)
	twelveIsF, err := r.settleTwelve(slices.Concat(listed, others))
	if err != nil {
		return err
	}
	inIndex := r.groupByCode(listed, twelveIsF)
	inFolder := r.groupByCode(others, twelveIsF)

	codes := slices.Concat(slices.Collect(maps.Keys(inIndex)), slices.Collect(maps.Keys(inFolder)))
	for _, code := range slices.Compact(slices.Sorted(slices.Values(codes))) {
		files := slices.Compact(inIndex[code])
		if len(files) > 1 && lowestoft.IsUsed(code) {
			return check.Invalid("%s: the index lists %q, which all have type code %d", r.Prefix, files, code)
		}
		isFound := len(files) == 0 && (!hasIndex || lowestoft.IsOfStock(code))
		if isFound {
			files = inFolder[code]
		}
		if len(files) == 0 || r.isNamed(lowestoft.QuantityOf(code)) {
			continue
		}
		if len(files) > 1 {
			c.Note(fishref.NoteLeftOut, "%q have the same type code, and none was read; set Files to name one", files)
			r.settle(files)
			continue
		}
		if isFound && hasIndex {
			c.Note(fishref.NoteAssumed, "%s is not in the index, and was read for its type code", files[0])
		}
		f, err := r.take(files[0])
		if err != nil {
			return err
		}
		if err := lowestoft.ReadCoded(c, f, code); err != nil {
			return err
		}
	}
	if !r.isNamed(names.DiscardsNumbers) {
		lowestoft.LandingsAreCatch(c)
	}
	return r.surveys(c, ".")
}

func (r *Reader) groupByCode(files []string, twelveIsF bool) map[int][]string {
	groups := map[int][]string{}
	for _, name := range files {
		code := lowestoft.Standard(r.sniff(name).code, twelveIsF)
		groups[code] = append(groups[code], name)
	}
	return groups
}

// settleTwelve says what type code 12 is: N beside an 11, and F beside a 13.
func (r *Reader) settleTwelve(files []string) (isF bool, err error) {
	has := func(code int) bool {
		return slices.ContainsFunc(files, func(name string) bool { return r.sniff(name).code == code })
	}
	switch {
	case has(lowestoft.LowCodeF) != has(lowestoft.HighCodeN):
		return has(lowestoft.HighCodeN), nil
	case r.isNamed(names.Numbers) || r.isNamed(names.Mortality):
		return r.isNamed(names.Numbers), nil
	case has(lowestoft.AmbiguousCode):
		return false, check.Invalid(
			"%s: type code 12 is N in one convention and F in another, and the set does not settle which; "+
				"set Files to name them", r.Prefix)
	}
	return false, nil
}

// surveys reads a folder's one tuning file, if the set has no surveys yet.
func (r *Reader) surveys(c *found.Content, dir string) error {
	files := r.ofKind(dir, tuning)
	if len(c.Surveys) > 0 || len(files) == 0 || r.isNamed(names.SurveyIndex) {
		return nil
	}
	if len(files) > 1 {
		c.Note(fishref.NoteLeftOut, "the folder has several tuning files, %q, and none was read; set Files to name one",
			files)
		r.settle(files)
		return nil
	}
	return r.add(c, files[0], "")
}
