package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// A short run is to end with no garbage collection, which would take a tenth of its time.
// A long one goes back to the usual pace after its first.
func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const percentFor48MB = 1200 // the first collection comes at 4 MB for each 100
	usual := debug.SetGCPercent(percentFor48MB)

	// This is garbage at once, so its cleanup follows the first collection.
	marker := new([64]byte)
	runtime.AddCleanup(marker, func(percent int) { debug.SetGCPercent(percent) }, usual)
}
