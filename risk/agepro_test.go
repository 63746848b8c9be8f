package risk_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// The tolerances of the comparison with AGEPRO.
const (
	ageproCentre = 0.01
	ageproTails  = 0.03
	ageproF      = 0.005
)

// The haddock's spread is wide, so its tables need many replicates to come within 1%.
const (
	fewReplicates  = 2000
	manyReplicates = 30_000
)

// ageproInput has the rows of numbers under each keyword of an input file.
type ageproInput map[string][][]float64

func readAGEPRO(t *testing.T, file string) ageproInput {
	t.Helper()
	text, err := os.ReadFile(conformance.Path(t, "reference", "agepro", file))
	require.NoError(t, err)
	input := ageproInput{}
	var keyword string
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, "[") {
			keyword = strings.Trim(line, "[] \r\n")
			continue
		}
		var row []float64
		for field := range strings.FieldsSeq(line) {
			if x, err := strconv.ParseFloat(field, 64); err == nil {
				row = append(row, x)
			}
		}
		if len(row) > 0 {
			input[keyword] = append(input[keyword], row)
		}
	}
	return input
}

// vector returns the first row of values under a keyword. No example's change by year.
func (in ageproInput) vector(keyword string) []float64 { return in[keyword][1] }

func (in ageproInput) cv(keyword string) []float64 { return in[keyword][len(in[keyword])-1] }

// stock returns an example's model and start. Numbers are in thousands, and so biomass in tonnes.
func (in ageproInput) stock(t *testing.T, example int, catchWeight string) (risk.Model, risk.Start) {
	t.Helper()
	ages := len(in.vector("NATMORT"))
	schedule := perrecruit.Schedule{
		FirstAge:        1,
		PlusGroup:       true,
		Fbar:            fishref.Range{First: 1, Last: ages},
		M:               in.vector("NATMORT"),
		Maturity:        in.vector("MATURITY"),
		StockWeight:     in.vector("STOCK_WEIGHT"),
		Landings:        perrecruit.Fleet{Selectivity: in.vector("FISHERY"), Weight: in.vector(catchWeight)},
		FBeforeSpawning: slices.Repeat(in["BIOLOGICAL"][1], ages),
		MBeforeSpawning: slices.Repeat(in["BIOLOGICAL"][2], ages),
	}
	var recruits []float64
	for _, r := range in["RECRUIT"][len(in["RECRUIT"])-1] {
		recruits = append(recruits, r*in["RECRUIT"][0][0]/1000)
	}
	draw, err := srr.Empirical{Recruits: recruits}.Draw()
	require.NoError(t, err)
	start := risk.Start{
		Year:        int(in["GENERAL"][0][0]),
		NumberDraws: readAGEPRO(t, fmt.Sprintf("Example%d.BSN", example))[""],
	}
	return model(schedule, draw), start
}

// haddock is the stock of examples 2 and 3, whose errors last for a whole replicate.
func haddock(t *testing.T, example int) (risk.Model, risk.Start, risk.Variation) {
	t.Helper()
	in := readAGEPRO(t, fmt.Sprintf("Example%d.INP", example))
	m, start := in.stock(t, example, "MEAN_WEIGHT")
	return m, start, risk.Variation{
		CV: perrecruit.CV{
			M:           in.cv("NATMORT"),
			Maturity:    in.cv("MATURITY"),
			StockWeight: in.cv("STOCK_WEIGHT"),
			Landings:    perrecruit.Fleet{Selectivity: in.cv("FISHERY"), Weight: in.cv("MEAN_WEIGHT")},
		},
		MaxWeight: in["BOUNDS"][0][0],
		MaxM:      in["BOUNDS"][0][1],
	}
}

// An ageproTable has a row for each year, which begins with the year.
type ageproTable struct {
	MeanSD      [][]float64 `json:"mean_sd"`
	Percentiles [][]float64 `json:"percentiles"`
}

type ageproAnswers struct {
	SSB, Catch, F ageproTable
	PStar         struct {
		Year    int
		Flimit  float64   `json:"f_limit"`
		P       []float64 `json:"p"`
		Catches []float64 `json:"catch_t"`
	}
	Rebuild struct {
		Year           int
		SSB            float64 `json:"ssb_t"`
		Probability, F float64
	}
}

