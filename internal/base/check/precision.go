package check

// defaultMostReplicates takes a few seconds for each point.
const defaultMostReplicates = 100_000

// fewestForPrecision is the least first run that can be trusted to say where a point lies,
// and whether it is precise already.
const fewestForPrecision = 100

// Precision checks a relative standard error that is asked for. If there is one, it raises
// too few first replicates, and fills in the default cap on them.
func Precision(precision float64, replicates, mostReplicates *int) error {
	if !(precision >= 0 && precision < 1) {
		return Invalid("Precision is %g; it must be a share of each point, such as 0.005", precision)
	}
	if precision == 0 {
		return Size("MostReplicates", *mostReplicates, 0, MaxReplicates)
	}
	if *replicates > 0 {
		*replicates = max(*replicates, fewestForPrecision)
	}
	return Count("MostReplicates", mostReplicates, defaultMostReplicates, MaxReplicates)
}
