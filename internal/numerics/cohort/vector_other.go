//go:build !amd64 || purego

package cohort

func spawnVector(_ *Year, _, _, _ []float64) bool                 { return false }
func fishVector(_ *Year, _, _, _, _ []float64) bool               { return false }
func recruitVector(_ *Curve, _ float64, _, _ []float64) bool      { return false }
func effortVector(_, _ []float64, _, _ float64, _ []float64) bool { return false }
func expVector([]float64) int                                     { return 0 }
func padded(n int) int                                            { return n }
