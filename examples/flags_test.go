package examples_test

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// flagValues has, for every flag, a value that no mode has.
var flagValues = map[string]string{
	// Output and simulation.
	"-json": "true", "-format": "png",
	"-name": "Other", "-biomass-unit": "kg", "-recruit-unit": "dozens",
	"-replicates": "17", "-seed": "9",

	// Reading and choosing data.
	"-fbar": "2-4", "-years": "2001-2004", "-selectivity-years": "2001-2004", "-last-year": "2008",
	"-pair-years": "1992-2004", "-leave-out": "1995-1998",
	"-extra-lag": "1", "-recruit-age": "2", "-paired": "true",
	"-fill": "false", "-yield": "catch", "-weight-scale": "0.5",
	"-m": "0.25", "-f-before-spawning": "0.6", "-m-before-spawning": "0.6",
	"-plus-age": "6", "-no-plus-group": "true",
	"-iteration": "1", "-assessment": "A", "-sheet": "A", "-decimal": ".",
	"-quantity": "m", "-files": "stock.wt=data/wcatch.csv",

	// Columns.
	"-year-column": "Year", "-index-column": "other", "-fbar-column": "other",
	"-ssb-column": "other", "-recruits-column": "other", "-biomass-column": "other",
	"-catch-column": "other", "-landings-column": "other",
	"-discards-column": "other", "-bycatch-column": "other",

	// advice and equilibrium.
	"-blim": "111", "-bpa": "333", "-btrigger": "444",
	"-type": "5", "-break-at-blim": "true", "-sigma-ssb": "0.3",
	"-fcv": "0.4", "-fphi": "0.8", "-ssbcv": "0.3",
	"-hockey": "1,99,0.3,0", "-rho": "0.7", "-clip": "0.5",
	"-fmax": "0.9", "-steps": "7",
	"-mean-biology": "true", "-mean-selectivity": "true", "-like-eqsim": "true",
	"-blim-from": "empirical", "-blim-ssb-of": "1995", "-bpa-ssb-of": "1995",
	"-blim-years": "1992-2004", "-blim-leave-out": "1995-1998",
	"-sigma-f": "0.3", "-sigma-from-assessment": "true",
	"-bpa-factor": "1.7", "-fpa-factor": "1.7", "-fpa-from": "flim",
	"-models": "ricker", "-flim-models": "ricker", "-flim-at-means": "true", "-fmsy-without-error": "true",
	"-btrigger-from": "ssb-at-fp05", "-years-at-fmsy": "1", "-existing-btrigger": "9999",
	"-short-lived": "true", "-bescapement": "222",
	"-precision": "0.08", "-most-replicates": "30",
	"-sensitivity": "true", "-settings": "absent.json",

	// blim, changepoint and recruitment.
	"-poor":       "55",
	"-lower-tail": "0.3", "-upper-tail": "0.3",
	"-first-minimum": "true", "-knots": "6", "-df": "4",
	"-ar1": "true", "-errors": "laplace", "-covariates-at": "0.5", "-covariate-lag": "1",
	"-regimes": "1999", "-search-regime": "true", "-shortest-regime": "8", "-regimes-differ": "sigma",
	"-regime-at": "1995",
	"-steepness": "0.6", "-steepness-sd": "0.2", "-spr0": "7", "-mcmc": "constant", "-prior": "sigma=0.1,0.1",

	// msy.
	"-spr": "35", "-f-basis": "apical", "-fixed": "bycatch=0.05", "-curve": "ricker",

	// mixed.
	"-targets": "absent.csv", "-target-f": "cod=0.1", "-manage-effort": "beam=0.5",
	"-status-quo": "mean", "-cap-years": "1", "-landing-obligation": "true",

	// plotmsy.
	"-per-recruit-only": "true", "-trim": "0.4", "-weighting": "aic", "-weights": "1,2,3",

	// precautionary.
	"-risk": "0.4", "-peels": "7", "-survey-timing": "0.4,0.6",
	"-plateau-age": "3", "-shrink-se": "0.1", "-taper-years": "9",

	// assess.
	"-whole-years": "true", "-level": "0.5", "-rival-shrink-se": "0.7",
	"-catch-sd": "0.2", "-survey-sd": "0.2", "-aged-fish": "300",

	// forecast and rebuilding.
	"-f": "0.11", "-catch": "22",
	"-target": "222", "-probability": "0.9", "-by": "2033", "-delay": "3",

	// The intermediate year, and the catch scenarios.
	"-tac": "22", "-tac-of": "landings", "-intermediate-f": "0.11", "-intermediate-catch": "22",
	"-last-advice": "33", "-advice-year": "2011",
	"-forecast-years": "2001-2004", "-forecast-recruit-years": "1980-1990",

	// datalimited.
	"-rule": "hcr3", "-advice": "77", "-discard-rate": "0.3",
	"-recent": "1", "-earlier": "5", "-buffer": "true",
	"-target-years": "1995-1999", "-trigger": "99",
	"-lc": "17", "-linf": "66", "-lref": "29", "-k": "0.25",
	"-span": "0.8", "-msy-years": "1995-1999", "-harvest-rate": "3", "-limit": "2", "-midpoint": "0.75",
	"-reference-catch": "77", "-indicators": "true", "-production": "true",

	// replacement, indicators and rule-trial.
	"-window": "3", "-high-is-bad": "other", "-sigma": "0.3",

	// drift and ensemble.
	"-percent-spr": "30", "-basis": "spr",
	"-history": "1992-2004", "-prior-fishing": "0.5",

	// index.
	"-table": "tows", "-add": "0.5",
	"-quantile": "0.6", "-reference-years": "1995-1999", "-theta": "0.3", "-exact": "true",
	"-model": "quasi-poisson", "-average": "cell-mean",
	"-factors": "other", "-covariates": "depth", "-effort-column": "other",
	"-catch-timing": "0.2", "-recruit-catchability": "0.7", "-recruit-weight": "0.5",
	"-post-recruits-column": "other",

	// lengths.
	"-lmat": "23", "-lmat95": "33", "-m-over-k": "1.2", "-linf-cv": "0.15", "-like-r": "true",
	"-lc-from": "highest-mode", "-z-from": "30", "-z-to": "44", "-sample-size": "200",
	"-label": "lower-edge", "-length-scale": "0.9", "-class-width": "1", "-bin-width": "10",
	"-edges": "0,20,24,28,32,40,70",

	// inspect.
	"-to": "json",

	// production.
	"-shape": "fox", "-continuous": "true", "-depletion": "0.6,0.6", "-k-bounds": "3000,4000",
	"-bayes": "true", "-prior-k": "3000,0.1", "-prior-r": "0.1,0.1", "-index-timing": "0.7",
}

