package robject

// What is no data must still be read through, as it has no length of its own, and as the
// symbols and environments in it may be referred to later.

func (d *decoder) stepOver(h head) {
	switch h.code() {
	case codeFunction, codeCall, codeDots:
		d.stepOverCells(h)
		return
	case codePersistent, codePackage, codeNamespace:
		d.integer() // always zero
		elements(d, 2*integerBytes, stringBytes, d.text)
		d.remember(referent{object: &d.opaque})
		return
	case codeString:
		d.textAfter(h)
		return
	case codeSpecial, codeBuiltin:
		d.characters(d.integer())
	case codeComplex:
		for n := 2 * d.length(2*realBytes); n > 0 && d.err == nil; n-- {
			d.real()
		}
	case codeRaw:
		d.skipBytes(d.length(1))
	case codeExpressions:
		elements(d, integerBytes, pointerBytes, d.item)
	case codeByteCode:
		d.integer() // how many calls it shares
		d.stepOverByteCode()
	case codePointer:
		d.remember(referent{object: &d.opaque})
		d.item() // what it protects
		d.item() // its tag
	case codeWeak:
		d.remember(referent{object: &d.opaque})
	default:
		d.damaged("R has no type %d", h.code())
	}
	d.attributes(h)
}

// stepOverCells follows a chain in a loop, so that a long one is not a deep one.
func (d *decoder) stepOverCells(h head) {
	for {
		d.attributes(h)
		if h.has(hasTag) {
			d.item()
		}
		d.item()
		h = d.head()
		if h.code() != codePairs && h.code() != codeCall && h.code() != codeDots {
			d.itemAfter(h)
			return
		}
	}
}

// stepOverByteCode passes the instructions, and then the constants, each after its type.
func (d *decoder) stepOverByteCode() {
	if !d.descend() {
		return
	}
	defer d.ascend()
	d.item()
	for n := d.length(2 * integerBytes); n > 0 && d.err == nil; n-- {
		if code := d.integer(); code == codeByteCode {
			d.stepOverByteCode()
		} else {
			d.stepOverConstant(code)
		}
	}
}

// stepOverConstant passes a constant of byte code, where calls have a layout of their own.
func (d *decoder) stepOverConstant(code int) {
	if !d.descend() {
		return
	}
	defer d.ascend()
	for ; d.err == nil; code = d.integer() {
		if code == codeShared {
			d.integer() // its number
			code = d.integer()
		}
		switch code {
		case codeSharedAgain:
			d.integer()
			return
		case codeAttributedCall, codeAttributedPairs:
			d.item()
		case codeCall, codePairs:
		default:
			d.item()
			return
		}
		d.item() // the tag
		d.stepOverConstant(d.integer())
	}
}
