package stock_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func storedUnder(t *testing.T, s stock.Stock, o stock.ReadOptions) stock.Stock {
	t.Helper()
	return readText(t, "stock.json", jsonOf(t, s), o)
}

func TestStoredJSONOpensUnchanged(t *testing.T) {
	// A reader would take this year's zeros for padding, and give the stock its file's name.
	padded := toy.Assessed()
	padded.Name = ""
	clear(padded.M.Values[3])

	for name, s := range map[string]stock.Stock{
		"with detail":          toy.Detailed(),
		"with CVs":             sample.Cod(),
		"of columns":           sample.Lobster(),
		"of lengths":           open(t, "tables/lengths.csv", stock.ReadOptions{}),
		"with notes":           open(t, "lowestoft/untidy", stock.ReadOptions{}),
		"with no plus group":   open(t, "taf", stock.ReadOptions{NoPlusGroup: true}),
		"with padding":         padded,
		"on a line over 1 MiB": randomStock(t, rand.New(rand.NewPCG(1, 2)), 30, 200),
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, jsonOf(t, s), jsonOf(t, storedUnder(t, s, stock.ReadOptions{})))
		})
	}
}

func TestJSONOfTheFirstReleaseOpens(t *testing.T) {
	const name = "format-1/stock.json"
	text := contentOf(t, testdata+name)
	var want stock.Stock
	require.NoError(t, json.Unmarshal(text, &want))
	require.Equal(t, want, open(t, name, stock.ReadOptions{}))

	fromFS, err := stock.ReadFS(os.DirFS(testdata), name, stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, want, fromFS)

	var indented bytes.Buffer
	require.NoError(t, json.Indent(&indented, text, "", "\t"))
	resaved := "\ufeff" + strings.ReplaceAll(indented.String(), "\n", "\r\n")
	require.Equal(t, want, readText(t, "notepad.txt", resaved, stock.ReadOptions{}))
}

func TestOptionsChangeStoredJSONAsTheyDoItsSource(t *testing.T) {
	source := open(t, "taf", stock.ReadOptions{})
	source.Columns = []stock.Column{{Name: "effort", Series: fishref.NewSeries(2001, []float64{3, 4})}}
	half := fishref.Defined(0.5)
	for name, o := range map[string]stock.ReadOptions{
		"Fbar":          {Fbar: span(1, 2)},
		"RecruitAge":    {RecruitAge: new(2)},
		"Paired":        {Paired: true},
		"M":             {M: half},
		"spawning time": {FBeforeSpawning: half, MBeforeSpawning: half},
		"WeightScale":   {WeightScale: 1000},
		"PlusAge":       {PlusAge: 2, Fbar: span(1, 2)},
		"NoPlusGroup":   {NoPlusGroup: true},
		"LastYear":      {LastYear: 2004},
		"Columns":       {Columns: stock.ColumnNames{Index: "effort"}},
	} {
		t.Run(name, func(t *testing.T) {
			under := func(o stock.ReadOptions) stock.Stock { return readText(t, "s.csv", flrText(t, source), o) }
			plain := under(stock.ReadOptions{Fbar: source.Fbar})
			got := storedUnder(t, plain, o)
			require.NotEqual(t, jsonOf(t, plain), jsonOf(t, got))

			o.Fbar = cmp.Or(o.Fbar, source.Fbar)
			want := under(o)
			got.Notes = nil
			want.Notes = nil
			require.Equal(t, jsonOf(t, want), jsonOf(t, got))
		})
	}
}

func TestOptionsThatStoredJSONHasNoUseForAreNoted(t *testing.T) {
	for option, o := range map[string]stock.ReadOptions{
		"Iteration":    {Iteration: 2},
		"Assessment":   {Assessment: "cod"},
		"Sheet":        {Sheet: "one"},
		"Quantity":     {Quantity: stock.Maturity},
		"Columns.Year": {Columns: stock.ColumnNames{Year: "yr"}},
		"Decimal":      {Decimal: ","},
		"Paired":       {Paired: true},
	} {
		t.Run(option, func(t *testing.T) {
			got := storedUnder(t, toy.Detailed(), o)
			require.Len(t, got.Notes, 1)
			noted(t, got.Notes, option+" is not used")
			got.Notes = nil
			require.Equal(t, toy.Detailed(), got)
		})
	}
}

func TestAnOptionThatBreaksAStoredStockIsNoted(t *testing.T) {
	s := storedUnder(t, open(t, "taf", stock.ReadOptions{}), stock.ReadOptions{WeightScale: 1000})
	noted(t, s.Notes, "1000 times the published SSB")
}

