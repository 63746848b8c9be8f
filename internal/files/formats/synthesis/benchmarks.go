package synthesis

import (
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/textfile"
)

// benchmarks are the settings of the reference points. Any may be unknown.
type benchmarks struct {
	sprTarget                    float64
	biology, selectivity, effort fishref.Range
	// curve has the parameters of the stock-recruit curve, as means over their own years.
	curve []float64
	// setsMSY says that MSY was set to another point, and not sought.
	setsMSY bool
}

// sprInLabel finds the target in "(1-SPR)/(1-SPR_40%)" or "(F)/(F40%SPR)".
var sprInLabel = regexp.MustCompile(`SPR_(\d+)%|F(\d+)%SPR`)

// readBenchmarks reads what the report says of them, and then the forecast report.
func (m *model) readBenchmarks(forecast textfile.File) error {
	b := &m.benchmarks
	if match := sprInLabel.FindStringSubmatch(m.derived.sprBasis.Text + m.derived.fBasis.Text); match != nil {
		percent, _ := parse(match[1] + match[2])
		b.sprTarget = percent / 100
	}
	if years, ok := m.report.after(m.report.sections[recruitmentSection], "Benchmark_years"); ok {
		if err := b.readYears(m.report.text, years); err != nil {
			return err
		}
	}
	if forecast.Text == "" {
		return nil
	}

	// A flaw in the forecast report is no reason to refuse the assessment.
	fuller := *b
	if err := fuller.readForecast(newText(forecast, "SPR_target"), m.derived.virginSSB().value); err != nil {
		m.Note(fishref.NoteLeftOut, "%s is not used: %v", path.Base(forecast.Name), err)
		return nil
	}
	*b = fuller
	return nil
}

func (b *benchmarks) readYears(t text, r row) error {
	for i, years := range []*fishref.Range{&b.biology, &b.selectivity, &b.effort} {
		var err error
		*years, err = t.span(r, r.from+2*i)
		if err != nil {
			return err
		}
	}
	return nil
}

func (t text) span(r row, column int) (years fishref.Range, err error) {
	years.First, err = t.integer(r, column)
	if err != nil {
		return fishref.Range{}, err
	}
	years.Last, err = t.integer(r, column+1)
	return years, err
}

func (b *benchmarks) readForecast(t text, virginSSB float64) error {
	if err := checkSameRun(t, virginSSB); err != nil {
		return err
	}
	target, err := t.numberAfter(t.lines, "SPR_target")
	if err != nil {
		return err
	}
	if target > 0 {
		b.sprTarget = target
	}
	b.setsMSY = strings.Contains(t.Text, "set_Fmsy=")

	// The file grows during a run, so its last figures are the final ones.
	latest := slices.Clone(t.lines)
	slices.Reverse(latest)
	for _, label := range []string{"SR_parm for benchmark", "SRparms for benchmark"} {
		if r, ok := t.after(latest, label); ok {
			b.curve, err = t.numbers(r)
			if err != nil {
				return err
			}
		}
	}

	heading := slices.IndexFunc(t.lines, func(line textfile.Line) bool { return t.firstWord(line) == "#_Bmark_years:" })
	if heading >= 0 && heading+1 < len(t.lines) {
		line := t.lines[heading+1]
		return b.readYears(t, row{line: line.Number, words: t.words(line)})
	}
	if r, ok := t.after(t.lines, "#_SPR outputs use biology averaged over years"); ok {
		b.biology, err = t.span(r, r.from)
	}
	return err
}

// checkSameRun goes by the virgin SSB, which ends the line under the last heading of results.
func checkSameRun(t text, virginSSB float64) error {
	for i, line := range slices.Backward(t.lines[:max(len(t.lines)-1, 0)]) {
		if t.firstWord(line) != "Management_report" {
			continue
		}
		below := t.lines[i+1]
		words := t.words(below)
		ssb, err := t.number(row{line: below.Number, words: words}, max(len(words)-1, 0))
		if err != nil {
			return err
		}
		// The two are printed from different evaluations of the model, a small step apart.
		const sameFit = 0.01
		if !math.IsNaN(virginSSB) && !isNear(ssb, virginSSB, sameFit) {
			return t.Errorf(below.Number, 0, "its virgin SSB is %g and the report's %g, so it is of another run",
				ssb, virginSSB)
		}
		return nil
	}
	return nil
}
