package dynamics

// Trajectory has the fields of risk.Trajectory, to which it converts.
type Trajectory struct {
	SSB, Recruits, Landings, Catch, F []float64
}

// NewTrajectory returns a trajectory of zeros.
func NewTrajectory(years int) Trajectory {
	all := make([]float64, 5*years)
	part := func(i int) []float64 { return all[i*years:][:years:years] }
	return Trajectory{part(0), part(1), part(2), part(3), part(4)}
}

// Set records year t.
func (r *Trajectory) Set(t int, o Outcome) {
	r.SSB[t], r.Recruits[t], r.Landings[t], r.Catch[t], r.F[t] = o.SSB, o.Recruits, o.Landings, o.Catch, o.F
}
