package regress

// equations are the weighted sums of products of the predictors and, last, the response.
// Only the upper triangle is used. They are solved in place, since a search solves
// thousands with two or three unknowns, where a general routine's overhead would dominate.
type equations struct {
	// size is the number of predictors, and one more.
	size int
	sums []float64
	// diagonal holds the predictors' sums of squares during elimination.
	diagonal []float64
}

func newEquations(predictors int) equations {
	size := predictors + 1
	return equations{size: size, sums: make([]float64, size*size), diagonal: make([]float64, predictors)}
}

// gather sets the sums from some observations.
func (e equations) gather(rows [][]float64, response, weights []float64) {
	clear(e.sums)
	for i, row := range rows {
		e.add(weights[i], row, response[i], row, response[i])
	}
}

// add takes in the products of one observation with another, or with itself.
func (e equations) add(weight float64, row []float64, y float64, otherRow []float64, otherY float64) {
	for j, x := range row {
		if x == 0 {
			continue
		}
		sums := e.sums[j*e.size : (j+1)*e.size]
		for k := j; k < len(otherRow); k++ {
			sums[k] += weight * x * otherRow[k]
		}
		sums[len(row)] += weight * x * otherY
	}
	e.sums[len(e.sums)-1] += weight * y * otherY
}

// eliminate makes the equations triangular, and returns the residual sum of squares.
func (e equations) eliminate() (rss float64, isFullRank bool) {
	const leastPivot = 1e-10 // the share of a predictor that the earlier ones must leave

	for j := range e.diagonal {
		e.diagonal[j] = e.sums[j*e.size+j]
	}
	isFullRank = true
	for j, squares := range e.diagonal {
		pivotRow := e.sums[j*e.size : (j+1)*e.size]
		if !(pivotRow[j] > leastPivot*squares) {
			isFullRank = false
		}
		for k := j + 1; k < e.size; k++ {
			factor := pivotRow[k] / pivotRow[j]
			for m := k; m < e.size; m++ {
				e.sums[k*e.size+m] -= factor * pivotRow[m]
			}
		}
	}
	return max(e.sums[len(e.sums)-1], 0), isFullRank
}

// solve fills dst with the coefficients, after eliminate.
func (e equations) solve(dst []float64) {
	for j := len(dst) - 1; j >= 0; j-- {
		row := e.sums[j*e.size : (j+1)*e.size]
		dst[j] = (row[len(dst)] - dot(row[j+1:len(dst)], dst[j+1:])) / row[j]
	}
}
