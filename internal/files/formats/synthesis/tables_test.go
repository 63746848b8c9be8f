package synthesis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// rounding is what is left of the six figures that a report prints.
const rounding = 2e-4

func plain() design {
	return design{sexes: 1, areas: 1, seasons: 1, fleets: 1, patterns: 1, femaleShare: 1}
}

func with(change func(*design)) design {
	d := plain()
	change(&d)
	return d
}

func open(report, forecast string, o stock.ReadOptions) (stock.Stock, error) {
	files := fstest.MapFS{"Report.sso": {Data: []byte(report)}}
	if forecast != "" {
		files["Forecast-report.sso"] = &fstest.MapFile{Data: []byte(forecast)}
	}
	return stock.ReadFS(files, "Report.sso", o)
}

func read(t *testing.T, report string) stock.Stock {
	t.Helper()
	s, err := open(report, forecastReport, stock.ReadOptions{})
	require.NoError(t, err)
	return s
}

// edited replaces each match of a pattern, which must have one.
func edited(t *testing.T, text, pattern, replacement string) string {
	t.Helper()
	re := regexp.MustCompile("(?m)" + pattern)
	require.Regexp(t, re, text)
	return re.ReplaceAllString(text, replacement)
}

func without(t *testing.T, report string, sections ...string) string {
	t.Helper()
	for _, name := range sections {
		report = edited(t, report, `^`+regexp.QuoteMeta(name)+`\n(?:.+\n)*`, "")
	}
	return report
}

func notes(s stock.Stock) string { return conformance.NoteText(s.Notes) }

func at(t stock.Table, age, year int) float64 {
	x, _ := t.At(age, year)
	return x
}

func survivorsAt(s stock.Stock, age, year int) float64 {
	return at(s.N, age, year) * math.Exp(-at(s.F, age, year)-at(s.M, age, year))
}

// yieldAt is Baranov's catch in weight, of a part of F.
func yieldAt(s stock.Stock, f, weight stock.Table, age, year int) float64 {
	dead := at(s.N, age, year) - survivorsAt(s, age, year)
	return dead * at(f, age, year) / (at(s.F, age, year) + at(s.M, age, year)) * at(weight, age, year)
}

func landingsAt(s stock.Stock, age, year int) float64 {
	if s.Landings.F.IsZero() {
		return yieldAt(s, s.F, s.Catch.Weight, age, year)
	}
	return yieldAt(s, s.Landings.F, s.Landings.Weight, age, year)
}

func ssbIn(s stock.Stock, year int) (ssb float64) {
	for age := s.N.Ages.First; age <= s.N.Ages.Last; age++ {
		early := at(s.FBeforeSpawning, age, year)*at(s.F, age, year) + at(s.MBeforeSpawning, age, year)*at(s.M,
			age, year)
		ssb += at(s.N, age, year) * at(s.Maturity, age, year) * at(s.StockWeight, age, year) * math.Exp(-early)
	}
	return ssb
}

// requireTruth holds a stock's tables to the run that its report was printed from.
func requireTruth(t *testing.T, d design, s stock.Stock) {
	t.Helper()
	require.Equal(t, fishref.Range{First: d.settleAge, Last: ages - 1}, s.N.Ages)
	require.Equal(t, fishref.Range{First: firstYear, Last: lastYear}, s.N.Years)
	all := d.run()
	for y := range years {
		year := firstYear + y
		recruits := total(all, y, func(c *cohort) float64 { return c.recruits })
		require.InEpsilon(t, recruits, at(s.N, d.settleAge, year), rounding, "recruits in %d", year)
		require.InEpsilon(t, total(all, y, d.counted), ssbIn(s, year), rounding, "SSB in %d", year)

		for age := d.settleAge; age < ages; age++ {
			survivors := total(all, y, func(c *cohort) float64 {
				if c.season < d.seasons-1 {
					return 0
				}
				return c.survivors[age]
			})
			ofFleets := func(of func(*cohort, int) atAge) float64 {
				return total(all, y, func(c *cohort) (mass float64) {
					for fleet := range d.fleets {
						mass += of(c, fleet)[age]
					}
					return mass
				})
			}
			place := fmt.Sprintf("at age %d in %d", age, year)
			require.InEpsilon(t, survivors, survivorsAt(s, age, year), rounding, "survivors %s", place)
			require.InEpsilon(t, ofFleets(d.catch), yieldAt(s, s.F, s.Catch.Weight, age, year), rounding,
				"catch %s", place)
			require.InEpsilon(t, ofFleets(d.landings), landingsAt(s, age, year), rounding, "landings %s", place)
		}
	}
}

