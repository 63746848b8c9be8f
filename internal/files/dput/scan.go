package dput

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const quotes = "\"'`"

func (p *parser) rest() string { return p.text[p.at:] }

// isAt reports whether the next byte is one of some.
func (p *parser) isAt(bytes string) bool {
	return p.at < len(p.text) && strings.IndexByte(bytes, p.text[p.at]) >= 0
}

// skipBlanks skips comments too.
func (p *parser) skipBlanks() {
	for {
		p.at = len(p.text) - len(strings.TrimLeftFunc(p.rest(), unicode.IsSpace))
		if !p.isAt("#") {
			return
		}
		p.skipLine()
	}
}

// skipLine stops before the line's end.
func (p *parser) skipLine() {
	line, _, _ := strings.Cut(p.rest(), "\n")
	p.at += len(line)
}

func (p *parser) atEnd() bool {
	p.skipBlanks()
	return p.at == len(p.text)
}

// accept takes a symbol if it is next.
func (p *parser) accept(symbol string) bool {
	p.skipBlanks()
	if !strings.HasPrefix(p.rest(), symbol) {
		return false
	}
	p.at += len(symbol)
	return true
}

// word takes the letters, digits, dots and underscores that are next.
func (p *parser) word() string {
	rest := p.rest()
	after := strings.TrimLeftFunc(rest, func(r rune) bool {
		return r == '.' || r == '_' || unicode.IsDigit(r) || unicode.IsLetter(r)
	})
	word := rest[:len(rest)-len(after)]
	p.at += len(word)
	return word
}

// nameBefore takes a name and the symbol after it, or else nothing.
func (p *parser) nameBefore(symbol string) (string, bool) {
	p.skipBlanks()
	start := p.at
	name := p.word()
	if name == "" && p.isAt(quotes) {
		name, _ = p.quoted() // its fault is found again when it is parsed as a value
	}
	if p.at > start && p.accept(symbol) && !p.isAt("=") {
		return name, true
	}
	p.at = start
	return "", false
}

// startsCode reports whether what is next, though no word, can start a function, a formula
// or what R writes for a thing that has no text, such as <environment>.
func (p *parser) startsCode() bool { return p.isAt("~<\\({`") }

// skipCode steps over an expression, up to the comma or bracket that ends its argument.
func (p *parser) skipCode() error {
	start := p.at
	open := 0
	for p.at < len(p.text) {
		switch {
		case p.isAt(quotes):
			if _, err := p.quoted(); err != nil {
				return err
			}
			continue
		case p.isAt("#"):
			p.skipLine()
			continue
		case open == 0 && p.isAt(",)]}"):
			return nil
		case open == 0 && p.depth == 1 && p.isAt("\n") && !endsInHeader(p.text[start:p.at]):
			return nil
		case p.isAt("([{"):
			open++
		case p.isAt(")]}"):
			open--
		}
		p.at++
	}
	if open > 0 {
		return p.unexpected("a closing bracket")
	}
	return nil
}

// endsInHeader reports whether a function's body is still to come, on the next line.
func endsInHeader(code string) bool {
	return strings.HasPrefix(code, "function") && strings.HasSuffix(code, ") ")
}

// line returns the number of the line that is being parsed, or of the last.
func (p *parser) line() int {
	before := p.text[:p.at]
	if p.at == len(p.text) {
		before = strings.TrimRightFunc(before, unicode.IsSpace)
	}
	return 1 + strings.Count(before, "\n")
}

func (p *parser) errorf(format string, args ...any) error {
	return p.file.Errorf(p.line(), 0, format, args...)
}

func (p *parser) unexpected(wanted string) error {
	if p.atEnd() {
		return p.errorf("the file ends where %s should be, so it is cut short", wanted)
	}
	const shown = 20
	next, _, _ := strings.Cut(p.rest()[:min(len(p.rest()), utf8.UTFMax*shown)], "\n")
	return p.errorf("there should be %s at %.*q", wanted, shown, next)
}
