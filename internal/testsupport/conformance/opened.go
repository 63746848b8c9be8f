package conformance

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// NoteText returns some notes, one to a line.
func NoteText(notes fishref.Notes) string {
	var all strings.Builder
	for _, n := range notes {
		all.WriteString(n.Text + "\n")
	}
	return all.String()
}

// FuzzText requires that whatever reads is a valid stock, which converts without a panic.
func FuzzText(f *testing.F, name string, o stock.ReadOptions, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := stock.Read(strings.NewReader(text), name, o)
		if err != nil {
			return
		}
		require.NoError(t, s.Validate())
		_, err = json.Marshal(s)
		require.NoError(t, err)
		if schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true}); err == nil {
			require.NoError(t, schedule.Validate())
		}
	})
}
