package frasyr_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

const testdata = "../../../../testdata/frasyr/"

func contentOf(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(testdata + name)
	require.NoError(t, err)
	return string(text)
}

// mini returns the sample result with some texts replaced, given in pairs.
func mini(t testing.TB, pairs ...string) string {
	t.Helper()
	return strings.NewReplacer(pairs...).Replace(contentOf(t, "result/mini_vpa.csv"))
}

func try(text string) (stock.Stock, error) {
	return stock.Read(strings.NewReader(text), "vpa.csv", stock.ReadOptions{})
}

func read(t *testing.T, text string) stock.Stock {
	t.Helper()
	s, err := try(text)
	require.NoError(t, err)
	return s
}

// requireOwnSSB holds the SSB of the tables to the file's.
func requireOwnSSB(t *testing.T, s stock.Stock, epsilon float64) {
	t.Helper()
	own := s.Summary.SSB
	require.NotZero(t, own.Len())
	s.Summary = stock.Summary{}
	history, err := s.History()
	require.NoError(t, err)
	require.Equal(t, own.Years, history.SSB.Years)
	require.InEpsilonSlice(t, own.Values, history.SSB.Values, epsilon)
}

func TestAResult(t *testing.T) {
	s := read(t, mini(t))
	require.Equal(t, stock.FormatFrasyr, s.Format)
	require.Equal(t, []float64{1000, 500, 300}, s.N.Values[0])
	require.Equal(t, []float64{0.2, 0.4, 0.5}, s.F.Values[0])
	require.Equal(t, []float64{10, 40, 90}, s.StockWeight.Values[0])
	require.Equal(t, []float64{15, 45, 95}, s.Catch.Weight.Values[0])
	require.Equal(t, fishref.Range{First: 0, Last: 2}, s.Fbar)
	require.Equal(t, 37000.0, s.Summary.SSB.Values[0])
	requireOwnSSB(t, s, 1e-6)
	require.Equal(t, reported.Points{
		MSY: fishref.Defined(21000), Bmsy: fishref.Defined(52000), B0: fishref.Defined(150000),
		Others: []reported.NamedPoint{{Name: "Btarget0", Value: 52000}, {Name: "Blimit0", Value: 14000}},
	}, s.Reported.Points)
	require.Contains(t, conformance.NoteText(s.Notes), "the mean over all ages")
}

func TestFbarIsOverTheAgesThatAreKept(t *testing.T) {
	for want, o := range map[fishref.Range]stock.ReadOptions{
		{First: 0, Last: 1}: {PlusAge: 1},
		{First: 1, Last: 2}: {RecruitAge: new(1)},
		{First: 2, Last: 2}: {Fbar: fishref.Range{First: 2, Last: 2}},
	} {
		s, err := stock.Open(testdata+"result", o)
		require.NoError(t, err)
		require.Equal(t, want, s.Fbar)
	}
}

func TestItReadsTheSameHoweverItIsSaved(t *testing.T) {
	want := read(t, mini(t))
	for name, text := range map[string]string{
		"padded by a spreadsheet": mini(t, "\n", ",,,\r\n"),
		"with semicolons":         mini(t, ",", ";", "RP.definition", "RP.definition", ".", ","),
		"with remarks": mini(t, "# M at age\n", "# M at age\nAs agreed\n",
			"\n# Current", "Checked\n# Current"),
		"with tabs":             mini(t, ",", "\t"),
		"with quoted titles":    regexp.MustCompile(`(?m)^#.*$`).ReplaceAllString(mini(t), `"$0"`),
		"with R's years":        mini(t, "\n,2001,2002,", "\n,X2001,X2002,"),
		"with ages in Japanese": mini(t, "\n0,", "\n0歳,", "\n1,", "\n1歳,", "\n2,", "\n2歳以上,"),
	} {
		t.Run(name, func(t *testing.T) { require.Equal(t, want, read(t, text)) })
	}
}