// silentFlags may change nothing and say nothing. A key is a flag, or a flag with
// its value, perhaps after the name of a program or a mode.
var silentFlags = map[string]string{
	"-workers": "no result may depend on it",
	"-out":     "it writes files, which another test reads",

	"-extra-lag=0":    "zero is its default",
	"-taper-years=0":  "zero is its default",
	"-sigma=0":        "zero is its default",
	"-ssbcv=0":        "zero is its default",
	"-precision=0":    "with -replicates, zero is its default",
	"-add=0":          "zero is its default",
	"-discard-rate=0": "the file has no discards, so zero is its default",

	"equilibrium -fcv=0":        "zero is its default",
	"equilibrium -fphi=0":       "zero is its default",
	"equilibrium -btrigger=0":   "zero is no trigger, which is its default",
	"drift -blim=0":             "zero is no Blim, which is its default",
	"plotmsy -blim=0":           "zero is no Blim, which is its default",
	"production -replicates=0":  "zero is no bootstrap, which is its default",
	"precautionary -fill=false": "it only turns a gap into an error, and there is none",

	"recruitment -first-minimum=true":      "on these pairs GCV has one minimum",
	"index TOWS -factors area -table=tows": "the factors say so already",
	"production ASPIC -continuous=true":    "the file says so already",
	"datalimited -trigger=0":               "this index is above its trigger; another test has one below",

	"lengths LENGTHS -linf 50 -lc-from=highest-mode": "these lengths have one mode; the simulated ones have more",

	"production SERIES -index-timing=0":                       "the start of the year is its default",
	"production SERIES -bayes -replicates 16 -index-timing=0": "the start of the year is its default",

	"datalimited SERIES -production -replicates 16 -index-timing=0": "the start of the year is its default",
}

