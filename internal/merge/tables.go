package merge

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/mira/mira/internal/extsort"
	"github.com/mira/mira/internal/table"
)

// RowColumn holds, in a shard, each row's position in the whole table, from 0.
const RowColumn = "row"

// Tables joins shards that number their rows, as those of a simulation do, and
// returns the number of rows. The columns and metadata that mark a shard are dropped.
func Tables(ctx context.Context, output string, inputs []string) (rows int, err error) {
	schema, err := Schema(inputs)
	if err != nil {
		return 0, err
	}
	w := &tableMerger{schema: schema, kinds: newKinds(schema), sorter: extsort.New(existing(filepath.Dir(output)), SortBytes)}
	defer w.sorter.Close()
	for _, path := range inputs {
		if err := w.read(ctx, path); err != nil {
			return 0, err
		}
	}
	return w.write(output)
}

type tableMerger struct {
	schema table.Schema
	kinds  kinds
	sorter *extsort.Sorter
}

func (m *tableMerger) read(ctx context.Context, path string) error {
	in, err := open(path)
	if in == nil {
		return err
	}
	defer func() { _ = in.Close() }()
	rowColumn := in.Find(RowColumn)
	var at []int
	for _, column := range m.schema.Columns {
		at = append(at, in.Find(column.Name))
	}
	var record []byte
	for in.Next() {
		position, err := in.Int(rowColumn)
		if err != nil {
			return err
		}
		record = record[:0]
		for i, column := range at {
			cell := in.Cell(column)
			m.kinds.see(i, cell)
			record = cell.Encode(record)
		}
		key := binary.BigEndian.AppendUint64(nil, uint64(position))
		if err := cmp.Or(ctx.Err(), m.sorter.Add(string(key), append(key, record...))); err != nil {
			return err
		}
	}
	return in.Err()
}

func (m *tableMerger) write(output string) (rows int, err error) {
	m.kinds.apply(&m.schema)
	w, err := table.Create(output, m.schema)
	if err != nil {
		return 0, err
	}
	defer w.Abort()
	var cells []table.Cell
	for group, err := range m.sorter.Groups() {
		if err != nil {
			return 0, err
		}
		if len(group) > 1 || binary.BigEndian.Uint64(group[0]) != uint64(rows) {
			return 0, fmt.Errorf("row %d is %w", rows, errMisfit)
		}
		if cells, err = table.DecodeCells(cells[:0], group[0][8:]); err != nil {
			return 0, err
		}
		for i, cell := range cells {
			cells[i] = convert(cell, m.schema.Columns[i].Kind)
		}
		if err := w.Append(cells...); err != nil {
			return 0, err
		}
		rows++
	}
	return rows, w.Commit()
}

var errMisfit = errors.New("missing or repeated: the shards were not run with the same input and flags; run them again")
