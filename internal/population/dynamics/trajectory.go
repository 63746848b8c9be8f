package dynamics

// Trajectory has the fields of risk.Trajectory, to which it converts.
type Trajectory struct {
	SSB, Recruits, Landings, Catch, F []float64
}

// NewTrajectory returns a trajectory of zeros.
func NewTrajectory(years int) Trajectory {
	const series = 5
	all := make([]float64, series*years) // one allocation serves them all
	part := func(i int) []float64 { return all[i*years:][:years:years] }
	return Trajectory{
		SSB:      part(0),
		Recruits: part(1),
		Landings: part(2),
		Catch:    part(3),
		F:        part(4),
	}
}

// Set records year t.
func (r *Trajectory) Set(t int, o Outcome) {
	r.SSB[t] = o.SSB
	r.Recruits[t] = o.Recruits
	r.Landings[t] = o.Landings
	r.Catch[t] = o.Catch
	r.F[t] = o.F
}
