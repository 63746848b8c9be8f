//go:build !amd64 || purego

package stats

func (bucketing) numberVector([]uint16, []float64) (done int) { return 0 }
func countBelowVector([]float64, float64) (count, done int)   { return 0, 0 }
