package fishref_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
)

func TestNotesNeverShareStorage(t *testing.T) {
	base := make(fishref.Notes, 0, 4).With(fishref.NoteFilled, "a")
	first := base.With(fishref.NoteCapped, "b")
	second := base.With(fishref.NoteBoundary, "c").With(fishref.NoteFilled, "a")
	require.True(t, first.Has(fishref.NoteCapped))
	require.Len(t, second, 2, "a repeated note is not added")
}
