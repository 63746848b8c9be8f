package synthesis_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A printer writes a design's results in the layout of a report.
type printer struct {
	design
	cohorts []*cohort
	text    strings.Builder
}

func (p *printer) line(words ...any) {
	var parts []string
	for _, word := range words {
		switch word := word.(type) {
		case float64:
			parts = append(parts, strconv.FormatFloat(word, 'g', 6, 64))
		case atAge:
			for _, x := range word {
				parts = append(parts, strconv.FormatFloat(x, 'g', 6, 64))
			}
		default:
			parts = append(parts, fmt.Sprint(word))
		}
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	p.text.WriteString(strings.Join(parts, " ") + "\n")
}

// either returns the word of version 3.24 or that of 3.30.
func (p *printer) either(old, current any) any {
	if p.isOld {
		return old
	}
	return current
}

func (p *printer) section(title ...any) {
	p.line()
	p.line(title...)
}

const ageHeaders = "0 1 2 3 4"

func (d design) report() string {
	p := &printer{design: d, cohorts: d.run()}
	p.line(p.either("#V3.24Z", "#V3.30.22.00;_safe"))
	p.line("StartTime: made up")
	p.line("Data_File: data.ss")
	p.line("Control_File: control.ss")
	p.line("Convergence_Level: none")
	p.section(p.either("X BIOLOGY", "Y Natural_Mortality"))
	for _, write := range []func(){
		p.definitions, p.derived, p.timeSeries, p.selectivities, p.numbers, p.catches, p.biology,
	} {
		write()
	}
	p.section("SELEX_database")
	return p.text.String()
}

func (p *printer) definitions() {
	p.section("DEFINITIONS")
	p.line(append([]any{p.either("Season_Durations", "Season_Durations:")},
		slices.Repeat([]any{p.duration()}, p.seasons)...)...)
	names := []string{"trawl", "nets", "lines"}[:p.fleets]
	if p.isOld {
		p.line("fleet_names:", strings.Join(names, " "), "survey")
		return
	}
	p.line("Spawn_timing_in_season:", p.spawningTime)
	p.line("Fleet fleet_type Fleet_name")
	for fleet, name := range names {
		p.line(fleet+1, "fishery", name)
	}
}

// The made-up points lie on a Beverton-Holt curve with R0 2000, SSB0 10000 and steepness 0.75.
func (p *printer) derived() {
	p.section("PARAMETERS")
	p.line("Num Label Value")
	p.line("1 SR_LN(R0) 7.6009\n2 SR_BH_steep 0.75\n3 SR_sigmaR 0.6")

	p.section("DERIVED_QUANTITIES")
	p.line(p.either("SPR_ratio_basis:", "SPR_report_basis:"), "1-SPR")
	p.line("F_report_basis: (F)/(Fmsy);_with_F=Z-M;_for_ages_2_3")
	p.line(p.either("LABEL", "Label"), "Value StdDev")
	ssbName := p.either("SPB_", "SSB_")
	p.line(fmt.Sprint(ssbName, "Virgin"), 10000, 0)
	for year := range years {
		ssb := total(p.cohorts, year, p.counted)
		recruits := total(p.cohorts, year, func(c *cohort) float64 { return c.recruits })
		p.line(fmt.Sprint(ssbName, firstYear+year), ssb, 0.1*ssb)
		p.line(fmt.Sprint("Recr_", firstYear+year), recruits, 0.3*recruits)
		p.line(fmt.Sprint("F_", firstYear+year), 0.5+0.25*float64(year), 0.05)
	}
	p.line(p.either(
		"SSB_Unfished 10000 0\nRecr_Unfished 2000 0\nSSB_SPRtgt 3454.55 0\nFstd_SPRtgt 0.15 0\nTotYield_SPRtgt 880 0\n"+
			"SSB_MSY 2363.64 0\nSPR_MSY 0.3 0\nFstd_MSY 0.2 0\nTotYield_MSY 900 0",
		"SSB_unfished 10000 0\nRecr_unfished 2000 0\nSSB_SPR 3454.55 0\nannF_SPR 0.15 0\nDead_Catch_SPR 880 0\n"+
			"SSB_MSY 2363.64 0\nSPR_MSY 0.3 0\nannF_MSY 0.2 0\nDead_Catch_MSY 900 0"))
	p.section("MGparm_By_Year_after_adjustments")

	if !p.isOld {
		p.section("RECRUITMENT_DIST")
		p.line("settle_timing# Seas Age Time_w/in_seas")
		for pattern := range p.patterns {
			number, season := p.settlement(pattern)
			p.line(number, season+1, p.settleAge, p.settleDelay)
		}
	}
	p.section("SPAWN_RECRUIT Function: 3")
}

const forecastReport = `#V3.30.22.00;_safe
Bmark_relF(by_fleet_&seas)
Management_report
Steepness_Recr_SSB_virgin(R0) 0.75 2000 10000
#_Bmark_years: beg_bio, end_bio, beg_selex, end_selex, beg_relF, end_relF
 2001 2004 2003 2004 2002 2003
SPR_target 0.4
`

func (p *printer) timeSeries() {
	method := "Continuous_F"
	if p.isPope {
		method = "Pope's_approx"
	}
	p.section("TIME_SERIES", method)
	header := []any{"Area Yr Era Seas Bio_all SpawnBio Recruit_0", p.either("Spbio_GP:1", "SpawnBio_GP:1")}
	if p.maleShare > 0 {
		header = append(header, "MaleSpawnBio_GP:1")
	}
	if p.sexes == 2 {
		header = append(header, "SmryBio_SX:2_GP:1")
	}
	for fleet := range p.fleets {
		for _, name := range []string{"dead(B)", "retain(B)", "sel(N)", "dead(N)", "retain(N)"} {
			header = append(header, fmt.Sprintf("%s:_%d", name, fleet+1))
		}
	}
	p.line(header...)
	for area := range p.areas {
		for year := range years {
			for season := range p.seasons {
				place := []any{area + 1, firstYear + year, "TIME", season + 1}
				p.line(append(place, p.totals(area, year, season)...)...)
			}
		}
	}
	p.line(append([]any{1, lastYear + 1, "FORE", 1}, p.totals(0, 0, 0)...)...)
}

func (p *printer) totals(area, year, season int) []any {
	sum := func(of func(*cohort) float64) any {
		return total(p.cohorts, year, func(c *cohort) float64 {
			if c.area != area || c.season != season {
				return 0
			}
			return of(c)
		})
	}
	spawning := func(of func(*cohort) float64) any {
		if season != p.spawningSeason {
			return "_"
		}
		return sum(of)
	}
	values := []any{
		sum(func(c *cohort) float64 { return dot(c.n, p.weight(c.morph, season, year)) }),
		spawning(p.counted),
		sum(func(c *cohort) float64 { return c.recruits }),
		spawning(func(c *cohort) float64 { return c.ssb * float64(1-p.sex(c.morph)) }),
	}
	if p.maleShare > 0 {
		values = append(values, spawning(func(c *cohort) float64 { return c.ssb * float64(p.sex(c.morph)) }))
	}
	if p.sexes == 2 {
		values = append(values, "_")
	}
	for fleet := range p.fleets {
		values = append(values,
			sum(func(c *cohort) float64 { return dot(p.catch(c, fleet), ones) }),
			sum(func(c *cohort) float64 { return dot(p.landings(c, fleet), ones) }),
			sum(func(c *cohort) float64 { return dot(c.met[fleet], ones) }),
			sum(func(c *cohort) float64 { return dot(c.dead[fleet], ones) }),
			sum(func(c *cohort) float64 { return dot(c.kept[fleet], ones) }),
		)
	}
	return values
}

// firstArea returns the cohorts that stand for each morph, season and year.
func (p *printer) firstArea() []*cohort {
	return slices.DeleteFunc(slices.Clone(p.cohorts), func(c *cohort) bool { return c.area > 0 })
}

func (p *printer) selectivities() {
	p.section("AGE_SELEX")
	p.line(p.either("factor fleet year seas morph", "Factor Fleet Yr Seas Morph"), ageHeaders)
	for _, c := range p.firstArea() {
		row := func(factor string, fleet any, values atAge) {
			p.line(factor, fleet, firstYear+c.year, c.season+1, c.morph+1, values)
		}
		if c.season == p.spawningSeason && p.sex(c.morph) == 0 {
			row("Fecund", "NA", p.output(c.morph, c.year))
		}
		weight := p.keptWeight(c.morph, c.season, c.year)
		for fleet := range p.fleets {
			row("bodywt", fleet+1, massOf(ones, p.keptShare(fleet), weight))
			if c.year < years-1 {
				continue
			}
			met := p.selectivity(fleet, c.morph)
			kept := eachAge(func(age int) float64 { return met[age] * p.keptShare(fleet)[age] })
			dead := eachAge(func(age int) float64 { return met[age] * p.deadShare(fleet)[age] })
			row("sel_nums", fleet+1, met)
			row("sel*wt", fleet+1, massOf(met, kept, weight))
			row("sel*ret_nums", fleet+1, kept)
			row("sel*ret*wt", fleet+1, massOf(kept, kept, weight))
			row("dead_nums", fleet+1, dead)
			row("dead*wt", fleet+1, massOf(dead, kept, weight))
		}
	}
}

// kind returns a morph's growth pattern, sex and settlement.
func (p *printer) kind(morph int) string {
	number, _ := p.settlement(morph)
	return fmt.Sprint(morph%p.patterns+1, p.sex(morph)+1, number)
}

func (p *printer) kindHeaders() any {
	return p.either("Bio_Pattern Gender BirthSeas", "Bio_Pattern Sex Settlement")
}

func (p *printer) numbers() {
	p.section("NUMBERS_AT_AGE")
	p.line("Area", p.kindHeaders(), p.either("SubMorph", "Platoon"), "Morph Yr Seas Beg/Mid", ageHeaders)
	for _, c := range p.cohorts {
		p.line(c.area+1, p.kind(c.morph), 1, c.morph+1, firstYear+c.year, c.season+1, "B", c.n)
		p.line(c.area+1, p.kind(c.morph), 1, c.morph+1, firstYear+c.year, c.season+1, "M", c.halfway)
	}
}

func (p *printer) catches() {
	rows := func(kind any, of func(c *cohort, fleet int) atAge) {
		p.line("Area Fleet", p.either("", "Type"), "Morph Yr Seas", ageHeaders)
		for fleet := range p.fleets {
			for _, c := range p.cohorts {
				if c.area == p.areaOf(fleet) && (kind != "ret" || fleet == 0) {
					p.line(c.area+1, fleet+1, kind, c.morph+1, firstYear+c.year, c.season+1, of(c, fleet))
				}
			}
		}
	}
	p.section("CATCH_AT_AGE")
	rows(p.either("", "dead"), func(c *cohort, fleet int) atAge { return c.dead[fleet] })
	if p.discards && !p.isOld {
		p.section("DISCARD_AT_AGE")
		rows("ret", func(c *cohort, fleet int) atAge { return c.kept[fleet] })
	}
}

func (p *printer) biology() {
	p.section("BIOLOGY")
	p.line(p.either("Bin Wt_len_F Fecundity", "Bin Wt_F Fec"))
	fecundity := 2.5
	if p.laysEggs {
		fecundity = 6250
	}
	p.line(1, 2.5, fecundity)

	p.section("Natural_Mortality")
	p.line(p.either("", "Area"), p.kindHeaders(), p.either("", "Yr"), "Seas", ageHeaders)
	for _, c := range p.cohorts {
		if !p.isOld || (c.year == 0 && c.area == 0) {
			p.line(p.either("", c.area+1), p.kind(c.morph), p.either("", firstYear+c.year), c.season+1,
				p.m(c.morph, c.year))
		}
	}

	p.section(p.either("Biology_at_age_in_endyr_with_CV=f(LAA)", "Biology_at_age_in_endyr"))
	p.line("Seas Morph", p.either("Gender Age", "Sex int_Age"), "Wt_Beg Len_Mat Age_Mat Mat*Fecund")
	for morph := range p.patterns {
		weight := p.weight(morph, p.spawningSeason, years-1)
		for age, output := range p.output(morph, years-1) {
			p.line(p.spawningSeason+1, morph+1, 1, age, weight[age], maturity[age], 1, output)
		}
	}

	p.section(p.either("MEAN_BODY_WT(begin)", "MEAN_BODY_WT(Begin)"))
	p.line("Morph Yr Seas", ageHeaders)
	for _, c := range p.firstArea() {
		p.line(c.morph+1, firstYear+c.year, c.season+1, p.weight(c.morph, c.season, c.year))
	}

	if p.isOld && p.isPope {
		p.section("Z_AT_AGE_Annual_1 No_fishery")
		p.line("Bio_Pattern Gender Year", ageHeaders)
		for year := range years {
			for morph := range p.morphs() {
				m := p.m(morph, year)
				p.line(morph%p.patterns+1, p.sex(morph)+1, firstYear+year, m[0], m[1], m[2], m[2], "_")
			}
		}
	}
}
