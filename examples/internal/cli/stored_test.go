package cli

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func TestEveryReadingOptionIsStored(t *testing.T) {
	given := stock.ReadOptions{
		Fbar:            fishref.Range{First: 2, Last: 4},
		RecruitAge:      new(0),
		Paired:          true,
		FBeforeSpawning: fishref.Defined(0),
		MBeforeSpawning: fishref.Defined(0.5),
		M:               fishref.Defined(0.2),
		WeightScale:     0.001,
		PlusAge:         7,
		NoPlusGroup:     true,
		LastYear:        2010,
		Iteration:       3,
		Assessment:      "cod",
		Sheet:           "N",
		Quantity:        "m",
		Files:           []stock.NamedFile{{Quantity: "harvest", Name: "f.csv"}},
		Columns:         stock.ColumnNames{SSB: "spawners"},
		Decimal:         ",",
	}
	for field, value := range reflect.ValueOf(given).Fields() {
		isSetByTheProgram := field.Type.Kind() == reflect.Interface || field.Name == "Lengths"
		require.True(t, isSetByTheProgram || !value.IsZero(), "give %s a value here, and a place in Reading", field.Name)
	}

	text, err := json.Marshal(ReadingOf(given))
	require.NoError(t, err)
	var stored Reading
	require.NoError(t, DecodeStrictly(string(text), &stored))
	var restored stock.ReadOptions
	stored.Restore(&restored)
	require.Equal(t, given, restored)
}
