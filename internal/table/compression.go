package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const maxZstdWindow = 256 << 20

// Decompress returns the content of r, expanded if it is gzip or Zstandard, within the limit on expansion.
func Decompress(r io.Reader) (io.ReadCloser, error) {
	raw := bufio.NewReader(r)
	magic, _ := raw.Peek(4)
	packed := &countingReader{reader: raw}
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		plain, err := gzip.NewReader(packed)
		if err != nil {
			return nil, damagedCompression(err)
		}
		return &expansion{ReadCloser: plain, packed: packed}, nil
	case bytes.Equal(magic, []byte("\x28\xb5\x2f\xfd")), bytes.Equal(magic, []byte("\x50\x2a\x4d\x18")):
		plain, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err != nil {
			return nil, damagedCompression(err)
		}
		return &expansion{ReadCloser: plain.IOReadCloser(), packed: packed}, nil
	}
	return io.NopCloser(raw), nil
}

// damagedCompression does not wrap err, lest a caller take a cut archive for the end of its data.
func damagedCompression(err error) error {
	return fmt.Errorf("the compressed data is damaged or cut short (%s); copy the file again", err.Error())
}

type countingReader struct {
	reader io.Reader
	count  int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.reader.Read(p)
	c.count += int64(n)
	return n, err
}

// expansion stops a small file that expands without end.
type expansion struct {
	io.ReadCloser
	packed *countingReader
	count  int64
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.ReadCloser.Read(p)
	e.count += int64(n)
	if e.count > freeExpansion+maxExpansionRatio*e.packed.count {
		return n, fmt.Errorf("it expands to more than %d times its size; if that is right, decompress it first", maxExpansionRatio)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = damagedCompression(err)
	}
	return n, err
}

// Compress returns a writer that compresses if path ends in .gz or .zst. Closing it leaves w open.
func Compress(w io.Writer, path string) (io.WriteCloser, error) {
	switch _, extension := formatOf(path); extension {
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".zst":
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
	}
	return keepOpen{w}, nil
}

type keepOpen struct{ io.Writer }

func (keepOpen) Close() error { return nil }
