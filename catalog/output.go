package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/mira/mira/internal/lockfile"
	"github.com/mira/mira/internal/table"
	"github.com/mira/mira/models"
)

// The files that a run keeps beside its output.
const (
	journalSuffix = ".journal"
	lockSuffix    = ".lock"
)

func beside(output, suffix string) string {
	if target, err := filepath.EvalSymlinks(output); err == nil {
		output = target
	}
	return filepath.Join(filepath.Dir(output), "."+filepath.Base(output)+suffix)
}

func isBookkeeping(path string) bool {
	name := filepath.Base(path)
	return strings.HasPrefix(name, ".") && (strings.HasSuffix(name, journalSuffix) || strings.HasSuffix(name, lockSuffix))
}

func lockOutput(output string) (release func(), err error) {
	if err = os.MkdirAll(filepath.Dir(output), 0o777); err == nil {
		release, err = lockfile.Try(beside(output, lockSuffix))
	}
	switch {
	case errors.Is(err, lockfile.ErrHeld):
		return nil, fmt.Errorf("%s: %w; wait for that run, or choose another output", output, err)
	case err != nil:
		return nil, fmt.Errorf("cannot write %s: %w; choose another place", output, bareCause(err))
	}
	return release, nil
}

// explainFullDisk names the output, not the temporary file that met the end of the disk.
func explainFullDisk(output string, err error) error {
	for _, full := range []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG} {
		if errors.Is(err, full) {
			return fmt.Errorf("cannot write %s: %w; free twice the table's size there, and run the command again", output, full)
		}
	}
	return err
}

// CheckReplaceable returns an error if path holds anything but a catalog that Mira wrote.
func CheckReplaceable(path string) error {
	old, err := openEarlier(path)
	if err == nil {
		old.close()
	}
	return err
}

func openEarlier(path string) (*reader, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return &reader{}, nil
	} else if err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", path)
	}
	old, err := openReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s exists and cannot be read as Mira's catalog (%w)", path, err)
	}
	if !old.isMiras() {
		old.close()
		return nil, fmt.Errorf("%s exists and is not Mira's catalog", path)
	}
	return old, nil
}

// openOutput opens the catalog that a run is about to replace.
func openOutput(output string) (*reader, error) {
	old, err := openEarlier(output)
	if err != nil {
		return nil, fmt.Errorf("%w; move it away, or choose another output", err)
	}
	return old, nil
}

// continuation settles what the new table holds: what the options ask for, and
// all that the old one had.
func continuation(output string, old *reader, bundle *models.Bundle, opts Options) (Info, judge, error) {
	was := old.info
	if was.Shard != opts.Shard && was.Model != "" {
		return Info{}, judge{}, fmt.Errorf("%s holds %s, not %s; give each shard its own output, and join them with `mira merge`",
			output, describeShard(was.Shard), describeShard(opts.Shard))
	}
	opts.Excerpts, opts.Descriptors = cmp.Or(opts.Excerpts, was.Excerpts), opts.Descriptors || was.Descriptors
	j := newJudge(bundle, opts)
	j.needsEmbedding = opts.Embeddings || was.Embeddings || !table.IsDelimited(output)
	info := Info{
		Model: bundle.ID(), EmbeddingID: bundle.EmbeddingID(), Excerpts: j.Excerpts, Shard: opts.Shard,
		Descriptors: j.Descriptors, Embeddings: j.needsEmbedding, Synthetic: opts.Synthetic || was.Synthetic,
		minConfidence: strconv.FormatFloat(opts.MinConfidence, 'g', -1, 64), embeddingSize: bundle.EmbeddingSize(),
	}
	for _, c := range j.classifiers {
		info.Classifiers = append(info.Classifiers, c.Name)
	}
	schema := info.schema()
	for _, extra := range was.extras {
		if schema.Find(extra.Name) >= 0 {
			return Info{}, judge{}, fmt.Errorf("%s has a column %q of your own, which this run would overwrite; rename it", output, extra.Name)
		}
	}
	info.extras = was.extras
	announce(output, was, info, opts)
	return info, j, nil
}

func describeShard(s Shard) string {
	if s.Count == 0 {
		return "a whole catalog"
	}
	return "shard " + s.String()
}

// announce says why a run will do more than the new files.
func announce(output string, was, now Info, opts Options) {
	switch {
	case was.Model == "":
	case was.EmbeddingID != now.EmbeddingID:
		opts.notice("%s was made by model %s: labeling every track again with %s", output, was.Model, now.Model)
	case was.Excerpts != now.Excerpts || was.Descriptors != now.Descriptors || was.Embeddings != now.Embeddings:
		opts.notice("%s was made with other --excerpts, --descriptors or --embeddings: labeling every track again", output)
	case was.Model != now.Model && !was.Embeddings:
		opts.notice("%s has no embeddings for the new classifiers, so every track is decoded again; --embeddings avoids that next time", output)
	}
}
