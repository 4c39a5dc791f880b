package models

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/mira/mira/internal/atomicfile"
	"github.com/mira/mira/internal/lockfile"
)

// Save writes the bundle to a folder, in place of any bundle there. Whenever it
// is stopped, the folder holds the old bundle or the new one, whole.
func (b *Bundle) Save(dir string) error {
	return locked(context.Background(), dir, func() error { return b.write(dir) })
}

// Update saves what change makes of the bundle in dir, or of nil if there is
// none. Updates of one folder take turns, so two jobs that each add a classifier
// lose neither. If change fails, the folder stays as it was.
func Update(dir string, change func(current *Bundle) (*Bundle, error)) error {
	return UpdateContext(context.Background(), dir, change)
}

// UpdateContext is [Update] that stops waiting for its turn when ctx ends.
func UpdateContext(ctx context.Context, dir string, change func(current *Bundle) (*Bundle, error)) error {
	return locked(ctx, dir, func() (err error) {
		var b *Bundle
		if _, absent := os.Stat(filepath.Join(dir, manifestName)); absent == nil {
			if b, err = read(os.DirFS(dir)); err != nil {
				return fmt.Errorf("model %s: %w", dir, err)
			}
		}
		if b, err = change(b); err != nil {
			return err
		}
		return b.write(dir)
	})
}

func locked(ctx context.Context, dir string, work func() error) error {
	_, absent := os.Stat(dir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	release, err := lockfile.Wait(ctx, filepath.Join(dir, ".lock"))
	if err != nil {
		return err
	}
	err = work()
	release()
	if err != nil && absent != nil {
		_ = os.Remove(dir) // Only if it is still empty.
	}
	return err
}

// write puts the manifest in place last: until then, nothing refers to the new files.
func (b *Bundle) write(dir string) error {
	old, err := filesToReplace(dir)
	if err != nil {
		return fmt.Errorf("%s: %w; choose another folder", dir, err)
	}
	text, err := b.manifestText()
	if err != nil {
		return err
	}
	files := b.manifest.files()
	for _, f := range files {
		if err := atomicfile.Write(filepath.Join(dir, f.Name), b.files[f.Name]); err != nil {
			return err
		}
	}
	if err := atomicfile.Write(filepath.Join(dir, manifestName), text); err != nil {
		return err
	}
	for _, stale := range old {
		if !slices.ContainsFunc(files, func(f file) bool { return f.Name == stale.Name }) {
			_ = os.Remove(filepath.Join(dir, stale.Name)) // A leftover does no harm.
		}
	}
	return nil
}

// filesToReplace lists the files of the bundle in dir. It refuses a manifest
// that is somebody else's, or a newer Mira's.
func filesToReplace(dir string) ([]file, error) {
	data, err := readFile(os.DirFS(dir), manifestName, maxManifestBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	format, err := manifestFormat(data)
	if err != nil {
		return nil, errNotManifest
	}
	m, err := parseManifest(data)
	switch {
	case err == nil:
		return m.files(), nil
	case format > formatVersion:
		return nil, err
	}
	return nil, nil // Ours, but damaged: replace it and leave its files.
}

func (b *Bundle) manifestText() ([]byte, error) {
	m := b.manifest
	for _, c := range m.Classifiers {
		m.Format = max(m.Format, c.format())
	}
	text, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", manifestName, err)
	}
	if len(text) >= maxManifestBytes {
		return nil, fmt.Errorf("%s would be over the limit of %d bytes", manifestName, maxManifestBytes)
	}
	return append(text, '\n'), nil
}
