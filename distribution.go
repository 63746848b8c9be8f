package fishref

// A Distribution summarises simulated or resampled values by their mean and
// their 2.5, 5, 25, 50, 75, 95 and 97.5% quantiles.
type Distribution struct {
	Mean   float64 `json:"mean"`
	P025   float64 `json:"p025"`
	P05    float64 `json:"p05"`
	P25    float64 `json:"p25"`
	Median float64 `json:"p50"`
	P75    float64 `json:"p75"`
	P95    float64 `json:"p95"`
	P975   float64 `json:"p975"`
	// Extra holds any further quantiles that the options asked for, in order.
	Extra []float64 `json:"extra,omitempty"`
}

// An Interval is a confidence interval. Either limit may be undefined.
type Interval struct {
	Lower Value `json:"lower"`
	Upper Value `json:"upper"`
}
