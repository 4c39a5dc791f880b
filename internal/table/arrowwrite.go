package table

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	parquetcompress "github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

// Sizes of an Arrow batch and of a Parquet row group, which bound the memory of writer and reader.
const arrowBatchBytes, parquetGroupBytes = 2 << 20, 8 << 20

// batchEncoder gathers rows into Arrow records.
type batchEncoder struct {
	builder *array.RecordBuilder
	sink    interface {
		Write(arrow.Record) error
		Close() error
	}
	out          *bufio.Writer
	bytes, limit int
}

func newArrowEncoder(file io.Writer, schema Schema) (encoder, error) {
	stored := toArrowSchema(schema, true)
	e := newBatchEncoder(file, stored, arrowBatchBytes)
	var err error
	e.sink, err = ipc.NewFileWriter(&positionWriter{out: e.out}, ipc.WithSchema(stored))
	return e, err
}

func newParquetEncoder(file io.Writer, schema Schema) (encoder, error) {
	stored := toArrowSchema(schema, false)
	e := newBatchEncoder(file, stored, parquetGroupBytes)
	properties := []parquet.WriterProperty{parquet.WithCompression(parquetcompress.Codecs.Snappy), parquet.WithDictionaryDefault(false)}
	for _, column := range schema.Columns {
		properties = append(properties, parquet.WithDictionaryFor(column.Name, column.Kind == TextKind))
	}
	var err error
	e.sink, err = pqarrow.NewFileWriter(stored, e.out, parquet.NewWriterProperties(properties...), pqarrow.DefaultWriterProps())
	return e, err
}

func newBatchEncoder(file io.Writer, schema *arrow.Schema, limit int) *batchEncoder {
	builder := array.NewRecordBuilder(memory.NewGoAllocator(), schema)
	return &batchEncoder{builder: builder, out: bufio.NewWriterSize(file, 64<<10), limit: limit}
}

func (e *batchEncoder) encode(row []Cell) error {
	for i, builder := range e.builder.Fields() {
		appendCell(builder, &row[i])
		e.bytes += 8 + len(row[i].text) + 4*len(row[i].vector)
	}
	if e.bytes < e.limit {
		return nil
	}
	return e.send(e.flush)
}

func appendCell(builder array.Builder, cell *Cell) {
	if cell.kind == nullKind {
		builder.AppendNull()
		return
	}
	switch b := builder.(type) {
	case *array.StringBuilder:
		b.Append(cell.text)
	case *array.Int64Builder:
		b.Append(cell.bits)
	case *array.Float64Builder:
		b.Append(cell.Float())
	case *array.Float32Builder:
		b.Append(float32(cell.Float()))
	case *array.BooleanBuilder:
		b.Append(cell.bits != 0)
	case *array.TimestampBuilder:
		b.Append(arrow.Timestamp(cell.bits))
	case array.ListLikeBuilder:
		b.Append(true)
		b.ValueBuilder().(*array.Float32Builder).AppendValues(cell.vector, nil)
	}
}

func (e *batchEncoder) flush() error {
	if e.bytes == 0 {
		return nil
	}
	e.bytes = 0
	record := e.builder.NewRecord()
	defer record.Release()
	return e.sink.Write(record)
}

func (e *batchEncoder) finish() error {
	if err := e.send(e.flush); err != nil {
		return err
	}
	return e.send(e.sink.Close)
}

// send runs a step of the library's writer. On a full disk the Parquet writer panics at some
// places and drops the error at others, so the buffer, which remembers it, has the last word.
func (e *batchEncoder) send(step func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot encode the table: %v", cause)
		}
		if diskErr := e.out.Flush(); diskErr != nil {
			err = diskErr
		}
	}()
	return step()
}

// positionWriter answers the only seek that the Arrow writer makes, which asks where it is.
type positionWriter struct {
	out      io.Writer
	position int64
}

func (p *positionWriter) Write(data []byte) (int, error) {
	n, err := p.out.Write(data)
	p.position += int64(n)
	return n, err
}

func (p *positionWriter) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return p.position, nil
}
