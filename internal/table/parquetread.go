package table

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

const parquetBatchRows = 4096

// parquetBatches decodes only the columns that are asked for. It reads each on the caller's
// goroutine, where the library's own record reader would start others, whose panics end the process.
type parquetBatches struct {
	reader    *pqarrow.FileReader
	fields    *arrow.Schema
	leaves    map[int]bool
	group     int
	groupRows int64 // rows of the group not yet handed out
	batch     int   // within the group, from 1
	columns   []parquetColumn
}

type parquetColumn struct {
	reader *pqarrow.ColumnReader
	batch  int
	values arrow.Array
}

func openParquet(f *os.File, size int64) (batchSource, error) {
	allocator := allocatorFor(size)
	properties := parquet.NewReaderProperties(allocator)
	properties.BufferedStreamEnabled, properties.BufferSize = true, 64<<10
	stored, err := file.NewParquetReader(f, file.WithReadProps(properties))
	if err != nil {
		return nil, err
	}
	p := &parquetBatches{group: -1, leaves: map[int]bool{}}
	leaves := stored.MetaData().Schema.NumColumns()
	if leaves == 0 || leaves > maxColumns {
		return nil, errors.New("it has no columns, or too many")
	}
	for i := range leaves {
		p.leaves[i] = true
	}
	if p.reader, err = pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: parquetBatchRows}, allocator); err != nil {
		return nil, err
	}
	fields, err := p.reader.Schema()
	if err != nil {
		return nil, err
	}
	pairs := stored.MetaData().KeyValueMetadata()
	metadata := arrow.NewMetadata(pairs.Keys(), pairs.Values())
	p.fields = arrow.NewSchema(fields.Fields(), &metadata)
	return p, nil
}

func (p *parquetBatches) schema() *arrow.Schema { return p.fields }

func (p *parquetBatches) nextBatch() (int, error) {
	stored := p.reader.ParquetReader()
	for p.groupRows <= 0 {
		if p.group++; p.group >= stored.NumRowGroups() {
			return 0, io.EOF
		}
		p.groupRows, p.batch = stored.RowGroup(p.group).NumRows(), 0
		p.columns = make([]parquetColumn, p.fields.NumFields())
	}
	rows := min(p.groupRows, parquetBatchRows)
	p.groupRows -= rows
	p.batch++
	return int(rows), nil
}

func (p *parquetBatches) column(i int) (values arrow.Array, err error) {
	column := &p.columns[i]
	if column.reader == nil {
		if column.reader, err = p.reader.GetFieldReader(context.Background(), i, p.leaves, []int{p.group}); err != nil {
			return nil, err
		}
	}
	for ; column.batch < p.batch; column.batch++ {
		chunks, err := column.reader.NextBatch(parquetBatchRows)
		if err != nil {
			return nil, errors.New(err.Error()) // Here even io.EOF is damage.
		}
		if len(chunks.Chunks()) == 1 {
			column.values = chunks.Chunk(0)
		} else if column.values, err = array.Concatenate(chunks.Chunks(), memory.DefaultAllocator); err != nil {
			return nil, err
		}
	}
	return column.values, nil
}
