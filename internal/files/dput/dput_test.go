package dput_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/dput"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

func file(text string) textfile.File { return textfile.File{Name: "x.rdat", Text: text} }

// shown writes an object on one line, with its attributes in braces.
func shown(o *robject.Object) string {
	if o == nil {
		return "NULL"
	}
	var text string
	switch o.Kind {
	case robject.Opaque:
		text = "code"
	case robject.S4:
		text = "S4"
	case robject.Logical:
		text = fmt.Sprint("is", o.Numbers)
	case robject.Numeric:
		text = fmt.Sprint(o.Numbers)
	case robject.Text:
		text = fmt.Sprintf("%q", o.Strings)
	case robject.List:
		var items []string
		for _, item := range o.Items {
			items = append(items, shown(item))
		}
		text = "(" + strings.Join(items, " ") + ")"
	}
	for _, a := range o.Attributes {
		text += "{" + a.Name + " " + shown(a.Value) + "}"
	}
	return text
}

var sources = []struct{ name, text, want string }{
	{name: "numbers", text: "c(1, -2.5, .5, 3L, 1e3, 1.5e+000, 2E-02, - 4)", want: "[1 -2.5 0.5 3 1000 1.5 0.02 -4]"},
	{name: "hexadecimal", text: "c(0x1.8p+1, -0x1p-2)", want: "[3 -0.25]"},
	{name: "R's non-numbers", text: "c(NA, NA_real_, NaN, Inf, -Inf, 1e999)", want: "[NaN NaN NaN +Inf -Inf +Inf]"},
	{
		name: "C's non-numbers",
		text: "c(nan, -nan(ind), inf, 1.#QNAN0e+000, -1.#IND00e+000, -1.#INF)",
		want: "[NaN NaN +Inf NaN NaN -Inf]",
	},
	{name: "logical", text: "c(TRUE, F, NA)", want: "is[1 0 NaN]"},
	{name: "ranges", text: "list(-1:2, 3:1, c(7, 1:2))", want: "([-1 0 1 2] [3 2 1] [7 1 2])"},
	{name: "text", text: `c(NA, "a\"b", 'c\n', "\u00e9#", NA_character_)`, want: `["NA" "a\"b" "c\n" "é#" "NA"]`},
	{name: "a Windows path", text: `"c:\work\q"`, want: `["c:\\work\\q"]`},
	{name: "empty", text: "list(numeric(0), character(0), c(), NULL, list())", want: "([] [] NULL NULL ())"},
	{name: "names", text: "c(1, a = 2, `b c` = 3, \"4\" = 4)", want: `[1 2 3 4]{names ["" "a" "b c" "4"]}`},
	{name: "names that are constants", text: "list(F = T, NA. = 1)", want: `(is[1] [1]){names ["F" "NA."]}`},
	{
		name: "a matrix before R 4",
		text: `structure(1:2, .Dim = 1:2, .Dimnames = list(NULL, c("a", "b")))`,
		want: `[1 2]{dim [1 2]}{dimnames (NULL ["a" "b"])}`,
	},
	{
		name: "a factor",
		text: `structure(2:1, .Label = c("u", "v"), class = "factor")`,
		want: `[2 1]{levels ["u" "v"]}{class ["factor"]}`,
	},
	{
		name: "For2R's layout",
		text: "### note\nstructure(list\n(date =\"x\"\n,2), # why\n.Names=c(\"day\",\"n\"))\n",
		want: `(["x"] [2]){names ["day" "n"]}`,
	},
	{
		name: "S4",
		text: `new("S", a = new("Q", .Data = 1:2, units = "t"))`,
		want: `S4{class ["S"]}{a [1 2]{class ["Q"]}{units ["t"]}}`,
	},
	{
		name: "code is stepped over",
		text: "list(function (x, y) \n{ c(x[1, 2], \")\") # )\n}, " +
			"<environment>, y ~ x, system(\"ls\"), 1+2i, numeric(9), 5)",
		want: "(code code code code code code [5])",
	},
	{
		name: "a dump",
		text: "f <-\nfunction (x) \nx + 1\n`a b` <-\nlist(1)\n",
		want: `(code ([1])){names ["f" "a b"]}`,
	},
}

