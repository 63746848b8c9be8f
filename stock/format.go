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

	FormatFLStock        Format = "flstock" // FLR's objects in an R file
	FormatSAMFit         Format = "sam_fit"
	FormatWHAM           Format = "wham"
	FormatASAP           Format = "asap"
	FormatBAM            Format = "bam"
	FormatStockSynthesis Format = "stock_synthesis"
	FormatFrasyr         Format = "frasyr"
	FormatSAGXML         Format = "sag_xml"
)
