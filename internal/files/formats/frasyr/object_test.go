package frasyr_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/frasyr"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

func numbers(xs ...float64) *robject.Object {
	return &robject.Object{Kind: robject.Numeric, Numbers: xs}
}
func texts(xs ...string) *robject.Object { return &robject.Object{Kind: robject.Text, Strings: xs} }

func list(labels []string, items ...*robject.Object) *robject.Object {
	return &robject.Object{
		Kind:       robject.List,
		Items:      items,
		Attributes: []robject.Attribute{{Name: "names", Value: texts(labels...)}},
	}
}

// frame returns a table by age and then year as a data frame.
func frame(t [][]float64) *robject.Object {
	var years []string
	var columns []*robject.Object
	for year := range t[0] {
		years = append(years, strconv.Itoa(2001+year))
		columns = append(columns, numbers(t[0][year], t[1][year], t[2][year], t[3][year]))
	}
	o := list(years, columns...)
	o.Attributes = append(o.Attributes, robject.Attribute{Name: "row.names", Value: texts("0", "1", "2", "3")})
	return o
}

func matrix(t [][]float64) *robject.Object {
	f := frame(t)
	o := numbers()
	for _, column := range f.Items {
		o.Numbers = append(o.Numbers, column.Numbers...)
	}
	o.Attributes = []robject.Attribute{{Name: "dimnames", Value: list(nil, f.Attr("row.names"), f.Attr("names"))}}
	return o
}

func sample() run { return run{spawning: 0.5, years: 5}.project(rand.New(rand.NewPCG(2, 3))) }

func (r run) object() *robject.Object {
	dat := list([]string{"caa", "waa", "maa", "M", "index"},
		frame(r.caught), frame(r.w), frame(r.mat), matrix(r.m), nil)
	input := list([]string{"dat", "plus.group", "last.catch.zero", "ssb.lag"}, dat, numbers(0), numbers(0), numbers(0))
	return list([]string{"input", "naa", "faa", "ssb", "ssb.coef"},
		input, frame(r.n), frame(r.f), frame(r.ssb()), numbers(r.spawning))
}

func readObject(o *robject.Object) (found.Content, error) {
	return frasyr.Read(o, textfile.File{Name: "vpa.rda"}, found.Request{})
}

func TestAnObject(t *testing.T) {
	r := sample()
	require.True(t, frasyr.Is(r.object()))
	c, err := readObject(r.object())
	require.NoError(t, err)
	require.Equal(t, r.n[2][3], c.Tables[names.Numbers].Cell(2, 2004))
	require.Equal(t, r.m[1][4], c.Tables[names.NaturalM].Cell(1, 2005))
	require.Equal(t, 0.5, c.Tables[names.MBeforeSpawning].Cell(1, 2005))
	require.True(t, c.MarksTrueAge)
	ssb, err := c.Choose(names.SSB, nil)
	require.NoError(t, err)
	require.InEpsilon(t, r.ssb()[1][0]+r.ssb()[2][0]+r.ssb()[3][0], ssb.Amounts.Values[0], 1e-12)
}

func TestALastYearWithNoCatchIsLeftOut(t *testing.T) {
	o := sample().object()
	o.Get("input", "last.catch.zero").Numbers[0] = 1
	c, err := readObject(o)
	require.NoError(t, err)
	require.Equal(t, 2004, c.Tables[names.Mortality].Years.Last)
}

func TestGatheredInputs(t *testing.T) {
	dat := sample().object().Get("input", "dat")
	require.True(t, frasyr.Is(dat))
	c, err := readObject(dat)
	require.NoError(t, err)
	require.True(t, c.Has(names.CatchNumbers))
	require.False(t, c.Has(names.Numbers))
}

func TestAShapeThatDoesNotFit(t *testing.T) {
	for want, spoil := range map[string]func(o *robject.Object){
		"naa has 4 rows, but 1 numbers in 2002": func(o *robject.Object) { o.Get("naa").Items[1] = numbers(1) },
		"faa is no table":                       func(o *robject.Object) { o.Get("faa").Attributes = nil },
		"M is no table":                         func(o *robject.Object) { o.Get("input", "dat", "M").Numbers = nil },
		`named "old", which is no age`: func(o *robject.Object) {
			o.Get("naa").Attr("row.names").Strings[3] = "old"
		},
		"faa is infinite at age 0 in 2001": func(o *robject.Object) {
			o.Get("faa").Items[0].Numbers[0] = math.Inf(1)
		},
	} {
		t.Run(want, func(t *testing.T) {
			o := sample().object()
			spoil(o)
			_, err := readObject(o)
			require.ErrorContains(t, err, want)
		})
	}
}

// everyPart returns an object and all that lie within it.
func everyPart(o *robject.Object) (parts []*robject.Object) {
	if o == nil {
		return nil
	}
	for _, item := range o.Items {
		parts = append(parts, everyPart(item)...)
	}
	for _, a := range o.Attributes {
		parts = append(parts, everyPart(a.Value)...)
	}
	return append(parts, o)
}

// FuzzObject spoils one part of a result.
func FuzzObject(f *testing.F) {
	f.Add(uint(7), uint8(0), -1.0, "x")
	f.Fuzz(func(t *testing.T, which uint, kept uint8, x float64, text string) {
		o := sample().object()
		parts := everyPart(o)
		part := parts[which%uint(len(parts))]
		part.Numbers = append(part.Numbers[:min(len(part.Numbers), int(kept))], x)
		part.Strings = append(part.Strings[:min(len(part.Strings), int(kept))], text)
		part.Items = part.Items[:min(len(part.Items), int(kept))]
		if c, err := readObject(o); err == nil {
			require.True(t, c.Has(names.Maturity) || !frasyr.Is(o))
		}
	})
}
