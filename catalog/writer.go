package catalog

import (
	"strings"

	"github.com/mira/mira/internal/table"
	"github.com/mira/mira/melspec/descriptors"
)

// writer streams rows into a catalog, which appears at Commit.
type writer struct {
	*table.Writer
	info        Info
	shard       table.Cell
	descriptors int
	cells       []table.Cell
}

func createWriter(path string, info Info) (*writer, error) {
	out, err := table.Create(path, info.schema())
	if err != nil {
		return nil, err
	}
	w := &writer{Writer: out, info: info, shard: table.Text(info.Shard.String())}
	if info.Descriptors {
		w.descriptors = len(descriptors.Names())
	}
	return w, nil
}

// append writes a row. extras are the encoded cells of a user's columns, or nil.
func (w *writer) append(row *Row, extras []byte) (err error) {
	status, seconds := statusOK, table.Float(row.Seconds)
	if row.Err != "" {
		status, seconds = statusError, table.Null()
	}
	cells := w.cells[:0]
	cells = append(cells,
		table.Text(row.Item), table.Text(escapeName(row.Path)), table.Text(status), optional(row.Err), optional(row.Warning),
		seconds, optional(row.Artist), optional(row.Title), optional(row.GenreTag))
	for _, name := range w.info.Classifiers {
		if label, ok := row.Label(name); ok {
			cells = append(cells, optional(label.Class), table.Float(label.P))
		} else {
			cells = append(cells, table.Null(), table.Null())
		}
	}
	cells = append(cells, optional(strings.Join(row.Tags, tagSeparator)))
	end := len(cells) + w.descriptors
	for _, value := range row.Descriptors {
		cells = append(cells, table.Float(value))
	}
	if cells = resize(cells, end); w.info.Embeddings {
		cells = append(cells, table.Vector(row.Embedding))
	}
	cells = append(cells, table.Text(row.Model), table.Text(row.EmbeddingID), table.Int(row.Excerpts),
		table.Int(row.Size), table.Time(row.Modified), optional(row.Fingerprint))
	if w.info.Shard.Count > 0 {
		cells = append(cells, w.shard)
	}
	end = len(cells) + len(w.info.extras)
	if cells, err = table.DecodeCells(cells, extras); err != nil {
		return err
	}
	w.cells = resize(cells, end)
	return w.Append(w.cells...)
}

func optional(text string) table.Cell {
	if text == "" {
		return table.Null()
	}
	return table.Text(text)
}

// resize cuts cells to a length, or fills them up with nulls.
func resize(cells []table.Cell, length int) []table.Cell {
	for len(cells) < length {
		cells = append(cells, table.Null())
	}
	return cells[:length]
}
