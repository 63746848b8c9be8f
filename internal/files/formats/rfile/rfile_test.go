package rfile_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/rsave"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

const testdata = "../../../../testdata/r/"

type object = *robject.Object

func unpacked(tb testing.TB, name string) string {
	tb.Helper()
	raw, err := os.ReadFile(testdata + name)
	require.NoError(tb, err)
	f, err := textfile.Read(bytes.NewReader(raw), name)
	require.NoError(tb, err)
	return f.Binary
}

func objectsOf(tb testing.TB, name string) object {
	tb.Helper()
	saved, err := robject.Decode(unpacked(tb, name))
	require.NoError(tb, err)
	return saved.Object
}

// parts are those of the test files. Haddock has twice the fish of cod, and the inputs and
// the fit are cod's.
type parts struct{ cod, had, inputs, fit, indices object }

func partsOf(tb testing.TB) parts {
	tb.Helper()
	stocks := objectsOf(tb, "flstocks.RData").Get("stocks")
	workspace := objectsOf(tb, "workspace.RData")
	return parts{
		cod:     rsave.With(stocks.Get("cod"), "benchmark", nil),
		had:     stocks.Get("had"),
		inputs:  workspace.Get("stk"),
		fit:     workspace.Get("fit"),
		indices: workspace.Get("idx"),
	}
}

func list(names string, items ...object) object { return rsave.List(strings.Fields(names), items...) }

func workspace(names string, items ...object) []byte { return rsave.Workspace(list(names, items...)) }

func tryRead(file []byte, assessment string) (stock.Stock, error) {
	return stock.Read(bytes.NewReader(file), "saved.RData", stock.ReadOptions{Assessment: assessment})
}

func read(t *testing.T, file []byte, assessment string) stock.Stock {
	t.Helper()
	s, err := tryRead(file, assessment)
	require.NoError(t, err)
	return s
}

func notesOf(s stock.Stock) string { return conformance.NoteText(s.Notes) }

func TestNamesOfSeveral(t *testing.T) {
	p := partsOf(t)
	environment := list("cod had", p.cod, p.had)
	environment.Kind = robject.Environment
	model := rsave.With(&robject.Object{Kind: robject.S4}, "stock", p.had)
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"at the top":         {file: workspace("cod had", p.cod, p.had), want: "cod had"},
		"in a list":          {file: workspace("stks", list("cod.27.7e-k had", p.cod, p.had)), want: "cod.27.7e-k had"},
		"in one object":      {file: rsave.RDS(list("cod had", p.cod, p.had)), want: "cod had"},
		"in an environment":  {file: workspace("e", environment), want: "cod had"},
		"in a slot":          {file: workspace("stock om", p.cod, model), want: "stock om@stock"},
		"with no names":      {file: workspace("x", rsave.Unnamed(p.cod, p.had)), want: "x[[1]] x[[2]]"},
		"with one name":      {file: workspace("x", list("run run", p.cod, p.had)), want: "x[[1]] x[[2]]"},
		"named by number":    {file: workspace("x", list("2019 2020", p.cod, p.had)), want: "x$2019 x$2020"},
		"named alike":        {file: workspace("a b", list("stk", p.cod), list("stk", p.had)), want: "a$stk b$stk"},
		"named as a list is": {file: workspace("a b", list("b", p.cod), list("c", p.had)), want: "a$b c"},
		"with a slash":       {file: workspace("x", list("a/b a", p.cod, p.had)), want: "a/b a"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tryRead(c.file, "")
			several, isSeveral := errors.AsType[*stock.SeveralError](err)
			require.True(t, isSeveral, err)
			require.Equal(t, strings.Fields(c.want), several.Names)
			require.ErrorContains(t, err, "holds 2 assessments")
			require.Equal(t, "Mini cod", read(t, c.file, several.Names[0]).Name)
			require.Equal(t, "Mini haddock", read(t, c.file, several.Names[1]).Name)
		})
	}
}

func TestWaysToNameOne(t *testing.T) {
	p := partsOf(t)
	file := workspace("stks", list("cod north", p.cod, list("had.27.7b-k", p.had)))
	for _, name := range []string{
		"had.27.7b-k", "stks$north$had.27.7b-k", "HAD.27.7B-K", "stks[[\"north\"]]$`had.27.7b-k`",
		"north", "Mini haddock",
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, file, name)
			require.Equal(t, "Mini haddock", s.Name)
			require.NotContains(t, notesOf(s), "Assessment")
		})
	}
}

