package mixed

import "github.com/fishref/fishref"

// A Result is what [Forecast] finds. Fleets and stocks are always in the fishery's order.
type Result struct {
	// Advice is each stock's outcome at its own target. It is undefined where there is none.
	Advice    []Outcome        `json:"advice"`
	Fleets    []FleetQuotas    `json:"fleets"`
	Scenarios []ScenarioResult `json:"scenarios"`
	Settings  Options          `json:"settings"`
	Notes     fishref.Notes    `json:"notes"`
}

// FleetQuotas say how long one fleet can fish.
type FleetQuotas struct {
	Fleet string `json:"fleet"`
	// MeanEffort is over the reference years.
	MeanEffort      float64 `json:"mean_effort"`
	StatusQuoEffort float64 `json:"status_quo_effort"`
	EffortCap       float64 `json:"effort_cap"`
	// Choke is the stock whose quota runs out first, and LeastLimiting the one whose quota
	// runs out last. Of several that tie, each is the first. Both are empty for a fleet
	// that has no share of any stock.
	Choke         string  `json:"choke"`
	LeastLimiting string  `json:"least_limiting"`
	Quotas        []Quota `json:"quotas"`
}

// A Quota is one fleet's part of one stock's advice.
type Quota struct {
	Stock string `json:"stock"`
	// Share is the fleet's part of the stock's past landings. It divides F, and not tonnes.
	Share float64 `json:"share"`
	// Catchability is the F that counts against the quota, for a unit of the fleet's effort.
	Catchability float64 `json:"catchability"`
	// Effort uses the share up: Share x TargetF / Catchability. With no target or no
	// catchability it is the fleet's mean effort, and with no share it is undefined.
	Effort fishref.Value `json:"effort"`
}

// A ScenarioResult is what the fleets do in one scenario, and what that does to the stocks.
type ScenarioResult struct {
	Name   string        `json:"name"`
	Fleets []FleetEffort `json:"fleets"`
	Stocks []Outcome     `json:"stocks"`
}

// A FleetEffort is one fleet's effort in one scenario.
type FleetEffort struct {
	Fleet  string  `json:"fleet"`
	Effort float64 `json:"effort"`
	// Capped says that [CappedMax] stopped the fleet at its cap.
	Capped bool `json:"capped,omitempty"`
}

// An Outcome is one stock's advice year. Weights are in the units of its [Population]
// or its Biomass.
type Outcome struct {
	Stock string `json:"stock"`
	// F is on the basis of [Stock.TargetF]: the landings part, or under a landing
	// obligation the whole.
	F fishref.Value `json:"f"`
	// Fbar is the whole F, discards included.
	Fbar fishref.Value `json:"fbar"`
	// Under a landing obligation, Landings are the part of the Catch that was landed before it.
	Landings fishref.Value `json:"landings"`
	Catch    fishref.Value `json:"catch"`
	// NextSSB is at spawning in the year after. Any fishing before that is at the same F.
	NextSSB fishref.Value `json:"next_ssb"`
	// Overshoot is the landings less those of the single-stock advice, or under a landing
	// obligation the same of the catch. An undershoot is negative.
	Overshoot fishref.Value `json:"overshoot"`
}
