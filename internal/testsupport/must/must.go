// Package must shortens tests of calls that should succeed.
package must

// Get returns the value. It panics on an error, which fails the test.
func Get[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// First is [Get] for a call that also returns notes.
func First[T, U any](value T, _ U, err error) T { return Get(value, err) }
