// Package startup makes a program's first megabytes cheap to touch. Importing it is enough.
//
// The libraries for figures and workbooks fill two of them before main begins. This package
// needs so little that Go initialises it before those.
package startup

import "github.com/fishref/fishref/internal/base/hugepage"

func init() { hugepage.ForYoungHeap() }
