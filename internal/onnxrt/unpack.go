package onnxrt

import (
	"archive/tar"
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/klauspost/compress/gzip"
)

// maxFileBytes bounds an archive, and each file taken from it.
const maxFileBytes = 512 << 20

// unpack copies the members of a .tgz or .zip archive into dir. No name in
// the archive is ever used as a path. Unless its hash was verified, the archive
// is read to its end, where its checksum is.
func unpack(ctx context.Context, archive string, members []member, dir string, verified bool) error {
	missing := slices.Clone(members)
	visit := func(name string, content io.Reader) error {
		if verified && len(missing) == 0 {
			return fs.SkipAll
		}
		i := slices.IndexFunc(missing, func(m member) bool { return m.path == path.Clean(name) })
		if i < 0 {
			return ctx.Err()
		}
		dst := filepath.Join(dir, missing[i].name)
		missing = slices.Delete(missing, i, i+1)
		return writeLibrary(dst, content)
	}
	walk := walkTar
	if filepath.Ext(archive) == ".zip" {
		walk = walkZip
	}
	if err := walk(archive, visit); err != nil && !errors.Is(err, fs.SkipAll) {
		return fmt.Errorf("unpack %s: %w", filepath.Base(archive), err)
	}
	if len(missing) > 0 {
		return fmt.Errorf("%s does not hold %s", filepath.Base(archive), missing[0].path)
	}
	return nil
}

func walkTar(archive string, visit func(name string, content io.Reader) error) error {
	file, err := os.Open(archive)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	stream, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	for entries := tar.NewReader(stream); ; {
		header, err := entries.Next()
		if errors.Is(err, io.EOF) {
			_, err = io.Copy(io.Discard, stream) // reaches gzip's checksum
			return err
		}
		if err == nil && header.Typeflag == tar.TypeReg {
			err = visit(header.Name, entries)
		}
		if err != nil {
			return err
		}
	}
}

func walkZip(archive string, visit func(name string, content io.Reader) error) error {
	entries, err := zip.OpenReader(archive)
	if err != nil {
		return err
	}
	defer func() { _ = entries.Close() }()
	for _, entry := range entries.File {
		content, err := entry.Open()
		if err != nil {
			return err
		}
		if err := errors.Join(visit(entry.Name, content), content.Close()); err != nil {
			return err
		}
	}
	return nil
}

func writeLibrary(dst string, content io.Reader) error {
	file, err := os.OpenFile(dst, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o755)
	if err != nil {
		return err
	}
	size, err := io.Copy(file, io.LimitReader(content, maxFileBytes+1))
	if size > maxFileBytes {
		err = fmt.Errorf("%s is larger than %d MiB", filepath.Base(dst), maxFileBytes>>20)
	}
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}
