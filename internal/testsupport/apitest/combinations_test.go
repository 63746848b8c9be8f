package apitest

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/xsa"
)

const (
	steadyF     = 0.3
	steadyYears = 12
)

type named[T any] struct {
	name  string
	value T
}

// flatTopped has one F at all the old ages, as XSA assumes.
func flatTopped(firstAge, ages int, m float64) perrecruit.Schedule {
	s := toy.Grown(firstAge, ages, m)
	for a := 3; a < ages; a++ {
		s.Landings.Selectivity[a] = 1
	}
	return s
}

func schedules() []named[perrecruit.Schedule] {
	discarding := flatTopped(1, 8, 0.2)
	discarding.Discards.Selectivity = []float64{0.3, 0.3, 0.1, 0, 0, 0, 0, 0}
	discarding.Discards.Weight = slices.Clone(discarding.StockWeight)

	late := flatTopped(2, 8, 0.2)
	late.FBeforeSpawning = slices.Repeat([]float64{0.4}, 8)
	late.MBeforeSpawning = slices.Repeat([]float64{0.5}, 8)

	return []named[perrecruit.Schedule]{
		{name: "discards", value: discarding},
		{name: "late spawning", value: late},
		{name: "recruits of age 0", value: flatTopped(0, 8, 0.3)},
	}
}

// A balance is a stock at equilibrium under steadyF, as a manager sees it.
type balance struct {
	model               risk.Model
	start               risk.Start
	ssb, biomass, catch float64
}

// Thresholds stand at these shares of the balance: near enough to bind once there is noise.
const (
	justBelow    = 0.99
	aLittleBelow = 0.95
)

// rules lists every rule, each set so that it holds a balance where it is.
var rules = []named[func(balance) hcr.Rule]{
	{name: "constant F", value: func(balance) hcr.Rule {
		return hcr.ConstantF{F: steadyF}
	}},
	{name: "constant catch", value: func(b balance) hcr.Rule {
		return hcr.ConstantCatch{Catch: b.catch}
	}},
	{name: "ICES", value: func(b balance) hcr.Rule {
		return hcr.ICESRule{Fmsy: steadyF, Btrigger: justBelow * b.ssb, Blim: aLittleBelow * b.ssb}
	}},
	{name: "ramp", value: func(b balance) hcr.Rule {
		return hcr.NAFORule(steadyF, 0.5*b.ssb, justBelow*b.ssb)
	}},
	{name: "ramp on catch", value: func(b balance) hcr.Rule {
		return hcr.FortyTen(steadyF, 2.4*b.ssb) // the ramp ends at 40% of this
	}},
	{name: "harvest rate", value: func(b balance) hcr.Rule {
		return hcr.HarvestRate{Rate: b.catch / b.biomass, Btrigger: justBelow * b.ssb}
	}},
	{name: "P*", value: func(balance) hcr.Rule {
		return hcr.PStar{Flimit: steadyF, P: 0.5, Sigma: 0.3}
	}},
	{name: "escapement", value: func(b balance) hcr.Rule {
		return hcr.Escapement{Blim: aLittleBelow * b.ssb, MaxF: steadyF}
	}},
	{name: "category 2", value: func(b balance) hcr.Rule {
		return dls.Category2{F01: steadyF, Btrigger: justBelow * b.ssb}
	}},
	{name: "index", value: func(balance) hcr.Rule {
		return dls.InLoop(dls.IndexRule{})
	}},
	{name: "trend", value: func(balance) hcr.Rule {
		return dls.InLoop(dls.TrendRule{})
	}},
	{name: "Fproxy", value: func(balance) hcr.Rule {
		return dls.InLoop(dls.FproxyRule{TargetYears: fishref.Range{First: 2, Last: 6}})
	}},
	{name: "rb", value: func(b balance) hcr.Rule {
		return dls.InLoop(dls.RB{Multiplier: 1, Trigger: justBelow * b.biomass})
	}},
	{name: "one over two", value: func(balance) hcr.Rule {
		return dls.InLoop(dls.OneOverTwo{})
	}},
	{name: "Ismooth", value: func(balance) hcr.Rule {
		return dls.InLoop(dls.Ismooth{})
	}},
	{name: "leaf", value: func(b balance) hcr.Rule {
		return hcr.Leaf{Ftarget: steadyF, Blim: 0.5 * b.ssb, Btrigger: justBelow * b.ssb, Midpoint: hcr.LeafLower}
	}},
	{name: "leaf on an index", value: func(b balance) hcr.Rule {
		rule := dls.LeafRule{Target: b.catch / b.biomass, Limit: 0.5 * b.biomass, Trigger: justBelow * b.biomass}
		return dls.InLoop(rule)
	}},
	{name: "the user's, with a map", value: func(balance) hcr.Rule {
		return &smoothing{seen: map[int]float64{}}
	}},
}

