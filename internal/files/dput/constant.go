package dput

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/files/robject"
)

// constant takes a constant, if one is next.
func (p *parser) constant() (c constant, isConstant bool, err error) {
	p.skipBlanks()
	if p.isAt(`"'`) {
		text, err := p.quoted()
		return constant{kind: robject.Text, text: text}, true, err
	}

	start := p.at
	sign := 1.0
	if p.accept("-") || p.accept("\u2212") {
		sign = -1
	} else {
		p.accept("+")
	}
	p.skipBlanks()
	if p.startsNumber() {
		c, err = p.number()
	} else if c, isConstant = p.namedConstant(); !isConstant {
		p.at = start
		return constant{}, false, nil
	}
	c.number *= sign
	return c, true, err
}

// namedConstant knows C's words for numbers too, which ADMB2R passes on.
func (p *parser) namedConstant() (constant, bool) {
	switch p.word() {
	case "NA":
		return constant{kind: robject.Logical, number: math.NaN()}, true
	case "TRUE", "T":
		return constant{kind: robject.Logical, number: 1}, true
	case "FALSE", "F":
		return constant{kind: robject.Logical}, true
	case "NA_real_", "NA_integer_", "NaN":
		return constant{kind: robject.Numeric, number: math.NaN()}, true
	case "nan":
		p.accept("(ind)")
		return constant{kind: robject.Numeric, number: math.NaN()}, true
	case "Inf", "inf", "Infinity":
		return constant{kind: robject.Numeric, number: math.Inf(1)}, true
	case "NA_character_":
		return constant{kind: robject.Text, text: "NA"}, true
	case "NA_complex_":
		return constant{kind: robject.Opaque}, true
	}
	return constant{}, false
}

const digits = "0123456789"

func (p *parser) startsNumber() bool {
	rest := strings.TrimPrefix(p.rest(), ".")
	return rest != "" && strings.IndexByte(digits, rest[0]) >= 0
}

var (
	// windowsNonNumber is how older C libraries on Windows print what is not finite.
	windowsNonNumber = regexp.MustCompile(`^1\.#(INF|IND|QNAN|SNAN)0*(?:e\+0+)?`)
	imaginaryPart    = regexp.MustCompile(`^[-+][\d.]+(?:e[-+]\d+)?i`)
)

func (p *parser) number() (constant, error) {
	if strings.HasPrefix(p.rest(), "1.#") {
		return p.nonNumber()
	}
	start := p.at
	p.word()
	exponent := "eE"
	if strings.HasPrefix(p.text[start:], "0x") {
		exponent = "pP"
	}
	if p.isAt("+-") && strings.IndexByte(exponent, p.text[p.at-1]) >= 0 {
		p.at++
		p.word()
	}
	if p.isAt("+-") {
		if part := imaginaryPart.FindString(p.rest()); part != "" {
			p.at += len(part)
			return constant{kind: robject.Opaque}, nil
		}
	}

	text := strings.TrimSuffix(p.text[start:p.at], "L")
	x, err := strconv.ParseFloat(text, 64)
	isNumber := (err == nil || errors.Is(err, strconv.ErrRange)) && !strings.Contains(text, "_")
	if !isNumber {
		p.at = start
		return constant{}, p.unexpected("a number")
	}
	return constant{kind: robject.Numeric, number: x}, nil
}

func (p *parser) nonNumber() (constant, error) {
	match := windowsNonNumber.FindStringSubmatch(p.rest())
	if match == nil {
		return constant{}, p.unexpected("a number")
	}
	p.at += len(match[0])
	if match[1] == "INF" {
		return constant{kind: robject.Numeric, number: math.Inf(1)}, nil
	}
	return constant{kind: robject.Numeric, number: math.NaN()}, nil
}

// quoted takes a text or a name in quotes.
func (p *parser) quoted() (string, error) {
	quote := p.text[p.at]
	for end := p.at + 1; end < len(p.text); end++ {
		switch p.text[end] {
		case '\\':
			end++
		case quote:
			text := p.text[p.at+1 : end]
			p.at = end + 1
			return unescaped(text), nil
		}
	}
	return "", p.errorf("a quotation is never closed; the file may be cut short")
}

// unescaped keeps a backslash that starts no escape, as in a path that ADMB2R wrote.
func unescaped(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, `\`)
		plain.WriteString(before)
		if !found {
			return plain.String()
		}
		r, _, rest, err := strconv.UnquoteChar(text[len(before):], 0)
		switch {
		case err == nil:
			plain.WriteRune(r)
			text = rest
		case after != "" && strings.IndexByte(quotes, after[0]) >= 0:
			text = after
		default:
			plain.WriteByte('\\')
			text = after
		}
	}
}
