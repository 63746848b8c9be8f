package ices

import (
	"context"

	"github.com/fishref/fishref"
)

// shortLivedPoints are a stock's lifespan, and its escapement points if that is short.
type shortLivedPoints struct {
	lifespan   Lifespan
	escapement *EscapementPoints
	notes      fishref.Notes
}

func findEscapement(ctx context.Context, r Result) (shortLivedPoints, error) {
	o := r.Settings
	lifespan, err := LifespanOf(r.Inputs.Schedule)
	if isFailure(err) {
		return shortLivedPoints{}, err
	}
	p := shortLivedPoints{lifespan: lifespan}
	isShortLived := lifespan.ShortLived
	if o.ShortLived != nil {
		isShortLived = *o.ShortLived
	}
	if lifespan.ShortLived {
		p.notes = p.notes.With(fishref.NoteAssumed, "the stock looks short-lived: %s; "+
			"ICES gives such a stock Bescapement and a cap on F, and no Fmsy", lifespan.Reason)
	}
	if !isShortLived {
		if o.Bescapement > 0 {
			p.notes = p.notes.With(fishref.NoteLeftOut,
				"Bescapement is not used, as the stock is not taken to be short-lived; set ShortLived")
		}
		return p, nil
	}

	points, err := DeriveEscapement(ctx, r.Inputs.Model, r.Blim.Value.Or(0), r.Bpa.Value.Or(0), EscapementOptions{
		Bescapement: o.Bescapement,
		Replicates:  o.Replicates,
		Seed:        o.Seed,
		Workers:     o.Workers,
	})
	if isFailure(err) {
		return shortLivedPoints{}, err
	}
	if err != nil {
		p.notes = p.notes.With(fishref.NoteUninformative, "there is no Bescapement or Fcap: %v", err)
		return p, nil
	}
	p.escapement = &points
	p.notes = p.notes.Merge(points.Notes)
	return p, nil
}
