package ices

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock"
)

// Status is the stock's state in the last years that have SSB and F.
type Status struct {
	SSBYear       int              `json:"ssb_year"`
	FYear         int              `json:"f_year"`
	State         refpoints.State  `json:"state"`
	Precautionary refpoints.Status `json:"precautionary"`
	MSY           refpoints.Status `json:"msy"`
}

// judgeStatus sets the latest SSB and F against the points. With no series of F
// the status is nil.
func judgeStatus(history stock.Summary, p Points) (*Status, fishref.Notes, error) {
	if history.Fbar.Len() == 0 {
		return nil, nil, nil
	}
	state := refpoints.State{SSB: latest(history.SSB), F: latest(history.Fbar)}
	limits := refpoints.ICESPrecautionary{Blim: p.Blim.Value, Bpa: p.Bpa.Value, Flim: p.Flim.Value, Fpa: p.Fpa.Value}
	precautionary, err := limits.Status(state)
	if err != nil {
		return nil, nil, err
	}
	targets := refpoints.ICESMSY{Btrigger: p.MSYBtrigger.Value, Fmsy: p.Fmsy.Value}
	msy, err := targets.Status(state)
	if err != nil {
		return nil, nil, err
	}
	status := &Status{
		SSBYear:       history.SSB.Span().Last,
		FYear:         history.Fbar.Span().Last,
		State:         state,
		Precautionary: precautionary,
		MSY:           msy,
	}

	// An assessment's SSB ends with its F, or a year later.
	var notes fishref.Notes
	if gap := status.SSBYear - status.FYear; gap < 0 || gap > 1 {
		notes = notes.With(fishref.NoteInconsistent,
			"the status sets the SSB of %d beside the F of %d", status.SSBYear, status.FYear)
	}
	return status, notes, nil
}