func TestTablesAreThoseOfTheRun(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 3))
		often := func() bool { return r.IntN(2) == 0 }
		d := design{
			isOld:        often(),
			sexes:        1 + r.IntN(2),
			areas:        1 + r.IntN(2),
			seasons:      1 + r.IntN(3),
			fleets:       1 + r.IntN(3),
			patterns:     1 + r.IntN(2),
			isPope:       often(),
			discards:     often(),
			mVaries:      often(),
			laysEggs:     often(),
			lateRecruits: often(),
			femaleShare:  1,
		}
		d.spawningSeason = r.IntN(d.seasons)
		if often() {
			d.spawningTime = r.Float64() * d.duration()
		}
		if !d.isOld && often() {
			d.settleDelay = r.Float64() * d.duration()
		}
		t.Run(fmt.Sprintf("%+v", d), func(t *testing.T) {
			s := read(t, d.report())
			requireTruth(t, d, s)
			require.False(t, s.Notes.Has(fishref.NoteInconsistent), notes(s))
		})
	}
}

func TestKindsOfModel(t *testing.T) {
	for name, tc := range map[string]struct {
		design design
		basis  reported.SSBBasis
		note   string
		sexes  int
	}{
		"plain": {design: plain(), note: "the forecast after 2004"},
		"two sexes": {
			design: with(func(d *design) { d.sexes = 2 }),
			basis:  reported.FemaleBiomass, note: "SSB is of females", sexes: 2,
		},
		"eggs": {design: with(func(d *design) { d.laysEggs = true }), basis: reported.Fecundity, note: "such as eggs"},
		"the females of one sex": {
			design: with(func(d *design) { d.femaleShare = 0.4 }),
			basis:  reported.FemaleBiomass, note: "40% of the fish",
		},
		"fish that change sex": {
			design: with(func(d *design) { d.sexes, d.maleShare = 2, 0.5 }),
			note:   "change sex",
		},
		"settling at age 1": {design: with(func(d *design) { d.settleAge = 1 })},
		"Pope's method":     {design: with(func(d *design) { d.isPope = true }), note: "Pope's method"},
		"an unprinted time of spawning": {
			design: with(func(d *design) { d.isOld, d.spawningTime = true, 0.25 }),
			note:   "after 25% of",
		},
		"a time of spawning that outruns its season": {
			design: with(func(d *design) { d.seasons, d.spawningTime = 3, 0.5 }),
			note:   "3 seasons are joined",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, tc.design.report())
			requireTruth(t, tc.design, s)
			require.Equal(t, tc.basis, s.Reported.SSBBasis)
			require.Contains(t, notes(s), tc.note)
			require.Len(t, s.Sexes, tc.sexes)
			require.Equal(t, tc.design.settleAge, *s.RecruitAge)
		})
	}
}

