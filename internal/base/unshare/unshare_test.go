package unshare_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/unshare"
)

// A rule stands for the library's interfaces. Advise counts its own calls.
type rule interface{ Advise() int }

type inMap struct{ calls map[string]int }

func (r inMap) Advise() int {
	r.calls["all"]++
	return r.calls["all"]
}

// windowed writes through one slice and reads through another.
type windowed struct{ window, whole []int }

func (r *windowed) Advise() int {
	r.whole[1]++
	return r.window[0]
}

type behindPointer struct{ calls *int }

func (r *behindPointer) Advise() int {
	*r.calls++
	return *r.calls
}

type freshAsItself struct{ behindPointer }

func (*freshAsItself) Fresh() *freshAsItself { return &freshAsItself{behindPointer{calls: new(int)}} }

type freshAsRule struct{ behindPointer }

func (*freshAsRule) Fresh() rule { return &freshAsRule{behindPointer{calls: new(int)}} }

type holder struct{ inner rule }

func (r holder) Advise() int { return r.inner.Advise() }

func TestEachCopyHasItsOwnMemory(t *testing.T) {
	whole := make([]int, 2)
	cases := map[string]rule{
		"a map":                       inMap{calls: map[string]int{}},
		"two windows on one array":    &windowed{window: whole[1:], whole: whole},
		"Fresh returns its own type":  &freshAsItself{behindPointer{calls: new(int)}},
		"Fresh returns the interface": &freshAsRule{behindPointer{calls: new(int)}},
		"a rule inside another":       holder{inner: &freshAsRule{behindPointer{calls: new(int)}}},
	}
	for name, original := range cases {
		t.Run(name, func(t *testing.T) {
			for range 3 {
				copied, err := unshare.Copy(original)
				require.NoError(t, err)
				require.Equal(t, 1, copied.Advise())
				require.Equal(t, 2, copied.Advise())
			}
		})
	}
}

type freshWithError struct{ behindPointer }

func (r *freshWithError) Fresh() (rule, error) { return r, nil }

type freshAsOther struct{ behindPointer }

func (*freshAsOther) Fresh() any { return 7 }

func TestAFreshThatCannotBeUsedIsRefused(t *testing.T) {
	cases := map[string]rule{
		"two results":           &freshWithError{},
		"another kind of thing": &freshAsOther{},
	}
	for name, original := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := unshare.Copy(original)
			require.ErrorIs(t, err, fishref.ErrInvalid)
		})
	}
}
