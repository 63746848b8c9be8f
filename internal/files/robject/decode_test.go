package robject_test

import (
	"cmp"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/testsupport/rsave"
)

// These were written by R 4.2 from one list, which holds each kind of object.
var kindFiles = []string{
	"xdr2.rds", "xdr3.rds", "native.rds", "ascii.rds", "hexadecimal.rds", "workspace.RData", "ascii.RData",
}

func kindFile(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("../../../testdata/r/kinds", name))
	require.NoError(tb, err)
	return string(data)
}

// marked puts a number in the place of NA, so that vectors can be compared.
func marked(o *robject.Object) []float64 {
	xs := slices.Clone(o.Floats())
	for i, x := range xs {
		if math.IsNaN(x) {
			xs[i] = na
		}
	}
	return xs
}

const na = -999

func TestDecodeEveryKindInEveryForm(t *testing.T) {
	for _, name := range kindFiles {
		t.Run(name, func(t *testing.T) {
			saved, err := robject.Decode(kindFile(t, name))
			require.NoError(t, err)
			require.Equal(t, strings.HasSuffix(name, ".RData"), saved.IsWorkspace)
			o := saved.Object

			require.Equal(t, []float64{1.5, na, math.Inf(-1), 1e-300}, marked(o.Get("reals")))
			require.Equal(t, []float64{-2, na}, marked(o.Get("integers")))
			require.Equal(t, []float64{1, na, 0}, marked(o.Get("logicals")))
			require.Equal(t, robject.Logical, o.Get("logicals").Kind)
			require.Equal(t, []string{"a b\n\"c\"?\\", "NA", ""}, o.Get("text").Texts())
			require.Equal(t, "Nýliðun", o.Get("latin1").Text())
			require.Equal(t, "資源", o.Get("utf8").Text())
			require.Equal(t, []string{"y", "x", "NA"}, o.Get("factor").Labels())
			require.Equal(t, []string{"a", ""}, o.Get("pairs").Names())

			require.Equal(t, []float64{2001, 2002, 2003, 2004}, o.Get("up").Floats())
			require.Equal(t, []float64{2, 1, 0, -1}, o.Get("down").Floats())
			require.Equal(t, []string{"1.5", "2001", "NA"}, o.Get("deferred").Texts())
			require.Equal(t, []float64{1, 3}, o.Get("wrapped").Floats())
			require.Equal(t, []string{"a", "b"}, o.Get("wrapped").Names())

			require.Len(t, o.Get("code").List(), 15)
			for _, code := range o.Get("code").List() {
				require.Equal(t, robject.Opaque, code.Kind)
			}
			require.Equal(t, []float64{7}, o.Get("loop", "x").Floats())
			require.Equal(t, robject.Opaque, o.Get("loop", "self").Kind)
			require.Equal(t, robject.Opaque, o.Get("loop", "lazy").Kind)
			require.Same(t, o.Get("loop"), o.Get("again"))
			require.Equal(t, []float64{5}, o.Get("arguments", "a").Floats())

			require.Equal(t, robject.S4, o.Get("slots").Kind)
			require.Equal(t, []float64{4}, o.Get("slots").Attr("x").Floats())
			require.Nil(t, o.Get("slots").Attr("empty"))
			require.Nil(t, o.Get("nothing"))
			require.Equal(t, "end", o.Get("last").Text())
		})
	}
}

func TestASCIIMayHaveWindowsLineEnds(t *testing.T) {
	saved, err := robject.Decode(strings.ReplaceAll(kindFile(t, "ascii.RData"), "\n", "\r\n"))
	require.NoError(t, err)
	require.Equal(t, "a b\n\"c\"?\\", saved.Object.Get("text").Text())
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, name := range kindFiles {
		t.Run(name, func(t *testing.T) {
			data := kindFile(t, name)
			for n := range len(data) {
				_, err := robject.Decode(data[:n])
				require.ErrorIs(t, err, fishref.ErrInvalid, "cut at byte %d", n)
			}
		})
	}
}

func TestATruncationNamesItsObject(t *testing.T) {
	data := kindFile(t, "workspace.RData")
	_, err := robject.Decode(data[:strings.Index(data, "compact_intseq")])
	require.ErrorContains(t, err, `in the object "up"`)
}

