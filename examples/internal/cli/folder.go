package cli

import (
	"fmt"
	"os"
)

// NewForFolder returns a program that reads one folder by itself, and so has none of the
// flags for reading a stock.
func NewForFolder(name, about string) *App {
	a := New(name, about, 0)
	a.maxPaths = 1
	a.Usage = func() {
		fmt.Fprintf(os.Stderr, "%s\n\nUsage: %s [flags] [DIR]\n\n", about, name)
		a.PrintDefaults()
	}
	return a
}
