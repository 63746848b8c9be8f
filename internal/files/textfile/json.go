package textfile

import "strings"

// IsJSON reports whether a file begins as an object of JSON does, or a list of them.
func (f File) IsJSON() bool {
	const blanks = " \t\n"
	text := strings.TrimLeft(f.Text, blanks)
	if text == "" {
		return false
	}
	rest := strings.TrimLeft(text[1:], blanks)
	if text[0] == '[' {
		return strings.HasPrefix(rest, "{")
	}
	return text[0] == '{' && (rest == "" || beginsWith(rest, `"`, "}"))
}