func TestParse(t *testing.T) {
	for _, c := range sources {
		t.Run(c.name, func(t *testing.T) {
			o, err := dput.Parse(file(c.text))
			require.NoError(t, err)
			assert.Equal(t, c.want, shown(o))
		})
	}
}

func TestIs(t *testing.T) {
	for text, want := range map[string]bool{
		"### ADMB2R\n\nstructure(list(": true,
		"list (a = 1)":                  true,
		"fit <-\nstructure(":            true,
		`new("FLStock"`:                 true,
		"list,year\n1,2":                false,
		"structured(1)":                 false,
		"# structure(\n1 2":             false,
		`"year`:                         false,
		"":                              false,
	} {
		assert.Equal(t, want, dput.Is(file(text)), text)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	cases := []struct{ name, text, want string }{
		{name: "cut short", text: "list(\na = c(1,\n", want: "line 2: the file ends where a number or a text"},
		{name: "open quotation", text: "list(\n\"a", want: "line 2: a quotation is never closed"},
		{name: "lost comma", text: "c(1\n2)", want: `line 2: there should be a comma or a closing bracket at "2)"`},
		{name: "lost value", text: "c(1,,2)", want: `a number or a text at ",2)"`},
		{name: "spoilt number", text: "c(1.2.3)", want: `a number at "1.2.3)"`},
		{name: "sum", text: "list(1+2)", want: `at "+2)"`},
		{name: "lost item", text: `structure(list(1), .Names = c("a", "b"))`, want: "2 names for 1 values"},
		{name: "open range", text: "1:NA", want: "a range does not run between two numbers"},
		{name: "more after the end", text: "list(1))", want: "the end of the file"},
		{name: "script", text: "x <- list(1)\nprint(x)", want: "line 2: this is an R script"},
		{name: "no class", text: "new(1)", want: "no class"},
		{name: "unnamed attribute", text: "structure(1, 2)", want: "an attribute has no name"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := dput.Parse(file(c.text))
			require.ErrorIs(t, err, fishref.ErrInvalid)
			assert.ErrorContains(t, err, c.want)
		})
	}
}

func TestLimits(t *testing.T) {
	for name, text := range map[string]string{
		"depth":         strings.Repeat("list(", 100_000),
		"a long range":  "1:2000000000",
		"endless range": "1:Inf",
		"objects":       "list(" + strings.Repeat("NULL,", 1_000_000) + "1)",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := dput.Parse(file(text))
			assert.ErrorIs(t, err, fishref.ErrTooLarge)
		})
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	const whole = `structure(list(a = c(1.5e+000, NA), f = function(x) {x}, b = "t"), .Names = c("a", "f", "b"))`
	for end := len("structure("); end < len(whole); end++ {
		_, err := dput.Parse(file(whole[:end]))
		assert.ErrorIs(t, err, fishref.ErrInvalid, whole[:end])
	}
}

func TestNumbersComeBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var want []float64
	var written []string
	for i := range 900 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		want = append(want, x)
		written = append(written, strconv.FormatFloat(x, "efx"[i%3], -1, 64))
	}
	o, err := dput.Parse(file("c(" + strings.Join(written, ",\n") + ")"))
	require.NoError(t, err)
	assert.Equal(t, want, o.Floats())
}

func FuzzParse(f *testing.F) {
	for _, c := range sources {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		dput.Is(file(text))
		o, err := dput.Parse(file(text))
		if err != nil {
			require.ErrorContains(t, err, "x.rdat, line ")
			return
		}
		if a, err := o.Array(); err == nil {
			require.Len(t, a.Labels, len(a.Dims))
		}
	})
}
