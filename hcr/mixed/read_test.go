package mixed_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

// A folder is the text of each file, by its name.
type folder map[string]string

// twoFleetsFolder is [twoFleets] as tables.
func twoFleetsFolder() folder {
	return folder{
		"a.csv": "fleet,year,effort\ntrawl,2020,250\ntrawl,2021,200\ntrawl,2022,150\n" +
			"nets,2022,50\nnets,2020,30\nnets,2021,40\n",
		"b.csv": "fleet,metier,effort_share\ntrawl,otter,0.5\ntrawl,beam,0.5\nnets,gill,1\n",
		"c.csv": "fleet,metier,stock,q,landed_fraction,landings,revenue\n" +
			"trawl,otter,cod,0.004,0.5,20,20\ntrawl,beam,cod,0.001,1,10,10\n" +
			"trawl,beam,sole,0.002,1,5,90\nnets,gill,cod,0.002,1,10,0\n",
		"d.csv": "stock,target_f\ncod,0.2\nsole,0.3\n",
	}
}

// with returns the folder with some files replaced. An empty one is taken out.
func (f folder) with(changes folder) folder {
	changed := maps.Clone(f)
	maps.Copy(changed, changes)
	maps.DeleteFunc(changed, func(_, text string) bool { return text == "" })
	return changed
}

func (f folder) read(o mixed.ReadOptions) (mixed.Fishery, fishref.Notes, error) {
	files := fstest.MapFS{}
	for name, text := range f {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return mixed.ReadFS(files, ".", o)
}

const wholeFishery = `{
	"effort": [{"fleet": "x", "year": 2020, "effort": 1}],
	"catches": [{"fleet": "x", "metier": "y", "stock": "cod", "q": 0.5, "landings": 1}],
	"target_landings_f": {"cod": 0.4}}`

func TestTablesAsPeopleSaveThem(t *testing.T) {
	cases := []struct {
		name    string
		changes folder
		options mixed.ReadOptions
		note    string
	}{
		{name: "plain"},
		{name: "a spreadsheet abroad", changes: folder{
			"b.csv": "\ufeffShares in 2023;;\r\n\r\nMétier;Fleet;Effort share\r\notter;trawl;0,5\r\nbeam;trawl;0,5\r\n" +
				"gill;nets;1\r\n",
		}},
		{name: "a name in wide letters", changes: folder{"d.csv": "stock,target_f\nｃｏｄ,0.2\nsole,0.3\n"}},
		{name: "R's write.table", changes: folder{
			"d.csv": "\"stock\" \"Ftarget\"\n\"1\" \"cod\" 0.2\n\"2\" \"sole\" 0.3\n",
		}},
		{
			name: "units, a total and another column",
			changes: folder{
				"a.csv": "fleet,year,Effort (kW days),boats\n,,kW days,\n" +
					"trawl,2022,150,3\nnets,2022,50,4\nTotal,,200,7\n",
			},
			note: `not read: "boats"`,
		},
		{name: "a table in two files", changes: folder{
			"b.csv":  "fleet,metier,effort_share\ntrawl,otter,0.5\ntrawl,beam,0.5\n",
			"b2.txt": "fleet\tmetier\teffort_share\nnets\tgill\t1\n",
		}},
		{
			name: "catches by fleet",
			changes: folder{
				"c.csv": "stock,fleet,landings_q,landings\ncod,trawl,0.0015,30\nsole,trawl,0.001,5\ncod,nets,0.002,10\n",
			},
			note: "the métiers in b.csv were not read",
		},
		{
			name:    "targets in JSON",
			changes: folder{"d.csv": "", "d.json": `{"target_landings_f": {"cod": 0.2, "sole": 0.3, "ling": null}}`},
			note:    "are left out: ling",
		},
		{
			name:    "rival targets",
			changes: folder{"e.csv": "stock,target\ncod,0.9\nsole,0.9\n"},
			note:    "taken from d.csv, and not from e.csv",
		},
		{
			name:    "the targets that are named",
			changes: folder{"0.csv": "stock,target\ncod,0.9\nsole,0.9\n"},
			options: mixed.ReadOptions{Targets: "d.csv"},
			note:    "those of d.csv, and not of 0.csv",
		},
		{name: "another fishery", changes: folder{"toy.json": wholeFishery}, note: "toy.json is a fishery of its own"},
		{name: "other files", changes: folder{"README": "Some \"remarks\n", "x/y.csv": "1"}, note: "README, x"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f, notes, err := twoFleetsFolder().with(c.changes).read(c.options)
			require.NoError(t, err)
			r := forecast(t, f, mixed.Options{})
			expect.InDeltaSlice(t, []float64{25, 300}, efforts(scenario(t, r, "max")), 1e-10)
			expect.InDeltaSlice(t, []float64{0.325, 0.15}, fs(scenario(t, r, "sq_E")), 1e-12)
			if c.note == "" {
				require.Empty(t, notes)
			}
			requireNote(t, notes, c.note)
		})
	}
}

