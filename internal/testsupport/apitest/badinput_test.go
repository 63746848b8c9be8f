package apitest

import (
	"encoding/json"
	"flag"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const usualMutants = 25

var mostMutants = flag.Int("mutants", usualMutants, "spoiled calls of each function; 100000 covers them all")

var changesItsInput = regexp.MustCompile(`UnmarshalJSON|Multipliers|Assess|HandOver`)

// onlyRefuses has no sound call. It is a stand-in, which Derive replaces.
const onlyRefuses = "ices.HockeyStickAtBlim.Fit"

func TestBadInput(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of calls")
	}
	t.Parallel()
	calls := allCalls(t, fixtures(t))
	for _, name := range exported(t) {
		if !hasCall(calls, name) && !writesFiles.MatchString(name) && name != onlyRefuses {
			t.Errorf("%s is not tested; add it to the fixtures", name)
		}
	}
	for _, c := range calls {
		t.Run(c.name, func(t *testing.T) {
			// These share one situation, which caches.
			sharesSituation := strings.HasPrefix(c.name, "hcr.") || strings.Contains(c.name, "Category2")
			if !sharesSituation {
				t.Parallel()
			}
			c.requireSound(t)
			for _, s := range c.someSpoiled(*mostMutants) {
				if *mostMutants == usualMutants && c.skips(s.path) {
					continue
				}
				fault, _ := c.try(c.with(s.arg, s.make())) // it may refuse or accept
				if fault != "" {
					t.Errorf("argument %d%s: %s", s.arg, s.path, fault)
				}
			}
		})
	}
}

// requireSound requires that the call succeeds, and leaves its input as it was.
func (c call) requireSound(t *testing.T) {
	t.Helper()
	before := dump(c.args)
	fault, err := c.try(c.args)
	require.NoError(t, err, "the sound call")
	require.Empty(t, fault)
	if !changesItsInput.MatchString(c.name) {
		require.Equal(t, before, dump(c.args), "the call changed its input")
	}
}

// A spoiled argument is a mutant, and its place among the arguments.
type spoiled struct {
	mutant
	arg int
}

// someSpoiled returns a seeded sample of the ways to spoil one argument.
func (c call) someSpoiled(most int) []spoiled {
	const deepest = 8 // fields and elements within one another
	var all []spoiled
	for i, arg := range c.args {
		for _, m := range mutants(arg, deepest) {
			all = append(all, spoiled{mutant: m, arg: i})
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), reflect.Swapper(all))
	return all[:min(len(all), most)]
}

func dump(args []reflect.Value) (texts []string) {
	for _, arg := range args {
		text, _ := json.Marshal(arg.Interface()) // what cannot be marshalled is not compared
		texts = append(texts, string(text))
	}
	return texts
}