// A mode is one way of running a program.
type mode struct {
	name string
	args []string
}

func modes(t *testing.T) []mode {
	t.Helper()
	files := strings.NewReplacer(
		"ASSESSMENT", assessmentFolder(t),
		"SURVEY", surveyFile(t),
		"SERIES", seriesFile(t, 1000),
		"LENGTHS", lengthsFile(t),
		"ASPIC", aspicFile(t),
		"TOWS", writeFile(t, "tows.csv", towTable),
		"STAGES", writeFile(t, "stages.csv", stageTable),
	)
	lines := []string{
		"advice ASSESSMENT -replicates 8",
		"assess ASSESSMENT SURVEY -replicates 2 -peels 1",
		"blim ASSESSMENT",
		"blim SERIES -recruit-age 1",
		"changepoint -replicates 50",
		"changepoint ASSESSMENT -replicates 50",
		"datalimited SERIES",
		"datalimited SERIES -rule rb",
		"datalimited SERIES -rule rfb -k 0.1 -lref 30",
		"datalimited SERIES LENGTHS -rule rfb -k 0.1 -linf 50",
		"datalimited SERIES -rule chr -lref 30",
		"datalimited SERIES -rule fproxy -target-years 2001-2005",
		"datalimited SERIES -rule hcr1",
		"datalimited SERIES LENGTHS -rule hcr2 -linf 50",
		"datalimited SERIES -rule one-over-two",
		"datalimited SERIES -rule ismooth",
		"datalimited SERIES -rule leaf -msy-years 1991-1994 -trigger 20",
		"datalimited SERIES -rule length",
		"datalimited SERIES LENGTHS -indicators -linf 50",
		"datalimited SERIES -production -replicates 16",
		"drift ASSESSMENT -window 2",
		"ensemble -replicates 6",
		"ensemble ASSESSMENT ASSESSMENT",
		"equilibrium ASSESSMENT -replicates 8",
		"equilibrium ASSESSMENT -replicates 8 -hockey 1,150,0.3,0",
		"forecast ASSESSMENT -replicates 8",
		"index -replicates 20 -theta 0.5",
		"index SERIES -replicates 20 -theta 0.5",
		"index TOWS -factors area",
		"index STAGES -m 0.6",
		"indicators SERIES",
		"inspect",
		"inspect ASSESSMENT",
		"inspect ../testdata/tables/sag.csv",
		"lengths",
		"lengths LENGTHS -linf 50",
		"mixed",
		"mixed mixed/simulated",
		"msy",
		"msy ../testdata/synthesis/current",
		"perrecruit",
		"perrecruit ASSESSMENT",
		"plotmsy ASSESSMENT -replicates 24",
		"plotmsy ASSESSMENT -replicates 24 -per-recruit-only",
		"precautionary ASSESSMENT -replicates 8",
		"precautionary ASSESSMENT SURVEY -replicates 8 -last-year 2000",
		"production SERIES",
		"production ASPIC",
		"production SERIES -bayes -replicates 16",
		"rebuilding ASSESSMENT -replicates 8",
		"recruitment ASSESSMENT",
		"recruitment SERIES -recruit-age 1",
		"recruitment SERIES -recruit-age 1 -covariates other -regimes 2001 -mcmc ricker -replicates 16",
		"recruitment ASSESSMENT -steepness 0.8 -steepness-sd 0.5 -spr0 5",
		"replacement SERIES -replicates 50",
		"rule-trial -replicates 2",
		"rules ASSESSMENT -replicates 4",
	}
	var all []mode
	for _, line := range lines {
		m := mode{name: line}
		for word := range strings.FieldsSeq(line) {
			m.args = append(m.args, files.Replace(word))
		}
		all = append(all, m)
	}
	return all
}

