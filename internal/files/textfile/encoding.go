package textfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// encodingOf returns nil for UTF-8.
func encodingOf(raw string) encoding.Encoding {
	const headBytes = 200
	head := raw[:min(len(raw), headBytes)]
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"), strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), hasZerosAt(head, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(raw, "\xfe\xff"), hasZerosAt(head, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.ValidString(raw):
		return charmap.Windows1252
	}
	return nil
}

// hasZerosAt reports whether most of the even bytes (0) or of the odd ones (1) are
// zero, and few of the others. That is how ASCII looks in UTF-16.
func hasZerosAt(head string, parity int) bool {
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	most := len(head) / 3
	few := len(head) / 20
	return zeros[parity] > most && zeros[1-parity] <= few
}

// isBinary reports whether a file is one of R's, or a zip archive such as a workbook.
func isBinary(raw string) bool {
	return rSignature.MatchString(raw[:min(len(raw), SignatureBytes)]) || beginsWith(raw, "PK\x03\x04")
}

// rSignature matches a workspace, and one object in either binary form or in ASCII.
var rSignature = regexp.MustCompile(
	`^(RD[XBA][1-9]\r?\n|X\n\x00\x00|B\n[\x00-\x03]\x00\x00|A\r?\n[23]\r?\n[1-3]\d{5}\r?\n)`)

// SignatureBytes is as much of a file as [IsPacked] needs.
const SignatureBytes = 16

// IsPacked reports whether a file that begins so is compressed, or is binary and can be read.
func IsPacked(head string) bool {
	const bzip2Block = "1AY&SY"
	isBzip2 := strings.HasPrefix(head, "BZh") && strings.Contains(head, bzip2Block)
	return isBinary(head) || isBzip2 || beginsWith(head, "\x1f\x8b", "\xfd7zXZ")
}

// packedFormat names a file that is not read, and says what to do with it.
func packedFormat(raw string) string {
	switch {
	case beginsWith(raw, "\xd0\xcf\x11\xe0"):
		return "an Excel workbook in the old .xls format, or one with a password; save it as .xlsx or CSV"
	case beginsWith(raw, "\x1f\x8b", "BZh9", "\xfd7zXZ"):
		return "a file that was compressed twice; unpack it"
	case beginsWith(raw, "\x28\xb5\x2f\xfd"):
		return "a file that was compressed with zstd; unpack it, or save it from R with compress = \"gzip\""
	case beginsWith(raw, "%PDF-"):
		return "a PDF document; copy its table into a CSV file"
	}
	return ""
}

func beginsWith(raw string, signatures ...string) bool {
	return slices.ContainsFunc(signatures, func(s string) bool { return strings.HasPrefix(raw, s) })
}
