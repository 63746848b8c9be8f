package fishref_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
)

func TestParseRange(t *testing.T) {
	r, err := fishref.ParseRange("3-6")
	require.NoError(t, err)
	require.Equal(t, fishref.Range{First: 3, Last: 6}, r)
}

func TestParseRangeRefuses(t *testing.T) {
	cases := []struct{ name, text string }{
		{name: "nothing", text: ""},
		{name: "descending", text: "6-3"},
		{name: "letters", text: "a-b"},
		{name: "no end", text: "3-"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := fishref.ParseRange(c.text)
			require.ErrorIs(t, err, fishref.ErrInvalid)
		})
	}
}

func TestRangeCountsBothEnds(t *testing.T) {
	cases := []struct {
		name string
		r    fishref.Range
		want int
	}{
		{name: "several", r: fishref.Range{First: 3, Last: 6}, want: 4},
		{name: "one", r: fishref.Range{First: 3, Last: 3}, want: 1},
		{name: "descending", r: fishref.Range{First: 6, Last: 3}, want: 0},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.want, c.r.Len())
		})
	}
}