func TestANameThatFitsNone(t *testing.T) {
	p := partsOf(t)
	_, err := tryRead(workspace("cod had", p.cod, p.had), "sole")
	require.ErrorContains(t, err, `no assessment "sole"; set Assessment to one of "cod", "had"`)
	_, err = tryRead(workspace("cod", p.cod), "sole")
	require.ErrorContains(t, err, `no assessment "sole"; set Assessment to one of "cod"`)
}

func TestTheOnlyAssessmentIsReadUnasked(t *testing.T) {
	p := partsOf(t)
	for name, c := range map[string]struct {
		file []byte
		note string
	}{
		"among other things": {
			file: workspace("a had b", rsave.Texts("x"), p.had, &robject.Object{}),
			note: `these objects were not read: "a", "b"`,
		},
		"deep in a list": {
			file: workspace("out", list("when result", rsave.Numbers(1), list("had", p.had))),
			note: `these objects were not read: "out$when"`,
		},
		"beside inputs": {file: workspace("stk had", p.inputs, p.had), note: `not the inputs or further runs "stk"`},
		"beside reruns": {
			file: workspace("had stk.retro", p.had, rsave.Unnamed(p.cod, p.cod)),
			note: `further runs "stk.retro[[1]]", "stk.retro[[2]]"`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, c.file, "")
			require.Equal(t, "Mini haddock", s.Name)
			require.Contains(t, notesOf(s), c.note)
		})
	}
}

func TestAWorkspaceOfOneStock(t *testing.T) {
	s, err := stock.Open(testdata+"workspace.RData", stock.ReadOptions{})
	require.NoError(t, err)
	require.Contains(t, notesOf(s), `taken from the fit "fit"`)
	require.Contains(t, notesOf(s), `the reference points in "Blim", "Fmsy" are taken`)
	require.Contains(t, notesOf(s), "these objects were not read: \"helper\"\n")
	expect.InDeltaSlice(t, []float64{0.02, 0.04, 0.06, 0.08, 0.1, 0.12}, s.Reported.Uncertainty.SSB.Values, 1e-12)
	expect.InDeltaSlice(t, []float64{0.05, 0.1, 0.15, 0.2, 0.25, 0.3}, s.Reported.Uncertainty.Recruits.Values, 1e-12)
	requireIndices(t, s)
}

func requireIndices(t *testing.T, s stock.Stock) {
	t.Helper()
	require.Equal(t, fishref.NewSeries(2004, []float64{3, 2.5, 2}), s.Summary.Index)
	require.Len(t, s.Surveys, 1)
	trawl := s.Surveys[0]
	require.Equal(t, "trawl", trawl.Name)
	require.Equal(t, fishref.Defined(0.5), trawl.Start)
	require.Equal(t, fishref.Defined(0.75), trawl.End)
	require.Equal(t, []float64{12, 7}, trawl.Index.Values[2])
	_, hasCode := trawl.Index.At(2, 2005)
	require.False(t, hasCode)
}

func TestIndices(t *testing.T) {
	p := partsOf(t)
	t.Run("alone", func(t *testing.T) { requireIndices(t, read(t, rsave.RDS(p.indices), "")) })
	t.Run("one by one", func(t *testing.T) {
		s := read(t, workspace("cod trawl eggs", p.cod, p.indices.Get("trawl"), p.indices.Get("eggs")), "")
		require.Len(t, s.Surveys, 1)
		require.Equal(t, 3, s.Summary.Index.Len())
	})
	t.Run("beside variants of a stock", func(t *testing.T) {
		requireIndices(t, read(t, workspace("a b idx", p.cod, p.cod, p.indices), "b"))
	})
	t.Run("each in its own list", func(t *testing.T) {
		file := workspace("cod had", list("stk idx", p.cod, p.indices), list("stk", p.had))
		requireIndices(t, read(t, file, "cod"))
		require.Empty(t, read(t, file, "had").Surveys)
	})
	t.Run("beside two stocks", func(t *testing.T) {
		require.Empty(t, read(t, workspace("cod had idx", p.cod, p.had, p.indices), "cod").Surveys)
	})
	t.Run("two sets", func(t *testing.T) {
		s := read(t, workspace("cod old new", p.cod, p.indices, p.indices), "")
		require.Empty(t, s.Surveys)
		require.Contains(t, notesOf(s), `each of "old", "new" could be`)
	})
	t.Run("a faulty one loses no stock", func(t *testing.T) {
		trawl := p.indices.Get("trawl")
		faulty := rsave.With(trawl, "index", rsave.With(trawl.Attr("index"), "dimnames", nil))
		require.Contains(t, notesOf(read(t, workspace("cod idx", p.cod, faulty), "")), "the indices were not read")
	})
}

