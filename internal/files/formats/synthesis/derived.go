package synthesis

import (
	"math"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A quantity is one of the derived quantities. Both its parts are NaN if the report lacks it.
type quantity struct {
	label     string
	value, sd float64
}

// derived is the section of estimates with standard deviations.
type derived struct {
	// fBasis and sprBasis are the lines that say how those are reported.
	fBasis, sprBasis textfile.Line
	// quantities go by their labels, in lower case.
	quantities map[string]quantity
}

func readDerived(r *report) (*derived, error) {
	d := &derived{quantities: map[string]quantity{}}
	t := r.tableWhile(derivedSection, "StdDev", func(line textfile.Line) bool {
		words := r.words(line)
		return len(words) > 2 && !strings.HasPrefix(words[0], "MGparm") && !isInteger(words[0]) &&
			!strings.HasPrefix(words[1], "report:")
	})
	for _, line := range r.sections[derivedSection] {
		word := r.firstWord(line)
		switch {
		case !strings.HasSuffix(word, "_basis:") || line.Number > t.header.line:
		case strings.HasPrefix(word, "F_"):
			d.fBasis = line
		case strings.HasPrefix(word, "SPR_"):
			d.sprBasis = line
		}
	}
	for _, line := range t.rows {
		values := row{line: line.Number, words: r.words(line)}
		q := quantity{label: values.words[0]}
		if !isRead(q.label) {
			continue
		}
		var err error
		q.value, err = r.number(values, 1)
		if err != nil {
			return nil, err
		}
		q.sd, err = r.number(values, 2)
		if err != nil {
			return nil, err
		}
		d.quantities[strings.ToLower(q.label)] = q
	}
	return d, nil
}

// isRead leaves out the quantities that a user adds, whose labels may have blanks.
func isRead(label string) bool {
	start, _, _ := strings.Cut(strings.ToLower(label), "_")
	switch start {
	case "ssb", "spb", "recr", "f", "spr", "annf", "fstd", "dead", "ret", "totyield", "retyield", "totbio", "r0":
		return true
	}
	return false
}

// find returns the first that the report has of some labels, which differ by version.
func (d *derived) find(labels ...string) quantity {
	for _, label := range labels {
		if q, ok := d.quantities[strings.ToLower(label)]; ok {
			return q
		}
	}
	return quantity{value: math.NaN(), sd: math.NaN()}
}

func (d *derived) inYear(name string, year int) quantity {
	suffix := "_" + strconv.Itoa(year)
	if name == "SSB" {
		return d.find("SSB"+suffix, "SPB"+suffix)
	}
	return d.find(name + suffix)
}

// point is unset unless it is above zero, as a run with no benchmarks prints zeros.
func (q quantity) point() fishref.Value {
	if q.value > 0 {
		return fishref.Defined(q.value)
	}
	return fishref.Value{}
}

// logSD is the delta method's, as the program's own sd is. A run with no Hessian prints zeros.
func (q quantity) logSD() float64 {
	if sd := q.sd / q.value; sd > 0 && sd <= math.MaxFloat64 {
		return sd
	}
	return math.NaN()
}

func (m *model) addUncertainty() {
	u := &m.Reported.Uncertainty
	u.SSB = m.series.byYear(func(year int) float64 { return m.derived.inYear("SSB", year).logSD() })
	if lag, known := m.recruitLag(); known {
		u.Recruits = m.series.byYear(func(year int) float64 { return m.derived.inYear("Recr", year-lag).logSD() })
		m.noteExtraLag(lag)
	}
}
