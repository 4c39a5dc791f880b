// Package columns names a catalog's own columns, which no classifier may take.
package columns

import (
	"slices"
	"strings"

	"github.com/mira/mira/melspec/descriptors"
)

// The columns of every catalog.
const (
	Item        = "item"
	Path        = "path"
	Status      = "status"
	Error       = "error"
	Warning     = "warning"
	Duration    = "duration_s"
	Artist      = "artist"
	Title       = "title"
	GenreTag    = "genre_tag"
	Tags        = "tags"
	Embedding   = "embedding"
	Model       = "model"
	EmbeddingID = "embedding_id"
	Excerpts    = "excerpts"
	Size        = "file_bytes"
	Modified    = "file_modified"
	Fingerprint = "fingerprint"
	Shard       = "shard"
)

// P turns a classifier's name into that of its probability column.
const P = "_p"

var fixed = []string{
	Item, Path, Status, Error, Warning, Duration, Artist, Title, GenreTag, Tags,
	Embedding, Model, EmbeddingID, Excerpts, Size, Modified, Fingerprint, Shard, "synthetic",
}

// Taken reports whether name is one of a catalog's own columns.
func Taken(name string) bool {
	same := func(other string) bool { return Same(name, other) }
	return slices.ContainsFunc(fixed, same) || slices.ContainsFunc(descriptors.Names(), same)
}

var separators = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "")

// Same reports whether a reader of tables would take two names for one.
func Same(a, b string) bool {
	return strings.EqualFold(separators.Replace(a), separators.Replace(b))
}
