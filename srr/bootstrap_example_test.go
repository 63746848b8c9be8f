package srr_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// The draws of a bootstrap are the recruitment of a risk.Model. They can be stored as JSON.
func ExampleBootstrap() {
	models := []srr.Model{srr.HockeyStickModel{}, srr.RickerModel{}}
	options := srr.BootstrapOptions{Replicates: 200, Seed: 1}
	ensemble, err := srr.Bootstrap(context.Background(), sample.CodPairs(), models, options)
	if err != nil {
		log.Fatal(err)
	}
	stored, err := json.Marshal(ensemble)
	if err != nil {
		log.Fatal(err)
	}
	var again srr.Ensemble
	if err := json.Unmarshal(stored, &again); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(again.Draws), "draws, each", again.Shares[0].Model, "or", again.Shares[1].Model)
	// Output: 200 draws, each hockey or ricker
}
