package merge

import (
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/mira/mira/internal/shard"
	"github.com/mira/mira/internal/table"
)

// open returns nil for a file that holds not even a header, which is what JSON
// Lines makes of no rows.
func open(path string) (*table.Reader, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return nil, nil
	}
	in, err := table.Open(path, table.Options{}, shard.MetaKey, RowColumn)
	if err == nil && len(in.Columns()) == 0 {
		return nil, in.Close()
	}
	return in, err
}

// Numbered reports whether the first of the inputs that has a header is a shard
// that [Tables] can join.
func Numbered(inputs []string) (bool, error) {
	for _, path := range inputs {
		if in, err := open(path); err != nil {
			return false, err
		} else if in != nil {
			return in.Find(RowColumn) >= 0 && in.Find(shard.MetaKey) >= 0, in.Close()
		}
	}
	return false, nil
}

// Schema returns that of the joined table. It checks that the inputs are all the
// shards of one job, and agree in their columns and settings.
func Schema(inputs []string) (common table.Schema, err error) {
	var shards Shards
	var first string
	for _, path := range inputs {
		schema, err := inspect(path, &shards)
		switch {
		case err != nil:
			return common, err
		case schema.Columns == nil:
		case first == "":
			first, common = path, schema
		case !slices.Equal(schema.Names(), common.Names()):
			return common, fmt.Errorf("%s and %s have different columns; run the shards with the same flags", first, path)
		case common.Name == "" && schema.Name != "": // The first to have types and settings.
			first, common = path, schema
		case schema.Name != "":
			if key := differingSetting(common, schema); key != "" {
				return common, fmt.Errorf("%s and %s differ in %s (%q and %q); run the shards with the same input and flags",
					first, path, key, common.Meta[key], schema.Meta[key])
			}
		}
	}
	return common, shards.Check()
}

// inspect returns a shard's schema, without what marks it as one.
func inspect(path string, shards *Shards) (table.Schema, error) {
	in, err := open(path)
	if in == nil {
		shards.Add(path, shard.Shard{}, false)
		return table.Schema{}, err
	}
	defer func() { _ = in.Close() }()
	if in.Find(RowColumn) < 0 || in.Find(shard.MetaKey) < 0 {
		return table.Schema{}, fmt.Errorf("%s is not a shard like the other inputs; leave it out", path)
	}
	name, hasRows := in.Meta()[shard.MetaKey], in.Next()
	if hasRows {
		name = in.Text(in.Find(shard.MetaKey))
	}
	var part shard.Shard
	if name != "" {
		if part, err = shard.Parse(name); err != nil {
			return table.Schema{}, in.Errorf(-1, "the shard is %q; %w", name, err)
		}
	}
	shards.Add(path, part, hasRows)

	schema := in.Schema()
	schema.Columns = slices.DeleteFunc(slices.Clone(schema.Columns), func(c table.Column) bool {
		return c.Name == RowColumn || c.Name == shard.MetaKey || c.Name == table.SyntheticKey
	})
	schema.Meta = maps.Clone(schema.Meta)
	delete(schema.Meta, shard.MetaKey)
	if !hasRows && schema.Name == "" {
		schema.Columns = nil // A text table without rows has lost its mark of synthetic data.
	}
	return schema, in.Err()
}

func differingSetting(a, b table.Schema) string {
	for _, meta := range []map[string]string{a.Meta, b.Meta} {
		for _, key := range slices.Sorted(maps.Keys(meta)) {
			if a.Meta[key] != b.Meta[key] {
				return key
			}
		}
	}
	return ""
}

// existing returns folder, or the system's temporary one if it is yet to be made.
func existing(folder string) string {
	if _, err := os.Stat(folder); err != nil {
		return ""
	}
	return folder
}
