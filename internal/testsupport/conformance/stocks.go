package conformance

import (
	"testing"

	"github.com/fishref/fishref/stock"
)

// Stocks names the real assessments.
var Stocks = []string{
	"codCS", "codEB", "codIS", "codNS", "codNS6", "codWB", "codWS",
	"herNS",
	"iCod", "iHaddock",
	"ple4",
	"saiFO", "saiIC", "saiNS",
	"solKA",
}

// Stock reads one of them.
func Stock(t testing.TB, name string) stock.Stock {
	t.Helper()
	s, err := stock.Open(Path(t, "stocks", name+".csv"), stock.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}
