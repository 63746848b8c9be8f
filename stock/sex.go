package stock

// A SexName says which fish a [Sex] holds.
type SexName string

// The sexes.
const (
	Females   SexName = "female"
	Males     SexName = "male"
	BothSexes SexName = "both"
)

// A Sex is the fish of one sex, and the fleets that take them. Its tables mean what a
// [Stock]'s do, and it spawns when the stock does. Areas and seasons are joined.
type Sex struct {
	Name SexName `json:"name"`
	N    Table   `json:"n,omitzero"`
	M    Table   `json:"m,omitzero"`
	// Maturity is zero for fish that SSB does not count.
	Maturity    Table   `json:"maturity,omitzero"`
	StockWeight Table   `json:"stock_weight,omitzero"`
	Fleets      []Fleet `json:"fleets,omitempty"`
}

// A Fleet is one fishery on one sex. Discards are those that die, and a sex's F is the
// sum of the F of its fleets' landings and discards.
type Fleet struct {
	Name     string   `json:"name"`
	Landings Removals `json:"landings,omitzero"`
	Discards Removals `json:"discards,omitzero"`
}
