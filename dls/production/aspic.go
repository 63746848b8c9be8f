package production

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// ASPIC is the content of an ASPIC input file, ready for [Fit].
type ASPIC struct {
	Title   string        `json:"title"`
	Data    Data          `json:"data"`
	Options Options       `json:"options"`
	Notes   fishref.Notes `json:"notes"`
}

// An aspicReader takes lines in order, and keeps the first error.
type aspicReader struct {
	file  textfile.File
	lines []textfile.Line
	err   error
	notes fishref.Notes
}

func (r *aspicReader) line(what string) textfile.Line {
	if len(r.lines) == 0 {
		r.err = cmp.Or(r.err, r.file.Errorf(0, 0, "the file ends before %s", what))
		return textfile.Line{}
	}
	l := r.lines[0]
	r.lines = r.lines[1:]
	return l
}

func (r *aspicReader) skip(n int) {
	for range n {
		r.line("its header does")
	}
}

func (r *aspicReader) numbers(what string, n int) []float64 {
	row, xs := r.line(what).Fields(n), make([]float64, n)
	for i := 0; i < n && r.err == nil; i++ {
		if !textfile.IsNumber(row.Cell(i)) {
			r.err = r.file.Errorf(row.Line, i+1, "%s should be here, as %d numbers", what, n)
			break
		}
		xs[i], r.err = textfile.Numbers{File: r.file}.Parse(row, i)
	}
	return xs
}

func (r *aspicReader) count(what string, limit int) int {
	at := r.lines
	n := r.numbers(what, 1)[0]
	switch {
	case r.err != nil:
	case n > float64(limit):
		r.err = check.TooLarge("%s, line %d: %s is %g; the limit is %d", r.file.Name, at[0].Number, what, n, limit)
	case n < 1 || n != math.Trunc(n):
		r.err = r.file.Errorf(at[0].Number, 1, "%s is %g; it must be a whole number from 1", what, n)
	}
	if r.err != nil {
		return 0
	}
	return int(n)
}

// ReadASPIC reads an input file of ASPIC version 5, for the logistic model
// conditioned on yield. The name appears in messages. Fixed parameters and bounds
// carry over, but starting values do not: [Fit] finds the global optimum, which
// need not be the one at which ASPIC stopped.
func ReadASPIC(in io.Reader, name string) (ASPIC, error) {
	f, err := textfile.Read(in, name)
	if err != nil {
		return ASPIC{}, err
	}
	f.Decimal = "."
	r := &aspicReader{file: f, lines: f.Lines(-1)}
	first := r.line("the mode")
	mode := strings.ToUpper(textfile.Unquote(first.Fields(1).Cell(0)))
	if mode == "ASPIC-V7" {
		return ASPIC{}, f.Errorf(first.Number, 1, "this is an ASPIC version 7 file, and only version 5 is read; give its series as a table")
	}
	if !slices.Contains([]string{"FIT", "BOT", "IRF"}, mode) {
		return ASPIC{}, f.Errorf(first.Number, 1, "an ASPIC version 5 file begins with FIT, BOT or IRF, and this with %.20q", mode)
	}
	a := ASPIC{Title: textfile.Unquote(r.line("the title").Text), Options: Options{Shape: Schaefer, Continuous: true}}
	model := r.line("the model")
	words := strings.Fields(strings.ToUpper(strings.ReplaceAll(strings.Join(model.Fields(3).Cells, " "), "'", "")))
	if r.err == nil && (len(words) < 3 || words[0] != "LOGISTIC" || words[1] != "YLD" || (words[2] != "SSE" && words[2] != "LAV")) {
		return ASPIC{}, f.Errorf(model.Number, 0, "the model is %q; only LOGISTIC YLD with SSE or LAV is read", words)
	}
	a.Options.LeastAbsolute = slices.Index(words, "LAV") == 2
	r.skip(1)
	if resamples := r.numbers("the number of bootstraps", 1)[0]; mode == "BOT" {
		a.Options.Replicates = int(min(max(resamples, 0), 1e6))
	}
	r.skip(5)
	penalty, n := r.numbers("the penalty on B1 > K", 1)[0], r.count("the number of series", 100)
	weights := r.numbers("the series' weights", n)
	guesses := []float64{r.numbers("B1/K", 1)[0], r.numbers("MSY", 1)[0], r.numbers("K", 1)[0]}
	r.skip(1)
	flags, msy, k := r.numbers("the estimate flags", 3+n), r.numbers("the bounds on MSY", 2), r.numbers("the bounds on K", 2)
	a.Options.Depletion, a.Options.MSY, a.Options.K = Bounds{0.05, 2}, Bounds{msy[0], msy[1]}, Bounds{k[0], k[1]}
	for i, b := range []*Bounds{&a.Options.Depletion, &a.Options.MSY, &a.Options.K} {
		if flags[i] == 0 {
			*b = Bounds{guesses[i], guesses[i]}
		}
	}
	a.Options.Seed = uint64(min(max(r.numbers("the seed", 1)[0], 0), 1e15))
	years := r.count("the number of years", check.MaxYears)
	for i := 0; i < n && r.err == nil; i++ {
		r.series(&a.Data, years, weights[i])
	}
	if r.err != nil {
		return ASPIC{}, r.err
	}
	a.Notes = r.notes.With(fishref.NoteLeftOut, "the file's starting values, tolerances and highest F steer ASPIC's own search, and are not used")
	if len(r.lines) > 0 {
		a.Notes = a.Notes.With(fishref.NoteLeftOut, "%s goes on at line %d, past the %d series of %d years that it declares; the rest was not read",
			name, r.lines[0].Number, n, years)
	}
	if mode == "IRF" || (penalty > 0 && flags[0] != 0) || slices.Contains(flags[3:], 0) {
		a.Notes = a.Notes.With(fishref.NoteLeftOut, "the file asks for reweighting, a penalty on B1 > K or a fixed catchability, none of which is applied")
	}
	return a, nil
}