func TestZeroIsNotMissing(t *testing.T) {
	f, _, err := twoFleetsFolder().with(folder{"d.csv": "stock,target_f\ncod,0\nsole,NA\n"}).read(mixed.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, fishref.Defined(0), f.Stocks[0].TargetF)
	require.Equal(t, fishref.Value{}, f.Stocks[1].TargetF)
}

func TestAMissingTermCountsAsZero(t *testing.T) {
	files := twoFleetsFolder()
	files["c.csv"] = strings.Replace(files["c.csv"], "0.004,0.5", "0.004,", 1)
	f, notes, err := files.read(mixed.ReadOptions{})
	require.NoError(t, err)
	require.InDelta(t, 0.0005, forecast(t, f, mixed.Options{}).Fleets[1].Quotas[0].Catchability, 1e-15)
	requireNote(t, notes, `an empty landed_fraction counts as 0, in 1 of the rows; the first is for fleet "trawl"`)
}

func TestOpenTakesAFileAndTargetsFromElsewhere(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fishery.json")
	require.NoError(t, os.WriteFile(path, []byte(wholeFishery), 0o600))
	targets := filepath.Join(t.TempDir(), "targets.csv")
	require.NoError(t, os.WriteFile(targets, []byte("stock,target_f\ncod,0.1\n"), 0o600))

	f, _, err := mixed.Open(path, mixed.ReadOptions{Targets: targets})
	require.NoError(t, err)
	expect.InDeltaSlice(t, []float64{0.1 / 0.5}, efforts(forecast(t, f, mixed.Options{}).Scenarios[0]), 1e-12)
}

const (
	agesHeader = "stock,age,numbers,m,selectivity,landed_fraction,landings_weight,discards_weight," +
		"stock_weight,maturity,f_before_spawning\n"
	codAges  = agesHeader + "cod,2+,500,0.2,14,0.5,4,2,3,1,0.25\ncod,1,1000,0.2,14,0.5,2,1,1,0.5,0.25\n"
	codFacts = "stock,fbar_min,fbar_max,recruits\ncod,1,2,800\n"
	codJSON  = `{"cod": {"ages": [1, 2], "fbar_ages": [1, 2], "numbers_2023": [1000, 500], "recruits_2024": 800,
		"m": [0.2, 0.2], "selectivity": [14, 14], "landed_fraction": [0.5, 0.5], "landings_weight": [2, 4],
		"discards_weight": [1, 2], "stock_weight_2024": [1, 3], "maturity_2024": [0.5, 1],
		"f_before_spawning": [0.25, 0.25]}}`
)

func TestPopulations(t *testing.T) {
	want := halfLanded()
	want.Schedule.MBeforeSpawning = []float64{0, 0}
	for name, changes := range map[string]folder{
		"as tables": {"e.csv": codAges, "f.csv": codFacts},
		"as JSON":   {"e.json": codJSON},
	} {
		t.Run(name, func(t *testing.T) {
			f, _, err := twoFleetsFolder().with(changes).read(mixed.ReadOptions{})
			require.NoError(t, err)
			require.Equal(t, want, f.Stocks[0].Population)
		})
	}
}

