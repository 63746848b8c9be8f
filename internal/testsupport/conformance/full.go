package conformance

import (
	"hash/crc32"
	"os"
	"testing"
)

// IsFullRun reports whether FISHREF_FULL asks for the cases that a plain run leaves out.
func IsFullRun() bool { return os.Getenv("FISHREF_FULL") != "" }

// OnlyInFullRun skips a slow test in a plain run.
func OnlyInFullRun(t testing.TB) {
	t.Helper()
	if !IsFullRun() {
		t.Skip("is slow: set FISHREF_FULL=1 to run it")
	}
}

// IsSampled is true of about one name in so many, and of every name in a full run.
// It goes by the name alone, so a new case does not change which others are run.
func IsSampled(name string, oneIn uint32) bool {
	return IsFullRun() || crc32.ChecksumIEEE([]byte(name))%oneIn == 0
}
