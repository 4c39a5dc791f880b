package catalog

import (
	"slices"

	"github.com/mira/mira/internal/columns"
	"github.com/mira/mira/internal/table"
	"github.com/mira/mira/melspec/descriptors"
)

// positions say where a table has each of a catalog's columns; -1 is nowhere.
type positions struct {
	item, path, status, err, warning, duration, artist, title, genreTag, tags int
	embedding, model, embeddingID, excerpts, size, modified, fingerprint      int

	labels      []labelColumns
	descriptors []int // nil unless the table has them all
	extras      []int // the columns that are none of Mira's
}

type labelColumns struct{ class, p int }

func locate(schema table.Schema) positions {
	known := map[int]bool{schema.Find(columns.Shard): true, schema.Find(table.SyntheticKey): true}
	find := func(name string) int {
		i := schema.Find(name)
		known[i] = true
		return i
	}
	at := positions{
		item: find(columns.Item), path: find(columns.Path), status: find(columns.Status), err: find(columns.Error),
		warning: find(columns.Warning), duration: find(columns.Duration), artist: find(columns.Artist), title: find(columns.Title),
		genreTag: find(columns.GenreTag), tags: find(columns.Tags), embedding: find(columns.Embedding), model: find(columns.Model),
		embeddingID: find(columns.EmbeddingID), excerpts: find(columns.Excerpts), size: find(columns.Size),
		modified: find(columns.Modified), fingerprint: find(columns.Fingerprint),
	}
	if names := descriptors.Names(); !slices.ContainsFunc(names, func(name string) bool { return schema.Find(name) < 0 }) {
		for _, name := range names {
			at.descriptors = append(at.descriptors, find(name))
		}
	}
	for i, column := range schema.Columns {
		// Any other pair NAME, NAME_p that stands after the tags is the user's own.
		ours := at.tags < 0 || i < at.tags || columns.Same(column.Name, "genre") || columns.Same(column.Name, "mood")
		if p := schema.Find(column.Name + columns.P); ours && p >= 0 && !known[i] && !known[p] {
			at.labels = append(at.labels, labelColumns{i, p})
			known[i], known[p] = true, true
		}
	}
	for i := range schema.Columns {
		if !known[i] {
			at.extras = append(at.extras, i)
		}
	}
	return at
}
