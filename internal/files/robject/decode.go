package robject

import (
	"math"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/fishref/fishref/internal/base/check"
)

// The codes of R's types, and above them those that only files have.
const (
	codeSymbol      = 1
	codePairs       = 2
	codeFunction    = 3
	codeEnvironment = 4
	codePromise     = 5
	codeCall        = 6
	codeSpecial     = 7
	codeBuiltin     = 8
	codeString      = 9
	codeLogicals    = 10
	codeIntegers    = 13
	codeReals       = 14
	codeComplex     = 15
	codeStrings     = 16
	codeDots        = 17
	codeList        = 19
	codeExpressions = 20
	codeByteCode    = 21
	codePointer     = 22
	codeWeak        = 23
	codeRaw         = 24
	codeS4          = 25

	codeCompact         = 238
	codeAttributedPairs = 239
	codeAttributedCall  = 240
	codeBase            = 241
	codeEmpty           = 242
	codeSharedAgain     = 243
	codeShared          = 244
	codePersistent      = 247
	codePackage         = 248
	codeNamespace       = 249
	codeBaseNamespace   = 250
	codeMissing         = 251
	codeUnbound         = 252
	codeGlobal          = 253
	codeNull            = 254
	codeReference       = 255
)

// A head begins each item: a code in its lowest byte, and flags above that.
type head uint32

const (
	hasAttributes head = 1 << 9
	hasTag        head = 1 << 10
	isLatin1      head = 1 << 14
)

func (h head) code() int          { return int(h & 0xff) }
func (h head) has(flag head) bool { return h&flag != 0 }

// What things take in memory, in bytes. Those that are appended count twice.
const (
	objectBytes  = 112
	pointerBytes = 8
	stringBytes  = 16
	pairBytes    = 2 * (stringBytes + pointerBytes)
)

type decoder struct {
	input
	// known has what a reference may point to, in the order in which it came.
	known  []referent
	depth  int
	memory int
	// opaque stands for everything that is no data.
	opaque Object
}

// A referent is a symbol, which has a name, or an environment or a pointer.
type referent struct {
	name   string
	object *Object
}

// afford counts the memory of n things, and reports whether they may be made.
func (d *decoder) afford(n, bytesEach int) bool {
	if n > (MaxMemory-d.memory)/bytesEach {
		d.tooLarge()
	}
	if d.err != nil {
		return false
	}
	d.memory += n * bytesEach
	return true
}

func (d *decoder) tooLarge() {
	d.stop(check.TooLarge("the R file's objects need more than %d MiB %s; save the assessment on its own",
		MaxMemory>>20, d.place()))
}

// descend reports whether there is room for one more level. If so, ascend must follow.
func (d *decoder) descend() bool {
	if d.depth == MaxDepth {
		d.stop(check.TooLarge("the R file's objects are nested more than %d deep %s", MaxDepth, d.place()))
	}
	if d.err != nil {
		return false
	}
	d.depth++
	return true
}

func (d *decoder) ascend() { d.depth-- }

func (d *decoder) head() head { return head(d.integer()) }

func (d *decoder) item() *Object { return d.itemAfter(d.head()) }

func (d *decoder) itemAfter(h head) *Object {
	if !d.descend() {
		return nil
	}
	defer d.ascend()

	switch h.code() {
	case codeNull:
		return nil
	case codeBase, codeEmpty, codeBaseNamespace, codeMissing, codeUnbound, codeGlobal:
		return &d.opaque
	case codeReference, codeSymbol:
		return d.referent(h).object
	case codePairs:
		return d.listOf(List, d.pairs(h))
	case codeEnvironment:
		return d.environment()
	case codePromise:
		return d.promise(h)
	case codeCompact:
		return d.compact()
	case codeLogicals, codeIntegers, codeReals, codeStrings, codeList, codeS4:
		o := d.vector(h.code())
		o.Attributes = d.attributes(h)
		return o
	}
	d.stepOver(h)
	return &d.opaque
}

// vector reads the elements of a vector. An S4 object is one with none.
func (d *decoder) vector(code int) *Object {
	d.afford(1, objectBytes)
	switch code {
	case codeLogicals:
		return &Object{Kind: Logical, Numbers: d.integers()}
	case codeIntegers:
		return &Object{Kind: Numeric, Numbers: d.integers()}
	case codeReals:
		return &Object{Kind: Numeric, Numbers: d.reals()}
	case codeStrings:
		return &Object{Kind: Text, Strings: elements(d, 2*integerBytes, stringBytes, d.text)}
	case codeList:
		return &Object{Kind: List, Items: elements(d, integerBytes, pointerBytes, d.item)}
	}
	return &Object{Kind: S4}
}

// elements reads a length and that many values, given the size of one in the file and
// in memory.
func elements[T any](d *decoder, fileBytes, memoryBytes int, next func() T) []T {
	n := d.length(fileBytes)
	if !d.afford(n, memoryBytes) {
		return nil
	}
	values := make([]T, n)
	for i := 0; i < n && d.err == nil; i++ {
		values[i] = next()
	}
	return values
}