func TestFits(t *testing.T) {
	p := partsOf(t)
	other := rsave.With(p.fit, "stock.n", p.had.Attr("stock.n"))
	t.Run("alone", func(t *testing.T) {
		s := read(t, rsave.RDS(p.fit), "")
		require.InDelta(t, 998.04929, s.Summary.SSB.Values[0], 1e-5)
		require.Equal(t, fishref.Range{First: 2, Last: 3}, s.Fbar)
		require.Contains(t, notesOf(s), "this FLSAM gives N and F")
	})
	t.Run("chosen among several", func(t *testing.T) {
		file := workspace("stk a b", p.inputs, p.fit, other)
		require.Contains(t, notesOf(read(t, file, "")), `each of the fits "a", "b" could be`)
		s := read(t, file, "b")
		require.InDelta(t, 2000, s.N.Values[0][0], 0)
		require.False(t, s.Maturity.IsZero())
	})
	t.Run("of another stock", func(t *testing.T) {
		require.Zero(t, read(t, workspace("had fit", p.had, p.fit), "").Reported.Uncertainty.SSB.Len())
		require.Equal(t, 6, read(t, workspace("cod fit", p.cod, p.fit), "").Reported.Uncertainty.SSB.Len())
	})
	t.Run("with a year more", func(t *testing.T) {
		longer := func(values ...float64) object {
			one := rsave.Texts("1")
			q := rsave.Array(values, rsave.Counting(1, 3), rsave.Counting(2001, 2007), one, one, one, one)
			return rsave.With(q, "units", rsave.Texts("NA"))
		}
		fit := rsave.With(rsave.With(p.fit, "stock.n", longer(900, 500, 300)), "harvest", longer(0.1, 0.2, 0.3))
		s := read(t, workspace("stk fit", p.inputs, fit), "")
		require.Equal(t, 2006, s.N.Years.Last)
		require.Equal(t, []float64{900, 500, 300}, s.N.Values[5])
		require.Contains(t, notesOf(s), "after 2006 are left out")
	})
}

func TestReferencePointsInEachShape(t *testing.T) {
	p := partsOf(t)
	labels := rsave.Texts("Fmsy", "B_trigger", "Fmgt", "Flim")
	values := rsave.Numbers(0.3, 700, 0.25, math.NaN())
	scalars := []object{rsave.Numbers(0.3), rsave.Numbers(700), rsave.Numbers(0.25), rsave.Numbers(math.NaN())}
	want := reported.Points{
		Fmsy:        fishref.Defined(0.3),
		MSYBtrigger: fishref.Defined(700),
		Others:      []reported.NamedPoint{{Name: "Fmgt", Value: 0.25}},
	}
	for name, points := range map[string]object{
		"a named vector":   rsave.With(values, "names", labels),
		"a list":           rsave.List(labels.Strings, scalars...),
		"a row":            rsave.Frame(labels.Strings, scalars...),
		"names and values": rsave.Frame([]string{"point", "value"}, labels, values),
		"row names":        rsave.With(rsave.Frame([]string{"value"}, values), "row.names", labels),
		"a matrix":         rsave.Array(values.Numbers, rsave.Texts("1"), labels),
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, want, read(t, rsave.RDS(points), "").Reported.Points)
			s := read(t, workspace("cod refs", p.cod, points), "")
			require.Equal(t, want, s.Reported.Points)
			require.NotContains(t, notesOf(s), "not read")
		})
	}
}