func (r *aspicReader) series(d *Data, years int, weight float64) {
	index := Index{Name: textfile.Unquote(r.line("a series' title").Text), Weight: weight}
	kind := r.line("a series' type")
	code, width := strings.ToUpper(textfile.Unquote(kind.Fields(1).Cell(0))), 2
	switch code {
	case "CC", "CE":
		width = 3
	case "I0", "I1", "I2":
		index.Timing = []Timing{YearStart, YearMean, YearEnd}[code[1]-'0']
	default:
		r.err = cmp.Or(r.err, r.file.Errorf(kind.Number, 1, "the series type is %.20q; CC, CE, I0, I1 and I2 are read", code))
	}
	for t := 0; t < years && r.err == nil; t++ {
		at := r.lines
		row := r.numbers("a year's values", width)
		year := int(min(max(row[0], -check.MaxYear), check.MaxYear))
		if len(d.Catch.Years) == t {
			d.Catch.Years, d.Catch.Values = append(d.Catch.Years, year), append(d.Catch.Values, 0)
		}
		switch {
		case r.err != nil:
		case year != d.Catch.Years[0]+t:
			r.err = r.file.Errorf(at[0].Number, 1, "the year is %d, where %d should be", year, d.Catch.Years[0]+t)
		case width == 3 && row[2] < 0:
			r.err = r.file.Errorf(at[0].Number, 3, "the catch is missing, which a model conditioned on yield cannot have")
		case width == 3:
			if d.Catch.Values[t] += row[2]; code == "CE" && row[1] > 0 {
				row[1] = row[2] / row[1]
			}
		}
		if row[1] == 0 && r.err == nil {
			r.notes = r.notes.With(fishref.NoteLeftOut, "series %q has values of zero, which are left out", index.Name)
		}
		if row[1] > 0 {
			index.Series.Years, index.Series.Values = append(index.Series.Years, year), append(index.Series.Values, row[1])
		}
	}
	if index.Series.Len() > 0 && weight > 0 {
		d.Indices = append(d.Indices, index)
	} else {
		r.notes = r.notes.With(fishref.NoteLeftOut, "series %q has no weight or no index values, so only its catch is used", index.Name)
	}
}
