package assessed

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
)

// A Quantity is one of a stock's tables.
type Quantity struct {
	Slot  names.Quantity
	Label string
	// Most is the highest value that the table may hold.
	Most  float64
	Table func(*Stock) *atage.Table
}

// The highest rates that a table may hold. They are far above any real one.
const (
	HighestF = 100
	HighestM = 50
)

// Quantities lists every table but the surveys.
var Quantities = []Quantity{
	{
		Slot: names.Numbers, Label: "N", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.N },
	},
	{
		Slot: names.Mortality, Label: "F", Most: HighestF,
		Table: func(s *Stock) *atage.Table { return &s.F },
	},
	{
		Slot: names.NaturalM, Label: "M", Most: HighestM,
		Table: func(s *Stock) *atage.Table { return &s.M },
	},
	{
		Slot: names.Maturity, Label: "maturity", Most: 1,
		Table: func(s *Stock) *atage.Table { return &s.Maturity },
	},
	{
		Slot: names.StockWeight, Label: "stock weight", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.StockWeight },
	},
	{
		Slot: names.FBeforeSpawning, Label: "F before spawning", Most: 1,
		Table: func(s *Stock) *atage.Table { return &s.FBeforeSpawning },
	},
	{
		Slot: names.MBeforeSpawning, Label: "M before spawning", Most: 1,
		Table: func(s *Stock) *atage.Table { return &s.MBeforeSpawning },
	},
	{
		Slot: names.CatchNumbers, Label: "catch numbers", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Catch.Numbers },
	},
	{
		Slot: names.CatchWeight, Label: "catch weight", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Catch.Weight },
	},
	{
		Slot: names.LandingsNumbers, Label: "landed numbers", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Landings.Numbers },
	},
	{
		Slot: names.LandingsWeight, Label: "landed weight", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Landings.Weight },
	},
	{
		Slot: names.DiscardsNumbers, Label: "discarded numbers", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Discards.Numbers },
	},
	{
		Slot: names.DiscardsWeight, Label: "discard weight", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Discards.Weight },
	},
	{
		Slot: names.BycatchNumbers, Label: "by-catch numbers", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Bycatch.Numbers },
	},
	{
		Slot: names.BycatchWeight, Label: "by-catch weight", Most: check.Huge,
		Table: func(s *Stock) *atage.Table { return &s.Bycatch.Weight },
	},
	{
		Slot: names.LandingsF, Label: "landings F", Most: HighestF,
		Table: func(s *Stock) *atage.Table { return &s.Landings.F },
	},
	{
		Slot: names.DiscardsF, Label: "discards F", Most: HighestF,
		Table: func(s *Stock) *atage.Table { return &s.Discards.F },
	},
	{
		Slot: names.BycatchF, Label: "by-catch F", Most: HighestF,
		Table: func(s *Stock) *atage.Table { return &s.Bycatch.F },
	},
}

// A SeriesKind is one of a summary's series.
type SeriesKind struct {
	Role   names.Role
	Series func(*Summary) *fishref.Series
}

// SeriesKinds lists every series of a summary.
var SeriesKinds = []SeriesKind{
	{Role: names.Recruits, Series: func(s *Summary) *fishref.Series { return &s.Recruits }},
	{Role: names.SSB, Series: func(s *Summary) *fishref.Series { return &s.SSB }},
	{Role: names.Biomass, Series: func(s *Summary) *fishref.Series { return &s.Biomass }},
	{Role: names.Fbar, Series: func(s *Summary) *fishref.Series { return &s.Fbar }},
	{Role: names.Catch, Series: func(s *Summary) *fishref.Series { return &s.Catch }},
	{Role: names.Landings, Series: func(s *Summary) *fishref.Series { return &s.Landings }},
	{Role: names.Discards, Series: func(s *Summary) *fishref.Series { return &s.Discards }},
	{Role: names.Bycatch, Series: func(s *Summary) *fishref.Series { return &s.Bycatch }},
	{Role: names.Index, Series: func(s *Summary) *fishref.Series { return &s.Index }},
}
