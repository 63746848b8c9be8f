package unpack

// A probability is the chance that a bit is 0, in parts of 2048. It adapts to each bit.
type probability uint16

const (
	probabilityBits = 11
	certain         = 1 << probabilityBits
	adaptationBits  = 5
	// narrowest is the width below which another byte is taken in.
	narrowest = 1 << 24
)

// A rangeDecoder turns bytes into bits. Past the end of its data it reads zeros, which
// isFinished then tells.
type rangeDecoder struct {
	data        string
	at          int
	width, code uint32
}

func (r *rangeDecoder) start(data string) bool {
	const firstBytes = 5
	*r = rangeDecoder{data: data, width: 1<<32 - 1}
	for range firstBytes {
		r.code = r.code<<8 | r.next()
	}
	return len(data) >= firstBytes && data[0] == 0
}

func (r *rangeDecoder) isFinished() bool { return r.at == len(r.data) && r.code == 0 }

func (r *rangeDecoder) next() uint32 {
	at := r.at
	r.at++
	if uint(at) < uint(len(r.data)) {
		return uint32(r.data[at])
	}
	return 0
}

// widened takes and returns the width and the code, so that a loop keeps them in registers.
func (r *rangeDecoder) widened(width, code uint32) (uint32, uint32) {
	if width < narrowest {
		return width << 8, code<<8 | r.next()
	}
	return width, code
}

// split decodes a bit with no branch, since the bits of numbers are too random to foresee.
// The mask is all ones for a 1.
func split(width, code uint32, p probability) (newWidth, newCode, mask uint32) {
	bound := (width >> probabilityBits) * uint32(p)
	mask = uint32((int64(bound) - int64(code) - 1) >> 63)
	return bound + (width-2*bound)&mask, code - bound&mask, mask
}

// after returns the probability once a bit has been seen. It moves 1/32 of the way towards
// that bit, rounded towards no move.
func (p probability) after(mask uint32) probability {
	const roundedZero = 1<<adaptationBits - 1
	target := int32(certain ^ (certain^roundedZero)&mask)
	return p + probability((target-int32(p))>>adaptationBits)
}

// bit decodes a choice of what comes next.
func (r *rangeDecoder) bit(p *probability) bool {
	width, code, mask := split(r.width, r.code, *p)
	*p = p.after(mask)
	r.width, r.code = r.widened(width, code)
	return mask != 0
}

// tree decodes a number below len(ps), a power of two, from its highest bit down.
func (r *rangeDecoder) tree(ps []probability) uint32 {
	width, code := r.width, r.code
	node := uint32(1)
	for uint(node) < uint(len(ps)) {
		var mask uint32
		p := ps[node]
		width, code, mask = split(width, code, p)
		ps[node] = p.after(mask)
		node = 2*node - mask
		width, code = r.widened(width, code)
	}
	r.width, r.code = width, code
	return node - uint32(len(ps))
}

// byteTree is [rangeDecoder.tree] for a byte, which is most of the work. It fetches both
// branches before it knows which is taken, so that no bit waits for memory.
func (r *rangeDecoder) byteTree(ps *literalModel) byte {
	width, code := r.width, r.code
	node := uint32(1)
	p := ps[node]
	for node < byteValues {
		left, right := ps[2*node], ps[2*node+1]
		var mask uint32
		width, code, mask = split(width, code, p)
		ps[node] = p.after(mask)
		p = left ^ (left^right)&probability(mask)
		node = 2*node - mask
		width, code = r.widened(width, code)
	}
	r.width, r.code = width, code
	return byte(node)
}

// matchedTree decodes a byte with probabilities of their own for as long as its bits are
// those of another byte.
func (r *rangeDecoder) matchedTree(ps *literalModel, other byte) byte {
	width, code := r.width, r.code
	others := uint32(other)
	node := uint32(1)
	agrees := uint32(byteValues) // and zero from the first bit that differs
	for node < byteValues {
		others <<= 1
		expected := others & agrees
		p := &ps[agrees+expected+node]
		var mask uint32
		width, code, mask = split(width, code, *p)
		*p = p.after(mask)
		node = 2*node - mask
		agrees &^= expected ^ mask
		width, code = r.widened(width, code)
	}
	r.width, r.code = width, code
	return byte(node)
}

// direct decodes bits that have no model.
func (r *rangeDecoder) direct(bits uint32) (n uint32) {
	width, code := r.width, r.code
	for range bits {
		width >>= 1
		mask := uint32((int64(width) - int64(code) - 1) >> 63)
		n = 2*n - mask
		width, code = r.widened(width, code-width&mask)
	}
	r.width, r.code = width, code
	return n
}
