package bam_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toyfit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

const (
	last        = toyfit.Years - 1
	tonnesInKlb = 0.45359237
)

var fleetNames = []string{"cHL", "rGN"}

func matrix(g toyfit.Grid) string { return toyfit.Labelled(toyfit.Years, g) }

func atAge(g toyfit.Grid) string {
	return toyfit.Numbers(toyfit.Each(toyfit.Ages, func(a int) float64 { return g(last, a) })...)
}

func steady(g toyfit.Grid) toyfit.Grid { return func(_, a int) float64 { return g(last, a) } }

// run has a biology that does not change, as most of BAM's have.
func run() toyfit.Run {
	r := toyfit.NewRun(2)
	r.M = steady(r.M)
	r.Maturity = steady(r.Maturity)
	r.Weight = steady(r.Weight)
	r.Discarded = toyfit.YoungDiscards
	return r
}

func apical(r toyfit.Run) func(y int) float64 {
	return func(y int) float64 { return max(r.F(y, 0), r.F(y, 1), r.F(y, 2)) }
}

func source(r toyfit.Run) toyfit.Source {
	full := apical(r)
	s := toyfit.Source{
		"info$species":         `"Mini snapper"`,
		"info$rec.model":       `"BH-steep"`,
		"info$units.ssb":       `"metric tons"`,
		"info$units.biomass":   `"metric tons"`,
		"info$units.landings":  `"1000 lb whole"`,
		"parms$styr":           "2001",
		"parms$endyr":          "2006",
		"parms$spawn.time":     "0.25",
		"parms$R0":             "1100",
		"parms$SSB0":           "5500",
		"parms$BH.steep":       "0.8",
		"parms$BH.biascorr":    "1.13",
		"parms$R.sigma.par":    "0.5",
		"parms$Fmsy":           "0.4",
		"parms$SSBmsy":         "1800",
		"parms$sprmsy":         "1.75",
		"parms$msy.klb":        "1500",
		"parms$Fend.mean":      toyfit.Numbers(math.Cbrt(full(last) * full(last-1) * full(last-2))),
		"spr.brps$F40":         "0.33",
		"spr.brps$L.F40.klb":   "1400",
		"eq.series$F.eq":       "c(0, 1, 2)",
		"N.age":                toyfit.Labelled(toyfit.Years+1, r.N),
		"F.age":                matrix(r.F),
		"Z.age":                matrix(r.Z),
		"a.series$M":           atAge(r.M),
		"a.series$wgt.mt":      atAge(r.Weight),
		"a.series$reprod":      atAge(r.Maturity.Times(r.Weight)),
		"a.series$prop.female": atAge(toyfit.Flat(0.5)),
		"a.series$prop.male":   atAge(toyfit.Flat(0.5)),
		"a.series$mat.female":  atAge(r.Maturity),
		"a.series$mat.male":    atAge(r.Maturity),
		"t.series$year":        "2001:2006",
		"t.series$SSB":         toyfit.Yearly(r.SSB),
		"t.series$B":           toyfit.Yearly(r.Biomass),
		"t.series$recruits":    toyfit.Yearly(func(y int) float64 { return r.N(y, 0) }),
		"t.series$F.full":      toyfit.Yearly(full),
		"t.series$F.Fmsy":      toyfit.Yearly(func(y int) float64 { return full(y) / 0.4 }),
		"t.series$U.sCT.ob":    "c(-99999, NA, 1.2, 0.9, 1.1, 0.8)",
	}
	inKlb := toyfit.Flat(1 / tonnesInKlb)
	for fleet, name := range fleetNames {
		s["CLD.est.mats$Ln."+name] = matrix(r.Taken(r.LandedF(fleet)))
		s["CLD.est.mats$Lw."+name] = matrix(r.Landings(fleet).Times(inKlb))
		s["CLD.est.mats$Dn."+name] = matrix(r.Taken(r.DiscardedF(fleet)))
		s["CLD.est.mats$Dw."+name] = matrix(r.Discards(fleet).Times(inKlb))
	}
	return s
}

