package stock_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/fishref/fishref/stock"
)

func ExampleRead() {
	file := "Year;Recruits;SSB\n2001;90;10,5\n2002;21;15,5\n2003;31;12\n2004;24;9\n2005;18;11\n"
	s, err := stock.Read(strings.NewReader(file), "summary.csv", stock.ReadOptions{RecruitAge: new(1)})
	if err != nil {
		log.Fatal(err)
	}
	pairs, _, err := s.Pairs(stock.PairOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(pairs.Years, pairs.SSB, pairs.Recruits)
	// Output: [2001 2002 2003 2004] [10.5 15.5 12 9] [21 31 24 18]
}
