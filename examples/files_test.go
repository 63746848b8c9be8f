package examples_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

// assessmentFolder holds a whole assessment, without its survey.
func assessmentFolder(t *testing.T) string {
	t.Helper()
	s := toy.Varied()
	s.Surveys = nil
	dir := t.TempDir()
	require.NoError(t, stock.WriteTAF(dir, s))
	return dir
}

// surveyFile holds that assessment's survey, as a Lowestoft tuning file.
func surveyFile(t *testing.T) string {
	t.Helper()
	index := toy.Varied().Surveys[0].Index
	var text strings.Builder
	fmt.Fprintf(&text, "Toy\n101\nSurvey\n%d %d\n1 1 0 0.1\n1 7\n", index.Years.First, index.Years.Last)
	for _, row := range index.Values {
		fmt.Fprintln(&text, 1, strings.Trim(fmt.Sprint(row[:7]), "[]"))
	}
	return writeFile(t, "survey.dat", text.String())
}

// schaefer returns 20 years of a stock with r 0.5 and K 1000, which begins at a
// given biomass. The index is a hundredth of the biomass, with an error of 3%.
func schaefer(biomass float64) (catch, index []float64, last float64) {
	const r, k, indexSD = 0.5, 1000, 0.03
	rng := rand.New(rand.NewPCG(2, 2))
	for year := range 20 {
		harvestRate := 0.22 + 0.17*math.Sin(float64(year)/3) // it swings, to give contrast
		taken := biomass * harvestRate
		catch = append(catch, taken)
		index = append(index, biomass/100*math.Exp(indexSD*rng.NormFloat64()))
		biomass += r*biomass*(1-biomass/k) - taken
	}
	return catch, index, biomass
}

// seriesFile has every yearly series, and one column that has no usual name.
func seriesFile(t *testing.T, firstBiomass float64) string {
	t.Helper()
	catch, index, _ := schaefer(firstBiomass)
	var text strings.Builder
	fmt.Fprintln(&text, "Year,Catch,Index,SSB,Recruits,mean_length,other")
	for i, c := range catch {
		wave := math.Sin(float64(i * i)) // irregular, like noise
		ssb := 80 * index[i]
		recruits := 40 * index[i] * (1 + 0.3*wave)
		meanLength := 30 + 2*wave
		other := 50 + 9*wave
		fmt.Fprintf(&text, "%d,%g,%g,%g,%g,%g,%g\n", 1991+i, c, index[i], ssb, recruits, meanLength, other)
	}
	return writeFile(t, "series.csv", text.String())
}

// lengthsFile has bell-shaped frequencies, whose mode moves from year to year.
func lengthsFile(t *testing.T) string {
	t.Helper()
	var text strings.Builder
	fmt.Fprintln(&text, "Year,Length,Number")
	for year := 2004; year <= 2010; year++ {
		for length := 10; length < 50; length += 2 {
			distance := float64(length-28-year%3) / 6
			fmt.Fprintf(&text, "%d,%d,%.0f\n", year, length, 1000*math.Exp(-distance*distance/2))
		}
	}
	return writeFile(t, "lengths.csv", text.String())
}

// aspicFile has the unfished stock of [schaefer] as one series of index and catch.
func aspicFile(t *testing.T) string {
	t.Helper()
	catch, index, _ := schaefer(1000)
	var text strings.Builder
	fmt.Fprint(&text, "FIT\n\"Toy\"\nLOGISTIC YLD SSE\n2\n0 50\n0 0\n1e-8\n3e-8 6\n1e-4 16\n8\n0\n1\n1\n1\n")
	fmt.Fprint(&text, "100\n1000\n0.01\n0 1 1 1\n10 500\n200 9000\n7\n20\n\"Fleet\"\nCC\n")
	for i, c := range catch {
		fmt.Fprintln(&text, 1991+i, index[i], c)
	}
	return writeFile(t, "toy.inp", text.String())
}