// smoothing advises the mean of every catch that it has ever worked out.
type smoothing struct{ seen map[int]float64 }

func (r *smoothing) Advise(s *hcr.Situation) (risk.Target, error) {
	catch, err := s.Catch(risk.Target{Quantity: risk.F, Value: steadyF})
	if err != nil {
		return risk.Target{}, err
	}
	r.seen[len(r.seen)] = catch
	var sum float64
	for i := range len(r.seen) {
		sum += r.seen[i]
	}
	return risk.Target{Quantity: risk.Catch, Value: sum / float64(len(r.seen))}, nil
}

// holding and embedding are the two ways in which a user's type wraps a rule.
type (
	holding   struct{ inner hcr.Rule }
	embedding struct{ hcr.MultiYear }
)

func (r holding) Advise(s *hcr.Situation) (risk.Target, error) { return r.inner.Advise(s) }

type wrapper struct {
	name    string
	canBind bool
	wrap    func(hcr.Rule) hcr.Rule
}

var wrappers = []wrapper{
	{name: "bare", wrap: func(r hcr.Rule) hcr.Rule { return r }},
	{name: "a wide limit", wrap: func(r hcr.Rule) hcr.Rule {
		return hcr.ChangeLimit{Rule: r, Down: fishref.Defined(1), Up: fishref.Defined(1e9)}
	}},
	{name: "every year", wrap: func(r hcr.Rule) hcr.Rule { return hcr.MultiYear{Rule: r, Years: 1} }},
	{name: "handed over at once", wrap: func(r hcr.Rule) hcr.Rule {
		return &hcr.HandOver{Rebuilding: hcr.ConstantF{}, LongTerm: r, Target: 1e-9}
	}},
	{name: "held by the user's", wrap: func(r hcr.Rule) hcr.Rule { return holding{inner: r} }},
	{name: "embedded in the user's", wrap: func(r hcr.Rule) hcr.Rule {
		return embedding{MultiYear: hcr.MultiYear{Rule: r, Years: 1}}
	}},
	{name: "a tight limit", canBind: true, wrap: func(r hcr.Rule) hcr.Rule {
		return hcr.ChangeLimit{Rule: r, Down: fishref.Defined(0.02), Up: fishref.Defined(0.02)}
	}},
	{name: "every third year", canBind: true, wrap: func(r hcr.Rule) hcr.Rule {
		return hcr.MultiYear{Rule: r, Years: 3}
	}},
}

// meddling changes all of the truth that it is given, and then puts it right in a copy.
type meddling struct{}

func (meddling) Assess(e hcr.Evidence) (hcr.Estimate, error) {
	estimate := e.Truth
	estimate.Schedule = e.Truth.Schedule.Clone()
	estimate.Start.Numbers = slices.Clone(e.Truth.Start.Numbers)
	clear(e.Truth.Schedule.M)
	clear(e.Truth.Start.Numbers)
	return estimate, nil
}

