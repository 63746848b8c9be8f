// Package asap interprets the .rdat file of ASAP 3, the Age Structured Assessment Program.
package asap

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock/reported"
)

// Is reports whether an object is ASAP's results.
func Is(o *robject.Object) bool {
	return o.Get("N.age") != nil && (o.Get("WAA.mats") != nil || o.Get("options", "Freport.agemin") != nil)
}

type reader struct {
	*fitted.Model
	stock join.Season
	f     atage.Table
}

// Read reads the object, which came from a file.
func Read(o *robject.Object, f textfile.File, _ found.Request) (found.Content, error) {
	r := &reader{Model: fitted.New(o, f, found.ASAP, "ASAP's results")}
	return r.Result(r.readExtent, r.readPopulation, r.readFleets, r.readSummary, r.readF, r.readPoints, r.readIndices)
}

func (r *reader) readExtent() {
	ages := fishref.Range{First: 1, Last: r.Int("parms$nages")}
	r.SetExtent(ages, fishref.Range{First: r.Int("parms$styr"), Last: r.Int("parms$endyr")})
	r.MarksPlusGroup = true
}

// table returns a matrix, whose labels must be those of the model if it has any.
func (r *reader) table(path string) atage.Table {
	part := r.Part(path)
	t := part.Estimates()
	for dim, want := range []fishref.Range{r.Years, r.Ages} {
		if span, _ := part.Span(dim); !t.IsZero() && part.Labels[dim] != nil && span != want {
			r.Failf("%s is not labelled with the years %v and the ages %v", path, r.Years, r.Ages)
		}
	}
	return t
}

func (r *reader) readPopulation() {
	r.f = r.table("F.age")
	r.stock = join.Season{
		N:        r.table("N.age"),
		M:        r.table("M.age"),
		Maturity: r.table("maturity"),
	}
	spawning := r.Number("options$frac.yr.spawn")
	r.stock.FBeforeSpawning = r.stock.N.With(func(int, int, float64) float64 { return spawning })
	r.stock.MBeforeSpawning = r.stock.FBeforeSpawning

	// With this option, what is called maturity is the whole output of a fish.
	if r.Value("options$isfecund").Or(0) == 1 {
		r.stock.Maturity, r.stock.StockWeight = fitted.PerSpawner(r.stock.Maturity, atage.Table{})
		r.Reported.SSBBasis = reported.Fecundity
		r.Note(fishref.NoteAssumed, "ASAP's SSB is fecundity, so the stock weights are the output of a mature fish")
		return
	}
	r.stock.StockWeight = r.table("WAA.mats$WAA.ssb")
}

func fleetName(i int) string { return fmt.Sprintf("fleet%d", i+1) }

func (r *reader) readFleets() {
	fleets := r.Int("parms$nfleets")
	if fleets < 1 {
		r.Failf("there are %d fleets", fleets)
	}
	if !r.Affords(fleets) {
		return
	}
	z := r.Sum(r.f, r.stock.M)
	var rates []atage.Table
	for i := range fleets {
		fleet := assessed.Fleet{Name: fleetName(i), Landings: r.removals("catch", "directed", i, z)}
		if discards := r.removals("discard", "discarded", i, z); fitted.IsPositive(discards.F) {
			fleet.Discards = discards
		}
		r.stock.Fleets = append(r.stock.Fleets, fleet)
		rates = append(rates, fleet.Landings.F, fleet.Discards.F)
	}
	r.checkTotalF(r.Sum(rates...))
	r.PutStock(r.stock)
}

// removals returns a fleet's landings or dead discards, for which ASAP has two words each.
func (r *reader) removals(kind, rate string, fleet int, z atage.Table) assessed.Removals {
	name := fleetName(fleet)
	part := assessed.Removals{
		F:      r.table("fleet.FAA$FAA." + rate + "." + name),
		Weight: r.table("WAA.mats$WAA." + kind + "." + name),
	}
	total := r.Part(kind+".obs").Slice(0, fleet).Yearly()
	proportions := r.proportions("catch.comp.mats$"+kind+"."+name+".ob", fleet)
	part.Numbers = fitted.Recorded(total, proportions, part.Weight, fitted.Baranov(r.stock.N, part.F, z))
	return part
}

// proportions returns those of a fleet's catch at age, which has only the ages that it selects.
func (r *reader) proportions(path string, fleet int) atage.Table {
	part := r.Part(path)
	if part.Dim(1) >= r.Ages.Len() {
		return r.table(path)
	}
	first, _ := robject.Whole(fitted.At(r.Numbers("fleet.sel.start.age"), fleet))
	ages := fishref.Range{First: first, Last: first + part.Dim(1) - 1}
	if part.Dim(0) != r.Years.Len() || !r.Ages.Covers(ages) {
		return r.table(path)
	}
	return r.Build(func(age, year int) float64 {
		if !ages.Contains(age) {
			return 0
		}
		return part.At(year-r.Years.First, age-first)
	})
}

func (r *reader) checkTotalF(ofFleets atage.Table) {
	const printing = 1e-4
	years := r.f.YearsWithAny(func(age, year int) bool {
		return !fitted.Agree(ofFleets.Cell(age, year), r.f.Cell(age, year), printing)
	})
	if len(years) > 0 {
		r.Failf("the fleets' F does not add up to F.age in %d", years[0])
	}
}

func (r *reader) readSummary() {
	r.Publish(names.SSB, r.Part("SSB").Yearly())
	r.Publish(names.Recruits, r.stock.N.FirstAge())
	r.Publish(names.Biomass, r.Part("tot.jan1.B").Yearly())

	landings := r.ofAllFleets("catch.obs")
	discards := r.ofAllFleets("discard.obs")
	r.Publish(names.Catch, r.ByYear(func(year int) float64 {
		return fitted.In(landings, year) + fitted.In(discards, year)
	}))
	if r.Has(names.DiscardsF) {
		r.Publish(names.Landings, landings)
		r.Publish(names.Discards, discards)
	}
}

func (r *reader) ofAllFleets(path string) fishref.Series {
	byFleet := r.Part(path)
	return r.ByYear(func(year int) (total float64) {
		for i := range r.stock.Fleets {
			total += fitted.Amount(byFleet.At(i, year-r.Years.First))
		}
		return total
	})
}

// The ways in which ASAP averages F over its ages.
const (
	unweighted = iota + 1
	byNumbers
	byBiomass
)

func (r *reader) readF() {
	r.Fbar = fishref.Range{First: r.Int("options$Freport.agemin"), Last: r.Int("options$Freport.agemax")}
	if r.Fbar.Len() == 0 || !r.Ages.Covers(r.Fbar) {
		r.Failf("F is reported for the ages %d to %d, but the ages are %v", r.Fbar.First, r.Fbar.Last, r.Ages)
	}
	f := r.Part("F.report").Yearly()
	var weights string
	switch option := r.Int("options$Freport.wtopt"); option {
	case unweighted:
		r.Publish(names.Fbar, f)
		return
	case byNumbers:
		r.Reported.FBasis = reported.NumbersWeighted
		weights = "numbers"
	case byBiomass:
		r.Reported.FBasis = reported.BiomassWeighted
		weights = "biomass"
	default:
		r.Failf("options$Freport.wtopt is %d, and not 1, 2 or 3", option)
	}
	r.Reported.F = f
	r.Note(fishref.NoteAssumed, "ASAP's F, in its series and its reference points, is weighted by %s; "+
		"the stock's Fbar is the plain mean over the ages %v, and so differs", weights, r.Fbar)
}
