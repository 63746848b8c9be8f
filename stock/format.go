package stock

// A Format is a kind of file or folder.
type Format string

// The formats that are read.
const (
	FormatFLR       Format = "flr"
	FormatLowestoft Format = "lowestoft"
	FormatSAM       Format = "sam"
	FormatAberdeen  Format = "aberdeen"
	FormatICA       Format = "ica"
	FormatTAF       Format = "taf"
	FormatWide      Format = "wide"    // one quantity by year and age
	FormatYearly    Format = "yearly"  // a row for each year
	FormatLengths   Format = "lengths" // length frequencies
)
