package robject

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
)

// A form is how a file writes its numbers.
type form int

const (
	bigEndian form = iota
	littleEndian
	ascii
)

const (
	integerBytes = 4
	realBytes    = 8
	// missingInteger is NA among integers and logicals.
	missingInteger = math.MinInt32
)

// An input is the numbers and bytes of a file. Its first error stands, and all that is
// read after that is zero.
type input struct {
	data string
	at   int
	form form
	// within names the object of a workspace that is being read.
	within string
	err    error
}

func (in *input) place() string {
	if in.within == "" {
		return fmt.Sprintf("at byte %d", in.at)
	}
	return fmt.Sprintf("at byte %d, in the object %.60q", in.at, in.within)
}

func (in *input) stop(err error) {
	if in.err == nil {
		in.err = err
	}
}

func (in *input) damaged(format string, args ...any) {
	if in.err == nil {
		in.stop(check.Invalid("the R file is cut short or damaged %s: %s", in.place(), fmt.Sprintf(format, args...)))
	}
}

func (in *input) left() int { return len(in.data) - in.at }

// take returns the next bytes as they are, or none if there are too few.
func (in *input) take(n int) string {
	if n > in.left() {
		in.damaged("it ends too soon")
	}
	if in.err != nil {
		return ""
	}
	in.at += n
	return in.data[in.at-n : in.at]
}

// word returns the next value of the ASCII form, which has one to a line.
func (in *input) word() string {
	end := strings.IndexByte(in.data[in.at:], '\n')
	if end < 0 {
		in.damaged("it ends too soon")
	}
	return strings.TrimRight(in.take(end+1), "\r\n")
}

func (in *input) integer() int {
	if in.form == ascii {
		return in.asciiInteger()
	}
	b := in.take(integerBytes)
	if len(b) < integerBytes {
		return 0
	}
	x := uint32(b[0])<<24 | uint32(b[1])<<16 | uint32(b[2])<<8 | uint32(b[3])
	if in.form == littleEndian {
		x = bits.ReverseBytes32(x)
	}
	return int(int32(x))
}

func (in *input) asciiInteger() int {
	word := in.word()
	if word == "NA" {
		return missingInteger
	}
	n, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		in.damaged("%.20q is no whole number", word)
		return 0
	}
	return int(n)
}

func (in *input) real() float64 {
	if in.form == ascii {
		return in.asciiReal()
	}
	b := in.take(realBytes)
	if len(b) < realBytes {
		return 0
	}
	x := bigEndian64(b)
	if in.form == littleEndian {
		x = bits.ReverseBytes64(x)
	}
	return math.Float64frombits(x)
}

func bigEndian64(b string) uint64 { return binary.BigEndian.Uint64([]byte(b[:realBytes])) }

func (in *input) asciiReal() float64 {
	word := in.word()
	if word == "NA" {
		return math.NaN()
	}
	// The largest number, rounded to 16 figures, is out of range and reads as infinite.
	x, err := strconv.ParseFloat(word, 64)
	if err != nil && !math.IsInf(x, 0) {
		in.damaged("%.20q is no number", word)
	}
	return x
}

// length reads the number of a vector's elements, each of which takes some bytes at least.
func (in *input) length(leastBytes int) int {
	const longVector = -1 // whose length is in the next two numbers
	n := int64(in.integer())
	if n == longVector {
		n = int64(in.integer()) << 32
		n |= int64(uint32(in.integer()))
	}
	return in.held(n, leastBytes)
}

// held returns a length if the rest of the file can hold it, and otherwise zero.
func (in *input) held(n int64, leastBytes int) int {
	if in.form == ascii {
		leastBytes = 1
	}
	if n < 0 || n > int64(in.left()/leastBytes) {
		in.damaged("a length of %d does not fit in the %d bytes that are left", n, in.left())
	}
	if in.err != nil {
		return 0
	}
	return int(n)
}

// characters returns a string that is said to be of n bytes.
func (in *input) characters(n int) string {
	n = in.held(int64(n), 1)
	if in.form != ascii {
		return in.take(n)
	}
	word := in.word()
	text, ok := unescaped(word)
	if !ok || len(text) != n {
		in.damaged("%.20q is no string of %d bytes", word, n)
	}
	return text
}

// unescaped undoes the escapes of the ASCII form, which are those of C.
func unescaped(word string) (string, bool) {
	if !strings.Contains(word, `\`) {
		return word, true
	}
	text := make([]byte, 0, len(word))
	for word != "" {
		if word[0] != '\\' {
			text = append(text, word[0])
			word = word[1:]
			continue
		}
		if len(word) > 1 && strings.Contains(`?'"`, word[1:2]) {
			text = append(text, word[1])
			word = word[2:]
			continue
		}
		c, _, rest, err := strconv.UnquoteChar(word, 0)
		if err != nil {
			return "", false
		}
		text = append(text, byte(c))
		word = rest
	}
	return string(text), true
}

// skipBytes steps over the elements of a raw vector.
func (in *input) skipBytes(n int) {
	if in.form != ascii {
		in.take(n)
		return
	}
	for i := 0; i < n && in.err == nil; i++ {
		in.word()
	}
}
