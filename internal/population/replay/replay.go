// Package replay lets settings that went through JSON give the same answer again.
package replay

import (
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// Models returns the models to use, and their records for the result's settings.
// Those given come before those stored. With neither, both lists are nil.
func Models(given []srr.Model, stored []srr.ModelRecord) ([]srr.Model, []srr.ModelRecord, error) {
	models := slices.Clone(given)
	if len(given) == 0 {
		for _, record := range stored {
			model, err := record.Model()
			if err != nil {
				return nil, nil, check.In("ModelRecords", err)
			}
			models = append(models, model)
		}
	}
	if len(models) == 0 {
		return nil, nil, nil
	}
	return models, stats.Map(models, srr.RecordOf), nil
}
