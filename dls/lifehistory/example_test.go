package lifehistory_test

import (
	"fmt"
	"log"

	"github.com/fishref/fishref/dls/lifehistory"
)

func ExampleBuild() {
	s, err := lifehistory.Build(lifehistory.Traits{Linf: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("K = 3.15 x 100^-0.64 = %.3f\n", s.Traits.K)
	// Output: K = 3.15 x 100^-0.64 = 0.165
}
