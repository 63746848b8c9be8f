package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// The headers of a catch that is already a rate, of one that is not, and of a tow's name.
var (
	rateKeys   = []string{"catchrate", "cpue", "density", "lpue", "index"}
	amountKeys = []string{"catch", "catchweight", "weight", "biomass", "count", "number", "numbers", "abundance"}
	towKeys    = []string{"tow", "towid", "haul", "haulno", "haulid", "station", "set", "trip"}
)

// looksLikeTows tells tows from a yearly table in which a year is repeated by mistake,
// and from one that has a row for each age or length.
func (t *table) looksLikeTows() bool {
	const leastTowsInYear = 5
	isByClass := t.Column(slices.Concat(sheet.AgeKeys, sheet.LengthKeys)...) >= 0
	if t.year < 0 || isByClass || t.Column(slices.Concat(rateKeys, amountKeys)...) < 0 {
		return false
	}
	for i := range t.Keys {
		if t.NamesStock(i) && len(t.Distinct(i, 2)) > 1 {
			return false
		}
	}
	years := len(t.Distinct(t.year, len(t.Rows)/2+1))
	hasNamedTows := t.Column(towKeys...) >= 0 && len(t.Rows) >= 2*years
	return hasNamedTows || len(t.Rows) >= leastTowsInYear*years
}

func (p *program) readTows(t *table) (index.Tows, error) {
	if err := p.chooseRows(t); err != nil {
		return index.Tows{}, err
	}
	rates, err := p.readCatchRates(t)
	if err != nil {
		return index.Tows{}, err
	}
	tows := index.Tows{Years: t.years, CatchRates: rates}
	for _, header := range listed(p.tows.factors) {
		f, err := t.factor(header)
		if err != nil {
			return index.Tows{}, err
		}
		tows.Factors = append(tows.Factors, f)
	}
	for _, term := range listed(p.tows.covariates) {
		c, err := t.covariate(term)
		if err != nil {
			return index.Tows{}, err
		}
		tows.Covariates = append(tows.Covariates, c)
	}
	p.Note(t.notes())
	if len(tows.Factors)+len(tows.Covariates) == 0 {
		p.Assume("the year is the only effect; set -factors or -covariates to allow for other columns")
	}
	return tows, nil
}

func listed(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// readCatchRates divides by the effort that is named, or by a column of that name
// unless the catch is a rate already.
func (p *program) readCatchRates(t *table) ([]float64, error) {
	named := p.Reading.Columns
	if named.Catch != "" && named.Index != "" {
		return nil, errors.New("a tow has one catch, so give only one of -catch-column and -index-column")
	}
	keys := slices.Concat(rateKeys, amountKeys)
	if p.tows.effortColumn != "" {
		keys = slices.Concat(amountKeys, rateKeys)
	}
	catch, err := t.find(wanted{what: "catch", header: cmp.Or(named.Catch, named.Index), keys: keys})
	if err != nil {
		return nil, err
	}
	rates, err := t.amounts(catch)
	if err != nil {
		return nil, err
	}
	isRate := slices.Contains(rateKeys, t.Keys[catch]) || named.Index != ""
	if p.tows.effortColumn == "" && (isRate || t.Column("effort") < 0) {
		return rates, nil
	}

	effort, err := t.find(wanted{what: "effort", header: p.tows.effortColumn, keys: []string{"effort"}})
	if err != nil {
		return nil, err
	}
	efforts, err := t.amounts(effort)
	if err != nil {
		return nil, err
	}
	p.Assume("the catch rate is %q over %q", t.Header.Cell(catch), t.Header.Cell(effort))
	for i, e := range efforts {
		if e == 0 && rates[i] > 0 {
			return nil, t.Errorf(t.Rows[i].Line, effort+1, "there is a catch, but the effort is zero")
		}
		rates[i] /= e // with neither, the rate is missing
	}
	return rates, nil
}

func (t *table) factor(header string) (index.Factor, error) {
	column, err := t.named(header)
	if err != nil {
		return index.Factor{}, err
	}
	f := index.Factor{Name: t.Header.Cell(column)}
	for _, row := range t.Rows {
		level := row.Cell(column)
		if textfile.IsMissing(level) {
			level = ""
		}
		f.Levels = append(f.Levels, level)
	}
	return f, nil
}

// covariateTerm is a header or its log, then perhaps a degree, and then the value to hold it at.
var covariateTerm = regexp.MustCompile(`^(?:log\((.+)\)|([^^@]+))(?:\^([1-9]))?(?:@(.+))?$`)

func (t *table) covariate(term string) (index.Covariate, error) {
	parts := covariateTerm.FindStringSubmatch(term)
	if parts == nil {
		return index.Covariate{}, fmt.Errorf("the covariate %q is not of the form depth, or log(depth)^2@150", term)
	}
	logOf, plain, degree, at := parts[1], parts[2], parts[3], parts[4]
	column, err := t.named(cmp.Or(logOf, plain))
	if err != nil {
		return index.Covariate{}, err
	}
	c := index.Covariate{Name: t.Header.Cell(column)}
	c.Values, err = t.measurements(column)
	if err != nil {
		return index.Covariate{}, err
	}
	c.Degree, _ = strconv.Atoi(degree) // none is zero, the default
	if at != "" {
		x, err := strconv.ParseFloat(at, 64)
		if err != nil || (logOf != "" && x <= 0) {
			return index.Covariate{}, fmt.Errorf("the covariate %q cannot be held at %s", term, at)
		}
		c.At = fishref.Defined(x)
	}
	if logOf == "" {
		return c, nil
	}

	for i, x := range c.Values {
		if x <= 0 {
			return index.Covariate{}, t.Errorf(t.Rows[i].Line, column+1, "a %s of %g has no log", c.Name, x)
		}
		c.Values[i] = math.Log(x)
	}
	if x, ok := c.At.Get(); ok {
		c.At = fishref.Defined(math.Log(x))
	}
	c.Name = "log(" + c.Name + ")"
	return c, nil
}
