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

// The program's numbers for its stock-recruit functions.
const (
	ricker              = 2
	bevertonHolt        = 3
	noCurve             = 4
	hockeyStick         = 5
	flatBevertonHolt    = 6
	survival            = 7
	shepherd            = 8
	rickerPower         = 9
	bevertonHoltByAlpha = 10
)

// steepAt is the fraction of the unfished SSB at which steepness is measured.
const steepAt = 0.2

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
	curve := reported.Curve{}
	curve.R0, curve.SSB0 = m.curveAnchor()
	if sigma >= 0 {
		curve.Sigma = fishref.Defined(sigma)
	}
	if !(curve.R0 > 0 && curve.SSB0 > 0) {
		return nil
	}
	if !shape(&curve, function, parameters[1:]) {
		m.Note(fishref.NoteLeftOut, "the report's stock-recruit curve, its function %d, has no form here "+
			"and is left out", function)
		return nil
	}
	m.Reported.Curve = curve
	return nil
}

// curveAnchor returns the unfished state on which the report's reference points rest.
// Version 3.24 keeps the virgin one, whatever the biology of its benchmarks.
func (m *model) curveAnchor() (recruits, ssb float64) {
	d := m.derived
	anchors := [][2]quantity{
		{d.find("R0_for_SRR_bench"), d.find("SSB_for_SRR_bench")},
		{d.find("Recr_unfished"), d.find("SSB_unfished")},
		{d.find("Recr_Virgin"), d.virginSSB()},
	}
	if strings.Contains(m.report.lines[0].Text, "V3.2") {
		anchors = anchors[len(anchors)-1:]
	}
	for _, anchor := range anchors {
		if anchor[0].value > 0 && anchor[1].value > 0 {
			return anchor[0].value, anchor[1].value
		}
	}
	return 0, 0
}

// shape gives a curve its form from the function's own parameters, or reports false.
func shape(c *reported.Curve, function int, own []float64) bool {
	const mostParameters = 3
	own = slices.Concat(own, slices.Repeat([]float64{math.NaN()}, mostParameters))
	steepness := own[0]
	power := math.NaN()
	switch function {
	case noCurve:
		c.Form = reported.Constant
		return true
	case bevertonHolt, flatBevertonHolt:
		c.Form = reported.BevertonHolt
	case bevertonHoltByAlpha:
		c.Form = reported.BevertonHolt
		steepness = throughAlphaAndBeta(c, math.Exp(own[1]), math.Exp(own[2]))
	case ricker:
		c.Form = reported.Ricker
		steepness = steepAt * math.Exp((1-steepAt)*own[0])
	case hockeyStick:
		if own[1] != 0 { // the recruits of an empty stock
			return false
		}
		c.Form = reported.HockeyStick
		power = own[0]
		steepness = min(1, steepAt/own[0])
	case survival:
		c.Form = reported.Survival
		power = own[1]
		steepness = steepAt * math.Pow(c.SSB0/c.R0, own[0]*(1-math.Pow(steepAt, power)))
	case shepherd:
		c.Form = reported.Shepherd
		power = own[1]
		// The parameter runs from 0.2 to 1 as steepness runs from 0.2 to its highest.
		highest := steepAt / math.Pow(steepAt, power)
		steepness = steepAt + (own[0]-steepAt)/(1-steepAt)*(highest-steepAt)
	case rickerPower:
		c.Form = reported.RickerPower
		power = own[1]
	default:
		return false
	}
	c.Steepness = quantity{value: steepness}.point()
	c.Shape = quantity{value: power}.point()
	return c.Steepness.IsDefined()
}

// throughAlphaAndBeta moves the unfished state on to R = alpha S / (1 + beta S), and returns its steepness.
func throughAlphaAndBeta(c *reported.Curve, alpha, beta float64) float64 {
	perRecruit := c.SSB0 / c.R0
	c.SSB0 = (alpha*perRecruit - 1) / beta
	c.R0 = c.SSB0 / perRecruit
	return steepAt * (1 + beta*c.SSB0) / (1 + steepAt*beta*c.SSB0)
}
