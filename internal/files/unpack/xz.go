package unpack

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"strings"
	"unsafe"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/hugepage"
)

// The container is that of "The .xz File Format", version 1. It is decoded here because the
// libraries that stream it take longer than R does to load a whole file. What has been
// unpacked serves as the dictionary, so the size that a header asks for costs nothing.

const (
	xzMagic     = "\xfd7zXZ\x00"
	xzEnd       = "YZ"
	lzma2Filter = 0x21
	// Every part of a file is padded to a multiple of alignment.
	alignment = 4
	crcBytes  = 4
	// mostPieces bounds the blocks and chunks. The largest file takes a few thousand.
	mostPieces = 200_000
)

// The kinds of check.
const (
	noCheck     = 0x00
	crc32Check  = 0x01
	crc64Check  = 0x04
	sha256Check = 0x0a
)

// IsXZ reports whether a file begins as xz does.
func IsXZ(raw string) bool { return strings.HasPrefix(raw, xzMagic) }

// XZ returns what an xz file holds. If that is more than limit bytes, the error is
// [fishref.ErrTooLarge], and nothing is unpacked.
func XZ(raw string, limit int) (string, error) {
	s := scanner{data: raw, room: limit}
	for s.err == nil && (s.at == 0 || s.at < len(raw)) {
		s.stream()
		for strings.HasPrefix(raw[s.at:], "\x00\x00\x00\x00") {
			s.at += alignment
		}
	}
	if s.err != nil {
		return "", s.err
	}

	out := buffer(limit - s.room)
	rest := out
	d := &lzmaDecoder{}
	for _, b := range s.blocks {
		if err := d.block(rest[:b.size], b.chunks); err != nil {
			return "", err
		}
		if sumOf(rest[:b.size], b.checkKind) != b.sum {
			return "", errors.New("xz: the data do not match their checksum")
		}
		rest = rest[b.size:]
	}
	// Nothing else has these bytes, so they need no copy.
	return unsafe.String(unsafe.SliceData(out), len(out)), nil
}

// buffer returns zeros that are cheap to touch for the first time.
func buffer(size int) []byte {
	const floatBytes = 8
	floats := hugepage.Make(size/floatBytes + 1)
	return unsafe.Slice((*byte)(unsafe.Pointer(&floats[0])), size)
}

func sumOf(data []byte, kind byte) string {
	switch kind {
	case crc32Check:
		return string(binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(data)))
	case crc64Check:
		return string(binary.LittleEndian.AppendUint64(nil, crc64.Checksum(data, crc64.MakeTable(crc64.ECMA))))
	case sha256Check:
		sum := sha256.Sum256(data)
		return string(sum[:])
	}
	return ""
}

// A block is data that unpack on their own.
type block struct {
	chunks []chunk
	// size is unpacked, and stored is that in the file, less its padding.
	size, stored int
	checkKind    byte
	sum          string
}

// A scanner finds the blocks and their sizes, and unpacks nothing. Its first error stands,
// and all that is read after that is zero.
type scanner struct {
	data   string
	at     int
	blocks []block
	pieces int
	// room is what is left of the limit.
	room int
	err  error
}

func (s *scanner) require(ok bool, fault string) {
	if !ok && s.err == nil {
		s.err = fmt.Errorf("xz: at byte %d, %s", s.at, fault)
	}
}

func (s *scanner) take(n int) string {
	s.require(n <= len(s.data)-s.at, "the file ends too soon")
	if s.err != nil {
		return ""
	}
	s.at += n
	return s.data[s.at-n : s.at]
}

func (s *scanner) byte() byte {
	if b := s.take(1); b != "" {
		return b[0]
	}
	return 0
}

// number reads seven bits to a byte, the lowest first.
func (s *scanner) number() (n int64) {
	const more, mostBits = 0x80, 63
	for shift := 0; shift < mostBits; shift += 7 {
		b := s.byte()
		n |= int64(b&^more) << shift
		if b < more {
			return n
		}
	}
	s.require(false, "a number is too long")
	return 0
}

