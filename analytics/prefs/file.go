package prefs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/mira/mira/internal/atomicfile"
)

const (
	fileFormat   = "mira-prefs"
	fileVersion  = 1
	maxFileBytes = 16 << 20
)

type fileHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type modelFile struct {
	fileHeader
	*Model
}

// Save writes the model as JSON. The file appears whole or not at all.
func (m *Model) Save(path string) error {
	if err := m.validate(); err != nil {
		return err
	}
	data, err := json.MarshalIndent(modelFile{fileHeader{fileFormat, fileVersion}, m}, "", " ")
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return atomicfile.Write(path, append(data, '\n'))
}

// Load reads a model that [Model.Save] wrote.
func Load(path string) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	m, err := decode(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func decode(r io.Reader) (*Model, error) {
	// An editor on Windows may have added a byte-order mark, or saved UTF-16.
	text := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	data, err := io.ReadAll(io.LimitReader(text, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("larger than %d MiB, so not a preference model", maxFileBytes>>20)
	}
	var header fileHeader
	if err := json.Unmarshal(data, &header); err != nil {
		return nil, explainJSON(data, err)
	}
	switch {
	case header.Format != fileFormat || header.Version < 1:
		return nil, errors.New("not a preference model; make one with `mira prefs fit`")
	case header.Version > fileVersion:
		return nil, fmt.Errorf("the model has format version %d and this Mira reads up to %d; upgrade Mira", header.Version, fileVersion)
	}
	m := new(Model)
	if err := json.Unmarshal(data, m); err != nil {
		return nil, explainJSON(data, err)
	}
	return m, m.validate()
}

func explainJSON(data []byte, err error) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = kind.Offset, fmt.Errorf("unexpected %s in %q", kind.Value, kind.Field)
	}
	line := 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n"))
	return fmt.Errorf("line %d: not a preference model (%w); make one with `mira prefs fit`", line, err)
}
