package wham

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/join"
)

// fates are what becomes of the fish that a stock has at the start of a year.
type fates struct {
	n, survivors atage.Table
	// unfished is how many would survive where they are with no fishing.
	unfished atage.Table
	caught   []atage.Table
}

// fatesOf uses WHAM's own yearly chances, which allow for seasons and movement. From each
// region they lead to each region, then to each fleet, and last to other deaths.
func (r *reader) fatesOf(stock int) fates {
	chances := r.Part("rep$annual_Ps").Slice(0, stock)
	const fromDim = 2 // after year and age
	all := fates{caught: make([]atage.Table, len(r.fleets))}
	for region := range r.regions {
		n := r.inRegion("rep$NAA", stock, region)
		from := chances.Slice(fromDim, region)
		going := func(to int) atage.Table { return fitted.Product(n, from.Slice(fromDim, to).Estimates()) }

		all.n = r.Sum(all.n, n)
		survival := r.naturalMortality(stock, region).With(func(_, _ int, m float64) float64 { return math.Exp(-m) })
		all.unfished = r.Sum(all.unfished, fitted.Product(n, survival))
		for to := range r.regions {
			all.survivors = r.Sum(all.survivors, going(to))
		}
		for i := range r.fleets {
			all.caught[i] = r.Sum(all.caught[i], going(r.regions+i))
		}
	}
	return all
}

// poolRegions gives a stock the yearly rates that leave its survivors, and the maturity and
// catch weights that then give its SSB and its catch.
func (r *reader) poolRegions(stock *join.Season, s int) {
	all := r.fatesOf(s)
	rate := func(left atage.Table) atage.Table {
		return left.With(func(age, year int, x float64) float64 { return math.Log(all.n.Cell(age, year) / x) })
	}
	z := rate(all.survivors)
	caught := r.Sum(all.caught...)
	// Fish that move to a lower M can outlive those that stay, so M is capped.
	stock.N = all.n
	stock.M = rate(all.unfished).With(func(age, year int, m float64) float64 {
		if total := z.Cell(age, year); m >= total || caught.Cell(age, year) == 0 {
			return total * (1 - caught.Cell(age, year)/(all.n.Cell(age, year)-all.survivors.Cell(age, year)))
		}
		return m
	})
	for i := range stock.Fleets {
		part := &stock.Fleets[i].Landings
		own := all.caught[i]
		part.F = own.With(func(age, year int, n float64) float64 {
			return assessed.Times(n, (z.Cell(age, year)-stock.M.Cell(age, year))/caught.Cell(age, year))
		})
		pooled := fitted.Baranov(all.n, part.F, z)
		part.Weight = part.Weight.With(func(age, year int, w float64) float64 {
			if n := pooled.Cell(age, year); n > 0 {
				return w * own.Cell(age, year) / n
			}
			return w
		})
	}
	r.poolSpawners(stock, s, z)
	r.Note(fishref.NoteAssumed, "regions and seasons are joined: numbers are added, F and M give the same survivors, "+
		"and maturity and weights give the same SSB and catch; F is so not that of any fleet or region in the fit")
}

// poolSpawners leaves out of maturity the fish that are not where their stock spawns.
func (r *reader) poolSpawners(stock *join.Season, s int, z atage.Table) {
	spawners := r.Part("rep$NAA_spawn").Slice(0, s).Estimates()
	share := stock.Maturity.With(func(age, year int, mature float64) float64 {
		alive := stock.N.Cell(age, year) * math.Exp(-stock.FBeforeSpawning.Cell(age, year)*z.Cell(age, year))
		return assessed.Times(mature, spawners.Cell(age, year)/alive)
	})
	stock.Maturity = share.With(func(_, _ int, x float64) float64 { return min(x, 1) })
	stock.StockWeight = stock.StockWeight.With(func(age, year int, w float64) float64 {
		return w * max(share.Cell(age, year), 1)
	})
}
