package table

import "io"

// Compress returns a writer that compresses if path ends in .gz or .zst. Closing it leaves w open.
func Compress(w io.Writer, path string) (io.WriteCloser, error) {
	_, extension := formatOf(path)
	return compress(w, extension)
}