func TestSexesAndFleetsKeepTheirOwnRates(t *testing.T) {
	for _, isOld := range []bool{true, false} {
		d := with(func(d *design) { d.isOld, d.sexes, d.fleets, d.discards, d.mVaries = isOld, 2, 2, true, true })
		s := read(t, d.report())
		const age, y = 1, 2
		males := s.Sexes[1]
		trawl := males.Fleets[0]
		met := d.effort(0, 0, y) * d.selectivity(0, 1)[age]
		weight := d.keptWeight(1, 0, y)[age]
		require.Equal(t, stock.Males, males.Name)
		require.Equal(t, "trawl", trawl.Name)
		require.Equal(t, "nets", males.Fleets[1].Name)
		require.InEpsilon(t, d.m(1, y)[age], at(males.M, age, firstYear+y), rounding)
		require.InEpsilon(t, met*0.4, at(trawl.Landings.F, age, firstYear+y), rounding)
		require.InEpsilon(t, met*0.6*discardMortality, at(trawl.Discards.F, age, firstYear+y), rounding)
		require.InEpsilon(t, weight, at(trawl.Landings.Weight, age, firstYear+y), rounding)
		require.InEpsilon(t, weight*discardedOverKept, at(trawl.Discards.Weight, age, firstYear+y), rounding)
		require.True(t, males.Fleets[1].Discards.F.IsZero())
		require.Zero(t, at(males.Maturity, ages-1, lastYear))
		require.InEpsilon(t, maturity[age], at(s.Sexes[0].Maturity, age, lastYear), rounding)
	}
}

func TestEggsKeepTheirMaturity(t *testing.T) {
	s := read(t, with(func(d *design) { d.laysEggs = true }).report())
	require.InEpsilon(t, maturity[2], at(s.Maturity, 2, firstYear), rounding)
	require.InEpsilon(t, 1000*2.5*2.5, at(s.StockWeight, 2, firstYear), rounding)
}

func TestSummaryIsTheReports(t *testing.T) {
	d := with(func(d *design) { d.areas, d.seasons, d.fleets, d.discards, d.spawningSeason = 2, 2, 2, true, 1 })
	s := read(t, d.report())
	ofFleets := func(of func(*cohort, int) atAge) func(*cohort) float64 {
		return func(c *cohort) float64 { return dot(of(c, 0), ones) + dot(of(c, 1), ones) }
	}
	for name, tc := range map[string]struct {
		series fishref.Series
		of     func(*cohort) float64
	}{
		"SSB":      {series: s.Summary.SSB, of: d.counted},
		"recruits": {series: s.Summary.Recruits, of: func(c *cohort) float64 { return c.recruits }},
		"catch":    {series: s.Summary.Catch, of: ofFleets(d.catch)},
		"landings": {series: s.Summary.Landings, of: ofFleets(d.landings)},
		"discards": {series: s.Summary.Discards, of: func(c *cohort) float64 {
			return ofFleets(d.catch)(c) - ofFleets(d.landings)(c)
		}},
		"biomass": {series: s.Summary.Biomass, of: func(c *cohort) float64 {
			return float64(1-c.season) * dot(c.n, d.weight(c.morph, 0, c.year))
		}},
	} {
		require.Len(t, tc.series.Values, years, name)
		require.InEpsilon(t, total(d.run(), 1, tc.of), tc.series.Values[1], rounding, name)
	}
}

// The curves are then of a year whose retention was another's.
func TestRetentionOfAnotherYearIsScaledToTheTotals(t *testing.T) {
	d := with(func(d *design) { d.isOld, d.discards = true, true })
	report := edited(t, d.report(), `^(sel\*ret\S+ 1 2004 1 1 \S+) \S+`, "$1 0.05")
	s := read(t, report)
	require.Contains(t, notes(s), "scaled to each fleet's totals")
	for i, want := range s.Summary.Landings.Values {
		var landings, catch float64
		for age := range ages {
			landings += landingsAt(s, age, firstYear+i)
			catch += yieldAt(s, s.F, s.Catch.Weight, age, firstYear+i)
		}
		require.InEpsilon(t, want, landings, rounding)
		require.InEpsilon(t, s.Summary.Catch.Values[i], catch, rounding)
	}
}

func TestWeightsAreCarriedForward(t *testing.T) {
	d := with(func(d *design) { d.isOld = true })
	s := read(t, edited(t, d.report(), `^1 2003 1 .*\n(1 2004 1 )`, "$1"))
	require.InEpsilon(t, d.weight(0, 0, 1)[1], at(s.StockWeight, 1, 2003), rounding)
	requireTruth(t, d, s)
}

