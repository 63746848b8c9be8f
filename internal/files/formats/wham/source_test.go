package wham_test

import (
	"math"

	"github.com/fishref/fishref/internal/testsupport/toyfit"
)

const (
	ages  = toyfit.Ages
	years = toyfit.Years
	last  = years - 1
	data  = "input$data$"
)

// stacked writes an array of some grids, by grid, year and age.
func stacked(grids ...toyfit.Grid) string {
	return toyfit.Array([]int{len(grids), years, ages}, func(i []int) float64 { return grids[i[0]](i[1], i[2]) })
}

// columns writes a matrix of some series, with years down.
func columns(series ...func(y int) float64) string {
	return toyfit.Array([]int{years, len(series)}, func(i []int) float64 { return series[i[1]](i[0]) })
}

func always(x float64) func(int) float64 { return func(int) float64 { return x } }

func logsOf(name string, sd float64, g toyfit.Grid) toyfit.Reported {
	logs := toyfit.Elements([]int{years, ages}, func(i []int) float64 { return math.Log(g(i[0], i[1])) })
	return toyfit.Reported{Name: name, SD: sd, Logs: logs}
}

func report(r toyfit.Run) []toyfit.Reported {
	return []toyfit.Reported{
		logsOf("log_FAA_tot", 0.3, r.F),
		toyfit.Logs("log_Fbar", 0.12, r.Fbar),
		logsOf("log_NAA_rep", 0.2, r.N),
		toyfit.Logs("log_SSB", 0.09, r.SSB),
	}
}

// firstLayout is version 1, of two fleets. Its full F is that at age 1, which is not the highest.
func firstLayout(r toyfit.Run) toyfit.Source {
	fullF40 := math.Log(r.MultipleAtSPR(0.4) * r.F(last, 0))
	s := toyfit.Source{
		"years":           "2001:2006",
		"ages.lab":        `c("1", "2", "3+")`,
		"opt$convergence": "0",
		"rep$NAA":         toyfit.Matrix(years, r.N),
		"rep$MAA":         toyfit.Matrix(years, r.M),
		"rep$FAA": toyfit.Array([]int{years, 2, ages}, func(i []int) float64 {
			return r.FleetF(i[1])(i[0], i[2])
		}),
		"rep$SSB":       toyfit.Yearly(r.SSB),
		"rep$Fbar":      toyfit.Yearly(r.Fbar),
		"rep$log_FXSPR": toyfit.Yearly(always(fullF40)),

		data + "which_F_age":        "1",
		data + "percentSPR":         "40",
		data + "Fbar_ages":          "2:3",
		data + "mature":             toyfit.Matrix(years, r.Maturity),
		data + "fracyr_SSB":         toyfit.Yearly(always(toyfit.Spawning)),
		data + "waa":                stacked(r.LandedWeight(1), r.Weight, r.LandedWeight(0)),
		data + "waa_pointer_ssb":    "2",
		data + "waa_pointer_fleets": "c(3, 1)",
		data + "agg_catch":          columns(r.Landings(0).Sum, r.Landings(1).Sum),
		data + "catch_paa":          stacked(r.Taken(r.FleetF(0)).Shares, toyfit.Flat(1.0/ages)),
		data + "use_catch_paa":      columns(always(1), always(0)),
		data + "agg_indices":        columns(always(50)),
		data + "use_indices":        "structure(c(0, 0, 1, 1, 1, 1), .Dim = c(6, 1))",
		data + "index_paa":          stacked(func(_, a int) float64 { return []float64{0.5, 0.3, 0.2}[a] }),
		data + "fracyr_indices":     columns(always(0.5)),
		data + "units_indices":      "2",
		data + "units_index_paa":    "2",
	}
	s.SetReport(report(r)...)
	return s
}

// byPlace writes an array by stock, region, year and age.
func byPlace(stocks, regions int, of func(stock, region int) toyfit.Grid) string {
	return toyfit.Array([]int{stocks, regions, years, ages}, func(i []int) float64 {
		return of(i[0], i[1])(i[2], i[3])
	})
}