func TestRunComesBackHoweverItIsWritten(t *testing.T) {
	r := run()
	for name, change := range map[string]func(toyfit.Source){
		"as usual":      func(toyfit.Source) {},
		"with no F.age": func(s toyfit.Source) { s.Remove("F.age") },
		"with no Z.age": func(s toyfit.Source) { s.Remove("Z.age") },
		"with a fleet's name misspelt": func(s toyfit.Source) {
			s["CLD.est.mats$Lw.rec"] = s["CLD.est.mats$Lw.rGN"]
			s.Remove("CLD.est.mats$Lw.rGN")
		},
		"with weights only in B.age": func(s toyfit.Source) {
			s["B.age"] = matrix(r.Weight.Times(r.N))
			s.Remove("a.series$wgt.mt")
		},
		"with the catch in thousands": func(s toyfit.Source) {
			for fleet, name := range fleetNames {
				s["CLD.est.mats$Ln."+name] = matrix(r.Taken(r.LandedF(fleet)).Times(toyfit.Flat(0.001)))
				s["CLD.est.mats$Dn."+name] = matrix(r.Taken(r.DiscardedF(fleet)).Times(toyfit.Flat(0.001)))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			file := source(r)
			change(file)
			s := file.Stock(t)
			toyfit.RequireRun(t, r, s)
			toyfit.RequireTable(t, r.Weight, s.StockWeight, "stock weight")
			assert.Empty(t, s.Reported.SSBBasis)
			require.Len(t, s.Sexes[0].Fleets, 2)
			for i, fleet := range s.Sexes[0].Fleets {
				assert.Equal(t, fleetNames[i], fleet.Name)
				toyfit.RequireTable(t, r.LandedF(i), fleet.Landings.F, "landed F")
				toyfit.RequireTable(t, r.DiscardedF(i), fleet.Discards.F, "discarded F")
				toyfit.RequireTable(t, r.LandedWeight(i), fleet.Landings.Weight, "landed weight")
			}
		})
	}
}

func TestWhatSSBMeasures(t *testing.T) {
	for _, c := range []struct {
		name, unit string
		factor     float64
		want       reported.SSBBasis
		weight     float64 // of the oldest age, over its body weight
	}{
		{name: "females", unit: "metric tons", factor: 0.5, want: reported.FemaleBiomass, weight: 1},
		{name: "eggs", unit: "1e8 eggs", factor: 300, want: reported.Fecundity, weight: 600},
		{name: "gonads", unit: "gonad wgt (mt)", factor: 0.2, want: reported.Fecundity, weight: 0.4},
		{name: "eggs that are called tonnes", unit: "metric tons", factor: 300, want: reported.Fecundity, weight: 600},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := run()
			file := source(r)
			file["info$units.ssb"] = `"` + c.unit + `"`
			file["a.series$reprod"] = atAge(r.Maturity.Times(r.Weight).Times(toyfit.Flat(c.factor)))
			file["t.series$SSB"] = toyfit.Yearly(func(y int) float64 { return c.factor * r.SSB(y) })
			s := file.Stock(t)
			assert.Equal(t, c.want, s.Reported.SSBBasis)
			assert.InEpsilon(t, c.weight*r.Weight(last, 2), s.StockWeight.Values[last][2], toyfit.Printing)
			toyfit.RequireOwnSSB(t, s, toyfit.Printing)
			toyfit.RequireSeries(t, r.Catch, s.Summary.Catch, "catch")
		})
	}
}

func TestMassesTakeTheUnitOfSSB(t *testing.T) {
	r := run()
	inKlb := func(of func(y int) float64) func(int) float64 {
		return func(y int) float64 { return of(y) / tonnesInKlb }
	}
	file := source(r)
	file["info$units.ssb"] = `"1000 lb"`
	file["a.series$reprod"] = atAge(r.Maturity.Times(r.Weight).Times(toyfit.Flat(1 / tonnesInKlb)))
	file["t.series$SSB"] = toyfit.Yearly(inKlb(r.SSB))
	s := file.Stock(t)
	toyfit.RequireOwnSSB(t, s, toyfit.Printing)
	toyfit.RequireTable(t, r.Maturity, s.Maturity, "maturity")
	toyfit.RequireSeries(t, inKlb(r.Catch), s.Summary.Catch, "catch")
	toyfit.RequireSeries(t, inKlb(r.Biomass), s.Summary.Biomass, "biomass")
	assert.InEpsilon(t, 1500, s.Reported.Points.MSY.Or(0), 1e-12)
}

func TestBiologyThatChanges(t *testing.T) {
	r := toyfit.NewRun(2)
	r.Weight = steady(r.Weight)
	for name, change := range map[string]func(toyfit.Source){
		"with only the last year's": func(toyfit.Source) {},
		"with SSB at age": func(s toyfit.Source) {
			s["SSB.age.pred"] = matrix(r.Maturity.Times(r.Weight).Times(r.Spawners))
		},
	} {
		t.Run(name, func(t *testing.T) {
			file := source(r)
			change(file)
			s := file.Stock(t)
			toyfit.RequireRun(t, r, s)
			toyfit.RequireNote(t, s, "the output of each fish is not reprod")
		})
	}
}

func TestAWrongSSBIsNotMadeToFit(t *testing.T) {
	r := run()
	file := source(r)
	file["t.series$SSB"] = toyfit.Yearly(func(y int) float64 { return 1.2 * r.SSB(y) })
	s, err := file.Read(stock.ReadOptions{})
	require.NoError(t, err)
	toyfit.RequireNote(t, s, "times the published SSB")
}

