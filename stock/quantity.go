package stock

import (
	"slices"
	"strings"
	"unicode"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
)

// A Quantity names a table at age. The names are FLR's slots.
type Quantity string

// The quantities that a file can hold.
const (
	Numbers         Quantity = "stock.n"
	Mortality       Quantity = "harvest" // fishing mortality
	NaturalM        Quantity = "m"
	Maturity        Quantity = "mat"
	StockWeight     Quantity = "stock.wt"
	FBeforeSpawning Quantity = "harvest.spwn"
	MBeforeSpawning Quantity = "m.spwn"
	CatchNumbers    Quantity = "catch.n"
	CatchWeight     Quantity = "catch.wt"
	LandingsNumbers Quantity = "landings.n"
	LandingsWeight  Quantity = "landings.wt"
	DiscardsNumbers Quantity = "discards.n"
	DiscardsWeight  Quantity = "discards.wt"
	// SurveyIndex is a survey at age, and LandedFraction the share of the caught
	// numbers that is landed.
	SurveyIndex    Quantity = "index"
	LandedFraction Quantity = "landed.fraction"
)

// A quantity is what the formats call one of a stock's tables.
type quantity struct {
	slot  Quantity // empty if no format has a file for it
	label string
	most  float64
	code  int // Lowestoft's type code
	// names are file names: TAF's, SAM's, and then others in use.
	names []string
	table func(*Stock) *Table
}

var quantities = []quantity{
	{Numbers, "N", check.Huge, 28, []string{"natage", "n"}, func(s *Stock) *Table { return &s.N }},
	{Mortality, "F", 100, 27, []string{"fatage", "f"}, func(s *Stock) *Table { return &s.F }},
	{NaturalM, "M", 50, 5, []string{"natmort", "nm", "natmor"}, func(s *Stock) *Table { return &s.M }},
	{Maturity, "maturity", 1, 6, []string{"maturity", "mo", "matprop"}, func(s *Stock) *Table { return &s.Maturity }},
	{StockWeight, "stock weight", check.Huge, 4, []string{"wstock", "sw", "west", "wt"}, func(s *Stock) *Table { return &s.StockWeight }},
	{FBeforeSpawning, "F before spawning", 1, 7, []string{"propf", "pf", "fprop"}, func(s *Stock) *Table { return &s.FBeforeSpawning }},
	{MBeforeSpawning, "M before spawning", 1, 8, []string{"propm", "pm", "mprop"}, func(s *Stock) *Table { return &s.MBeforeSpawning }},
	{CatchNumbers, "catch numbers", check.Huge, 25, []string{"catage", "cn", "canum", "catchnumbers"}, func(s *Stock) *Table { return &s.Catch.Numbers }},
	{CatchWeight, "catch weight", check.Huge, 26, []string{"wcatch", "cw", "weca"}, func(s *Stock) *Table { return &s.Catch.Weight }},
	{LandingsNumbers, "landed numbers", check.Huge, 2, []string{"latage", "ln"}, func(s *Stock) *Table { return &s.Landings.Numbers }},
	{LandingsWeight, "landed weight", check.Huge, 3, []string{"wlandings", "lw"}, func(s *Stock) *Table { return &s.Landings.Weight }},
	{DiscardsNumbers, "discarded numbers", check.Huge, 22, []string{"datage", "dn"}, func(s *Stock) *Table { return &s.Discards.Numbers }},
	{DiscardsWeight, "discard weight", check.Huge, 23, []string{"wdiscards", "dw"}, func(s *Stock) *Table { return &s.Discards.Weight }},
	{label: "by-catch numbers", most: check.Huge, table: func(s *Stock) *Table { return &s.Bycatch.Numbers }},
	{label: "by-catch weight", most: check.Huge, table: func(s *Stock) *Table { return &s.Bycatch.Weight }},
	{label: "landings F", most: 100, table: func(s *Stock) *Table { return &s.Landings.F }},
	{label: "discards F", most: 100, table: func(s *Stock) *Table { return &s.Discards.F }},
	{label: "by-catch F", most: 100, table: func(s *Stock) *Table { return &s.Bycatch.F }},
}

// quantityNamed recognises an FLR slot or a customary file name.
func quantityNamed(name string) (Quantity, bool) {
	name = squash(name)
	for _, q := range quantities {
		if q.slot != "" && (name == squash(string(q.slot)) || slices.Contains(q.names, name)) {
			return q.slot, true
		}
	}
	switch {
	case name == "lf" || name == "landfrac" || name == "landedfraction":
		return LandedFraction, true
	case name == "index" || strings.HasPrefix(name, "survey") || strings.HasPrefix(name, "ibts"):
		return SurveyIndex, true
	}
	return "", false
}

// A seriesKind is one of a summary's series and the headers that mean it, the
// surest first.
type seriesKind struct {
	label  string
	names  []string
	series func(*Summary) *fishref.Series
	column func(ColumnNames) string
}

var seriesKinds = []seriesKind{
	{"Recruits", []string{"rec", "recruits", "recruitment", "recruitsmean", "recruit", "r"},
		func(s *Summary) *fishref.Series { return &s.Recruits }, func(c ColumnNames) string { return c.Recruits }},
	{"SSB", []string{"ssb", "spawningstockbiomass", "spawningbiomass", "spawingbiomass", "totspbio", "stocksize", "spawners"},
		func(s *Summary) *fishref.Series { return &s.SSB }, func(c ColumnNames) string { return c.SSB }},
	{"Biomass", []string{"tsb", "totalbiomass", "tbiomass", "totalbio", "biomass"},
		func(s *Summary) *fishref.Series { return &s.Biomass }, func(c ColumnNames) string { return c.Biomass }},
	{"Fbar", []string{"fbar", "f", "fishingpressure", "fishingmortality", "fmort"},
		func(s *Summary) *fishref.Series { return &s.Fbar }, func(c ColumnNames) string { return c.Fbar }},
	{"Catch", []string{"catch", "catches", "totalcatch", "removals"},
		func(s *Summary) *fishref.Series { return &s.Catch }, func(c ColumnNames) string { return c.Catch }},
	{"Landings", []string{"landings", "land"},
		func(s *Summary) *fishref.Series { return &s.Landings }, func(c ColumnNames) string { return c.Landings }},
	{"Discards", []string{"discards"},
		func(s *Summary) *fishref.Series { return &s.Discards }, func(c ColumnNames) string { return c.Discards }},
	{"Bycatch", []string{"bycatch", "ibc"},
		func(s *Summary) *fishref.Series { return &s.Bycatch }, func(c ColumnNames) string { return c.Bycatch }},
	{"Index", []string{"index", "biomassindex", "tbioindex", "surveyindex", "idx", "cpue", "survey"},
		func(s *Summary) *fishref.Series { return &s.Index }, func(c ColumnNames) string { return c.Index }},
}

func seriesNamed(name string) (seriesKind, bool) {
	i := slices.IndexFunc(seriesKinds, func(k seriesKind) bool { return slices.Contains(k.names, squash(name)) })
	return seriesKinds[max(i, 0)], i >= 0
}

// squash keeps a name's letters and digits, in lower case.
func squash(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
