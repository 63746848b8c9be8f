package sample_test

import (
	"fmt"

	"github.com/fishref/fishref/stock/sample"
)

func Example() {
	cod, herring := sample.Cod(), sample.Herring()
	fmt.Println(cod.Summary.SSB.Span(), cod.Summary.SSB.Values[0], cod.Fbar)
	fmt.Println(herring.Summary.SSB.Span(), herring.Fbar)
	fmt.Println(sample.CodPairs().Len(), sample.SaithePairs().Len(), sample.HakePairs().Len(), len(sample.Lobster().Columns))
	// Output:
	// 1963-2011 151.9 2-4
	// 1948-2011 2-6
	// 37 39 23 12
}
