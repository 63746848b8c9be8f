package found

import "strconv"

// An IterationsError is that of a file with several iterations, when none was chosen.
type IterationsError struct {
	Err error
	// Numbers choose one each, as Request.Iteration.
	Numbers []int
}

func (e IterationsError) Error() string { return e.Err.Error() }
func (e IterationsError) Unwrap() error { return e.Err }

// IterationNumbers returns the labels of so many iterations as numbers, or their places
// if they are not numbers.
func IterationNumbers(labels []string, count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i + 1
		if i >= len(labels) {
			continue
		}
		if n, err := strconv.Atoi(labels[i]); err == nil && n > 0 {
			numbers[i] = n
		}
	}
	return numbers
}
