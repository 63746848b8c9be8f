package cli

import "slices"

// OnlyDataFlags notes the flags about data other than those that a program's own
// reader uses.
func (a *App) OnlyDataFlags(why string, used ...string) {
	for _, f := range a.dataFlags {
		if !slices.Contains(used, f.name) {
			a.Unused(why, f.name)
		}
	}
}
