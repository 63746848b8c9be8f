package flstock_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/stock"
)

func TestTheCohortsTellEqualFleetsFromEqualAreas(t *testing.T) {
	o := mini(t)
	labels := []string{"A", "B"}
	t.Run("fleets", func(t *testing.T) {
		fleet := scaled(scaled(o, 0.5, caughtSlots...), 0.5, "harvest")
		s := read(t, bound(area, labels, fleet, fleet), stock.ReadOptions{})
		expect.InDeltaSlice(t, miniSSB, historyOf(t, s).SSB.Values, 1e-6)
	})
	t.Run("areas", func(t *testing.T) {
		half := scaled(o, 0.5, fishSlots...)
		s := read(t, bound(area, labels, half, half), stock.ReadOptions{})
		expect.InDeltaSlice(t, miniSSB, historyOf(t, s).SSB.Values, 1e-6)
	})
}

func TestMalesWithNoMaturityDoNotCountInSSB(t *testing.T) {
	o := mini(t)
	s := read(t, bound(unit, []string{"F", "M"}, o, emptied(o, "mat")), stock.ReadOptions{})
	expect.InDeltaSlice(t, miniSSB, historyOf(t, s).SSB.Values, 1e-6)
}

func TestAJoinedStockBorrowsCatchWeights(t *testing.T) {
	half := emptied(scaled(mini(t), 0.5, fishSlots...), "discards.wt", "landings.wt")
	s := read(t, bound(area, []string{"A", "B"}, half, half), stock.ReadOptions{})
	_, _, err := s.Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.Contains(t, notesOf(s), "catch weights stand in")
}

func TestAHarvestOfTotalMortalityIsRefused(t *testing.T) {
	_, err := tryRead(withUnits(mini(t), "harvest", "z"), stock.ReadOptions{})
	require.ErrorContains(t, err, "total mortality")
}
