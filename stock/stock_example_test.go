package stock_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// A stock can be made in code, with no file.
func ExampleStock() {
	ages := fishref.Range{First: 1, Last: 2}
	years := fishref.Range{First: 2023, Last: 2024}
	everyYear := func(atAge ...float64) stock.Table {
		table, err := stock.TableFromAges(ages, years, atAge)
		if err != nil {
			log.Fatal(err)
		}
		return table
	}
	s := stock.Stock{
		Fbar:            ages,
		PlusGroup:       true,
		N:               everyYear(1000, 500),
		F:               everyYear(0.1, 0.5),
		M:               everyYear(0.2, 0.2),
		Maturity:        everyYear(0, 1),
		StockWeight:     everyYear(1, 2),
		FBeforeSpawning: everyYear(0, 0),
		MBeforeSpawning: everyYear(0, 0),
	}
	history, err := s.History()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("SSB %.0f, Fbar %.1f\n", history.SSB.Values, history.Fbar.Values)
	// Output: SSB [1000 1000], Fbar [0.3 0.3]
}