func (s *scanner) padding(from int) {
	for (s.at-from)%alignment != 0 && s.err == nil {
		s.require(s.byte() == 0, "the padding is not zero")
	}
}

// checksum reads the CRC of all that came from some place on.
func (s *scanner) checksum(from int) {
	want := sumOf([]byte(s.data[from:s.at]), crc32Check)
	s.require(s.take(crcBytes) == want, "a header does not match its checksum")
}

func (s *scanner) countPiece() {
	s.pieces++
	s.require(s.pieces <= mostPieces, "the file is in too many pieces")
}

func (s *scanner) stream() {
	s.countPiece()
	s.require(s.take(len(xzMagic)) == xzMagic, "something other than xz follows")
	from := s.at
	reserved := s.byte()
	kind := s.byte()
	flags := s.data[from:s.at]
	s.checksum(from)
	s.require(reserved == 0 && (kind == noCheck || sumOf(nil, kind) != ""), "the kind of checksum is unknown")

	// An index begins with a zero, where a block begins with the size of its header.
	first := len(s.blocks)
	for s.err == nil && !strings.HasPrefix(s.data[s.at:], "\x00") {
		s.block(kind)
	}
	indexBytes := s.index(s.blocks[first:])

	footer := string(binary.LittleEndian.AppendUint32(nil, uint32(indexBytes/alignment-1))) + flags
	footer = sumOf([]byte(footer), crc32Check) + footer + xzEnd
	s.require(s.take(len(footer)) == footer, "the footer does not match the rest")
}

func (s *scanner) block(checkKind byte) {
	s.countPiece()
	start := s.at
	packed, size := s.blockHeader()
	from := s.at
	b := block{checkKind: checkKind}
	for control := s.byte(); control != endOfChunks; control = s.byte() {
		s.countPiece()
		c := s.chunk(control)
		if c.size > s.room && s.err == nil {
			s.err = fishref.ErrTooLarge
		}
		s.room -= c.size
		b.size += c.size
		b.chunks = append(b.chunks, c)
	}
	s.require((packed < 0 || packed == int64(s.at-from)) && (size < 0 || size == int64(b.size)),
		"a block is not of the size that its header gives")

	b.stored = s.at - start
	s.padding(start)
	b.sum = s.take(len(sumOf(nil, checkKind)))
	b.stored += len(b.sum)
	s.blocks = append(s.blocks, b)
}

// blockHeader returns the sizes that it gives, or -1.
func (s *scanner) blockHeader() (packed, size int64) {
	const hasPacked, hasSize, largestDictionary = 0x40, 0x80, 40
	start := s.at
	end := start + alignment*int(s.byte())
	flags := s.byte()
	packed, size = -1, -1
	if flags&hasPacked != 0 {
		packed = s.number()
	}
	if flags&hasSize != 0 {
		size = s.number()
	}
	hasOneFilter := flags&^(hasPacked|hasSize) == 0
	s.require(hasOneFilter && s.number() == lzma2Filter, "a filter other than LZMA2 is asked for")
	s.require(s.number() == 1 && s.byte() <= largestDictionary && s.at <= end, "a block's header is not valid")
	s.require(strings.Trim(s.take(max(end-s.at, 0)), "\x00") == "", "the padding is not zero")
	s.checksum(start)
	return packed, size
}

// index returns its own size.
func (s *scanner) index(blocks []block) int {
	start := s.at
	s.byte()
	const fault = "the index does not match the blocks"
	s.require(s.number() == int64(len(blocks)), fault)
	for _, b := range blocks {
		s.require(s.number() == int64(b.stored), fault)
		s.require(s.number() == int64(b.size), fault)
	}
	s.padding(start)
	s.checksum(start)
	return s.at - start
}