func TestFilesReplaceATableOfStoredJSON(t *testing.T) {
	table := "Year,1,2,3,4,5,6,7,8\n"
	for year := 1971; year <= 2010; year++ {
		table += fmt.Sprint(year, strings.Repeat(",0.3", 8), "\n")
	}
	files := fstest.MapFS{
		"stock.json": {Data: []byte(jsonOf(t, toy.Detailed()))},
		"mine.csv":   {Data: []byte(table)},
	}
	o := stock.ReadOptions{Files: []stock.NamedFile{{Quantity: stock.NaturalM, Name: "mine.csv"}}}
	s, err := stock.ReadFS(files, "stock.json", o)
	require.NoError(t, err)
	cell(t, 0.3, s.M, 4, 1990)
	require.Empty(t, s.Sexes)
	noted(t, s.Notes, "m comes from mine.csv", "by sex and fleet are left out")
}

func TestJSONThatDoesNotSayHasAPlusGroup(t *testing.T) {
	const text = `{"m": {"ages": {"first": 1, "last": 2}, "years": {"first": 2001, "last": 2001},
		"values": [[1, null]]}}`
	s := readText(t, "typed.json", text, stock.ReadOptions{})
	require.True(t, s.PlusGroup)
	noted(t, s.Notes, "taken as a plus group")
}

func TestOtherJSONIsRefusedByName(t *testing.T) {
	const oneValue = `"ages":{"first":1,"last":1},"years":{"first":1,"last":1},"values":`
	for _, c := range []struct{ name, text, want string }{
		{
			name: "settings",
			text: string(contentOf(t, testdata+"format-1/scan-settings.json")),
			want: "this is JSON, but not that of a stock",
		},
		{name: "a program's output", text: `{"blim": 174, "notes": []}`, want: `line 1, column 7: this is JSON`},
		{name: "a list", text: `[{"name": "cod"}]`, want: "which is one object"},
		{name: "nothing", text: `{"name": "cod"}`, want: "holds no table or series"},
		{name: "an unknown key in a table", text: "{\n\"n\": {\"unit\": 1}}", want: `line 2, column 12: this is JSON`},
		{name: "a key in capitals", text: `{"summary": {"SSB": {}}}`, want: `no key "summary.SSB"`},
		{name: "a key twice", text: `{"paired": true, "paired": false}`, want: `"paired" is given twice`},
		{name: "text for a number", text: `{"n": {"values": [["NA"]]}}`, want: `"n.values" needs a finite number`},
		{name: "a number too large", text: `{"n": {"values": [[1e999]]}}`, want: `"n.values" needs a finite number`},
		{name: "half an age", text: `{"fbar": {"first": 1.5}}`, want: `"fbar.first" needs a whole number`},
		{
			name: "a gap in a series",
			text: `{"summary": {"ssb": {"years": [2001], "values": [null]}}}`,
			want: `"summary.ssb.values" needs a finite number`,
		},
		{name: "deep nesting", text: `{"notes":` + strings.Repeat("[", 1e5), want: `"notes" needs an object`},
		{name: "cut short", text: `{"summary": {"ssb": {"years": [2001, `, want: "cut short"},
		{name: "damaged", text: `{"name" "cod"}`, want: "damaged"},
		{name: "two stocks", text: `{"name": "a"} {"name": "b"}`, want: "goes on after a stock"},
		{name: "a negative M", text: `{"m": {` + oneValue + `[[-1]]}}`, want: "M at age 1 in 1 is -1"},
		{name: "a ragged table", text: `{"m": {` + oneValue + `[[1, 2]]}}`, want: "M has 2 values"},
		{
			name: "a ragged column",
			text: `{"columns": [{"name": "x", "series": {"years": [1], "values": []}}]}`,
			want: `the column "x"`,
		},
		{name: "ragged lengths", text: `{"lengths": [{"year": 2001, "lengths": [1]}]}`, want: "1 lengths and 0"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := stock.Read(strings.NewReader(c.text), "other.json", stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "other.json")
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestJSONOfTooManyObjectsIsRefused(t *testing.T) {
	text := `{"sexes": [` + strings.Repeat("{},", 200_000) + `{}]}`
	_, err := stock.Read(strings.NewReader(text), "vast.json", stock.ReadOptions{})
	require.ErrorIs(t, err, fishref.ErrTooLarge)
}

func FuzzJSON(f *testing.F) {
	detailed := toy.Detailed().Until(1972)
	detailed.Sexes = detailed.Sexes[:1]
	for _, s := range []stock.Stock{detailed, sample.Cod()} {
		text, err := json.Marshal(s)
		require.NoError(f, err)
		f.Add(text, 0, 0)
	}
	f.Fuzz(func(t *testing.T, data []byte, plusAge, recruitAge int) {
		o := stock.ReadOptions{PlusAge: plusAge}
		if recruitAge != 0 {
			o.RecruitAge = &recruitAge
		}
		s, err := stock.Read(bytes.NewReader(data), "stock.json", o)
		if err != nil {
			return
		}
		require.NoError(t, s.Validate())
		jsonOf(t, s)
		if schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true}); err == nil {
			require.NoError(t, schedule.Validate())
		}
		if v, _, err := s.Survivors(); err == nil {
			jsonOf(t, v)
		}
	})
}
