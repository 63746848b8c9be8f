package frasyr

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// inputWords name the files of inputs. Elsewhere MAA is M at age, so they count only beside a caa.
var inputWords = []struct {
	words    []string
	quantity names.Quantity
}{
	{words: []string{"caa"}, quantity: names.CatchNumbers},
	{words: []string{"waa", "catch"}, quantity: names.CatchWeight},
	{words: []string{"waa"}, quantity: names.StockWeight},
	{words: []string{"maa"}, quantity: names.Maturity},
	{words: []string{"index"}, quantity: names.SurveyIndex},
	{words: []string{"cpue"}, quantity: names.SurveyIndex},
	{words: []string{"m"}, quantity: names.NaturalM},
}

// Input returns what a file of inputs holds, by its name without the extension, and the
// rest of that name, which is the same for all the files of one stock.
func Input(stem string) (q names.Quantity, stock string) {
	words := names.Words(stem)
	for _, input := range inputWords {
		for i := range len(words) - len(input.words) + 1 {
			end := i + len(input.words)
			if slices.Equal(words[i:end], input.words) {
				return input.quantity, strings.Join(slices.Concat(words[:i], words[end:]), "")
			}
		}
	}
	return "", ""
}

// ReadInputs reads the files of one stock, among which is its catch at age.
func ReadInputs(files map[names.Quantity]textfile.File) (found.Content, error) {
	r := newResult(files[names.CatchNumbers])
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(q names.Quantity) bool {
		return q == names.CatchNumbers
	})
	for _, q := range append([]names.Quantity{names.CatchNumbers}, others...) {
		if err := r.readInput(q, files[q]); err != nil {
			return found.Content{}, err
		}
	}
	c, err := r.inputsAlone()
	for q, t := range c.Tables {
		if f, ok := files[q]; ok {
			c.Tables[q] = found.Table{Table: t.Table, File: f.Name}
		}
	}
	return c, err
}

func (r *result) readInput(q names.Quantity, f textfile.File) error {
	s, err := sheet.Find(f, found.Request{})
	if err != nil {
		return err
	}
	r.Notes = r.Notes.Merge(s.Notes)
	b := block{Numbers: s.Numbers, header: s.Header, rows: slices.Concat(s.Captions, s.Rows)}
	if q == names.SurveyIndex {
		return r.readIndices(b)
	}

	// One column stands for every year.
	catch := r.tables[names.CatchNumbers]
	isConstant := q != names.CatchNumbers && b.header.Width() == 2
	if isConstant {
		b.header.Cells = []string{"", strconv.Itoa(catch.Years.First)}
	}
	t, err := b.table(&r.Content, string(q))
	if err != nil {
		return err
	}
	if isConstant {
		only := t
		t = atage.Build(t.Ages, catch.Years, func(age, _ int) float64 { return only.Cell(age, catch.Years.First) })
	}
	r.tables[q] = t
	return nil
}

func (r *result) readIndices(b block) error {
	if _, err := b.years(); err != nil {
		return err
	}
	for _, row := range b.rows {
		s, err := b.series(&r.Content, row)
		if err != nil {
			return err
		}
		addIndex(&r.Content, row.Cell(0), s, b.File)
	}
	return nil
}

// inputsAlone returns the inputs as all that there is of a stock.
func (r *result) inputsAlone() (found.Content, error) {
	weights, hasWeights := r.tables[names.StockWeight]
	if _, ok := r.tables[names.CatchWeight]; !ok && hasWeights {
		r.tables[names.CatchWeight] = weights.Clone()
	}
	for _, q := range slices.Sorted(maps.Keys(r.tables)) {
		if err := r.Put(q, r.tables[q], r.file); err != nil {
			return found.Content{}, err
		}
	}
	r.Note(fishref.NoteAssumed, "these are frasyr's inputs, which hold no estimates of N or F")
	return r.Content, r.CheckSize()
}
