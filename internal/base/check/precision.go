package check

// defaultMostReplicates takes a few seconds for each point.
const defaultMostReplicates = 100_000

// Precision checks a relative standard error that is asked for. If there is one, it fills
// in the default cap on the replicates.
func Precision(precision float64, mostReplicates *int) error {
	if !(precision >= 0 && precision < 1) {
		return Invalid("Precision is %g; it must be a share of each point, such as 0.005", precision)
	}
	if precision == 0 {
		return Size("MostReplicates", *mostReplicates, 0, MaxReplicates)
	}
	return Count("MostReplicates", mostReplicates, defaultMostReplicates, MaxReplicates)
}
