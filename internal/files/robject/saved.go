package robject

import (
	"strings"

	"github.com/fishref/fishref/internal/base/check"
)

// The limits of one file.
const (
	// MaxMemory bounds its objects, in bytes. The largest file of integers alone is within it.
	MaxMemory = 640 << 20
	// MaxDepth is far deeper than the functions and environments of a fitted model go.
	MaxDepth = 10_000
)

// Saved is what one of R's files holds.
type Saved struct {
	// Object is a named list if the file is a workspace. No object is within itself, but
	// an environment may be within many others.
	Object *Object
	// IsWorkspace tells a file of save from one of saveRDS.
	IsWorkspace bool
	// Memory is about as many bytes as the objects take.
	Memory int
}

// Decode reads an unpacked file of R's save or saveRDS, in serialisation 2 or 3. The
// layout is that of R Internals, section 1.8. Strings share the memory of the data.
func Decode(data string) (Saved, error) {
	d := decoder{input: input{data: data}}
	var saved Saved
	saved.IsWorkspace = d.workspaceMark()
	d.header()
	if saved.IsWorkspace {
		saved.Object = d.workspace()
	} else {
		saved.Object = d.item()
	}
	if strings.Trim(data[d.at:], "\x00\x1a \r\n") != "" {
		d.damaged("%d bytes follow its end", d.left())
	}
	if d.err != nil {
		return Saved{}, d.err
	}
	saved.Memory = d.memory
	return saved, nil
}

// workspaceMark reads the line that save writes first, such as RDX3.
func (d *decoder) workspaceMark() bool {
	if !strings.HasPrefix(d.data, "RD") {
		return false
	}
	if strings.HasSuffix(d.word(), "1") {
		d.stop(check.Invalid("this is a workspace in the format of R before 1.4; load it and save it again"))
	}
	return true
}

func (d *decoder) header() {
	switch mark := d.word(); {
	case mark == "A":
		d.form = ascii
	case mark == "B" && !strings.HasPrefix(d.data[d.at:], "\x00"):
		d.form = littleEndian
	case mark != "B" && mark != "X":
		d.damaged("%.20q is none of R's forms", mark)
	}

	const plain, withEncoding = 2, 3
	version := d.integer()
	d.integer() // the R that wrote it
	d.integer() // the oldest R that can read it
	switch version {
	case plain:
	case withEncoding:
		d.characters(d.integer())
	default:
		d.stop(check.Invalid("this R file is of serialisation version %d, and only 2 and 3 are read", version))
	}
}

// workspace reads the named objects, and keeps the name of each for messages.
func (d *decoder) workspace() *Object {
	var pairs []Attribute
	h := d.head()
	for ; h.code() == codePairs && h.has(hasTag) && !h.has(hasAttributes); h = d.head() {
		d.within = d.symbolName(d.head())
		pairs = d.appendPair(pairs, d.within, d.item())
	}
	if h.code() != codeNull {
		d.damaged("a workspace must be a list of named objects")
	}
	d.within = ""
	return d.listOf(List, pairs)
}
