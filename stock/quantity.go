package stock

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/names"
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

// A quantity is one of a stock's tables.
type quantity struct {
	slot  names.Quantity
	label string
	most  float64
	table func(*Stock) *Table
}

const (
	highestF = 100
	highestM = 50
)

var quantities = []quantity{
	{names.Numbers, "N", check.Huge, func(s *Stock) *Table { return &s.N }},
	{names.Mortality, "F", highestF, func(s *Stock) *Table { return &s.F }},
	{names.NaturalM, "M", highestM, func(s *Stock) *Table { return &s.M }},
	{names.Maturity, "maturity", 1, func(s *Stock) *Table { return &s.Maturity }},
	{names.StockWeight, "stock weight", check.Huge, func(s *Stock) *Table { return &s.StockWeight }},
	{names.FBeforeSpawning, "F before spawning", 1, func(s *Stock) *Table { return &s.FBeforeSpawning }},
	{names.MBeforeSpawning, "M before spawning", 1, func(s *Stock) *Table { return &s.MBeforeSpawning }},
	{names.CatchNumbers, "catch numbers", check.Huge, func(s *Stock) *Table { return &s.Catch.Numbers }},
	{names.CatchWeight, "catch weight", check.Huge, func(s *Stock) *Table { return &s.Catch.Weight }},
	{names.LandingsNumbers, "landed numbers", check.Huge, func(s *Stock) *Table { return &s.Landings.Numbers }},
	{names.LandingsWeight, "landed weight", check.Huge, func(s *Stock) *Table { return &s.Landings.Weight }},
	{names.DiscardsNumbers, "discarded numbers", check.Huge, func(s *Stock) *Table { return &s.Discards.Numbers }},
	{names.DiscardsWeight, "discard weight", check.Huge, func(s *Stock) *Table { return &s.Discards.Weight }},
	{names.BycatchNumbers, "by-catch numbers", check.Huge, func(s *Stock) *Table { return &s.Bycatch.Numbers }},
	{names.BycatchWeight, "by-catch weight", check.Huge, func(s *Stock) *Table { return &s.Bycatch.Weight }},
	{names.LandingsF, "landings F", highestF, func(s *Stock) *Table { return &s.Landings.F }},
	{names.DiscardsF, "discards F", highestF, func(s *Stock) *Table { return &s.Discards.F }},
	{names.BycatchF, "by-catch F", highestF, func(s *Stock) *Table { return &s.Bycatch.F }},
}

// A seriesKind is one of a summary's series.
type seriesKind struct {
	role   names.Role
	series func(*Summary) *fishref.Series
}

var seriesKinds = []seriesKind{
	{names.Recruits, func(s *Summary) *fishref.Series { return &s.Recruits }},
	{names.SSB, func(s *Summary) *fishref.Series { return &s.SSB }},
	{names.Biomass, func(s *Summary) *fishref.Series { return &s.Biomass }},
	{names.Fbar, func(s *Summary) *fishref.Series { return &s.Fbar }},
	{names.Catch, func(s *Summary) *fishref.Series { return &s.Catch }},
	{names.Landings, func(s *Summary) *fishref.Series { return &s.Landings }},
	{names.Discards, func(s *Summary) *fishref.Series { return &s.Discards }},
	{names.Bycatch, func(s *Summary) *fishref.Series { return &s.Bycatch }},
	{names.Index, func(s *Summary) *fishref.Series { return &s.Index }},
}
