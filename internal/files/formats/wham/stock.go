package wham

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/robject"
)

func (r *reader) readRates() {
	fleetDim := 1
	if r.isSpatial {
		fleetDim = 0
	}
	f := r.Part("rep$FAA")
	count := max(1, f.Dim(fleetDim))
	if !r.Affords((count + r.regions) * r.regions * len(r.chosen)) {
		return
	}
	r.fleets = labels(r.texts("fleet_names"), "fleet", count)
	for i := range count {
		r.rates = append(r.rates, f.Slice(fleetDim, i).Estimates())
	}
}

// isUniform reports whether all fish of an age meet the same F all year.
func (r *reader) isUniform() bool {
	return r.regions == 1 && !slices.Contains(r.Numbers(data+"fleet_seasons"), 0)
}

func (r *reader) readStocks() {
	var stocks []join.Season
	var catches []atage.Table
	for _, s := range r.chosen {
		stock := r.stock(s)
		stocks = append(stocks, stock)
		for _, fleet := range stock.Fleets {
			if !fleet.Landings.Weight.IsZero() {
				catches = append(catches, fitted.Product(fleet.Landings.Numbers, fleet.Landings.Weight))
			}
		}
	}
	if len(stocks) == 1 {
		r.PutStock(stocks[0])
	} else {
		r.Join(stocks)
	}
	if !r.hasInputs() {
		r.Note(fishref.NoteLeftOut, "the fit was saved without its inputs, so there are no weights or maturity")
		return
	}
	catch := r.Sum(catches...)
	r.Publish(names.Catch, r.ByYear(func(year int) float64 { return fitted.Total(catch, year) }))
}

func (r *reader) stock(s int) join.Season {
	var stock join.Season
	if r.hasInputs() {
		stock.Maturity = r.ofStock(data+"mature", 0, s).Table()
		stock.StockWeight = r.weights("waa_pointer_ssb", s)
		stock.FBeforeSpawning = r.spawningTime(s)
		stock.MBeforeSpawning = stock.FBeforeSpawning
	}
	for i, name := range r.fleets {
		fleet := assessed.Fleet{Name: name, Landings: assessed.Removals{F: r.rates[i]}}
		if r.hasInputs() {
			fleet.Landings.Weight = r.weights("waa_pointer_fleets", i)
		}
		stock.Fleets = append(stock.Fleets, fleet)
	}
	if r.isUniform() {
		stock.N = r.inRegion("rep$NAA", s, 0)
		stock.M = r.naturalMortality(s, 0)
	} else {
		r.poolRegions(&stock, s)
	}
	r.addCatchNumbers(&stock)
	return stock
}

func (r *reader) inRegion(path string, stock, region int) atage.Table {
	if r.isSpatial {
		return r.Part(path).Slice(0, stock).Slice(0, region).Estimates()
	}
	return r.Part(path).Estimates()
}

// naturalMortality includes L, the further mortality of no known cause that a region may have.
func (r *reader) naturalMortality(stock, region int) atage.Table {
	m := r.inRegion("rep$MAA", stock, region)
	if !r.Holds("rep$L") {
		return m
	}
	further := r.Part("rep$L").Slice(1, region).Yearly()
	return m.With(func(_, year int, x float64) float64 { return x + fitted.In(further, year) })
}

// spawningTime adds the seasons before that of spawning, from whose start the inputs count.
func (r *reader) spawningTime(stock int) atage.Table {
	within := r.ofStock(data+"fracyr_SSB", 1, stock).Yearly()
	var before float64
	if r.isSpatial {
		seasons := r.Numbers(data + "fracyr_seasons")
		for i := range min(r.index("spawn_seasons", stock), len(seasons)) {
			before += seasons[i]
		}
	}
	return r.Build(func(_, year int) float64 { return before + fitted.In(within, year) })
}

// addCatchNumbers takes the recorded catch where it is all of this stock, and else the model's.
func (r *reader) addCatchNumbers(stock *join.Season) {
	z := stock.M
	for _, fleet := range stock.Fleets {
		z = r.Sum(z, fleet.Landings.F)
	}
	for i := range stock.Fleets {
		part := &stock.Fleets[i].Landings
		part.Numbers = fitted.Baranov(stock.N, part.F, z)
		if r.stocks == 1 && r.hasInputs() {
			total := r.usedTotal("agg_catch", "use_agg_catch", i)
			proportions := r.usedProportions("catch_paa", "use_catch_paa", i)
			part.Numbers = fitted.Recorded(total, proportions, part.Weight, part.Numbers)
		}
	}
}

// isUsed tells in which years a series was fitted. What stands in the others is only padding.
func (r *reader) isUsed(flags string, i int) func(year int) bool {
	if !r.Holds(data + flags) {
		return func(int) bool { return true }
	}
	used := r.Part(data+flags).Slice(1, i).Yearly()
	return func(year int) bool { return fitted.In(used, year) == 1 }
}

func (r *reader) usedTotal(name, flags string, i int) fishref.Series {
	total := r.Part(data+name).Slice(1, i).Yearly()
	isUsed := r.isUsed(flags, i)
	return r.ByYear(func(year int) float64 {
		if !isUsed(year) {
			return math.NaN()
		}
		return fitted.In(total, year)
	})
}

func (r *reader) usedProportions(name, flags string, i int) atage.Table {
	proportions := r.Part(data+name).Slice(0, i).Table()
	isUsed := r.isUsed(flags, i)
	return proportions.WithoutYears(proportions.YearsWhere(func(year int) bool { return !isUsed(year) }))
}

// readIndices keeps each index as a series, and as a survey if it is of numbers at age.
func (r *reader) readIndices() {
	const inNumbers = 2
	if !r.Holds(data+"agg_indices") || len(r.chosen) < r.stocks {
		return
	}
	count := r.Part(data + "agg_indices").Dim(1)
	if !r.Affords(count) {
		return
	}
	for i, name := range labels(r.texts("index_names"), "index", count) {
		total := r.usedTotal("agg_indices", "use_indices", i)
		r.Keep(name, total)
		unit := func(of string) float64 { return fitted.At(r.Numbers(data+of), i) }
		if unit("units_indices") != inNumbers || unit("units_index_paa") != inNumbers {
			continue
		}
		index := fitted.IndexAtAge(total, r.usedProportions("index_paa", "use_index_paa", i))
		if !index.IsZero() {
			time := r.indexTime(i, index.Years.Last)
			r.Surveys = append(r.Surveys, assessed.Survey{Name: name, Index: index, Start: time, End: time})
		}
	}
}

func (r *reader) indexTime(i, year int) fishref.Value {
	time := r.Part(data+"fracyr_indices").At(year-r.Years.First, i)
	season, _ := robject.Whole(fitted.At(r.Numbers(data+"index_seasons"), i))
	seasons := r.Numbers(data + "fracyr_seasons")
	for k := range min(season-1, len(seasons)) {
		time += seasons[k]
	}
	if time > 1 {
		return fishref.Value{}
	}
	return fitted.Point(time)
}
