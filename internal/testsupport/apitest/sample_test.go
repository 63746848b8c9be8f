package apitest

import (
	"regexp"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

var (
	// The slowest calls repeat other calls many times over.
	slowestCalls = regexp.MustCompile(`^(ices\.Sensitivity|report\.WritePage)$`)
	slowCalls    = regexp.MustCompile(`^(ices\.(Derive|Precautionary)|production\.(Fit|StateSpace)$|xsa\.|` +
		`hcr\.Tune$|risk\.PlotMSY$|srr\.MCMC$|report\.AdviceFigures$)`)
)

// skips reports whether a plain run leaves out the named case of this call.
func (c call) skips(name string) bool {
	const slowestPerSample, slowPerSample = 30, 5
	switch {
	case slowestCalls.MatchString(c.name):
		return !conformance.IsSampled(c.name+name, slowestPerSample)
	case slowCalls.MatchString(c.name):
		return !conformance.IsSampled(c.name+name, slowPerSample)
	}
	return false
}
