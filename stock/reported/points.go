package reported

import "github.com/fishref/fishref"

// Points are a file's own reference points. Each F is measured as [Results] says.
type Points struct {
	Blim        fishref.Value `json:"blim,omitzero"`
	Bpa         fishref.Value `json:"bpa,omitzero"`
	MSYBtrigger fishref.Value `json:"msy_btrigger,omitzero"`
	Flim        fishref.Value `json:"flim,omitzero"`
	Fpa         fishref.Value `json:"fpa,omitzero"`

	Fmsy      fishref.Value `json:"fmsy,omitzero"`
	FmsyLower fishref.Value `json:"fmsy_lower,omitzero"`
	FmsyUpper fishref.Value `json:"fmsy_upper,omitzero"`
	// MSY is in the unit of the stock's catch.
	MSY  fishref.Value `json:"msy,omitzero"`
	Bmsy fishref.Value `json:"ssb_msy,omitzero"`
	// SPRmsy is a fraction of the unfished spawners per recruit.
	SPRmsy fishref.Value `json:"spr_msy,omitzero"`
	B0     fishref.Value `json:"ssb0,omitzero"`

	F01   fishref.Value `json:"f01,omitzero"`
	Fmax  fishref.Value `json:"fmax,omitzero"`
	AtSPR []SPRPoint    `json:"at_spr,omitempty"`

	// Years are those of the biology and selectivity behind the points, if the file says.
	Years fishref.Range `json:"years,omitzero"`
	// SelectivityYears are those of the fleets' selectivity, if they are not Years.
	SelectivityYears fishref.Range `json:"selectivity_years,omitzero"`
	// EffortYears are those of the fleets' shares of F, if they are not those of their selectivity.
	EffortYears fishref.Range `json:"effort_years,omitzero"`
	// Others are the points that have no field here.
	Others []NamedPoint `json:"others,omitempty"`
}

// An SPRPoint is the equilibrium at a fraction of the unfished spawners per recruit.
// F40% has the Fraction 0.4.
type SPRPoint struct {
	Fraction float64       `json:"fraction"`
	F        fishref.Value `json:"f,omitzero"`
	SSB      fishref.Value `json:"ssb,omitzero"`
	Catch    fishref.Value `json:"catch,omitzero"`
}

// A NamedPoint is a figure under the name that its file gives it.
type NamedPoint struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}
