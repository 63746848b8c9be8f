package synthesis

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock/reported"
)

var functionNumber = regexp.MustCompile(`Function:\W*(\d{1,2})\b|^\W*(\d{1,2})\W*#\W*SR_Function`)

// recruitmentFunction is in the section's title, or under it.
func recruitmentFunction(r *report) (int, bool) {
	lines := r.sections[recruitmentSection]
	for _, line := range lines[:min(len(lines), 2)] {
		if match := functionNumber.FindStringSubmatch(line.Text); match != nil {
			number, err := strconv.Atoi(match[1] + match[2])
			return number, err == nil
		}
	}
	return 0, false
}

// curveParameters returns log R0 and the function's own, and then sigma.
func curveParameters(r *report) (parameters []float64, sigma float64, err error) {
	t := r.table(parametersSection, "Label")
	if t.isEmpty() {
		return nil, math.NaN(), nil
	}
	columns, err := t.columns("Label", "Value")
	if err != nil {
		return nil, 0, err
	}
	for _, line := range t.rows {
		parameter := row{line: line.Number, words: t.words(line)}
		if len(parameter.words) <= columns[0] || !strings.HasPrefix(parameter.words[columns[0]], "SR_") {
			continue
		}
		value, err := t.number(parameter, columns[1])
		if err != nil {
			return nil, 0, err
		}
		if strings.EqualFold(parameter.words[columns[0]], "SR_sigmaR") {
			return parameters, value, nil
		}
		parameters = append(parameters, value)
	}
	return parameters, math.NaN(), nil
}

func (m *model) addCurve() error {
	function, known := recruitmentFunction(m.report)
	parameters, sigma, err := curveParameters(m.report)
	if err != nil || !known || len(parameters) == 0 {
		return err
	}
	if averaged := m.benchmarks.curve; len(averaged) >= len(parameters) {
		parameters = averaged[:len(parameters)]
	}

	var curves []reported.Curve
	for _, curve := range m.derived.unfishedStates() {
		if sigma >= 0 {
			curve.Sigma = fishref.Defined(sigma)
		}
		if !shape(&curve, function, parameters[1:]) {
			m.Note(fishref.NoteLeftOut, "the report's stock-recruit curve, its function %d, has no form here "+
				"and is left out", function)
			return nil
		}
		curves = append(curves, curve)
	}
	if len(curves) == 0 {
		return nil
	}
	chosen := slices.IndexFunc(curves, m.derived.allows)
	if chosen < 0 {
		m.Note(fishref.NoteInconsistent, "the report's own SSB and SPR at MSY are no equilibrium of its "+
			"stock-recruit curve")
	}
	m.Reported.Curve = curves[max(chosen, 0)]
	return nil
}

// unfishedStates returns those that the curve may pass through. Where biology varies,
// versions differ in which of them their reference points rest on.
func (d *derived) unfishedStates() (curves []reported.Curve) {
	add := func(recruits, ssb quantity) {
		if recruits.value > 0 && ssb.value > 0 {
			curves = append(curves, reported.Curve{R0: recruits.value, B0: ssb.value})
		}
	}
	add(d.find("R0_for_SRR_bench"), d.find("SSB_for_SRR_bench"))
	add(d.find("Recr_unfished"), d.find("SSB_unfished"))
	add(d.find("Recr_Virgin"), d.virginSSB())
	return curves
}

// allows reports whether a curve gives the recruits that the report has at MSY, if it has any.
func (d *derived) allows(c reported.Curve) bool {
	const tolerance = 1e-3 // the program smooths its curves near their ends
	ssb := d.at(atMSY, "SSB").value
	unfishedPerRecruit := d.find("SSB_unfished").value / d.find("Recr_unfished").value
	recruits := ssb / (d.at(atMSY, "SPR").value * unfishedPerRecruit)
	if !(recruits > 0 && recruits <= math.MaxFloat64) {
		return true
	}
	return isNear(c.R0*relativeRecruits(c, ssb/c.B0), recruits, tolerance)
}
