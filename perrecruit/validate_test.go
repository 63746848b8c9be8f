package perrecruit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
)

func TestFaultsNameFieldAndAge(t *testing.T) {
	cases := []struct {
		name  string
		spoil func(*perrecruit.Schedule)
		want  string
	}{
		{
			name:  "not a number",
			spoil: func(s *perrecruit.Schedule) { s.M[1] = math.NaN() },
			want:  "M at age 2",
		},
		{
			name:  "landed fish with no weight",
			spoil: func(s *perrecruit.Schedule) { s.Landings.Weight[2] = 0 },
			want:  "Landings.Weight is zero at age 3",
		},
		{
			name:  "short vector",
			spoil: func(s *perrecruit.Schedule) { s.Maturity = s.Maturity[:2] },
			want:  "Maturity has 2 ages",
		},
		{
			name:  "Fbar beyond the ages",
			spoil: func(s *perrecruit.Schedule) { s.Fbar = fishref.Range{First: 2, Last: 9} },
			want:  "Fbar is 2-9",
		},
		{
			name: "spawners of age 0",
			spoil: func(s *perrecruit.Schedule) {
				s.FirstAge = 0
				s.Fbar.Last = 2
				s.Maturity[0] = 0.1
			},
			want: "Maturity at age 0",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := toy.Schedule()
			c.spoil(&s)
			err := s.Validate()
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
