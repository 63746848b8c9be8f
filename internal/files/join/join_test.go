package join_test

import (
	"math"
	"math/rand/v2"
	"slices"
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

func TestWhatIsKept(t *testing.T) {
	eachSeed(t, func(t *testing.T, r *rand.Rand) {
		groups, entered := randomDesign(r).build(r)
		c := joined(t, groups...)
		requireSame(t, entered, c.Tables[names.Numbers].Table, "numbers")

		landed := summed(groups, yieldOf(landings))
		discarded := summed(groups, yieldOf(discards))
		views := map[string][]join.Group{"joined": asGroup(c)}
		if len(c.Sexes) > 0 {
			views["by sex"] = sexesAsGroups(c)
		}
		for name, view := range views {
			requireSame(t, summed(lastSeasons(groups), survivorsOf), summed(view, survivorsOf), name+" survivors")
			requireSame(t, summed(groups, ssbOf), summed(view, ssbOf), name+" SSB")
			requireSame(t, landed, summed(view, yieldOf(landings)), name+" landings")
			requireSame(t, discarded, summed(view, yieldOf(discards)), name+" discards")
		}
		requireSame(t, landed, weighed(c, names.LandingsNumbers, names.LandingsWeight), "landed numbers")
		requireSame(t, added(landed, discarded), weighed(c, names.CatchNumbers, names.CatchWeight), "caught numbers")
		parts := added(c.Tables[names.LandingsF].Table, c.Tables[names.DiscardsF].Table)
		requireSame(t, c.Tables[names.Mortality].Table, parts, "F")
		for _, q := range assessed.Quantities {
			require.NoError(t, c.Tables[q.Slot].Validate(q.Label, q.Most))
		}
		require.NoError(t, assessed.Stock{Sexes: c.Sexes}.Validate())
	})
}

func TestEachFleetKeepsItsCatchOfEachSex(t *testing.T) {
	eachSeed(t, func(t *testing.T, r *rand.Rand) {
		groups, _ := design{sexes: 2, areas: 2, seasons: 3, fleets: 2, moves: true}.build(r)
		second := yieldOf(func(f assessed.Fleet) assessed.Removals {
			if f.Name == "1" {
				return f.Landings
			}
			return assessed.Removals{}
		})
		males := sexesAsGroups(joined(t, groups...))[1:]
		requireSame(t, summed(groups[2:], second), summed(males, second), "the second fleet's males")
	})
}

func plainSeason(r *rand.Rand) join.Season {
	s := design{fleets: 1}.season(r, between(r, 100, 1000), true)
	s.Fleets[0].Landings.Numbers = between(r, 10, 50)
	s.Fleets[0].Discards.Numbers = between(r, 1, 5)
	return s
}

func tablesOf(s join.Season) map[names.Quantity]atage.Table {
	fleet := s.Fleets[0]
	return map[names.Quantity]atage.Table{
		names.Numbers:         s.N,
		names.NaturalM:        s.M,
		names.Mortality:       added(fleet.Landings.F, fleet.Discards.F),
		names.Maturity:        s.Maturity,
		names.StockWeight:     s.StockWeight,
		names.FBeforeSpawning: s.FBeforeSpawning,
		names.MBeforeSpawning: s.MBeforeSpawning,
		names.CatchNumbers:    added(fleet.Landings.Numbers, fleet.Discards.Numbers),
		names.LandingsNumbers: fleet.Landings.Numbers,
		names.LandingsWeight:  fleet.Landings.Weight,
		names.DiscardsNumbers: fleet.Discards.Numbers,
		names.DiscardsWeight:  fleet.Discards.Weight,
	}
}

func TestOneGroupGivesItsOwnTables(t *testing.T) {
	missing := math.NaN()
	set := func(t atage.Table, x float64) { t.Values[1][2] = x }
	cases := map[string]func(s join.Season){
		"whole":           func(join.Season) {},
		"no fish":         func(s join.Season) { set(s.N, 0) },
		"missing N":       func(s join.Season) { set(s.N, missing) },
		"missing M":       func(s join.Season) { set(s.M, missing) },
		"missing F":       func(s join.Season) { set(s.Fleets[0].Landings.F, missing) },
		"zero F":          func(s join.Season) { set(s.Fleets[0].Landings.F, 0) },
		"missing weight":  func(s join.Season) { set(s.StockWeight, missing) },
		"zero weight":     func(s join.Season) { set(s.StockWeight, 0) },
		"missing mature":  func(s join.Season) { set(s.Maturity, missing) },
		"missing timing":  func(s join.Season) { set(s.FBeforeSpawning, missing) },
		"missing catch":   func(s join.Season) { set(s.Fleets[0].Landings.Numbers, missing) },
		"unweighed catch": func(s join.Season) { set(s.Fleets[0].Landings.Weight, missing) },
	}
	for name, spoil := range cases {
		t.Run(name, func(t *testing.T) {
			s := plainSeason(rand.New(rand.NewPCG(1, 1)))
			spoil(s)
			c := joined(t, oneSeason(assessed.BothSexes, s))
			want := tablesOf(s)
			delete(want, names.CatchNumbers) // they go with the mean weight of the modelled catch
			for q, table := range want {
				requireSame(t, table, c.Tables[q].Table, q)
			}
			require.Empty(t, c.Sexes)
			require.Empty(t, c.Notes)
		})
	}
}

func TestHalvesGiveTheWhole(t *testing.T) {
	eachSeed(t, func(t *testing.T, r *rand.Rand) {
		groups, _ := randomDesign(r).build(r)
		var halves []join.Group
		for _, g := range groups {
			g.Seasons = slices.Clone(g.Seasons)
			for k := range g.Seasons {
				s := &g.Seasons[k]
				s.N = scaled(s.N, 0.5)
				s.Fleets = slices.Concat(s.Fleets, s.Fleets)
				for i := range s.Fleets {
					s.Fleets[i].Landings.F = scaled(s.Fleets[i].Landings.F, 0.5)
					s.Fleets[i].Discards.F = scaled(s.Fleets[i].Discards.F, 0.5)
				}
			}
			halves = append(halves, g, g)
		}
		got := joined(t, halves...)
		for q, want := range joined(t, groups...).Tables {
			requireSame(t, want.Table, got.Tables[q].Table, q)
		}
	})
}

func even(n, m, f float64) join.Season {
	return join.Season{
		N:           constant(n),
		M:           constant(m),
		StockWeight: constant(2),
		Fleets:      []assessed.Fleet{{Landings: assessed.Removals{F: constant(f), Weight: constant(3)}}},
	}
}

func mature(s join.Season, maturity float64) join.Season {
	s.Maturity = constant(maturity)
	return s
}

func withNumbers(s join.Season, numbers, weight float64) join.Season {
	s.Fleets[0].Landings.Numbers = constant(numbers)
	s.Fleets[0].Landings.Weight = constant(weight)
	return s
}

func TestByHand(t *testing.T) {
	missing := math.NaN()
	half := math.Ln2
	sexes := func(females, males join.Season) []join.Group {
		return []join.Group{oneSeason(assessed.Females, females), oneSeason(assessed.Males, males)}
	}
	seasons := func(s ...join.Season) join.Group { return join.Group{Sex: assessed.BothSexes, Seasons: s} }
	unweighed := even(300, 0.2, 0.1)
	unweighed.StockWeight = constant(missing)

	cases := map[string]struct {
		groups []join.Group
		want   map[names.Quantity]float64
	}{
		"females alone spawn": {
			groups: sexes(mature(even(100, half, 0), 1), even(300, 0, half)),
			want: map[names.Quantity]float64{
				names.Numbers:   400,
				names.NaturalM:  math.Log(400.0 / 350),
				names.Mortality: math.Log(350.0 / 200),
				names.Maturity:  0.25,
			},
		},
		"males with no weight": {
			groups: sexes(mature(even(100, 0.2, 0.1), 1), unweighed),
			want:   map[names.Quantity]float64{names.Maturity: 0.25, names.StockWeight: 2},
		},
		"no fish": {
			groups: sexes(mature(even(0, 0.2, 0), 1), even(0, 0.2, half)),
			want: map[names.Quantity]float64{
				names.Mortality: -math.Log(0.75), names.CatchNumbers: 0, names.Maturity: 0.5,
			},
		},
		"an empty group with no rates": {
			groups: sexes(even(100, 0.2, 0.3), even(0, missing, missing)),
			want:   map[names.Quantity]float64{names.NaturalM: 0.2, names.Mortality: 0.3, names.CatchWeight: 3},
		},
		"one group's numbers are missing": {
			groups: sexes(even(100, 0.2, 0.3), even(missing, 0.2, 0.5)),
			want:   map[names.Quantity]float64{names.Numbers: missing, names.NaturalM: 0.2, names.Mortality: missing},
		},
		"catches with no estimates": {
			groups: sexes(withNumbers(even(missing, 0.2, missing), 10, 1),
				withNumbers(even(missing, 0.2, missing), 30, 5)),
			want: map[names.Quantity]float64{names.Mortality: missing, names.CatchNumbers: 40, names.CatchWeight: 4},
		},
		"more output than weight": {
			groups: []join.Group{seasons(mature(even(100, 0.2, 0.1), 1.5))},
			want:   map[names.Quantity]float64{names.Maturity: 1, names.StockWeight: 3},
		},
		"spawning in the second season": {
			groups: []join.Group{seasons(mature(even(100, 0.1, 0.3), 0),
				mature(even(100*math.Exp(-0.4), 0.1, 0.1), 0.8))},
			want: map[names.Quantity]float64{
				names.FBeforeSpawning: 0.75,
				names.MBeforeSpawning: 0.5,
				names.Maturity:        0.8,
			},
		},
		"recruits after a season of missing values": {
			groups: []join.Group{seasons(even(missing, missing, missing), even(100, 0.1, 0.3))},
			want:   map[names.Quantity]float64{names.Numbers: 100, names.NaturalM: 0.1, names.Mortality: 0.3},
		},
		"recruits in two seasons": {
			groups: []join.Group{seasons(even(100, half, 0), even(150, half, 0))},
			want:   map[names.Quantity]float64{names.Numbers: 200, names.NaturalM: math.Log(200.0 / 75)},
		},
		"fish that move to an empty area": {
			groups: []join.Group{seasons(even(100, half, 0), even(20, 0, 0)), seasons(even(0, 0, 0),
				even(30, half, 0))},
			want: map[names.Quantity]float64{names.Numbers: 100, names.NaturalM: math.Log(100.0 / 35)},
		},
	}
	for name, tc := range cases {
		t.Run(name, func(t *testing.T) {
			c := joined(t, tc.groups...)
			for q, want := range tc.want {
				require.InDelta(t, want, c.Tables[q].Cell(ages.First, years.First), 1e-12, q)
			}
		})
	}
}

func TestWhatNoGroupHasIsLeftOut(t *testing.T) {
	c := joined(t, oneSeason(assessed.BothSexes, join.Season{N: constant(1), M: constant(0.2)}))
	require.Len(t, c.Tables, 2)
}

func TestNote(t *testing.T) {
	var c found.Content
	groups := []join.Group{oneSeason(assessed.Females, even(1, 0, 0)), oneSeason(assessed.Males, even(1, 0, 0))}
	require.NoError(t, join.Into(&c, textfile.File{}, groups, "2 sexes", "3 fleets"))
	require.Len(t, c.Notes, 1)
	require.Contains(t, c.Notes[0].Text, "2 sexes and 3 fleets are joined")
}

func TestRefusals(t *testing.T) {
	good := oneSeason(assessed.Females, even(100, 0.2, 0.1))
	beside := func(s ...join.Season) []join.Group { return []join.Group{good, {Sex: assessed.Males, Seasons: s}} }
	shorter := even(100, 0.2, 0.1)
	shorter.N = shorter.N.Within(fishref.Range{First: years.Last, Last: years.Last})
	cases := map[string]struct {
		groups []join.Group
		want   string
	}{
		"nothing":      {want: "no numbers at age"},
		"no seasons":   {groups: beside(), want: "different numbers of seasons"},
		"fewer years":  {groups: beside(shorter), want: "different ages or years"},
		"a negative N": {groups: beside(even(-1, 0.2, 0.1)), want: "N at age 0 in 2001 is -1"},
		"a negative F": {groups: beside(even(1, 0.2, -0.01)), want: "F at age 0 in 2001 is -0.01"},
	}
	for name, tc := range cases {
		t.Run(name, func(t *testing.T) {
			err := join.Into(&found.Content{}, textfile.File{Name: "made-up"}, tc.groups)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, tc.want)
		})
	}
}
