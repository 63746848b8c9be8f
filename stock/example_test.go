package stock_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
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

// An R file opens as any other does. This one holds an FLStock.
func ExampleOpen() {
	s, err := stock.Open("../testdata/r/flstock.rds", stock.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: ages %v in %v, Fbar %v\n", s.Name, s.Ages(), s.F.Years, s.Fbar)
	fmt.Println("its own Blim:", s.Reported.Points.Blim)
	// Output:
	// Mini cod: ages 1-3 in 2001-2006, Fbar 2-3
	// its own Blim: 500
}

func ExampleOpenAll() {
	entries, err := stock.OpenAll("../testdata/r/flstocks.RData", stock.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range entries {
		if e.Err != nil {
			fmt.Println(e.Name, "was not read:", e.Err)
			continue
		}
		fmt.Println(e.Name, e.Stock.F.Years)
	}
	// Output:
	// cod 2001-2006
	// had 2001-2006
}

func ExampleSeveralError() {
	_, err := stock.Open("../testdata/r/flstocks.RData", stock.ReadOptions{})
	if several, ok := errors.AsType[*stock.SeveralError](err); ok {
		fmt.Println("set Assessment to one of", several.Names)
	}
	// Output: set Assessment to one of [cod had]
}

// A program that has its own assessment makes a stock from its matrices, with no file.
func ExampleTableFromMatrix() {
	ages := fishref.Range{First: 1, Last: 3}
	years := fishref.Range{First: 2023, Last: 2024}
	fByAgeAndYear := mat.NewDense(3, 2, []float64{
		0.1, 0.2,
		0.3, 0.4,
		0.3, 0.5,
	})
	f, err := stock.TableFromMatrix(ages, years, fByAgeAndYear.T())
	if err != nil {
		log.Fatal(err)
	}
	m, err := stock.TableFromAges(ages, years, []float64{0.4, 0.25, 0.2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Values, m.Values)
	// Output: [[0.1 0.3 0.3] [0.2 0.4 0.5]] [[0.4 0.25 0.2] [0.4 0.25 0.2]]
}