func TestReferencePointsThatAreNotTaken(t *testing.T) {
	p := partsOf(t)
	one, two := rsave.Numbers(1), rsave.Numbers(2)
	for name, file := range map[string][]byte{
		"of either stock":     workspace("cod had Blim", p.cod, p.had, one),
		"at odds":             workspace("cod Blim refs", p.cod, one, list("Blim", two)),
		"a script's own word": workspace("cod Fmax", p.cod, two),
		"within a result":     workspace("cod sim", p.cod, list("settings", list("Blim", one))),
	} {
		t.Run(name, func(t *testing.T) { require.Zero(t, read(t, file, "cod").Reported.Points) })
	}
}

func TestEachOfSeveralSetsOfPointsCanBeChosen(t *testing.T) {
	file := workspace("Blim old", rsave.Numbers(1), list("Blim", rsave.Numbers(2)))
	entries, err := stock.ReadAll(bytes.NewReader(file), "saved.RData", stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 2)
	for i, e := range entries {
		require.NoError(t, e.Err)
		require.Equal(t, fishref.Defined(float64(i+1)), e.Stock.Reported.Points.Blim)
	}
}

func TestRealReferencePoints(t *testing.T) {
	s, err := stock.Open(conformance.Path(t, "assessments", "sam-fit", "pok-2025", "BRPs.Rdata"), stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, reported.Points{
		Blim: fishref.Defined(130090), Bpa: fishref.Defined(180770), MSYBtrigger: fishref.Defined(180770),
		Flim: fishref.Defined(0.464), Fpa: fishref.Defined(0.392),
		Fmsy: fishref.Defined(0.316), FmsyLower: fishref.Defined(0.192), FmsyUpper: fishref.Defined(0.392),
	}, s.Reported.Points)
}

func TestAFileWithNothingToReadSaysWhatItHolds(t *testing.T) {
	model := rsave.With(list("x", rsave.Numbers(1)), "class", rsave.Texts("lm"))
	for phrase, file := range map[string][]byte{
		"but f (code or the like), m (an object of class lm)": workspace("f m", &robject.Object{}, model),
		"but an object of class lm":                           rsave.RDS(model),
		"x (NULL) and 8 more":                                 workspace(strings.Repeat("x ", 20), make([]object, 20)...),
		"but NULL":                                            rsave.RDS(nil),
		"but an empty list":                                   workspace(""),
		"loop (an environment)":                               []byte(unpacked(t, "kinds/workspace.RData")),
		"compressed with zstd":                                []byte("\x28\xb5\x2f\xfd\x00"),
	} {
		t.Run(phrase, func(t *testing.T) {
			_, err := tryRead(file, "")
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, phrase)
		})
	}
}

func TestEachFormIsRecognised(t *testing.T) {
	for _, name := range []string{"native.rds", "ascii.rds", "ascii.RData", "xdr2.rds"} {
		_, err := stock.Open(testdata+"kinds/"+name, stock.ReadOptions{})
		require.ErrorContains(t, err, "the R file holds no assessment", name)
	}
}

func TestEachEnvironmentIsSearchedOnce(t *testing.T) {
	// Each holds the one before it a hundred times, so that there are 1e14 ways down.
	const levels, copies = 8, 100
	file := append([]byte(rsave.Header), rsave.Ints(19, levels)...)
	for level := range levels {
		file = append(file, rsave.Ints(4, 0, 253)...)
		for range copies * min(level, 1) {
			file = append(file, rsave.Ints(2, level<<8|255)...)
		}
		file = append(file, rsave.Ints(254, 254, 254)...)
	}
	_, err := tryRead(file, "")
	require.ErrorContains(t, err, "holds no assessment")
}

func TestTooManyAssessments(t *testing.T) {
	empty := rsave.With(&robject.Object{Kind: robject.S4}, "class", rsave.Texts("FLStock"))
	_, err := tryRead(rsave.RDS(rsave.Unnamed(slices.Repeat([]object{empty}, 10_001)...)), "")
	require.ErrorIs(t, err, fishref.ErrTooLarge)
}

func FuzzRFile(f *testing.F) {
	var seeds []string
	for _, name := range []string{"workspace.RData", "tables.RData", "flstocks.RData", "kinds/workspace.RData"} {
		seeds = append(seeds, unpacked(f, name))
	}
	seeds = append(seeds, string(workspace("stock.n", partsOf(f).cod.Attr("stock.n"))))
	conformance.FuzzText(f, "saved.RData", stock.ReadOptions{}, seeds...)
}
