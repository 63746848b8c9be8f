package unpack

import "math/bits"

// The model is that of the specification in Igor Pavlov's LZMA SDK.

const (
	byteValues = 256
	// LZMA2 allows so many bits of the place, and so many for the context of a literal.
	mostPlaceBits, mostLiteralBits = 4, 4
	places                         = 1 << mostPlaceBits
	shortestMatch                  = 2
)

// A state recalls the last few kinds of packet. Those below afterMatch end in a literal.
const (
	states     = 12
	afterMatch = 7
)

var (
	stateAfterLiteral = [states]uint8{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}
	stateAfterMatch   = [states]uint8{7, 7, 7, 7, 7, 7, 7, 10, 10, 10, 10, 10}
	stateAfterRepeat  = [states]uint8{8, 8, 8, 8, 8, 8, 8, 11, 11, 11, 11, 11}
	stateAfterOneByte = [states]uint8{9, 9, 9, 9, 9, 9, 9, 11, 11, 11, 11, 11}
)

// A distance is coded as a slot, which gives its size, and then its lower bits.
const (
	slots          = 64
	lengthContexts = 4
	// From firstLongSlot on, only the lowest alignBits have a model.
	firstSlotWithBits, firstLongSlot = 4, 14
	mostModelledBits                 = 5
	alignBits                        = 4
)

// A literalModel has a plain tree, and one each for an expected bit of 0 and of 1.
type literalModel [3 * byteValues]probability

type lengthModel struct {
	isNotShort, isLong probability
	short, middling    [places][8]probability
	long               [256]probability
}

type model struct {
	isMatch, isLongRepeat       [states][places]probability
	isRepeat, isOlder           [states]probability
	isThirdOrFourth, isFourth   [states]probability
	matchLengths, repeatLengths lengthModel
	slots                       [lengthContexts][slots]probability
	lowBits                     [firstLongSlot][1 << mostModelledBits]probability
	aligned                     [1 << alignBits]probability
	literals                    [1 << mostLiteralBits]literalModel
}

// An lzmaDecoder holds what lasts from one chunk to the next.
type lzmaDecoder struct {
	rangeDecoder
	model
	// contextBits are of the byte before a literal. The masks take bits of the place.
	contextBits            uint8
	literalMask, placeMask int
	state                  uint8
	// distances are the last four, less one, with the latest first.
	distances [4]uint32
}

// setProperties reports whether they are valid.
func (d *lzmaDecoder) setProperties(b byte) bool {
	contextBits := b % 9
	literalBits := b / 9 % 5
	placeBits := b / 9 / 5
	d.contextBits = contextBits
	d.literalMask = 1<<literalBits - 1
	d.placeMask = 1<<placeBits - 1
	return contextBits+literalBits <= mostLiteralBits && placeBits <= mostPlaceBits
}

func (d *lzmaDecoder) reset() {
	d.state = 0
	d.distances = [4]uint32{}
	even := func(lists ...[]probability) {
		for _, ps := range lists {
			for i := range ps {
				ps[i] = certain / 2
			}
		}
	}
	even(d.isRepeat[:], d.isOlder[:], d.isThirdOrFourth[:], d.isFourth[:], d.aligned[:])
	for i := range states {
		even(d.isMatch[i][:], d.isLongRepeat[i][:])
	}
	for i := range d.slots {
		even(d.slots[i][:])
	}
	for i := range d.lowBits {
		even(d.lowBits[i][:])
	}
	for i := range d.literals {
		even(d.literals[i][:])
	}
	for _, m := range []*lengthModel{&d.matchLengths, &d.repeatLengths} {
		m.isNotShort = certain / 2
		m.isLong = certain / 2
		even(m.long[:])
		for i := range places {
			even(m.short[i][:], m.middling[i][:])
		}
	}
}

// decode fills out from a place on, and reports whether the data were just enough for that.
// What comes before the place is the dictionary.
func (d *lzmaDecoder) decode(out []byte, at int, data string) bool {
	if !d.start(data) {
		return false
	}
	for at < len(out) {
		place := at & d.placeMask
		if !d.bit(&d.isMatch[d.state][place]) {
			out[at] = d.literal(out[:at])
			at++
			continue
		}
		length := d.match(place)
		if uint64(d.distances[0]) >= uint64(at) || length > len(out)-at {
			return false
		}
		// A match may overlap itself, and so can be copied only as it grows.
		from := at - int(d.distances[0]) - 1
		for end := at + length; at < end; {
			at += copy(out[at:end], out[from:at])
		}
	}
	return d.isFinished()
}

func (d *lzmaDecoder) literal(before []byte) byte {
	context := (len(before) & d.literalMask) << d.contextBits
	if len(before) > 0 {
		context += int(before[len(before)-1]) >> (8 - d.contextBits)
	}
	ps := &d.literals[context]
	followsMatch := d.state >= afterMatch
	d.state = stateAfterLiteral[d.state]
	if followsMatch {
		return d.matchedTree(ps, before[len(before)-1-int(d.distances[0])])
	}
	return d.byteTree(ps)
}

// match returns the length of one, and puts its distance first.
func (d *lzmaDecoder) match(place int) int {
	state := d.state
	if !d.bit(&d.isRepeat[state]) {
		length := d.length(&d.matchLengths, place)
		d.distances = [4]uint32{d.distance(length), d.distances[0], d.distances[1], d.distances[2]}
		d.state = stateAfterMatch[state]
		return length
	}

	last := d.distances
	switch {
	case !d.bit(&d.isOlder[state]):
		if !d.bit(&d.isLongRepeat[state][place]) {
			d.state = stateAfterOneByte[state]
			return 1
		}
	case !d.bit(&d.isThirdOrFourth[state]):
		d.distances = [4]uint32{last[1], last[0], last[2], last[3]}
	case !d.bit(&d.isFourth[state]):
		d.distances = [4]uint32{last[2], last[0], last[1], last[3]}
	default:
		d.distances = [4]uint32{last[3], last[0], last[1], last[2]}
	}
	d.state = stateAfterRepeat[state]
	return d.length(&d.repeatLengths, place)
}

func (d *lzmaDecoder) length(m *lengthModel, place int) int {
	short := m.short[place][:]
	middling := m.middling[place][:]
	switch {
	case !d.bit(&m.isNotShort):
		return shortestMatch + int(d.tree(short))
	case !d.bit(&m.isLong):
		return shortestMatch + len(short) + int(d.tree(middling))
	}
	return shortestMatch + len(short) + len(middling) + int(d.tree(m.long[:]))
}

func (d *lzmaDecoder) distance(length int) uint32 {
	slot := d.tree(d.slots[min(length-shortestMatch, lengthContexts-1)][:])
	if slot < firstSlotWithBits {
		return slot
	}
	// The slot gives the two highest bits, and how many follow. Those with a model come
	// lowest first.
	lowBits := slot/2 - 1
	distance := (2 | slot&1) << lowBits
	if slot < firstLongSlot {
		return distance + bits.Reverse32(d.tree(d.lowBits[slot][:1<<lowBits]))>>(32-lowBits)
	}
	distance += d.direct(lowBits-alignBits) << alignBits
	return distance + bits.Reverse32(d.tree(d.aligned[:]))>>(32-alignBits)
}
