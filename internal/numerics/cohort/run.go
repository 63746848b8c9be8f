package cohort

// A Run takes one stock through its years in several lanes, each under its own F. The
// lanes share all biology and all random draws, so a year is a loop over ages with the
// lanes as a vector. No lane's numbers depend on what the others hold.
type Run struct {
	// Lanes is how many are in use. The others must hold zeros.
	Lanes int
	// Target is the intended F. With a trigger, F is Target x min(1, perceived SSB x PerTrigger).
	Target     Vector
	PerTrigger float64
	// SpawnsAtLastF takes each year's SSB at the F of the year before.
	SpawnsAtLastF bool

	// Recruits come Lag years after spawning, from Curve unless there is an OwnCurve.
	Lag      int
	Curve    Curve
	OwnCurve func(deviation, ssb float64) float64

	// Years must all have the same ages, two or more, and Drawn says which each year of
	// the run is. The errors are multipliers, and SSBError is nil if SSB is seen exactly.
	Years                       []Year
	Drawn                       []uint16
	Deviation, FError, SSBError []float64

	// N, by age, and F are those of the year in hand.
	N []Vector
	F Vector
	// SSB has each year of the run, after the Lag years before it.
	SSB []Vector
	// These have the years from FirstKept on. No yield is worked out before then.
	FirstKept                            int
	Recruits, RealisedF, Landings, Catch []Vector
}

// Advance runs the years from one up to another. It allocates nothing.
func (r *Run) Advance(from, to int) {
	if from >= to {
		return
	}
	r.checkLengths(from, to)
	if r.OwnCurve == nil && advanceVector(r, from, to) {
		return
	}
	for t := from; t < to; t++ {
		if r.Lag > 0 {
			r.recruit(t)
		}
		if !spawnVector(r, t) {
			r.spawnPlain(t)
		}
		// Age-0 recruits come from this very SSB, and add nothing to it.
		if r.Lag == 0 {
			r.recruit(t)
		}
		if !fishVector(r, t) {
			r.fishPlain(t)
		}
	}
}

// checkLengths panics, as an index would, where the assembly would go out of bounds.
func (r *Run) checkLengths(from, to int) {
	for _, drawn := range r.Drawn[from:to] {
		_ = r.N[len(r.Years[drawn].Ages)-1]
	}
	last := to - 1
	_, _, _ = r.Deviation[last], r.FError[last], r.SSB[r.Lag+last]
	if r.SSBError != nil {
		_ = r.SSBError[last]
	}
	if kept := last - r.FirstKept; kept >= 0 {
		_, _, _, _ = r.Recruits[kept], r.RealisedF[kept], r.Landings[kept], r.Catch[kept]
	}
}

// recruit puts in the youngest age of year t.
func (r *Run) recruit(t int) {
	if r.OwnCurve == nil {
		r.recruitPlain(t)
		return
	}
	for k, parents := range r.SSB[t][:r.Lanes] {
		r.N[0][k] = r.OwnCurve(r.Deviation[t], parents)
	}
}
