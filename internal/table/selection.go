package table

import (
	"context"
	"slices"
)

// Selection is some columns of an open table, to be copied into another.
type Selection struct {
	// Schema describes the copy.
	Schema  Schema
	reader  *Reader
	sources []int
}

// Select picks the named columns, or all. With typed, a text format is read twice, to find its columns' types.
func (r *Reader) Select(names []string, typed bool) (*Selection, error) {
	schema := r.schema
	if typed && r.rereadable {
		var err error
		if schema, err = inferSchema(r.path, r.options); err != nil {
			return nil, err
		}
	}
	s := &Selection{Schema: schema, reader: r}
	for _, name := range names {
		i, err := r.Require(name)
		if err != nil {
			return nil, err
		}
		s.sources = append(s.sources, i)
	}
	if len(names) == 0 {
		for i := range schema.Columns {
			s.sources = append(s.sources, i)
		}
	}
	s.Schema.Columns = nil
	for _, i := range s.sources {
		s.Schema.Columns = append(s.Schema.Columns, schema.Columns[i])
	}
	return s, nil
}

// DropVectors leaves the vector columns out, and returns their names.
func (s *Selection) DropVectors() (dropped []string) {
	for i := len(s.sources) - 1; i >= 0; i-- {
		if column := s.Schema.Columns[i]; column.Kind == VectorKind {
			dropped = append(dropped, column.Name)
			s.Schema.Columns, s.sources = slices.Delete(s.Schema.Columns, i, i+1), slices.Delete(s.sources, i, i+1)
		}
	}
	return dropped
}

// CopyTo writes at most limit rows, or all if limit is 0, and commits w.
func (s *Selection) CopyTo(ctx context.Context, w *Writer, limit int) (err error) {
	defer w.Abort()
	row := make([]Cell, len(s.sources))
	for rows := 0; (limit == 0 || rows < limit) && ctx.Err() == nil && s.reader.Next(); rows++ {
		for i, source := range s.sources {
			if row[i], err = s.reader.readAs(source, s.Schema.Columns[i].Kind); err != nil {
				return err
			}
		}
		if err := w.Append(row...); err != nil {
			return s.reader.Errorf(-1, "%w", err)
		}
	}
	if err := s.reader.Err(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return w.Commit()
}
