package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
)

func icesPoints() refpoints.ICESPrecautionary {
	return refpoints.ICESPrecautionary{
		Blim: fishref.Defined(100),
		Bpa:  fishref.Defined(140),
		Flim: fishref.Defined(0.8),
		Fpa:  fishref.Defined(0.5),
	}
}

// The zones are spelt out, since their words reach reports and JSON.
func TestStatus(t *testing.T) {
	ices := icesPoints()
	nafo := refpoints.NAFO{
		Blim: fishref.Defined(100),
		Bbuf: fishref.Defined(140),
		Flim: fishref.Defined(0.5),
		Fbuf: fishref.Defined(0.4),
	}
	canada := refpoints.Canada{Bmsy: fishref.Defined(100), Fmsy: fishref.Defined(0.4)}
	msst, err := refpoints.MSST(100, 0.2)
	require.NoError(t, err)

	cases := []struct {
		name      string
		framework refpoints.Framework
		state     refpoints.State
		want      refpoints.Status
	}{
		{
			name:      "ICES, on both buffers",
			framework: ices,
			state:     refpoints.State{SSB: 140, F: 0.5},
			want: refpoints.Status{
				Stock:   "full reproductive capacity",
				Fishing: "harvested sustainably",
				Overall: "within safe biological limits",
			},
		},
		{
			name:      "ICES, on Blim and above Flim",
			framework: ices,
			state:     refpoints.State{SSB: 100, F: 0.81},
			want: refpoints.Status{
				Stock:   "increased risk",
				Fishing: "harvested unsustainably",
				Overall: "outside safe biological limits",
			},
		},
		{
			name:      "ICES, with Bpa alone",
			framework: refpoints.ICESPrecautionary{Bpa: fishref.Defined(140)},
			state:     refpoints.State{SSB: 150, F: 1},
			want: refpoints.Status{
				Stock:   "full reproductive capacity",
				Fishing: "unknown",
				Overall: "unknown",
			},
		},
		{
			name:      "ICES MSY, below the trigger and on Fmsy",
			framework: refpoints.ICESMSY{Btrigger: fishref.Defined(140), Fmsy: fishref.Defined(0.3)},
			state:     refpoints.State{SSB: 139, F: 0.3},
			want:      refpoints.Status{Stock: "below MSY Btrigger", Fishing: "at or below Fmsy"},
		},
		{
			name:      "NAFO, collapse comes before overfishing",
			framework: nafo,
			state:     refpoints.State{SSB: 99, F: 0.6},
			want:      refpoints.Status{Stock: "collapse", Fishing: "overfishing", Overall: "collapse"},
		},
		{
			name:      "NAFO, below Bbuf",
			framework: nafo,
			state:     refpoints.State{SSB: 120, F: 0.3},
			want:      refpoints.Status{Stock: "cautionary", Fishing: "no overfishing", Overall: "cautionary"},
		},
		{
			name:      "NAFO, above Fbuf",
			framework: nafo,
			state:     refpoints.State{SSB: 200, F: 0.45},
			want: refpoints.Status{
				Stock:   "target",
				Fishing: "overfishing",
				Overall: "overfishing",
			},
		},
		{
			name:      "US, below MSST",
			framework: refpoints.US{MSST: fishref.Defined(msst), MFMT: fishref.Defined(0.3)},
			state:     refpoints.State{SSB: 79, F: 0.2},
			want:      refpoints.Status{Stock: "overfished", Fishing: "no overfishing"},
		},
		{
			name:      "Canada, above the ramp",
			framework: canada,
			state:     refpoints.State{SSB: 60, F: 0.21},
			want:      refpoints.Status{Stock: "cautious", Fishing: "overfishing"},
		},
		{
			name:      "Canada, below the ramp",
			framework: canada,
			state:     refpoints.State{SSB: 60, F: 0.19},
			want:      refpoints.Status{Stock: "cautious", Fishing: "no overfishing"},
		},
		{
			name:      "Canada, closed below the limit",
			framework: canada,
			state:     refpoints.State{SSB: 39, F: 0},
			want:      refpoints.Status{Stock: "critical", Fishing: "no overfishing"},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			status, err := c.framework.Status(c.state)
			require.NoError(t, err)
			require.Equal(t, c.want, status)
		})
	}
}

func TestStatusChances(t *testing.T) {
	draws := []refpoints.State{{SSB: 90}, {SSB: 150}, {SSB: 160}, {SSB: 170}}
	chances, err := refpoints.StatusChances(draws, icesPoints())
	require.NoError(t, err)
	require.Equal(t, refpoints.WithinLimits, chances[0].Overall)
	require.InDelta(t, 0.75, chances[0].Probability, 0)
}

func TestMSST(t *testing.T) {
	cases := []struct {
		name    string
		m, want float64
	}{
		{name: "low M", m: 0.2, want: 80},
		{name: "never below half of Bmsy", m: 0.9, want: 50},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			msst, err := refpoints.MSST(100, c.m)
			require.NoError(t, err)
			require.InDelta(t, c.want, msst, 1e-12)
		})
	}
}