func TestFaultsAreNamed(t *testing.T) {
	whole := mini(t)
	for want, text := range map[string]string{
		`line 47, column 3: "12OO" is not a number`: mini(t, ",1200,", ",12OO,"),
		"line 48: the row has 2 values":             whole[:strings.Index(whole, "8116,645")],
		"it has no numbers at age":                  whole[:strings.Index(whole, "# numbers")],
		"the numbers are of ages 0-1":               whole[:strings.Index(whole, "2,300,")],
		"was given before; give each result":        whole + whole,
	} {
		t.Run(want, func(t *testing.T) {
			_, err := try(text)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func TestOneTableUnderSuchATitleIsNoResult(t *testing.T) {
	s, err := stock.Read(strings.NewReader("# VPA results\n# numbers at age\nYear,1,2\n2001,5,6\n"), "natage.csv",
		stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, stock.FormatWide, s.Format)
}

// A run is a made-up population, projected forward under some of frasyr's settings.
type run struct {
	spawning                float64
	plusGroup, pope         bool
	years, unfished         int
	n, f, m, mat, w, caught [][]float64 // by age, then year
}

const ages = 4

func (r run) project(random *rand.Rand) run {
	fill := func(value func(age, year int) float64) [][]float64 {
		t := make([][]float64, ages)
		for age := range t {
			for year := range r.years + r.unfished {
				t[age] = append(t[age], value(age, year))
			}
		}
		return t
	}
	r.m = fill(func(int, int) float64 { return 0.4 + 0.2*random.Float64() })
	r.mat = fill(func(age, _ int) float64 { return float64(age) / (ages - 1) })
	r.w = fill(func(age, _ int) float64 { return float64(age) + 1 + random.Float64() })
	r.f = fill(func(_, year int) float64 {
		if year >= r.years {
			return 0
		}
		return 0.3 + random.Float64()
	})
	r.n = fill(func(int, int) float64 { return 500 + 1000*random.Float64() })
	for year := 1; year < len(r.n[0]); year++ {
		survivors := func(age int) float64 { return r.n[age][year-1] * math.Exp(-r.f[age][year-1]-r.m[age][year-1]) }
		for age := 1; age < ages; age++ {
			r.n[age][year] = survivors(age - 1)
		}
		if r.plusGroup {
			r.n[ages-1][year] += survivors(ages - 1)
		}
	}
	r.caught = fill(func(age, year int) float64 {
		f, m := r.f[age][year], r.m[age][year]
		if r.pope {
			return r.n[age][year] * (1 - math.Exp(-f)) * math.Exp(-m/2)
		}
		return r.n[age][year] * f / (f + m) * (1 - math.Exp(-f-m))
	})
	return r
}

func (r run) ssb() [][]float64 {
	t := make([][]float64, ages)
	for age := range t {
		for year, n := range r.n[age] {
			alive := n * math.Exp(-r.spawning*(r.f[age][year]+r.m[age][year]))
			t[age] = append(t[age], alive*r.mat[age][year]*r.w[age][year])
		}
	}
	return t
}

func (r run) csv() string {
	header := ""
	total := "Spawning biomass"
	ssb := r.ssb()
	for year := range r.n[0] {
		header += fmt.Sprint(",", 2001+year)
		total += fmt.Sprint(",", ssb[0][year]+ssb[1][year]+ssb[2][year]+ssb[3][year])
	}
	section := func(title string, t [][]float64) string {
		text := "# " + title + "\n" + header + "\n"
		for age, row := range t {
			text += fmt.Sprint(age, ",", strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", ","), "\n")
		}
		return text
	}
	return section("catch at age", r.caught) + section("maturity at age", r.mat) + section("weight at age", r.w) +
		section("M at age", r.m) + section("fishing mortality at age", r.f) + section("numbers at age", r.n) +
		"# total and spawning biomass\n" + header + "\n" + total + "\n"
}

func TestSettingsAreFoundFromTheTables(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	for range 40 {
		r := run{
			spawning:  float64(random.IntN(3)) / 2,
			plusGroup: random.IntN(2) == 0,
			pope:      random.IntN(2) == 0,
			years:     4 + random.IntN(10),
			unfished:  random.IntN(3),
		}.project(random)
		s := read(t, r.csv())
		notes := conformance.NoteText(s.Notes)
		require.Equal(t, r.spawning, s.FBeforeSpawning.Values[0][0])
		require.Equal(t, r.plusGroup, s.PlusGroup)
		require.Equal(t, r.pope, strings.Contains(notes, "Pope"))
		require.Equal(t, r.years, s.N.Years.Len())
		require.Equal(t, r.unfished > 0, strings.Contains(notes, "forecast"))
		requireOwnSSB(t, s, 1e-12)
	}
}

func TestInputs(t *testing.T) {
	for _, name := range []string{"inputs", "inputs/mini_caa.csv"} {
		t.Run(name, func(t *testing.T) {
			s, err := stock.Open(testdata+name, stock.ReadOptions{})
			require.NoError(t, err)
			require.Equal(t, []float64{0, 0.5, 1}, s.Maturity.Values[5])
			require.Equal(t, []float64{0.4, 0.4, 0.4}, s.M.Values[5])
			require.Equal(t, []float64{10, 40, 90}, s.Catch.Weight.Values[5], "one column stands for all years")
			require.InDelta(t, 1000*(1-math.Exp(-0.2))*math.Exp(-0.2), s.Catch.Numbers.Values[0][0], 1e-4)
			require.Empty(t, s.Surveys, "the rows of the index are no ages")
			index, err := s.Column("index 1")
			require.NoError(t, err)
			require.Equal(t, []int{2001, 2002, 2004, 2005, 2006}, index.Years)
		})
	}
}

func TestFolders(t *testing.T) {
	file := func(name string, pairs ...string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte(strings.NewReplacer(pairs...).Replace(contentOf(t, name)))}
	}
	later := []string{",200", ",201"}
	folder := fstest.MapFS{
		"caa_north.csv": file("inputs/mini_caa.csv"),
		"maa_north.csv": file("inputs/mini_maa.csv"),
		"southCAA.csv":  file("inputs/mini_caa.csv", later...),
		"southMAA.csv":  file("inputs/mini_maa.csv", later...),
	}
	t.Run("of two stocks", func(t *testing.T) {
		_, err := stock.ReadFS(folder, ".", stock.ReadOptions{})
		several, ok := errors.AsType[*stock.SeveralError](err)
		require.True(t, ok, err)
		require.Equal(t, []string{"caa_north", "southCAA"}, several.Names)
		s, err := stock.ReadFS(folder, ".", stock.ReadOptions{Assessment: "south"})
		require.NoError(t, err)
		require.Equal(t, 2011, s.Maturity.Years.First)
	})
	t.Run("with a result of other years", func(t *testing.T) {
		folder["vpa.csv"] = file("result/mini_vpa.csv")
		s, err := stock.ReadFS(folder, ".", stock.ReadOptions{})
		require.NoError(t, err)
		require.Equal(t, fishref.Range{First: 2001, Last: 2006}, s.Catch.Numbers.Years)
		require.Contains(t, conformance.NoteText(s.Notes), "of 2011-2016, were not read; open southCAA.csv")
	})
}

func FuzzCSV(f *testing.F) { conformance.FuzzText(f, "vpa.csv", stock.ReadOptions{}, mini(f)) }

func FuzzInputs(f *testing.F) {
	for _, seed := range []string{"mini_waa.csv", "mini_maa.csv", "mini_index.csv"} {
		f.Add(contentOf(f, "inputs/mini_caa.csv"), contentOf(f, "inputs/"+seed))
	}
	f.Fuzz(func(t *testing.T, catch, other string) {
		folder := fstest.MapFS{
			"caa.csv": {Data: []byte(catch)}, "waa.csv": {Data: []byte(other)}, "index.csv": {Data: []byte(other)},
		}
		if s, err := stock.ReadFS(folder, ".", stock.ReadOptions{}); err == nil {
			require.NoError(t, s.Validate())
		}
	})
}
