package unpack

import "errors"

// The first byte of a chunk of LZMA2 says what it is. From each of the last four on, a
// packed chunk resets one thing more.
const (
	endOfChunks      = 0x00
	storedAfresh     = 0x01
	stored           = 0x02
	packed           = 0x80
	resetsState      = 0xa0
	resetsProperties = 0xc0
	resetsDictionary = 0xe0
)

type chunk struct {
	control, properties byte
	// size is that of the data once they are unpacked.
	size int
	data string
}

func (s *scanner) chunk(control byte) chunk {
	// Sizes are stored less one, in two bytes.
	size := func() int {
		high := int(s.byte())
		return high<<8 + int(s.byte()) + 1
	}
	c := chunk{control: control, size: size()}
	if control < packed {
		s.require(control == storedAfresh || control == stored, "a chunk is of no known kind")
		c.data = s.take(c.size)
		return c
	}
	const highBitsOfSize = 0x1f
	c.size += int(control&highBitsOfSize) << 16
	packedSize := size()
	if control >= resetsProperties {
		c.properties = s.byte()
	}
	c.data = s.take(packedSize)
	return c
}

var errDamaged = errors.New("xz: the packed data are not valid")

// block fills out, which is as long as the chunks say.
func (d *lzmaDecoder) block(out []byte, chunks []chunk) error {
	hasProperties := false
	at := 0
	for i, c := range chunks {
		if c.control == storedAfresh || c.control >= resetsDictionary {
			out = out[at:]
			at = 0
			hasProperties = false
		} else if i == 0 {
			return errDamaged
		}
		if c.control < packed {
			at += copy(out[at:], c.data)
			continue
		}

		if c.control >= resetsProperties {
			hasProperties = d.setProperties(c.properties)
		}
		if c.control >= resetsState {
			d.reset()
		}
		if !hasProperties || !d.decode(out[:at+c.size], at, c.data) {
			return errDamaged
		}
		at += c.size
	}
	return nil
}
