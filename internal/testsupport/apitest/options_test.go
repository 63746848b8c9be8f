package apitest

import (
	"maps"
	"regexp"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// silentFields may change nothing and say nothing. Each pattern is matched against
// the function, and then the type and path of the field.
var silentFields = []struct{ pattern, reason string }{
	{
		pattern: `\.Workers$`,
		reason:  "no result may depend on it",
	},
	{
		pattern: `^stock\.List `,
		reason:  "it returns only names, and takes the options of the reading that follows",
	},
	{
		pattern: `\.MaxIterations$`,
		reason:  "it decides only whether there is an error",
	},
	{
		pattern: `^dls\.InLoop `,
		reason:  "it returns a rule, which shows nothing until it advises",
	},
	{
		pattern: `Freeze FproxyRule\.TargetYears$`,
		reason:  "a given Target comes first; Apply notes that, but Freeze has no notes",
	},
	{
		pattern: `SplineOptions\.MinCV$`,
		reason:  "it is a floor under CVs, and there are none",
	},
	{
		pattern: `^hcr\.HandOver\.Advise .*(Basis|LongTerm\.F)$`,
		reason:  "in any one year only one of its rules advises",
	},
	{
		pattern: `^hcr\.Leaf\.At Leaf\.Basis$`,
		reason:  "it says which SSB Advise looks up, and At is given its biomass",
	},
	{
		pattern: `^dls\.Ismooth\.Smooth Ismooth\.CatchYears$`,
		reason:  "it is for Apply; smoothing sees no catch",
	},
	{
		pattern: `HarvestRate\.Basis$`,
		reason:  "it says which SSB the trigger sees, and there is no trigger",
	},
	{
		pattern: `Category2\.Btrigger$`,
		reason:  "the limit on change binds first",
	},
	{
		pattern: `^production\.Posterior\.Advise AdviceOptions\.BlimOverBmsy$`,
		reason:  "no draw of this stock is near a limit; package production tests one that is below it",
	},
	{
		pattern: `TrendRule\.Level$`,
		reason:  "the rule takes one of three steps, and this index is far from the edge of one",
	},
	{
		pattern: `^srr\.CompareBlim Tails`,
		reason:  "they decide only Inside, and this Blim is far from a limit",
	},
	{
		pattern: `^(srr\.FTest|dls\.ReplacementRatio) .*Seed$`,
		reason:  "a few resamples can give the same count",
	},
	{
		pattern: `IntervalOptions\.Seed$`,
		reason:  "nothing is drawn without CVs",
	},
	{
		pattern: `\.CV\.(Bycatch\.|Discards\.Weight)|^risk\.Floss .*Weight$`,
		reason:  "one CV serves every call, and these vectors do not enter the points",
	},
	{
		pattern: `^risk\.EquilibriumStart Model\.(Clip|Bias)`,
		reason:  "one Model serves every call, and this one is deterministic",
	},
	{
		pattern: `^risk\.(Forecast|ReplacementYield) Start\.`,
		reason:  "one Start serves every call, and these are deterministic and have no lag",
	},
	{
		pattern: `^(risk\.Project|hcr\.Rebuild) Start\.F$`,
		reason:  "every year has a target of its own",
	},
	{
		pattern: `^hcr\.RebuildingMSST Model\.(ExtraLag|Selectivity)$`,
		reason:  "this stock rebuilds in time from half of Bmsy; package hcr tests one that does not",
	},
	{
		pattern: `^hcr\.Situation\.Catch Target\.Name$`,
		reason:  "it labels a row, and a catch is only a number",
	},
	{
		pattern: `ScheduleCV ScheduleOptions\.Yield$`,
		reason:  "the CVs cover every part of the catch",
	},
}

// TestEveryOptionCounts changes each field of each struct of settings in each call.
// Some value that is accepted must change the result or its notes, on easy data or on hard.
func TestEveryOptionCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of calls")
	}
	t.Parallel()
	easy := fixtures(t)
	hard := slices.Concat(hardFixtures(t), easy)
	spare := newSpares(t, hard)
	counts := map[string]bool{}
	for _, c := range slices.Concat(allCalls(t, easy), allCalls(t, hard)) {
		c.tryFields(spare, counts)
	}

	for _, s := range silentFields {
		isNeeded := false
		pattern := regexp.MustCompile(s.pattern)
		for name := range counts {
			if !counts[name] && pattern.MatchString(name) {
				isNeeded = true
				delete(counts, name)
			}
		}
		if conformance.IsFullRun() {
			assert.True(t, isNeeded, "the exception %s is no longer needed", s.pattern)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if !counts[name] {
			t.Errorf("%s changes nothing, and there is no note", name)
		}
	}
}

// tryFields records which fields of the call's settings count.
func (c call) tryFields(spare spares, counts map[string]bool) {
	if drawsOrWrites.MatchString(c.name) || !slices.ContainsFunc(c.args, holdsSettings) {
		return
	}
	before, err := c.outcome(c.args)
	if err != nil {
		return // on hard data; TestBadInput requires that the easy call works
	}
	for i, arg := range c.args {
		if !holdsSettings(arg) {
			continue
		}
		for _, f := range fieldsOf(arg, spare) {
			name := c.name + " " + concrete(arg).Type().Name() + f.path
			if counts[name] || c.skips(f.path) {
				continue
			}
			// To show that a field is silent takes every value, so that is left to a full run.
			if !conformance.IsFullRun() && isExcused(name) {
				continue
			}
			counts[name] = c.counts(i, f, before)
		}
	}
}

func isExcused(name string) bool {
	return slices.ContainsFunc(silentPatterns(), func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
}

var silentPatterns = sync.OnceValue(func() (patterns []*regexp.Regexp) {
	for _, s := range silentFields {
		patterns = append(patterns, regexp.MustCompile(s.pattern))
	}
	return patterns
})

var drawsOrWrites = regexp.MustCompile(`^report\.|Validate$|Clone$|String$|Write`)

// counts reports whether some value of a field changes the outcome, or all are refused.
func (c call) counts(arg int, f field, before string) bool {
	isEverAccepted := false
	for _, changed := range f.changes {
		after, err := c.outcome(c.with(arg, changed()))
		if err != nil {
			continue
		}
		if after != before {
			return true
		}
		isEverAccepted = true
	}
	return !isEverAccepted
}