// reals takes those of the usual form all at once, as they are most of a file.
func (d *decoder) reals() []float64 {
	if d.form != bigEndian {
		return elements(d, realBytes, realBytes, d.real)
	}
	n := d.length(realBytes)
	if !d.afford(n, realBytes) {
		return nil
	}
	data := d.take(n * realBytes)
	values := make([]float64, n)
	for i := range values {
		values[i] = math.Float64frombits(bigEndian64(data[i*realBytes:]))
	}
	return values
}

func (d *decoder) integers() []float64 {
	return elements(d, integerBytes, realBytes, func() float64 {
		n := d.integer()
		if n == missingInteger {
			return math.NaN()
		}
		return float64(n)
	})
}

func (d *decoder) text() string {
	h := d.head()
	if h.code() != codeString {
		d.damaged("a string is due, but the type is %d", h.code())
	}
	return d.textAfter(h)
}

// textAfter takes any string that is not UTF-8 to be Windows-1252, as R does Latin-1.
func (d *decoder) textAfter(h head) string {
	const missing = -1
	text := "NA"
	if n := d.integer(); n != missing {
		text = d.characters(n)
	}
	d.attributes(h)
	if !h.has(isLatin1) && utf8.ValidString(text) {
		return text
	}
	if !d.afford(len(text), 2*utf8.UTFMax) {
		return ""
	}
	decoded := make([]byte, 0, len(text))
	for i := range len(text) {
		decoded = utf8.AppendRune(decoded, charmap.Windows1252.DecodeByte(text[i]))
	}
	return string(decoded)
}

// referent reads a symbol, or a reference to anything that came before.
func (d *decoder) referent(h head) referent {
	if h.code() == codeSymbol {
		const nullSlot = "\x01NULL\x01" // since no attribute can be NULL
		symbol := referent{name: d.text()}
		if symbol.name != nullSlot {
			symbol.object = &d.opaque
		}
		d.remember(symbol)
		return symbol
	}

	number := int(h >> 8)
	if number == 0 {
		number = d.integer()
	}
	if number < 1 || number > len(d.known) {
		d.damaged("a reference points to item %d of %d", number, len(d.known))
		return referent{}
	}
	return d.known[number-1]
}

func (d *decoder) remember(r referent) {
	if d.afford(1, pairBytes) {
		d.known = append(d.known, r)
	}
}

// symbolName reads an item, and returns its name if it is a symbol.
func (d *decoder) symbolName(h head) string {
	if h.code() == codeSymbol || h.code() == codeReference {
		if !d.descend() {
			return ""
		}
		defer d.ascend()
		return d.referent(h).name
	}
	d.itemAfter(h)
	return ""
}

func (d *decoder) attributes(h head) []Attribute {
	if !h.has(hasAttributes) || !d.descend() {
		return nil
	}
	defer d.ascend()
	return d.pairs(d.head())
}

// pairs reads a chain of cells, each with a value and perhaps a name. A chain that ends
// in something other than NULL has that as its last value.
func (d *decoder) pairs(h head) (pairs []Attribute) {
	for ; h.code() == codePairs; h = d.head() {
		d.attributes(h)
		name := ""
		if h.has(hasTag) {
			name = d.symbolName(d.head())
		}
		pairs = d.appendPair(pairs, name, d.item())
	}
	if h.code() != codeNull {
		pairs = d.appendPair(pairs, "", d.itemAfter(h))
	}
	return pairs
}

func (d *decoder) appendPair(pairs []Attribute, name string, value *Object) []Attribute {
	if !d.afford(1, pairBytes) {
		return nil
	}
	return append(pairs, Attribute{Name: name, Value: value})
}

func (d *decoder) listOf(kind Kind, pairs []Attribute) *Object {
	if !d.afford(2, objectBytes) || !d.afford(len(pairs), stringBytes+pointerBytes) {
		return nil
	}
	list := &Object{Kind: kind, Items: make([]*Object, len(pairs))}
	names := &Object{Kind: Text, Strings: make([]string, len(pairs))}
	for i, pair := range pairs {
		list.Items[i] = pair.Value
		names.Strings[i] = pair.Name
	}
	if slices.ContainsFunc(names.Strings, func(name string) bool { return name != "" }) {
		list.Attributes = []Attribute{{Name: "names", Value: names}}
	}
	return list
}

// environment reads the variables of one. Until it is whole a reference to it is opaque,
// which cuts every loop.
func (d *decoder) environment() *Object {
	number := len(d.known)
	d.remember(referent{object: &d.opaque})
	d.integer() // whether it is locked
	d.item()    // the one that encloses it
	variables := d.pairs(d.head())

	// Most keep their variables in a hash table: a list of chains.
	if table := d.head(); table.code() == codeList {
		for n := d.length(integerBytes); n > 0 && d.err == nil; n-- {
			variables = append(variables, d.pairs(d.head())...)
		}
		d.attributes(table)
	} else {
		d.itemAfter(table)
	}
	attributes := d.pairs(d.head())

	o := d.listOf(Environment, variables)
	if d.err != nil {
		return nil
	}
	o.Attributes = append(o.Attributes, attributes...)
	d.known[number].object = o
	return o
}

// promise returns the value of an argument, which is opaque unless R had worked it out.
func (d *decoder) promise(h head) *Object {
	d.attributes(h)
	if h.has(hasTag) {
		d.item() // its environment
	}
	value := d.item()
	d.item() // its code
	return value
}
