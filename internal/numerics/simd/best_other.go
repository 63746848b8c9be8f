//go:build !amd64 || purego

package simd

func best() Set { return Plain }