func (a ageproAnswers) compare(t *testing.T, years []risk.Year) {
	t.Helper()
	const (
		tonnes        = 1000
		p05, p50, p95 = 2, 5, 8 // columns
	)
	require.Len(t, years, len(a.SSB.MeanSD))
	worst := map[float64]float64{}
	within := func(want, got, tolerance float64, what string) {
		assert.InEpsilon(t, want*tonnes, got, tolerance, what)
		worst[tolerance] = max(worst[tolerance], math.Abs(got/(want*tonnes)-1))
	}
	for i, year := range years {
		for name, c := range map[string]struct {
			want ageproTable
			got  fishref.Distribution
		}{"SSB": {want: a.SSB, got: year.SSB}, "catch": {want: a.Catch, got: year.Catch}} {
			what := fmt.Sprintf("%s in %d: ", name, year.Year)
			within(c.want.MeanSD[i][1], c.got.Mean, ageproCentre, what+"mean")
			within(c.want.Percentiles[i][p50], c.got.Median, ageproCentre, what+"median")
			within(c.want.Percentiles[i][p05], c.got.P05, ageproTails, what+"5th percentile")
			within(c.want.Percentiles[i][p95], c.got.P95, ageproTails, what+"95th percentile")
		}
		assert.InDelta(t, a.F.Percentiles[i][p50], year.F.Median, ageproF, "F in %d", year.Year)
	}
	t.Logf("worst mean or median %.2f%%, worst tail %.2f%%", 100*worst[ageproCentre], 100*worst[ageproTails])
}

func TestAGEPRORedfishWithTwoFleets(t *testing.T) {
	conformance.OnlyInFullRun(t)
	want := conformance.JSON[ageproAnswers](t, "agepro", "example1.json")
	in := readAGEPRO(t, "Example1.INP")
	m, start := in.stock(t, 1, "CATCH_WEIGHT")
	kinds := in["HARVEST"][0]
	years := len(kinds)

	o := risk.ProjectOptions{
		Replicates: fewReplicates,
		Apical:     true,
		Variation: risk.Variation{YearlyCV: perrecruit.CV{
			M:           in.cv("NATMORT"),
			Maturity:    in.cv("MATURITY"),
			StockWeight: in.cv("SSB_WEIGHT"),
		}},
	}
	const fleets = 2
	for k := range fleets {
		first, cv := 1+k*years, 1+fleets*years+k // rows
		fleet := risk.Fleet{
			Selectivity: in["FISHERY"][first],
			Weight:      in["CATCH_WEIGHT"][first],
			YearlyCV:    perrecruit.Fleet{Selectivity: in["FISHERY"][cv], Weight: in["CATCH_WEIGHT"][cv]},
		}
		for i, value := range in["HARVEST"][1+k] {
			quantity := []risk.Quantity{risk.F, risk.Catch}[int(kinds[i])]
			fleet.Targets = append(fleet.Targets, risk.Target{Quantity: quantity, Value: value})
		}
		o.Fleets = append(o.Fleets, fleet)
	}
	want.compare(t, project(t, m, start, slices.Repeat(byFleet, years), o).Years)
}

func TestAGEPROHaddockPStar(t *testing.T) {
	conformance.OnlyInFullRun(t)
	want := conformance.JSON[ageproAnswers](t, "agepro", "example2.json")
	m, start, variation := haddock(t, 2)
	usual := risk.Target{Quantity: risk.F, Value: 0.2}
	before := []risk.Target{{Quantity: risk.Catch, Value: 500}, usual, usual, usual}
	o := risk.ProjectOptions{Replicates: manyReplicates, Apical: true, Variation: variation}

	got, err := risk.PStarCatch(t.Context(), m, start, want.PStar.Flimit, risk.PStarOptions{
		Intermediate:  before,
		Probabilities: want.PStar.P,
		Projection:    o,
	})
	require.NoError(t, err)
	require.Equal(t, want.PStar.Year, got.Year)
	assert.InEpsilonSlice(t, want.PStar.Catches, got.Catches, ageproCentre)
	t.Logf("P* catches %.0f, against %.0f", got.Catches, want.PStar.Catches)

	// AGEPRO's tables are under the last of those catches.
	last := risk.Target{Quantity: risk.Catch, Value: got.Catches[len(got.Catches)-1]}
	want.compare(t, project(t, m, start, append(before, last, usual, usual), o).Years)
}

func TestAGEPROHaddockRebuilding(t *testing.T) {
	conformance.OnlyInFullRun(t)
	want := conformance.JSON[ageproAnswers](t, "agepro", "example3.json")
	m, start, variation := haddock(t, 3)
	first := []risk.Target{{Quantity: risk.Catch, Value: 500}}

	got, err := hcr.Rebuild(t.Context(), m, start, want.Rebuild.SSB, hcr.RebuildOptions{
		Probability:  want.Rebuild.Probability,
		Year:         want.Rebuild.Year,
		Intermediate: first,
		Horizon:      want.Rebuild.Year - start.Year,
		Apical:       true,
		Variation:    variation,
		Replicates:   10_000, // as AGEPRO had
	})
	require.NoError(t, err)
	assert.InDelta(t, want.Rebuild.F, defined(t, got.F), ageproF)
	t.Logf("rebuilding F %.4f, against %.4f", got.F.Or(0), want.Rebuild.F)

	// Catch is in proportion to F, so the tables are compared at AGEPRO's own.
	plan := slices.Repeat([]risk.Target{{Quantity: risk.F, Value: want.Rebuild.F}}, want.Rebuild.Year-start.Year)
	o := risk.ProjectOptions{Replicates: manyReplicates, Apical: true, Variation: variation}
	want.compare(t, project(t, m, start, slices.Concat(first, plan), o).Years)
}
