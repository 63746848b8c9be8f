package join_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/textfile"
)

var (
	ages  = fishref.Range{First: 0, Last: 3}
	years = fishref.Range{First: 2001, Last: 2002}
)

func table(cell func(age, year int) float64) atage.Table { return atage.Build(ages, years, cell) }

func constant(x float64) atage.Table { return table(func(int, int) float64 { return x }) }

func between(r *rand.Rand, low, high float64) atage.Table {
	return table(func(int, int) float64 { return low + (high-low)*r.Float64() })
}

func scaled(t atage.Table, factor float64) atage.Table {
	return t.With(func(_, _ int, x float64) float64 { return factor * x })
}

// A design says what a random stock has.
type design struct {
	sexes, areas, seasons, fleets int
	// moves has fish change area between seasons. Under lateRecruits, each area's enter in a season of its own.
	moves, lateRecruits bool
}

func randomDesign(r *rand.Rand) design {
	return design{
		sexes:        1 + r.IntN(2),
		areas:        1 + r.IntN(3),
		seasons:      1 + r.IntN(4),
		fleets:       1 + r.IntN(3),
		moves:        r.IntN(2) == 0,
		lateRecruits: r.IntN(2) == 0,
	}
}

// build returns groups whose numbers follow from their rates, and the numbers that enter the year.
func (d design) build(r *rand.Rand) (groups []join.Group, entered atage.Table) {
	entered = constant(0)
	spawning := r.IntN(d.seasons)
	for _, sex := range []assessed.SexName{assessed.Females, assessed.Males}[:d.sexes] {
		areas := make([]join.Group, d.areas)
		fish := slices.Repeat([]atage.Table{constant(0)}, d.areas)
		for k := range d.seasons {
			for a := range areas {
				arrivals := d.arrivals(r, a, k)
				entered = added(entered, arrivals)
				s := d.season(r, added(fish[a], arrivals), k == spawning && sex == assessed.Females)
				areas[a].Sex = sex
				areas[a].Seasons = append(areas[a].Seasons, s)
				fish[a] = table(func(age, year int) float64 { return survivorsOf(s, age, year) })
			}
			if d.moves && d.areas > 1 {
				fish[1] = added(fish[1], scaled(fish[0], 0.3))
				fish[0] = scaled(fish[0], 0.7)
			}
		}
		groups = append(groups, areas...)
	}
	return groups, entered
}

func (d design) arrivals(r *rand.Rand, area, season int) atage.Table {
	return between(r, 100, 1000).With(func(age, _ int, n float64) float64 {
		entry := 0
		if age == 0 && d.lateRecruits {
			entry = (area + 1) % d.seasons
		}
		if season != entry {
			return 0
		}
		return n
	})
}

func (d design) season(r *rand.Rand, n atage.Table, spawns bool) join.Season {
	s := join.Season{N: n, M: between(r, 0.05, 0.4), StockWeight: between(r, 1, 3)}
	if spawns {
		s.Maturity = between(r, 0, 1)
		s.FBeforeSpawning = between(r, 0, 1)
		s.MBeforeSpawning = between(r, 0, 1)
	}
	for i := range d.fleets {
		s.Fleets = append(s.Fleets, assessed.Fleet{
			Name:     strconv.Itoa(i),
			Landings: assessed.Removals{F: between(r, 0, 0.4), Weight: between(r, 1, 4)},
			Discards: assessed.Removals{F: between(r, 0, 0.1), Weight: between(r, 0.5, 1)},
		})
	}
	return s
}

func added(a, b atage.Table) atage.Table {
	return a.With(func(age, year int, x float64) float64 { return x + b.Cell(age, year) })
}

func orZero(t atage.Table, age, year int) float64 {
	x, _ := t.At(age, year)
	return x
}

func fOf(s join.Season, age, year int) (f float64) {
	for _, fleet := range s.Fleets {
		f += orZero(fleet.Landings.F, age, year) + orZero(fleet.Discards.F, age, year)
	}
	return f
}

func survivorsOf(s join.Season, age, year int) float64 {
	return s.N.Cell(age, year) * math.Exp(-s.M.Cell(age, year)-fOf(s, age, year))
}