var assessments = []named[func(noise float64) hcr.Assessment]{
	{name: "shortcut", value: func(noise float64) hcr.Assessment {
		return &hcr.Shortcut{Error: hcr.Noise{SD: noise, Rho: 0.5}}
	}},
	{name: "XSA", value: func(float64) hcr.Assessment {
		return hcr.XSA{Options: xsa.Options{Baranov: true, ShrinkSE: 0.2, Tolerance: 1e-8}}
	}},
	{name: "the user's", value: func(float64) hcr.Assessment { return meddling{} }},
}

var loops = []named[hcr.Options]{
	{name: "default", value: hcr.Options{}},
	{name: "effort", value: hcr.Options{Effort: true}},
	{name: "status quo", value: hcr.Options{StatusQuo: true}},
	{name: "no management lag", value: hcr.Options{Lags: &hcr.Lags{Data: 1}}},
	{name: "no data lag", value: hcr.Options{Lags: &hcr.Lags{Management: 1}}},
	{name: "long lags", value: hcr.Options{Lags: &hcr.Lags{Data: 2, Management: 2}}},
	{name: "unreported discards", value: hcr.Options{UnreportedDiscards: true}},
}

type combination struct {
	schedule   named[perrecruit.Schedule]
	rule       named[func(balance) hcr.Rule]
	wrapper    wrapper
	assessment named[func(float64) hcr.Assessment]
	loop       named[hcr.Options]
}

func (c combination) String() string {
	names := []string{c.schedule.name, c.rule.name, c.wrapper.name, c.assessment.name, c.loop.name}
	return strings.Join(names, "; ")
}

func combinations() (all []combination) {
	for _, s := range schedules() {
		for _, r := range rules {
			for _, w := range wrappers {
				for _, a := range assessments {
					for _, l := range loops {
						all = append(all, combination{schedule: s, rule: r, wrapper: w, assessment: a, loop: l})
					}
				}
			}
		}
	}
	return all
}

// conditions say how a combination is run.
type conditions struct {
	noise float64
	// perWeight and perFish multiply the weights and the numbers, as other units would.
	perWeight, perFish float64
	workers            int
}

func (c combination) balance(t *testing.T, under conditions) balance {
	t.Helper()
	s := c.schedule.value.Clone()
	for _, weights := range [][]float64{s.StockWeight, s.Landings.Weight, s.Discards.Weight} {
		floats.Scale(under.perWeight, weights)
	}
	curve := srr.HockeyStick{Slope: 10 / under.perWeight, Breakpoint: 10 * under.perWeight * under.perFish}
	recruits := curve.Plateau()
	b := balance{model: risk.Model{
		Biology:     []perrecruit.Schedule{s},
		Recruitment: []srr.Draw{{Curve: curve, Sigma: 2 * under.noise}},
	}}
	var err error
	b.start, err = risk.EquilibriumStart(b.model, steadyF)
	require.NoError(t, err)
	perRecruit, err := s.At(steadyF)
	require.NoError(t, err)

	b.ssb = recruits * perRecruit.SPR
	b.biomass = floats.Dot(b.start.Numbers, s.StockWeight)
	b.catch = recruits * perRecruit.Catch
	if c.loop.value.UnreportedDiscards {
		b.catch = recruits * perRecruit.Landings
	}
	return b
}

// run returns the true F of every year of every replicate.
func (c combination) run(t *testing.T, under conditions) (f []float64) {
	t.Helper()
	b := c.balance(t, under)
	o := c.loop.value
	o.History = slices.Repeat([]float64{steadyF}, steadyYears)
	o.Years = 4
	o.Replicates = 3
	o.Workers = under.workers
	o.KeepRuns = true
	procedure := hcr.Procedure{
		Rule:       c.wrapper.wrap(c.rule.value(b)),
		Assessment: c.assessment.value(under.noise),
	}
	e, err := hcr.Evaluate(t.Context(), b.model, b.start, procedure, o)
	require.NoError(t, err)
	require.Zero(t, e.NotConverged)
	for _, run := range e.Runs {
		f = append(f, run.F...)
	}
	return f
}
