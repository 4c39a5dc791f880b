package present

import (
	"fmt"
	"strings"

	"github.com/mira/mira/analytics/generator"
	"github.com/mira/mira/internal/table"
)

// SourceCatalog is a user's catalog that a trace is generated over.
type SourceCatalog struct {
	Items []generator.Item
	// others holds every column but item and uploaded, to be passed through.
	others *table.Table
}

// ReadSourceCatalog reads a catalog. An item with several genres or moods counts under the first.
func ReadSourceCatalog(path string, options table.Options) (*SourceCatalog, error) {
	r, err := table.Open(path, options, "item", "genre", "mood", "uploaded")
	if err != nil {
		return nil, err
	}
	defer r.Close()
	id, err := r.Require("item", "path")
	if err != nil {
		return nil, err
	}
	genre, mood, uploaded := r.Find("genre"), r.Find("mood"), r.Find("uploaded")
	c := &SourceCatalog{others: table.New(table.Schema{})}
	var kept []int
	for i, column := range r.Columns() {
		if i != id && i != uploaded && column.Name != table.SyntheticKey {
			kept, c.others.Columns = append(kept, i), append(c.others.Columns, column)
		}
	}
	class := func(i int) string {
		first, _, _ := strings.Cut(r.Text(i), "|")
		return strings.ToLower(strings.TrimSpace(first))
	}
	for r.Next() {
		item := generator.Item{ID: r.Text(id), Genre: class(genre), Mood: class(mood)}
		if !r.Blank(uploaded) {
			if item.Uploaded, err = r.Date(uploaded); err != nil {
				return nil, err
			}
		}
		row := make([]table.Cell, len(kept))
		for i, column := range kept {
			row[i] = r.Cell(column)
		}
		c.Items, c.others.Rows = append(c.Items, item), append(c.others.Rows, row)
	}
	if r.Err() == nil && len(c.Items) == 0 {
		return nil, fmt.Errorf("%s lists no items", path)
	}
	return c, r.Err()
}

// WithUploads returns the catalog with the upload times that g gave its items.
func (c *SourceCatalog) WithUploads(g *generator.Generator, schema table.Schema) *table.Table {
	schema.Columns = append(schema.Columns[:2:2], c.others.Columns...)
	t := table.New(schema)
	for i, item := range g.Items() {
		t.Add(append([]table.Cell{table.Text(item.ID), table.Time(item.Uploaded)}, c.others.Rows[i]...)...)
	}
	return t
}
