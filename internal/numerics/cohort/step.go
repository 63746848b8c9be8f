package cohort

// Spawn writes each lane's spawning biomass under its F.
func (y *Year) Spawn(n, f, ssb []float64) {
	if !spawnVector(y, n[:len(y.Ages)*len(f)], f, ssb[:len(f)]) {
		spawnPlain(y, n, f, ssb)
	}
}

// Fish takes a year's catch from each lane and moves the survivors up one age,
// which leaves the youngest age empty. There must be two ages or more. With nil
// landings and catch, the yield is not worked out.
func (y *Year) Fish(n, f, landings, catch []float64) {
	if !fishVector(y, n[:len(y.Ages)*len(f)], f, landings, catch) {
		fishPlain(y, n, f, landings, catch)
	}
}

// Recruit writes each lane's recruits: the curve at its SSB, times deviation.
func (c *Curve) Recruit(deviation float64, ssb, recruits []float64) {
	if !recruitVector(c, deviation, ssb, recruits[:len(ssb)]) {
		recruitPlain(c, deviation, ssb, recruits)
	}
}

// Effort writes each lane's F as target x factor x min(1, ssb x perSSB). With
// perSSB zero there is no trigger.
func Effort(target, ssb []float64, perSSB, factor float64, f []float64) {
	if !effortVector(target, ssb[:len(target)], perSSB, factor, f[:len(target)]) {
		effortPlain(target, ssb, perSSB, factor, f)
	}
}

// Exp replaces each x, which must be below 700, by exp(x).
func Exp(xs []float64) {
	done := expVector(xs)
	expPlain(xs[done:])
}
