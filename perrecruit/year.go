package perrecruit

// A Year is one year of an assessment. In a list of them the years ascend and all
// have the same first age. The last age may differ, where the plus group moves.
type Year struct {
	Year int `json:"year"`
	// Schedule has the year's F at age, unscaled, as its fleets' selectivity. In a
	// closed year that is all zero.
	Schedule Schedule `json:"schedule"`
	// N is numbers at age at the start of the year. Only dynamic B0 needs it.
	N []float64 `json:"n,omitempty"`
}
