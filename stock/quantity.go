package stock

// A Quantity names a table at age. The names are FLR's slots.
type Quantity string

// The quantities that a file can hold.
const (
	Numbers         Quantity = "stock.n"
	Mortality       Quantity = "harvest" // fishing mortality
	NaturalM        Quantity = "m"
	Maturity        Quantity = "mat"
	StockWeight     Quantity = "stock.wt"
	FBeforeSpawning Quantity = "harvest.spwn"
	MBeforeSpawning Quantity = "m.spwn"
	CatchNumbers    Quantity = "catch.n"
	CatchWeight     Quantity = "catch.wt"
	LandingsNumbers Quantity = "landings.n"
	LandingsWeight  Quantity = "landings.wt"
	DiscardsNumbers Quantity = "discards.n"
	DiscardsWeight  Quantity = "discards.wt"
	// SurveyIndex is a survey at age, and LandedFraction the share of the caught
	// numbers that is landed.
	SurveyIndex    Quantity = "index"
	LandedFraction Quantity = "landed.fraction"
)