var flagLine = regexp.MustCompile(`(?m)^  (-\S+)`)

func (dir programs) flags(t *testing.T, program string) (names []string) {
	t.Helper()
	_, usage, _ := dir.run(t, program, "-help")
	for _, match := range flagLine.FindAllStringSubmatch(usage, -1) {
		names = append(names, match[1])
	}
	return names
}

var isNumber = regexp.MustCompile(`^[0-9][0-9.]*(-[0-9]+)?$`)

var allFlags = flag.Bool("all-flags", false, "try every flag of every mode, and not a sample")

// A plain run tries some of the flags of some of the modes.
const modesPerSample, flagsPerSample = 8, 8

func isTried(name string, perSample uint32) bool {
	return *allFlags || conformance.IsSampled(name, perSample)
}

// everyFlagCounts gives each flag of each mode a new value, and each number a zero.
// Either must change the result, bring a note or be refused.
func (dir programs) everyFlagCounts(t *testing.T) {
	t.Parallel()
	flagsOf := map[string][]string{}
	for _, m := range modes(t) {
		program := m.args[0]
		if flagsOf[program] == nil {
			flagsOf[program] = dir.flags(t, program)
		}
		flags := flagsOf[program]
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			var tries []string
			for _, name := range flags {
				ofFlag := m.tries(t, name) // which checks that it is listed, sampled or not
				if isTried(m.name+" "+name, flagsPerSample) {
					tries = append(tries, ofFlag...)
				}
			}
			if !isTried(m.name, modesPerSample) {
				conformance.OnlyInFullRun(t)
			}
			table, err := dir.printed(t, m.args)
			require.NoError(t, err, table)
			results := dir.results(t, m.args)

			for _, try := range tries {
				name, _, _ := strings.Cut(try, "=")
				args := append(without(m.args, name), try)
				printed, _ := dir.printed(t, args) // a refusal counts too
				if printed == table && dir.results(t, args) == results {
					t.Errorf("%s: %s changes nothing, and there is no note", m.name, try)
				}
			}
		})
	}
}

// tries returns the settings of a flag that must count.
func (m mode) tries(t *testing.T, name string) []string {
	t.Helper()
	value, isListed := flagValues[name]
	isOnAlready := value == "true" && slices.Contains(m.args, name)
	if silentFlags[name] != "" || isOnAlready {
		return nil
	}
	require.True(t, isListed, "%s needs an entry in flagValues", name)
	tries := []string{name + "=" + value}
	if isNumber.MatchString(value) {
		tries = append(tries, name+"=0")
	}
	return slices.DeleteFunc(tries, func(try string) bool {
		return silentFlags[try] != "" || silentFlags[m.args[0]+" "+try] != "" || silentFlags[m.name+" "+try] != ""
	})
}

func (dir programs) printed(t *testing.T, args []string) (string, error) {
	t.Helper()
	out, notes, err := dir.run(t, args[0], args[1:]...)
	return out + notes, err
}

// results returns the JSON less its settings, which repeat a flag whether or not it counts.
func (dir programs) results(t *testing.T, args []string) string {
	t.Helper()
	decoded := map[string]any(dir.json(t, args[0], args[1:]...))
	return fmt.Sprint(conformance.WithoutSettings(decoded))
}

// without takes out a flag and its value, as a repeat would bring a note of its own.
func without(args []string, flag string) []string {
	args = slices.Clone(args)
	if i := slices.Index(args, flag); i >= 0 {
		return slices.Delete(args, i, i+2)
	}
	return args
}