func TestSpawningOutputThatIsNotTheModels(t *testing.T) {
	d := plain()
	t.Run("slightly", func(t *testing.T) {
		s := read(t, edited(t, d.report(), `^(Fecund NA 2004 1 1 0) \S+`, "$1 0.4"))
		requireTruth(t, d, s)
		require.Contains(t, notes(s), "in 2004, the spawning output in AGE_SELEX is scaled")
	})
	t.Run("at all", func(t *testing.T) {
		s := read(t, edited(t, d.report(), `^(Fecund NA 200[23] 1 1) .*`, "$1 0 0 0 0 0"))
		require.True(t, s.Maturity.IsZero())
		require.Contains(t, notes(s), "does not give the report's own SSB in 2002")
	})
}

func TestReducedReports(t *testing.T) {
	d := with(func(d *design) { d.sexes, d.fleets = 2, 2 })
	whole := read(t, d.report())
	report := strings.Replace(d.report(), "Y Natural_Mortality", "N Natural_Mortality", 1)

	t.Run("no numbers", func(t *testing.T) {
		s := read(t, without(t, report, "NUMBERS_AT_AGE", "CATCH_AT_AGE", "Biology_at_age_in_endyr"))
		require.True(t, s.N.IsZero())
		require.Equal(t, whole.Summary, s.Summary)
		require.Equal(t, whole.Reported, s.Reported)
		require.Equal(t, 0, *s.RecruitAge)
		require.Contains(t, notes(s), "only the yearly totals")
	})
	t.Run("no catch at age", func(t *testing.T) {
		s := read(t, without(t, report, "CATCH_AT_AGE"))
		require.InEpsilon(t, at(whole.F, 3, lastYear), at(s.F, 3, lastYear), rounding)
		require.Contains(t, notes(s), "no CATCH_AT_AGE")
	})
	t.Run("no selectivity", func(t *testing.T) {
		s := read(t, without(t, report, "AGE_SELEX"))
		require.Equal(t, whole.F, s.F)
		require.True(t, s.Maturity.IsZero())
		require.Contains(t, notes(s), "the catch at age has none")
	})
	t.Run("no M, weights or settings", func(t *testing.T) {
		s := read(t, without(t, report, "Natural_Mortality", "MEAN_BODY_WT(Begin)", "DEFINITIONS"))
		requireTruth(t, d, s)
		require.Equal(t, "fleet 2", s.Sexes[0].Fleets[1].Name)
		require.Contains(t, notes(s), "no stock weights")
	})
	t.Run("biomass for weights", func(t *testing.T) {
		p := &printer{design: d}
		p.section("BIOMASS_AT_AGE")
		p.line("Area Morph Yr Seas Beg/Mid", ageHeaders)
		for _, c := range d.run() {
			weight := d.weight(c.morph, 0, c.year)
			p.line(1, c.morph+1, firstYear+c.year, 1, "B",
				eachAge(func(age int) float64 { return c.n[age] * weight[age] }))
		}
		s := read(t, without(t, report, "MEAN_BODY_WT(Begin)")+p.text.String())
		require.InEpsilon(t, at(whole.StockWeight, 2, lastYear), at(s.StockWeight, 2, lastYear), rounding)
	})
}

func TestSettingsThatAreNoted(t *testing.T) {
	for name, tc := range map[string]struct{ pattern, replacement, note string }{
		"quarters as years": {
			pattern: `^Season_Durations: 1`, replacement: "Season_Durations: 0.25", note: "lasts 3 months",
		},
		"retrospective": {pattern: `^DEFINITIONS`, replacement: "$0\nRetro_year: 2002", note: "no data after 2002"},
		"empirical weights": {
			pattern: `^DEFINITIONS`, replacement: "$0\nEmpirical_wt_at_age(0,1): 1", note: "taken as a biomass",
		},
		"fish from nowhere": {pattern: `(2003 1 [BM] \S+) `, replacement: "$1 1", note: "F and M in 2002"},
	} {
		t.Run(name, func(t *testing.T) {
			require.Contains(t, notes(read(t, edited(t, plain().report(), tc.pattern, tc.replacement))), tc.note)
		})
	}
}
