package cohort

import "math"

// These are the kernels in plain Go, to which the tests hold the vector ones.

func spawnPlain(y *Year, n, f, ssb []float64) {
	clear(ssb)
	for a := range y.Ages {
		age := &y.Ages[a]
		row := n[a*len(f):][:len(ssb)]
		if age.EarlySelection == 0 || age.SpawningWeight == 0 {
			for k, x := range row {
				ssb[k] += x * age.SpawningWeight
			}
			continue
		}
		for k, x := range row {
			ssb[k] += x * age.SpawningWeight * math.Exp(-f[k]*age.EarlySelection)
		}
	}
}

func fishPlain(y *Year, n, f, landings, catch []float64) {
	lanes := len(f)
	oldest := len(y.Ages) - 1
	clear(landings)
	clear(catch)
	// The oldest go first, so that survivors move into an age already fished.
	for a := oldest; a >= 0; a-- {
		age := &y.Ages[a]
		row := n[a*lanes:][:lanes]
		for k, x := range row {
			caught, survival := Caught(f[k]*age.Selectivity, age.M)
			if landings != nil {
				landings[k] += x * caught * age.LandedWeight
				catch[k] += x * caught * age.CaughtWeight
			}
			row[k] = 0
			if a < oldest {
				n[(a+1)*lanes+k] += x * survival
			} else if y.PlusGroup {
				row[k] = x * survival
			}
		}
	}
}

func recruitPlain(c *Curve, deviation float64, ssb, recruits []float64) {
	for k, s := range ssb {
		r := min(s, c.Limit) * c.Slope * deviation / (c.Base + c.Crowding*s)
		if c.Decay != 0 {
			r *= math.Exp(-c.Decay * s)
		}
		recruits[k] = r
	}
}

func effortPlain(target, ssb []float64, perSSB, factor float64, f []float64) {
	for k, t := range target {
		f[k] = t * factor
		if perSSB != 0 {
			f[k] *= min(1, ssb[k]*perSSB)
		}
	}
}

func expPlain(xs []float64) {
	for i, x := range xs {
		xs[i] = math.Exp(x)
	}
}
