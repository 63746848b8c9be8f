package cohort

// These are the steps of a run in plain Go. The assembly has the same.

func (r *Run) recruitPlain(t int) {
	recruits := &r.N[0]
	parents := &r.SSB[t]
	deviation := r.Deviation[t]
	for k := range min(r.Lanes, Width) {
		recruits[k] = r.Curve.beforeDecay(deviation, parents[k])
	}
	if r.Curve.Decay != 0 {
		decays().decay(recruits, recruits, parents, r.Curve.Decay, 0, r.Lanes)
	}
}

// spawnPlain sets the F and the SSB of year t.
func (r *Run) spawnPlain(t int) {
	year := &r.Years[r.Drawn[t]]
	ssb := &r.SSB[r.Lag+t]

	// A trigger sees the SSB that last year's F would leave.
	looksFirst := r.PerTrigger != 0 || r.SpawnsAtLastF
	if looksFirst {
		r.weighSpawners(year, ssb)
	}

	fError := r.FError[t]
	for k := range r.F {
		r.F[k] = r.Target[k] * fError
	}
	if r.PerTrigger != 0 {
		perSSB := r.PerTrigger
		if r.SSBError != nil {
			perSSB *= r.SSBError[t]
		}
		for k := range r.F {
			r.F[k] *= min(1, ssb[k]*perSSB)
		}
	}

	// The true SSB, unless it has been seen already.
	if !looksFirst || (year.EarlyFishing && !r.SpawnsAtLastF) {
		r.weighSpawners(year, ssb)
	}
}

// weighSpawners finds the SSB under the F in hand.
func (r *Run) weighSpawners(year *Year, ssb *Vector) {
	*ssb = Vector{}
	var spared Vector
	for a := range year.Ages {
		age := &year.Ages[a]
		spawners := &r.N[a]
		if age.isFishedEarly() {
			decays().decay(&spared, spawners, &r.F, age.EarlySelection, 0, r.Lanes)
			spawners = &spared
		}
		if age.SpawningWeight != 0 {
			ssb.addScaled(spawners, age.SpawningWeight)
		}
	}
}

// fishPlain takes the catch of year t, and moves the survivors up one age.
func (r *Run) fishPlain(t int) {
	year := &r.Years[r.Drawn[t]]
	table := decays()
	kept := t - r.FirstKept
	if kept >= 0 {
		r.Recruits[kept] = r.N[0]
		r.RealisedF[kept] = r.F
		r.Landings[kept] = Vector{}
		r.Catch[kept] = Vector{}
	}

	// The oldest go first, so that survivors move into an age already fished.
	var pastOldest Vector
	survivors := &pastOldest
	for a := len(year.Ages) - 1; a >= 0; a-- {
		age := &year.Ages[a]
		n := &r.N[a]
		table.decay(survivors, n, &r.F, age.Selectivity, age.M, r.Lanes)
		if kept >= 0 {
			r.addYield(age, n, survivors, &r.Landings[kept], &r.Catch[kept])
		}
		survivors = n
	}
	r.N[0] = Vector{}
	if year.PlusGroup {
		r.N[len(year.Ages)-1].addScaled(&pastOldest, 1)
	}
}

// addYield adds the Baranov catch of one age, which is F/Z of its deaths.
func (r *Run) addYield(age *Age, n, survivors, landings, catch *Vector) {
	// Copies stay in registers, and the first line takes the checks for nil out of the loop.
	_, _, _, _ = n[0], survivors[0], landings[0], catch[0]
	selectivity, m := age.Selectivity, age.M
	landedWeight, caughtWeight := age.LandedWeight, age.CaughtWeight
	for k := range min(r.Lanes, Width) {
		fishing := r.F[k] * selectivity
		caught := fishing / (fishing + m) * (n[k] - survivors[k])
		landings[k] += caught * landedWeight
		catch[k] += caught * caughtWeight
	}
}

// addScaled adds x times a factor. The compiler unrolls no loop, and this one would be
// half overhead.
func (v *Vector) addScaled(x *Vector, factor float64) {
	v[0] += x[0] * factor
	v[1] += x[1] * factor
	v[2] += x[2] * factor
	v[3] += x[3] * factor
	v[4] += x[4] * factor
	v[5] += x[5] * factor
	v[6] += x[6] * factor
	v[7] += x[7] * factor
}