func TestApicalF(t *testing.T) {
	r := run()
	file := source(r)
	s := file.Stock(t)
	assert.Equal(t, reported.Apical, s.Reported.FBasis)
	assert.Equal(t, fishref.Range{First: 3, Last: 3}, s.Fbar)
	assert.Zero(t, s.Summary.Fbar.Len())
	toyfit.RequireSeries(t, apical(r), s.Reported.F, "F")

	s, err := file.Read(stock.ReadOptions{Fbar: fishref.Range{First: 1, Last: 2}})
	require.NoError(t, err)
	assert.NotContains(t, conformance.NoteText(s.Notes), "where it is highest")

	file["t.series$F.full"] = toyfit.Yearly(func(y int) float64 { return r.FleetF(0)(y, 2) + r.FleetF(1)(y, 0) })
	assert.Equal(t, reported.SumOfApical, file.Stock(t).Reported.FBasis)
}

func TestOwnPoints(t *testing.T) {
	file := source(run())
	s := file.Stock(t)
	p := s.Reported.Points
	assert.InEpsilon(t, 1500*tonnesInKlb, p.MSY.Or(0), 1e-12)
	assert.InEpsilon(t, 0.35, p.SPRmsy.Or(0), 1e-12)
	assert.Equal(t, fishref.Range{First: 2006, Last: 2006}, p.Years)
	assert.Equal(t, fishref.Range{First: 2004, Last: 2006}, p.EffortYears)
	require.Len(t, p.AtSPR, 1)
	assert.InEpsilon(t, 1400*tonnesInKlb, p.AtSPR[0].Catch.Or(0), 1e-12)
	assert.Equal(t, reported.Curve{
		Form: reported.BevertonHolt, R0: 1100, B0: 5500,
		Steepness: fishref.Defined(0.8), Sigma: fishref.Defined(0.5), BiasCorrection: fishref.Defined(1.13),
	}, s.Reported.Curve)
	assert.False(t, s.Notes.Has(fishref.NoteBoundary))

	file["parms$Fmsy"] = "2"
	file["spr.brps$SPR.proxy.level"] = "0.5"
	file["spr.brps$Fproxy"] = "0.22"
	file["info$rec.model"] = `"Ricker-steep"`
	file["parms$Ricker.steep"] = "1.5"
	s = file.Stock(t)
	toyfit.RequireNote(t, s, "grid of F ends before it finds its own Fmsy")
	assert.Equal(t, reported.SPRPoint{Fraction: 0.5, F: fishref.Defined(0.22)}, s.Reported.Points.AtSPR[1])
	// R / R0 is x exp(1.5 (1 - x)), here at x = 0.2.
	assert.InEpsilon(t, 0.664023, s.Reported.Curve.Steepness.Or(0), toyfit.Printing)
}

func TestOlderFileWithNoFleets(t *testing.T) {
	r := run()
	file := source(r)
	file.Remove("CLD.est.mats")
	file["sel.age$sel.v.wgted.L"] = "c(0.3, 0.8, 1)"
	file["sel.age$sel.v.wgted.D"] = "c(0.3, 0.2, 0)"
	s := file.Stock(t)
	toyfit.RequireTable(t, r.F, s.F, "F")
	toyfit.RequireTable(t, r.Discarded.Times(r.F), s.Discards.F, "discarded F")
	toyfit.RequireNote(t, s, "no catch at age by fleet")
}

func TestACatchThatFDoesNotGiveIsNoted(t *testing.T) {
	r := run()
	file := source(r)
	file["CLD.est.mats$Ln.cHL"] = matrix(r.Taken(r.LandedF(0)).Times(toyfit.Flat(1.5)))
	s, err := file.Read(stock.ReadOptions{})
	require.NoError(t, err)
	toyfit.RequireNote(t, s, "is not what F.age takes")
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{path: "N.age", text: toyfit.Matrix(6, toyfit.Flat(1)), want: "N.age is not labelled"},
		{path: "parms$endyr", text: "2007", want: "F.age is of the ages 1-3 and the years 2001-2006"},
		{path: "a.series$reprod", text: "c(1, 2)", want: "a.series$reprod has 2 values"},
		{path: "t.series$SSB", text: "c(1, 2)", want: "no run of years that fits its column SSB"},
		{path: "F.age", text: matrix(toyfit.Flat(math.NaN())), want: "the fit has failed"},
	} {
		t.Run(c.want, func(t *testing.T) {
			file := source(run())
			file[c.path] = c.text
			_, err := file.Read(stock.ReadOptions{})
			assert.ErrorContains(t, err, c.want)
		})
	}
}

func TestSample(t *testing.T) {
	s := toyfit.Sample(t, "bam/mini.rdat")
	assert.Equal(t, stock.FormatBAM, s.Format)
	assert.Equal(t, "Mini snapper", s.Name)
	toyfit.RequireRun(t, run(), s)
}

func TestWrongParts(t *testing.T) { source(run()).RequireRobust(t) }

func FuzzRead(f *testing.F) {
	conformance.FuzzText(f, "fit.rdat", stock.ReadOptions{}, source(run()).String())
}
