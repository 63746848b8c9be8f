//go:build !amd64 || purego

package cohort

func advanceVector(_ *Run, _, _ int) bool               { return false }
func spawnVector(*Run, int) bool                        { return false }
func fishVector(*Run, int) bool                         { return false }
func expVector([]float64) int                           { return 0 }
func transposeVector([]float64, int, []Vector, int) int { return 0 }
func padded(n int) int                                  { return n }
