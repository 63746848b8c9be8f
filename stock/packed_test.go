package stock_test

import (
	"bytes"
	"compress/gzip"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

func gzipped(t *testing.T, content []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(content)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func xzPacked(t *testing.T, content []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w, err := xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&packed)
	require.NoError(t, err)
	_, err = w.Write(content)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func TestACompressedTableReadsAsAPlainOne(t *testing.T) {
	plain := contentOf(t, testdata+"wide/catch_numbers.csv")
	want := readText(t, "catch_numbers.csv", string(plain), stock.ReadOptions{})
	for name, pack := range map[string]func(*testing.T, []byte) []byte{"gzip": gzipped, "xz": xzPacked} {
		t.Run(name, func(t *testing.T) {
			packed := string(pack(t, plain))
			require.Equal(t, want, readText(t, "catch_numbers.csv.gz", packed, stock.ReadOptions{}))

			_, err := stock.Read(bytes.NewBufferString(packed[:len(packed)-9]), "cut.csv.gz", stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "cut.csv.gz: the compressed file is cut short")
		})
	}
}

// A file of a few megabytes unpacks to 4 GiB. Reading must stop at the limit of 256 MiB.
func TestAFileThatUnpacksPastTheLimit(t *testing.T) {
	conformance.OnlyInFullRun(t)
	const mebibyte, mebibytes, mostAllocated = 1 << 20, 4096, 400 << 20
	vast := append(gzipped(t, []byte("RDX3\nX\n")), bytes.Repeat(gzipped(t, make([]byte, mebibyte)), mebibytes)...)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := stock.Read(bytes.NewReader(vast), "vast.RData", stock.ReadOptions{})
	runtime.ReadMemStats(&after)

	require.ErrorIs(t, err, fishref.ErrTooLarge)
	require.ErrorContains(t, err, "vast.RData: the file unpacks to more than 256 MiB")
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(mostAllocated))
}
