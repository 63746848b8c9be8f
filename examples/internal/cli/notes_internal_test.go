package cli

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestANoteNamesTheFlagThatChoosesTheYearsOfBlim(t *testing.T) {
	a := New("rebuilding", "", 1)
	a.UsesLowestSSB = true
	require.Equal(t, "set -leave-out", a.inFlags("set BlimLeaveOut"))
	a.String("blim-leave-out", "", "")
	require.Equal(t, "set -blim-leave-out", a.inFlags("set BlimLeaveOut"))
}