func ssbOf(s join.Season, age, year int) float64 {
	early := orZero(s.FBeforeSpawning, age, year) * fOf(s, age, year)
	early += orZero(s.MBeforeSpawning, age, year) * s.M.Cell(age, year)
	return s.N.Cell(age, year) * orZero(s.Maturity, age, year) * s.StockWeight.Cell(age, year) * math.Exp(-early)
}

// yieldOf is Baranov's catch in weight, of the parts that a function picks from each fleet.
func yieldOf(pick func(assessed.Fleet) assessed.Removals) func(join.Season, int, int) float64 {
	return func(s join.Season, age, year int) (yield float64) {
		z := s.M.Cell(age, year) + fOf(s, age, year)
		dead := s.N.Cell(age, year) * (1 - math.Exp(-z))
		for _, fleet := range s.Fleets {
			part := pick(fleet)
			yield += dead * orZero(part.F, age, year) / z * orZero(part.Weight, age, year)
		}
		return yield
	}
}

func landings(f assessed.Fleet) assessed.Removals { return f.Landings }
func discards(f assessed.Fleet) assessed.Removals { return f.Discards }

// summed adds up a quantity over all groups and seasons.
func summed(groups []join.Group, of func(join.Season, int, int) float64) atage.Table {
	return table(func(age, year int) (total float64) {
		for _, g := range groups {
			for _, s := range g.Seasons {
				total += of(s, age, year)
			}
		}
		return total
	})
}

func lastSeasons(groups []join.Group) (last []join.Group) {
	for _, g := range groups {
		last = append(last, join.Group{Seasons: g.Seasons[len(g.Seasons)-1:]})
	}
	return last
}

func joined(t *testing.T, groups ...join.Group) found.Content {
	t.Helper()
	var c found.Content
	require.NoError(t, join.Into(&c, textfile.File{Name: "made-up"}, groups))
	return c
}

func oneSeason(sex assessed.SexName, s join.Season) join.Group {
	return join.Group{Sex: sex, Seasons: []join.Season{s}}
}

// asGroup returns the joined tables as one group.
func asGroup(c found.Content) []join.Group {
	of := func(q names.Quantity) atage.Table { return c.Tables[q].Table }
	return []join.Group{oneSeason(assessed.BothSexes, join.Season{
		N:               of(names.Numbers),
		M:               of(names.NaturalM),
		StockWeight:     of(names.StockWeight),
		Maturity:        of(names.Maturity),
		FBeforeSpawning: of(names.FBeforeSpawning),
		MBeforeSpawning: of(names.MBeforeSpawning),
		Fleets: []assessed.Fleet{{
			Landings: assessed.Removals{F: of(names.LandingsF), Weight: of(names.LandingsWeight)},
			Discards: assessed.Removals{F: of(names.DiscardsF), Weight: of(names.DiscardsWeight)},
		}},
	})}
}

// sexesAsGroups returns the tables by sex as groups.
func sexesAsGroups(c found.Content) (groups []join.Group) {
	for _, sex := range c.Sexes {
		groups = append(groups, oneSeason(sex.Name, join.Season{
			N:               sex.N,
			M:               sex.M,
			StockWeight:     sex.StockWeight,
			Maturity:        sex.Maturity,
			FBeforeSpawning: c.Tables[names.FBeforeSpawning].Table,
			MBeforeSpawning: c.Tables[names.MBeforeSpawning].Table,
			Fleets:          sex.Fleets,
		}))
	}
	return groups
}

func weighed(c found.Content, numbers, weight names.Quantity) atage.Table {
	return table(func(age, year int) float64 {
		return c.Tables[numbers].Cell(age, year) * c.Tables[weight].Cell(age, year)
	})
}

// requireSame takes two missing values as alike.
func requireSame(t *testing.T, want, got atage.Table, what any) {
	t.Helper()
	require.Equal(t, want.Size(), got.Size(), what)
	for year := years.First; year <= years.Last; year++ {
		for age := ages.First; age <= ages.Last; age++ {
			x, _ := want.At(age, year)
			require.InDelta(t, want.Cell(age, year), got.Cell(age, year), 1e-11*(1+x), "%v at %d in %d", what,
				age, year)
		}
	}
}

func eachSeed(t *testing.T, test func(t *testing.T, r *rand.Rand)) {
	for seed := range uint64(100) {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 1))) })
	}
}
