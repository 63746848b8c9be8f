package check

// Limits that hold across the library, all well above real use.
const (
	MaxAges       = 300
	MaxYears      = 10_000
	MaxYear       = 100_000
	MaxReplicates = 10_000_000
	MaxBytes      = 4 << 30
)

// Count gives a zero count its default, and keeps any other from 1 to limit.
func Count(name string, n *int, fallback, limit int) error {
	if *n == 0 {
		*n = fallback
	}
	if *n < 1 {
		return Invalid("%s is %d; it must be at least 1", name, *n)
	}
	if *n > limit {
		return TooLarge("%s is %d; the limit is %d", name, *n, limit)
	}
	return nil
}

// Between requires a whole number from low to high.
func Between(name string, n, low, high int) error {
	if n < low || n > high {
		return Invalid("%s is %d; it must be from %d to %d", name, n, low, high)
	}
	return nil
}

// Memory refuses work that would hold more than MaxBytes of numbers.
func Memory(what string, numbers float64) error {
	if bytes := 8 * numbers; bytes > MaxBytes {
		return TooLarge("%s would need %.1f GiB of memory; the limit is %d GiB", what, bytes/(1<<30), MaxBytes>>30)
	}
	return nil
}