func TestFaultyTables(t *testing.T) {
	sound := twoFleetsFolder()
	edit := func(name, old, replacement string) folder {
		return folder{name: strings.Replace(sound[name], old, replacement, 1)}
	}
	cases := []struct {
		name, want string
		changes    folder
	}{
		{name: "no effort", changes: folder{"a.csv": ""}, want: "no table of effort, which needs the columns fleet, year"},
		{name: "no shares", changes: folder{"b.csv": ""}, want: "no table of métiers"},
		{name: "no q", changes: edit("c.csv", ",q,", ",z,"), want: `c.csv, line 1: the table of catches has no column "q"`},
		{name: "a typo", changes: edit("c.csv", "0.004", "0.0o4"), want: "c.csv, line 2, column 4"},
		{name: "a percentage", changes: edit("b.csv", "0.5", "50"), want: "line 2, column 3: effort_share is 50"},
		{name: "a cell short", changes: edit("c.csv", "0.004,0.5", "0.004"), want: "line 2: the row has 6 cells"},
		{name: "a year twice", changes: edit("a.csv", "2021", "2020"), want: `second row for fleet "trawl", year 2020`},
		{name: "an unknown fleet", changes: edit("c.csv", "nets", "pots"), want: `"pots" is not in the table of effort`},
		{name: "an unknown métier", changes: edit("c.csv", "gill", "pot"), want: "not in the table of métiers"},
		{name: "two spellings", changes: edit("d.csv", "cod", "COD"), want: `"COD" is spelt "cod" elsewhere`},
		{name: "two columns", changes: edit("c.csv", "revenue", "catchability"), want: `two columns could be "q"`},
		{name: "other stocks", changes: folder{"d.csv": "stock,target_f\nling,0.2\n"}, want: "none of the stocks"},
		{name: "damaged JSON", changes: folder{"e.json": "{\"a\":\n1,,}"}, want: "e.json, line 2: the JSON is damaged"},
		{name: "no Fbar ages", changes: folder{"e.csv": codAges}, want: "put fbar_min and fbar_max"},
		{
			name:    "an age left out",
			changes: folder{"e.csv": strings.Replace(codAges, "2+", "3", 1), "f.csv": codFacts},
			want:    "no row for age 2",
		},
		{
			name:    "a gap by age",
			changes: folder{"e.csv": strings.Replace(codAges, "14,0.5", "14,", 1), "f.csv": codFacts},
			want:    "landed_fraction is missing at age 2",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, _, err := sound.with(c.changes).read(mixed.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}

// TestEveryNumberCounts changes each number of each table in turn. The fishery must
// change, or be refused.
func TestEveryNumberCounts(t *testing.T) {
	outcome := func(files folder) string {
		f, _, err := files.read(mixed.ReadOptions{})
		if err != nil {
			return err.Error()
		}
		text, err := json.Marshal(f)
		require.NoError(t, err)
		return string(text)
	}
	number := regexp.MustCompile(`\b[0-9]+(\.[0-9]+)?\b`)
	for _, files := range []folder{
		twoFleetsFolder().with(folder{"e.csv": codAges, "f.csv": codFacts, "g.csv": "stock,biomass\nsole,70\n"}),
		{"fishery.json": wholeFishery, "cod.json": codJSON},
	} {
		before := outcome(files)
		require.Contains(t, before, `"fleets"`)
		for name, text := range files {
			for _, at := range number.FindAllStringIndex(text, -1) {
				changed := []byte(text)
				changed[at[1]-1] = '0' + (changed[at[1]-1]-'0'+1)%10
				require.NotEqual(t, before, outcome(files.with(folder{name: string(changed)})), text[:at[1]])
			}
		}
	}
}