func TestFilesThatAreRefused(t *testing.T) {
	ints := func(numbers ...int) string { return string(rsave.Ints(numbers...)) }
	symbol := func(name string) string { return ints(1, 9, len(name)) + name }
	compact := func(class, state string) string { return ints(238, 2) + symbol(class) + ints(254) + state + ints(254) }
	reals := func(xs ...float64) string { return string(rsave.RDS(rsave.Numbers(xs...))[len(rsave.Header):]) }
	deep := func(level string) string { return strings.Repeat(level, robject.MaxDepth+1) }

	for name, c := range map[string]struct {
		body, phrase string
		kind         error
	}{
		"too long a vector":     {body: ints(14, math.MaxInt32), phrase: "a length of 2147483647 does not fit"},
		"too long a list":       {body: ints(19, 1000, 254), phrase: "a length of 1000 does not fit"},
		"too long a string":     {body: ints(16, 1, 9, 1<<30), phrase: "does not fit"},
		"a long vector":         {body: ints(13, -1, 1, 0), phrase: "a length of 4294967296"},
		"a negative length":     {body: ints(13, -5), phrase: "a length of -5"},
		"an unknown type":       {body: ints(99), phrase: "at byte 18: R has no type 99"},
		"a number among text":   {body: ints(16, 1, 13, 0), phrase: "a string is due"},
		"a reference to itself": {body: ints(19, 1, 1<<8|255), phrase: "points to item 1 of 0"},
		"more after the end":    {body: ints(254, 254), phrase: "4 bytes follow its end"},
		"a sequence of NA":      {body: compact("compact_intseq", reals(math.NaN(), 1, 1)), phrase: "no length"},
		"an empty wrapper":      {body: compact("wrap_real", ints(254)), phrase: "holds no vector"},
		"nothing deferred":      {body: compact("deferred_string", ints(254)), phrase: "no numbers"},
		"a vast sequence": {
			body: compact("compact_realseq", reals(1e15, 1, 1)), phrase: "640 MiB", kind: fishref.ErrTooLarge,
		},
		"deep lists":        {body: deep(ints(19, 1)), phrase: "nested", kind: fishref.ErrTooLarge},
		"deep attributes":   {body: ints(25|1<<9) + deep(ints(2|1<<9)), phrase: "nested", kind: fishref.ErrTooLarge},
		"deep calls":        {body: deep(ints(6)), phrase: "nested", kind: fishref.ErrTooLarge},
		"deep environments": {body: deep(ints(4, 0)), phrase: "nested", kind: fishref.ErrTooLarge},
		"deep byte code": {
			body: ints(21, 0) + deep(ints(254, 1, 21)) + ints(0, 0), phrase: "nested", kind: fishref.ErrTooLarge,
		},
		"deep constants": {body: ints(21, 0, 254, 1) + deep(ints(6, 254)), phrase: "nested", kind: fishref.ErrTooLarge},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := robject.Decode(rsave.Header + c.body)
			require.ErrorContains(t, err, c.phrase)
			require.ErrorIs(t, err, cmp.Or(c.kind, fishref.ErrInvalid))
		})
	}
}

func TestOtherVersionsAreNamed(t *testing.T) {
	for data, phrase := range map[string]string{
		"RDX1\n\x00\x00\x00\x01":                    "R before 1.4",
		"X\n" + string(rsave.Ints(4, 0, 0, 254)):    "serialisation version 4",
		"RDX2\n" + string(rsave.RDS(rsave.Texts())): "a list of named objects",
	} {
		_, err := robject.Decode(data)
		require.ErrorContains(t, err, phrase)
	}
}

func TestALongChainIsNotADeepOne(t *testing.T) {
	const cells = 2 * robject.MaxDepth
	for _, code := range []int{2, 6} {
		chain := string(rsave.Ints(code, 254)) + strings.Repeat(string(rsave.Ints(2, 254)), cells)
		_, err := robject.Decode(rsave.Header + chain + string(rsave.Ints(254)))
		require.NoError(t, err)
	}
}

func TestMemoryIsCountedForEachTinyObject(t *testing.T) {
	const objects = 1000
	empties := slices.Repeat([]*robject.Object{rsave.Numbers()}, objects)
	saved, err := robject.Decode(string(rsave.RDS(rsave.Unnamed(empties...))))
	require.NoError(t, err)
	require.Greater(t, saved.Memory, objects*int(reflect.TypeFor[robject.Object]().Size()))
}

func anyObject(t *rapid.T, depth int) *robject.Object {
	var o *robject.Object
	switch kind := rapid.IntRange(0, min(3, 2+depth)).Draw(t, "kind"); kind {
	case 0:
		return nil
	case 1:
		o = rsave.Numbers(rapid.SliceOfN(rapid.Float64(), 1, 5).Draw(t, "numbers")...)
	case 2:
		o = rsave.Texts(rapid.SliceOfN(rapid.String(), 1, 5).Draw(t, "texts")...)
	default:
		o = rsave.Unnamed(anyObject(t, depth-1), anyObject(t, depth-1))
	}
	if depth > 0 {
		o = rsave.With(o, rapid.String().Draw(t, "name"), anyObject(t, depth-1))
	}
	return o
}

func TestWhatIsSavedIsDecoded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := anyObject(t, 3)
		saved, err := robject.Decode(string(rsave.RDS(o)))
		require.NoError(t, err)
		require.Equal(t, o, saved.Object)
	})
}

func FuzzDecode(f *testing.F) {
	for _, name := range kindFiles {
		f.Add(kindFile(f, name))
	}
	f.Fuzz(func(t *testing.T, data string) {
		saved, err := robject.Decode(data)
		if err != nil {
			require.True(t, errors.Is(err, fishref.ErrInvalid) || errors.Is(err, fishref.ErrTooLarge), err)
			return
		}
		require.LessOrEqual(t, saved.Memory, robject.MaxMemory)
	})
}
