package names_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/data/names"
)

func TestAbbreviatedTables(t *testing.T) {
	for name, c := range map[string]struct {
		means names.Quantity
		fit   names.Fit
	}{
		"NAA_table.RDS":      {means: names.Numbers, fit: names.Exact},
		"FAA_tot_table.RDS":  {means: names.Mortality, fit: names.Exact},
		"FAA_fleet_1.rds":    {means: names.Mortality, fit: names.Qualified},
		"NAA_sd_table.RDS":   {means: names.Numbers, fit: names.Loose},
		names.Sheet("faa"):   {means: names.Mortality, fit: names.Exact},
		names.Object("naa"):  {means: names.Numbers, fit: names.Exact},
		"MAA_table.RDS":      {},
		"naa.csv":            {},
		"output/natage.csv":  {means: names.Numbers, fit: names.Exact},
		names.Sheet("Table"): {},
	} {
		t.Run(name, func(t *testing.T) {
			m := names.Table(name)
			require.Equal(t, c.means, m.Means)
			require.Equal(t, c.fit, m.Fit)
		})
	}
}
