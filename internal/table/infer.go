package table

import (
	"regexp"
	"slices"
	"strings"
)

// textColumns hold ids and names, which stay text even if every one looks like a number.
var textColumns = []string{"item", "user", "site", "path", "artist", "title", "genre", "mood", "category", "tag", "tags", "model", "value", "error"}

// Numbers as programs write them. A leading zero or a bare exponent, as in 007 and 1e5, suggests an id.
var (
	plainInteger  = regexp.MustCompile(`^(0|-?[1-9]\d{0,17})$`)
	plainFraction = regexp.MustCompile(`^-?(0|[1-9]\d{0,14})([.,]\d+([eE][-+]?\d+)?|[eE][-+]\d+)$`)
	plainInstant  = regexp.MustCompile(`^\d{4}-\d\d-\d\dT[\d:.]+Z$`)
)

// inferSchema reads a table of a text format through, and returns the types that its values have.
// readAs then gives the values. Arrow and Parquet keep the types that they state.
func inferSchema(path string, options Options) (Schema, error) {
	r, err := Open(path, options)
	if err != nil {
		return Schema{}, err
	}
	defer r.Close()
	if r.text == nil {
		return r.schema, nil
	}
	schema := r.schema
	schema.Columns = slices.Clone(schema.Columns)
	for i, column := range schema.Columns {
		if name := foldName(column.Name); !slices.Contains(textColumns, name) && !strings.HasSuffix(name, "id") {
			schema.Columns[i].Kind = nullKind
		}
	}
	for r.Next() {
		for i := range schema.Columns {
			if column := &schema.Columns[i]; column.Kind != TextKind && !r.Blank(i) {
				column.widen(r.guessColumn(i))
			}
		}
	}
	for i, column := range schema.Columns {
		if column.Kind == nullKind || column.Kind == TextKind {
			schema.Columns[i] = TextColumn(column.Name)
		}
	}
	return schema, r.Err()
}

// widen makes the column able to hold what other holds too.
func (c *Column) widen(other Column) {
	switch {
	case c.Kind == nullKind:
		c.Kind, c.Width = other.Kind, other.Width
	case c.Kind == other.Kind && c.Width == other.Width:
	case c.Numeric() && other.Numeric():
		c.Kind = FloatKind
	default:
		c.Kind = TextKind
	}
}

func (r *Reader) guessColumn(i int) Column {
	var guess Column
	switch field := r.Bytes(i); {
	case field[0] == '[':
		vector, _ := r.Vector(i, nil)
		guess = VectorColumn("", len(vector))
	case plainInteger.Match(field):
		guess.Kind = IntKind
	case plainFraction.Match(field):
		guess.Kind = FloatKind
	case plainInstant.Match(field):
		guess.Kind = TimeKind
	case string(field) == "true" || string(field) == "false":
		guess.Kind = BoolKind
	}
	if cell, err := r.readAs(i, guess.Kind); err != nil || cell.IsNull() || guess.Kind == nullKind {
		return TextColumn("")
	}
	return guess
}

// readAs is Cell for a column whose kind inferSchema found.
func (r *Reader) readAs(i int, kind Kind) (Cell, error) {
	if r.text == nil || r.Blank(i) {
		return r.Cell(i), nil
	}
	switch kind {
	case IntKind:
		n, err := r.Int(i)
		return Int(n), err
	case FloatKind, Float32Kind:
		x, err := r.Float(i)
		return Float(x), err
	case TimeKind:
		t, err := r.Time(i)
		return Time(t), err
	case VectorKind:
		vector, err := r.Vector(i, nil)
		return Vector(vector), err
	case BoolKind:
		return Bool(r.Text(i) == "true"), nil
	}
	return r.Cell(i), nil
}
