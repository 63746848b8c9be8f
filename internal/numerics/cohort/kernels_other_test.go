//go:build !amd64 || purego

package cohort

func kernels() []kernel {
	return []kernel{{name: "plain Go", choose: func() func() { return func() {} }}}
}
