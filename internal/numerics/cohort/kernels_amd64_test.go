//go:build !purego

package cohort

// kernels returns each that this processor can run.
func kernels() []kernel {
	all := []kernel{
		{name: "plain Go", choose: chooser(plain)},
		{name: "AVX2", choose: chooser(avx2)},
		{name: "AVX-512", choose: chooser(avx512)},
	}
	return all[:detect()+1]
}

func chooser(set instructionSet) func() (restore func()) {
	return func() func() {
		instructions = set
		return func() { instructions = detect() }
	}
}
