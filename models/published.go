package models

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/atomicfile"
	"github.com/mira/mira/internal/download"
	"github.com/mira/mira/internal/home"
)

const (
	publishedName   = "weights_theano.hdf5"
	weightsVariable = "MIRA_WEIGHTS"
)

// published is the published network's file and its content.
type published struct {
	file    []byte
	weights *convnet.Weights
}

func parsePublished(file []byte) (*published, error) {
	weights, err := convnet.ReadPublished(file)
	if err != nil {
		return nil, err
	}
	return &published{file, weights}, nil
}

func readPublished(path string) (*published, error) {
	// A wrong file a little too large is better explained by its hash.
	file, err := readPath(path, 8*convnet.PublishedSize)
	if err != nil {
		return nil, err
	}
	p, err := parsePublished(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

type noWeightsError struct{ cause error }

func (e *noWeightsError) Unwrap() error { return e.cause }

func (e *noWeightsError) Error() string {
	return fmt.Sprintf("cannot get the published weights: %v; run `mira models import FILE` on a copy of %s, or use --model %s",
		e.cause, convnet.PublishedURL, Builtin)
}

func cachePath() (string, error) { return home.Path("weights", publishedName) }

// getPublished takes the weights from the cache. A missing or damaged copy is
// replaced.
func getPublished(ctx context.Context, opts Options) (*published, error) {
	if path, err := cachePath(); err == nil {
		if p, err := readPublished(path); err == nil {
			return p, nil
		}
	}
	p, err := fetchPublished(ctx, opts)
	if err != nil {
		return nil, &noWeightsError{err}
	}
	return p, nil
}

// weightsSource returns the address of the weights, or the file that replaces it.
func weightsSource() (source string, isFile bool) {
	source = os.Getenv(weightsVariable)
	if source == "" {
		return convnet.PublishedURL, false
	}
	if path, ok := strings.CutPrefix(source, "file://"); ok {
		return path, true
	}
	return source, !strings.Contains(source, "://")
}

func fetchPublished(ctx context.Context, opts Options) (*published, error) {
	source, isFile := weightsSource()
	if isFile {
		p, err := readPublished(source)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", weightsVariable, err)
		}
		_, _ = p.cache() // A cache that cannot be written must not stop the run.
		return p, nil
	}
	path, err := cachePath()
	if err != nil {
		return nil, err
	}
	if !download.Offline() {
		opts.notice("downloading the published weights (1.3 MB), once")
	}
	err = download.Fetch(ctx, path, download.Source{
		URL: source, SHA256: convnet.PublishedSHA256, MaxBytes: convnet.PublishedSize, Progress: opts.Progress,
	})
	if err != nil {
		return nil, err
	}
	return readPublished(path)
}

func (p *published) cache() (path string, err error) {
	if path, err = cachePath(); err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	return path, atomicfile.Write(path, p.file)
}

// Pull makes sure that the cache holds the published weights, and returns their path.
func Pull(ctx context.Context, opts Options) (string, error) {
	p, err := getPublished(ctx, opts)
	if err != nil {
		return "", err
	}
	if path, ok := LocalWeights(); ok && path != os.Getenv(weightsVariable) {
		return path, nil
	}
	return p.cache()
}

// ImportWeights verifies a copy of the published weights, puts it in the cache
// and returns its path there.
func ImportWeights(path string) (string, error) {
	p, err := readPublished(path)
	if err != nil {
		return "", err
	}
	return p.cache()
}

// LocalWeights finds a verified copy of the published weights on this machine.
func LocalWeights() (path string, ok bool) {
	if path, err := cachePath(); err == nil {
		if _, err := readPublished(path); err == nil {
			return path, true
		}
	}
	if source, isFile := weightsSource(); isFile {
		if _, err := readPublished(source); err == nil {
			return source, true
		}
	}
	return "", false
}

// Ready reports whether the bundle can run without a download.
func (b *Bundle) Ready() bool {
	if b.manifest.Network.Kind != kindPublished || b.published != nil {
		return true
	}
	_, ok := LocalWeights()
	return ok
}