// secondLayout is version 2. Each further stock is as many times the first, and spawns in the second season.
func secondLayout(r toyfit.Run, stocks int) toyfit.Source {
	s := firstLayout(r)
	ofEach := func(x float64) string { return toyfit.Numbers(toyfit.Each(stocks, always(x))...) }
	s["rep$NAA"] = byPlace(stocks, 1, func(stock, _ int) toyfit.Grid {
		return toyfit.Flat(float64(stock + 1)).Times(r.N)
	})
	s["rep$MAA"] = byPlace(stocks, 1, func(int, int) toyfit.Grid { return r.M })
	s["rep$FAA"] = stacked(r.FleetF(0), r.FleetF(1))
	s["rep$SSB"] = toyfit.Array([]int{years, stocks}, func(i []int) float64 { return float64(i[1]+1) * r.SSB(i[0]) })
	s["rep$Fbar"] = columns(always(9), always(9), r.Fbar, r.Fbar)
	s["input$fleet_names"] = `c("Trawl", "Line")`
	s[data+"mature"] = toyfit.Array([]int{stocks, years, ages}, func(i []int) float64 { return r.Maturity(i[1], i[2]) })
	s[data+"fracyr_seasons"] = "c(0.1, 0.9)"
	s[data+"spawn_seasons"] = ofEach(2)
	s[data+"spawn_regions"] = ofEach(1)
	s[data+"index_seasons"] = "2"
	s[data+"fracyr_SSB"] = toyfit.Array([]int{years, stocks}, func([]int) float64 { return toyfit.Spawning - 0.1 })
	s[data+"waa_pointer_ssb"] = ofEach(2)
	return s
}

// A twoRegions is a stock with a fleet and an M of its own in each of two regions. A share of
// each region's survivors moves to the other at the year's end, and only the first spawns.
type twoRegions struct{ toyfit.Run }

func (r twoRegions) n(region int) toyfit.Grid {
	return toyfit.Flat([]float64{0.7, 0.3}[region]).Times(r.N)
}

func (r twoRegions) m(region int) toyfit.Grid { return toyfit.Flat(1 + float64(region)).Times(r.M) }

func (r twoRegions) z(region, y, a int) float64 { return r.m(region)(y, a) + r.FleetF(region)(y, a) }

// chance is that of going from a region to a region, a fleet or another death.
func (r twoRegions) chance(y, a, from, to int) float64 {
	const moving, regions, otherDeath = 0.2, 2, 4
	if from >= regions {
		return 0
	}
	z := r.z(from, y, a)
	switch to {
	case from:
		return (1 - moving) * math.Exp(-z)
	case 1 - from:
		return moving * math.Exp(-z)
	case regions + from:
		return r.FleetF(from)(y, a) / z * (1 - math.Exp(-z))
	case otherDeath:
		return r.m(from)(y, a) / z * (1 - math.Exp(-z))
	}
	return 0
}

func (r twoRegions) spawners(y, a int) float64 {
	return r.n(0)(y, a) * math.Exp(-toyfit.Spawning*r.z(0, y, a))
}

func (r twoRegions) caught(fleet int) toyfit.Grid {
	return func(y, a int) float64 { return r.n(fleet)(y, a) * r.chance(y, a, fleet, 2+fleet) }
}

func (r twoRegions) landings(fleet int) toyfit.Grid {
	return r.caught(fleet).Times(r.LandedWeight(fleet))
}

func (r twoRegions) source() toyfit.Source {
	s := secondLayout(r.Run, 1)
	s["rep$NAA"] = byPlace(1, 2, func(_, region int) toyfit.Grid { return r.n(region) })
	s["rep$MAA"] = byPlace(1, 2, func(_, region int) toyfit.Grid { return r.m(region) })
	s["rep$NAA_spawn"] = stacked(r.spawners)
	s["rep$SSB"] = columns(r.Maturity.Times(r.Weight).Times(r.spawners).Sum)
	s["rep$annual_Ps"] = toyfit.Array([]int{1, years, ages, 5, 5}, func(i []int) float64 {
		return r.chance(i[1], i[2], i[3], i[4])
	})
	s[data+"agg_catch"] = columns(r.landings(0).Sum, r.landings(1).Sum)
	s[data+"use_catch_paa"] = columns(always(0), always(0))
	return s
}
