package models

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/mira/mira/convnet"
)

// Pack returns the bundle, with the published weights if it runs on them, as
// one uncompressed ZIP archive. A machine that unpacks it downloads nothing.
func (b *Bundle) Pack(ctx context.Context) ([]byte, error) {
	text, err := b.manifestText()
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{manifestName: text}
	for _, f := range b.manifest.files() {
		files[f.Name] = b.files[f.Name]
	}
	if b.manifest.Network.Kind == kindPublished {
		weights := b.published
		if weights == nil || weights.file == nil {
			if weights, err = getPublished(ctx, Options{}); err != nil {
				return nil, err
			}
		}
		files[publishedName] = weights.file
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			_, err = w.Write(files[name])
		}
		if err != nil {
			return nil, err
		}
	}
	err = archive.Close()
	return packed.Bytes(), err
}

// Unpack opens what [Bundle.Pack] made.
func Unpack(data []byte) (*Bundle, error) {
	b, err := unpack(data)
	if err != nil {
		return nil, fmt.Errorf("packed model: %w", err)
	}
	return b, nil
}

func unpack(data []byte) (*Bundle, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	for _, f := range archive.File {
		if f.UncompressedSize64 > uint64(len(data)) {
			return nil, fmt.Errorf("%s claims to be larger than the archive", f.Name)
		}
	}
	b, err := read(archive)
	if err != nil || b.manifest.Network.Kind != kindPublished {
		return b, err
	}
	file, err := readFile(archive, publishedName, convnet.PublishedSize)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("the published weights are missing")
	} else if err != nil {
		return nil, err
	}
	b.published, err = parsePublished(file)
	return b, err
}
