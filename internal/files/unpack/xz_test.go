package unpack_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/unpack"
)

const limit = 8 << 20

// mixture has runs, noise, numbers and repeats near and far, so that it needs each kind of packet.
func mixture(seed uint64, size int) string {
	r := rand.New(rand.NewPCG(seed, 1))
	data := []byte("start")
	for len(data) < size {
		switch n := 1 + r.IntN(1<<r.IntN(10)); r.IntN(4) {
		case 0:
			data = append(data, bytes.Repeat([]byte{byte(n)}, n)...)
		case 1:
			for range n {
				data = append(data, byte(r.Uint32()))
			}
		case 2:
			for range n / 8 {
				data = binary.BigEndian.AppendUint64(data, math.Float64bits(float64(r.IntN(50))/8))
			}
		default:
			from := len(data) - 1 - r.IntN(min(len(data), 1<<r.IntN(18)))
			data = append(data, data[from:min(from+n, len(data))]...)
		}
	}
	return string(data[:size])
}

func packed(tb testing.TB, config xz.WriterConfig, data string) string {
	tb.Helper()
	config.DictCap = 1 << 18
	var out strings.Builder
	w, err := config.NewWriter(&out)
	require.NoError(tb, err)
	_, err = io.WriteString(w, data)
	require.NoError(tb, err)
	require.NoError(tb, w.Close())
	return out.String()
}

func TestXZUndoesAnotherEncoder(t *testing.T) {
	noise := make([]byte, 150_000)
	_, err := rand.NewChaCha8([32]byte{}).Read(noise)
	require.NoError(t, err)

	for name, c := range map[string]struct {
		config xz.WriterConfig
		data   string
	}{
		"empty":             {},
		"one byte":          {data: "x"},
		"several chunks":    {data: mixture(1, 300_000)},
		"the largest chunk": {data: strings.Repeat("ab", 1_200_000)},
		"stored chunks":     {data: string(noise) + mixture(2, 20_000) + string(noise[:70_000])},
		"several blocks":    {data: mixture(3, 20_000), config: xz.WriterConfig{BlockSize: 3000}},
		"CRC32":             {data: mixture(4, 5000), config: xz.WriterConfig{CheckSum: xz.CRC32}},
		"SHA-256":           {data: mixture(5, 5000), config: xz.WriterConfig{CheckSum: xz.SHA256}},
		"no check":          {data: mixture(6, 5000), config: xz.WriterConfig{NoCheckSum: true}},
		"by place": {
			data:   mixture(7, 30_000),
			config: xz.WriterConfig{Properties: &lzma.Properties{LC: 1, LP: 3, PB: 4}},
		},
		"no context": {data: mixture(8, 30_000), config: xz.WriterConfig{Properties: &lzma.Properties{}}},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := unpack.XZ(packed(t, c.config, c.data), limit)
			require.NoError(t, err)
			require.True(t, c.data == got, "the data differ")
		})
	}
}

func TestXZUndoesR(t *testing.T) {
	raw, err := os.ReadFile("../../../testdata/r/workspace.RData")
	require.NoError(t, err)
	in, err := xz.NewReader(bytes.NewReader(raw))
	require.NoError(t, err)
	want, err := io.ReadAll(in)
	require.NoError(t, err)

	got, err := unpack.XZ(string(raw), limit)
	require.NoError(t, err)
	require.Equal(t, string(want), got)
}

func TestXZJoinsStreams(t *testing.T) {
	const padding = "\x00\x00\x00\x00"
	raw := packed(t, xz.WriterConfig{}, "one, ") + padding + packed(t, xz.WriterConfig{CheckSum: xz.CRC32}, "two")
	got, err := unpack.XZ(raw, limit)
	require.NoError(t, err)
	require.Equal(t, "one, two", got)

	_, err = unpack.XZ(raw+"some more text", limit)
	require.ErrorContains(t, err, "something other than xz follows")
}

func TestXZKeepsToItsLimit(t *testing.T) {
	raw := packed(t, xz.WriterConfig{BlockSize: 600}, mixture(1, 1000))
	_, err := unpack.XZ(raw, 1000)
	require.NoError(t, err)
	_, err = unpack.XZ(raw, 999)
	require.ErrorIs(t, err, fishref.ErrTooLarge)
}

// withHeaderByte changes the header of the first block, and mends its checksum.
func withHeaderByte(raw string, at int, b byte) string {
	const start, size = 12, 8
	changed := []byte(raw)
	changed[start+at] = b
	binary.LittleEndian.PutUint32(changed[start+size:], crc32.ChecksumIEEE(changed[start:start+size]))
	return string(changed)
}

func TestXZTakesNoMemoryForADictionary(t *testing.T) {
	const dictionaryAt, fourGiB = 4, 40
	raw := withHeaderByte(packed(t, xz.WriterConfig{}, "some text"), dictionaryAt, fourGiB)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := unpack.XZ(raw, limit)
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	require.Equal(t, "some text", got)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

func TestXZNamesAnotherFilter(t *testing.T) {
	const filterAt, delta = 2, 3
	_, err := unpack.XZ(withHeaderByte(packed(t, xz.WriterConfig{}, "some text"), filterAt, delta), limit)
	require.ErrorContains(t, err, "a filter other than LZMA2")
}

func TestXZRefusesEveryCutAndEveryFlippedByte(t *testing.T) {
	raw := packed(t, xz.WriterConfig{BlockSize: 1500}, mixture(9, 3000))
	for i := range len(raw) {
		_, err := unpack.XZ(raw[:i], limit)
		require.Error(t, err, "cut at byte %d", i)

		flipped := []byte(raw)
		flipped[i] ^= 0x10
		_, err = unpack.XZ(string(flipped), limit)
		require.Error(t, err, "byte %d flipped", i)
	}
}

// FuzzXZ holds the decoder to another. With no checksum, damaged data often still unpack.
func FuzzXZ(f *testing.F) {
	f.Add(packed(f, xz.WriterConfig{NoCheckSum: true}, mixture(1, 600)))
	f.Add(packed(f, xz.WriterConfig{NoCheckSum: true, BlockSize: 200}, strings.Repeat("abcab", 100)))
	f.Fuzz(func(t *testing.T, raw string) {
		got, err := unpack.XZ(raw, limit)
		if err != nil {
			return
		}
		in, err := xz.ReaderConfig{DictCap: max(len(got), lzma.MinDictCap)}.NewReader(strings.NewReader(raw))
		require.NoError(t, err)
		want, err := io.ReadAll(in)
		require.NoError(t, err)
		require.Equal(t, string(want), got)
	})
}

func FuzzXZRoundTrip(f *testing.F) {
	f.Add(mixture(1, 600), uint8(3), uint8(2))
	f.Fuzz(func(t *testing.T, data string, literal, place uint8) {
		properties := lzma.Properties{LC: int(literal % 5), PB: int(place % 5)}
		properties.LP = int(literal/5) % (5 - properties.LC)
		got, err := unpack.XZ(packed(t, xz.WriterConfig{Properties: &properties}, data), limit)
		require.NoError(t, err)
		require.Equal(t, data, got)
	})
}
