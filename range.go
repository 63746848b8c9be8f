package fishref

import (
	"fmt"
	"strconv"
	"strings"
)

// A Range is a span of ages or years, both ends included. In an options
// struct the zero Range asks for the default.
type Range struct {
	First int `json:"first"`
	Last  int `json:"last"`
}

// ParseRange reads "3-6", or "3" for a span of one.
func ParseRange(text string) (Range, error) {
	from, to, isSpan := strings.Cut(text, "-")
	if !isSpan {
		to = from
	}
	first, err := strconv.Atoi(strings.TrimSpace(from))
	if err != nil {
		return Range{}, notARange(text)
	}
	last, err := strconv.Atoi(strings.TrimSpace(to))
	if err != nil || last < first {
		return Range{}, notARange(text)
	}
	return Range{First: first, Last: last}, nil
}

func notARange(text string) error {
	return fmt.Errorf("%w: %q is not a range such as 3-6", ErrInvalid, text)
}

// IsZero reports whether the range was left unset.
func (r Range) IsZero() bool { return r == Range{} }

// Len returns the number of ages or years in the range.
func (r Range) Len() int { return max(0, r.Last-r.First+1) }

// Contains reports whether i lies in the range.
func (r Range) Contains(i int) bool { return r.First <= i && i <= r.Last }

// Covers reports whether other is in order and lies wholly in the range.
func (r Range) Covers(other Range) bool {
	return other.First <= other.Last && r.Contains(other.First) && r.Contains(other.Last)
}

// String returns the range as [ParseRange] reads it.
func (r Range) String() string {
	if r.First == r.Last {
		return strconv.Itoa(r.First)
	}
	return fmt.Sprintf("%d-%d", r.First, r.Last)
}
