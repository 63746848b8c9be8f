package cli

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// A role is a part that a column of a yearly table can play.
type role struct {
	name   string
	header func(*stock.ColumnNames) *string
	// series is nil for the column of years.
	series func(*stock.Summary) *fishref.Series
}

var roles = []role{
	{
		name:   "year",
		header: func(h *stock.ColumnNames) *string { return &h.Year },
	},
	{
		name:   "ssb",
		header: func(h *stock.ColumnNames) *string { return &h.SSB },
		series: func(s *stock.Summary) *fishref.Series { return &s.SSB },
	},
	{
		name:   "recruits",
		header: func(h *stock.ColumnNames) *string { return &h.Recruits },
		series: func(s *stock.Summary) *fishref.Series { return &s.Recruits },
	},
	{
		name:   "biomass",
		header: func(h *stock.ColumnNames) *string { return &h.Biomass },
		series: func(s *stock.Summary) *fishref.Series { return &s.Biomass },
	},
	{
		name:   "fbar",
		header: func(h *stock.ColumnNames) *string { return &h.Fbar },
		series: func(s *stock.Summary) *fishref.Series { return &s.Fbar },
	},
	{
		name:   "catch",
		header: func(h *stock.ColumnNames) *string { return &h.Catch },
		series: func(s *stock.Summary) *fishref.Series { return &s.Catch },
	},
	{
		name:   "landings",
		header: func(h *stock.ColumnNames) *string { return &h.Landings },
		series: func(s *stock.Summary) *fishref.Series { return &s.Landings },
	},
	{
		name:   "discards",
		header: func(h *stock.ColumnNames) *string { return &h.Discards },
		series: func(s *stock.Summary) *fishref.Series { return &s.Discards },
	},
	{
		name:   "bycatch",
		header: func(h *stock.ColumnNames) *string { return &h.Bycatch },
		series: func(s *stock.Summary) *fishref.Series { return &s.Bycatch },
	},
	{
		name:   "index",
		header: func(h *stock.ColumnNames) *string { return &h.Index },
		series: func(s *stock.Summary) *fishref.Series { return &s.Index },
	},
}
