package join_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/textfile"
)

func TestWhatIsNotKeptApartMakesPointsApproximate(t *testing.T) {
	cases := []struct {
		name   string
		design design
		want   bool
	}{
		{name: "sexes and fleets", design: design{sexes: 2, areas: 1, seasons: 1, fleets: 3}},
		{name: "areas", design: design{sexes: 1, areas: 2, seasons: 1, fleets: 1}, want: true},
		{name: "seasons", design: design{sexes: 2, areas: 1, seasons: 2, fleets: 1}, want: true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			groups, _ := c.design.build(rand.New(rand.NewPCG(1, 1)))
			var content found.Content
			require.NoError(t, join.Into(&content, textfile.File{}, groups))
			require.Equal(t, c.want, content.Notes.Has(fishref.NoteApproximate))
		})
	}
}
