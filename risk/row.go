package risk

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Risk is the chance that SSB is below a threshold.
type Risk struct {
	Threshold   float64 `json:"threshold"`
	Probability float64 `json:"probability"`
}

// risksBelow returns the share of the SSBs that is below each threshold.
func risksBelow(ssb, thresholds []float64) []Risk {
	return stats.Map(thresholds, func(threshold float64) Risk {
		return Risk{Threshold: threshold, Probability: stats.ShareBelow(ssb, threshold)}
	})
}

// A variable is one of the yearly series that a simulation records.
type variable int

const (
	varSSB variable = iota
	varRecruits
	varLandings
	varCatch
	varF
)

const variableCount = 5

// A Trajectory is one replicate, year by year.
type Trajectory struct {
	SSB      []float64 `json:"ssb"`
	Recruits []float64 `json:"recruits"`
	Landings []float64 `json:"landings"`
	Catch    []float64 `json:"catch"`
	F        []float64 `json:"f"`
}

func (t *Trajectory) series(v variable) []float64 {
	switch v {
	case varSSB:
		return t.SSB
	case varRecruits:
		return t.Recruits
	case varLandings:
		return t.Landings
	case varCatch:
		return t.Catch
	default:
		return t.F
	}
}

// A Row is the long-term distribution at one intended F.
type Row struct {
	F         float64              `json:"f"`
	SSB       fishref.Distribution `json:"ssb"`
	Recruits  fishref.Distribution `json:"recruits"`
	Landings  fishref.Distribution `json:"landings"`
	Catch     fishref.Distribution `json:"catch"`
	RealisedF fishref.Distribution `json:"realised_f"`
	// Below has Blim first, if it was set, and then the other thresholds.
	Below        []Risk       `json:"below"`
	Trajectories []Trajectory `json:"trajectories,omitempty"`
	// MCErrors is nil unless the options ask for RowErrors.
	MCErrors *RowErrors `json:"mc_errors,omitempty"`
}

func (r *Row) distribution(v variable) *fishref.Distribution {
	switch v {
	case varSSB:
		return &r.SSB
	case varRecruits:
		return &r.Recruits
	case varLandings:
		return &r.Landings
	case varCatch:
		return &r.Catch
	default:
		return &r.RealisedF
	}
}

func byF(a, b Row) int { return cmp.Compare(a.F, b.F) }
