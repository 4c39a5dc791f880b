package merge

import (
	"slices"
	"strconv"

	"github.com/mira/mira/internal/table"
)

// kinds restores the types that a text format loses. For each column it holds
// those that give every value back letter for letter, so "007" stays text.
type kinds [][]table.Kind

func newKinds(schema table.Schema) kinds {
	k := make(kinds, len(schema.Columns))
	for i := range k {
		if schema.Name == "" {
			k[i] = []table.Kind{table.IntKind, table.FloatKind, table.BoolKind}
		}
	}
	return k
}

func (k kinds) see(column int, cell table.Cell) {
	k[column] = slices.DeleteFunc(k[column], func(kind table.Kind) bool {
		parsed, ok := parse(cell.String(), kind)
		return !cell.IsNull() && (!ok || parsed.String() != cell.String())
	})
}

func (k kinds) apply(schema *table.Schema) {
	for i, possible := range k {
		if len(possible) > 0 {
			schema.Columns[i].Kind = possible[0]
		}
	}
}

func parse(text string, kind table.Kind) (table.Cell, bool) {
	switch kind {
	case table.IntKind:
		n, err := strconv.ParseInt(text, 10, 64)
		return table.Int(n), err == nil
	case table.FloatKind, table.Float32Kind:
		x, err := strconv.ParseFloat(text, 64)
		return table.Float(x), err == nil
	case table.BoolKind:
		b, err := strconv.ParseBool(text)
		return table.Bool(b), err == nil
	}
	return table.Null(), false
}

// convert leaves a cell that does not fit for the writer to report.
func convert(cell table.Cell, kind table.Kind) table.Cell {
	if parsed, ok := parse(cell.String(), kind); ok {
		return parsed
	}
	return cell
}
