package catalog

import (
	"strconv"

	"github.com/mira/mira/internal/columns"
	"github.com/mira/mira/internal/shard"
	"github.com/mira/mira/internal/table"
	"github.com/mira/mira/melspec/descriptors"
)

const (
	tableName    = "catalog"
	tableVersion = 1

	minConfidenceKey = "min_confidence"
	tagSeparator     = "|"
	statusOK         = "ok"
	statusError      = "error"
)

// Info says what a catalog holds and what made it.
type Info struct {
	Model, EmbeddingID string // empty for a text table without rows
	Excerpts           int
	Classifiers        []string
	Descriptors        bool
	Embeddings         bool
	Shard              Shard
	Synthetic          bool

	minConfidence string // only Arrow and Parquet record it
	embeddingSize int
	extras        []table.Column // what a user added
}

// Describe reads no more of a catalog than its first row.
func Describe(path string) (Info, error) {
	r, err := openReader(path)
	if err != nil {
		return Info{}, err
	}
	r.close()
	return r.info, nil
}

// schema and writer.append must list the columns in the same order.
func (info Info) schema() table.Schema {
	text, float := table.TextColumn, table.FloatColumn
	all := []table.Column{
		text(columns.Item), text(columns.Path), text(columns.Status), text(columns.Error), text(columns.Warning),
		float(columns.Duration), text(columns.Artist), text(columns.Title), text(columns.GenreTag),
	}
	for _, name := range info.Classifiers {
		all = append(all, text(name), float(name+columns.P))
	}
	all = append(all, text(columns.Tags))
	if info.Descriptors {
		for _, name := range descriptors.Names() {
			all = append(all, float(name))
		}
	}
	if info.Embeddings {
		all = append(all, table.VectorColumn(columns.Embedding, info.embeddingSize))
	}
	all = append(all, text(columns.Model), text(columns.EmbeddingID), table.IntColumn(columns.Excerpts),
		table.IntColumn(columns.Size), table.TimeColumn(columns.Modified), text(columns.Fingerprint))
	if info.Shard.Count > 0 { // A text table has no metadata to say so.
		all = append(all, text(columns.Shard))
	}
	return table.Schema{Name: tableName, Version: tableVersion, Columns: append(all, info.extras...), Meta: info.meta()}
}

func (info Info) meta() map[string]string {
	meta := map[string]string{
		columns.Model: info.Model, columns.EmbeddingID: info.EmbeddingID, columns.Excerpts: strconv.Itoa(info.Excerpts),
	}
	if info.minConfidence != "" {
		meta[minConfidenceKey] = info.minConfidence
	}
	if info.Shard.Count > 0 {
		meta[shard.MetaKey] = info.Shard.String()
	}
	if info.Synthetic {
		meta[table.SyntheticKey] = "true"
	}
	return meta
}
