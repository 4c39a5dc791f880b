package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
)

// Keys of the schema metadata. Schema.Meta's keys get the same prefix.
const (
	metaPrefix = "mira."
	nameKey    = "table"
	versionKey = "format_version"
	// Parquet has no list of fixed size, so widthKey plus a column's name states it.
	widthKey = "width."
)

func toArrowSchema(schema Schema, fixedLists bool) *arrow.Schema {
	meta := map[string]string{nameKey: schema.Name, versionKey: strconv.Itoa(schema.Version)}
	maps.Copy(meta, schema.Meta)
	fields := make([]arrow.Field, len(schema.Columns))
	for i, column := range schema.Columns {
		fields[i] = arrow.Field{Name: column.Name, Type: arrowType(column, fixedLists), Nullable: true}
		if column.Kind == VectorKind && !fixedLists {
			meta[widthKey+column.Name] = strconv.Itoa(column.Width)
		}
	}
	var keys, values []string
	for _, key := range slices.Sorted(maps.Keys(meta)) {
		keys, values = append(keys, metaPrefix+key), append(values, strings.ToValidUTF8(meta[key], "\ufffd"))
	}
	metadata := arrow.NewMetadata(keys, values)
	return arrow.NewSchema(fields, &metadata)
}

func arrowType(column Column, fixedLists bool) arrow.DataType {
	switch column.Kind {
	case IntKind:
		return arrow.PrimitiveTypes.Int64
	case FloatKind:
		return arrow.PrimitiveTypes.Float64
	case Float32Kind:
		return arrow.PrimitiveTypes.Float32
	case BoolKind:
		return arrow.FixedWidthTypes.Boolean
	case TimeKind:
		return &arrow.TimestampType{Unit: arrow.Nanosecond, TimeZone: "UTC"}
	case VectorKind:
		if fixedLists && column.Width > 0 {
			return arrow.FixedSizeListOf(int32(column.Width), arrow.PrimitiveTypes.Float32)
		}
		return arrow.ListOf(arrow.PrimitiveTypes.Float32)
	}
	return arrow.BinaryTypes.String
}

func fromArrowSchema(stored *arrow.Schema) Schema {
	meta := map[string]string{}
	for i, key := range stored.Metadata().Keys() {
		if key, ours := strings.CutPrefix(key, metaPrefix); ours {
			meta[key] = stored.Metadata().Values()[i]
		}
	}
	take := func(key string) string {
		defer delete(meta, key)
		return meta[key]
	}
	schema := Schema{Name: take(nameKey), Version: atoi(take(versionKey)), Meta: meta}
	for _, field := range stored.Fields() {
		column := Column{Name: field.Name, Kind: kindOf(field.Type), Width: atoi(take(widthKey + field.Name))}
		if list, ok := field.Type.(*arrow.FixedSizeListType); ok && column.Kind == VectorKind {
			column.Width = int(list.Len())
		}
		schema.Columns = append(schema.Columns, column)
	}
	return schema
}

// kindOf says which cells cellsOf makes of a type. What has no kind of its own is read as text.
func kindOf(dataType arrow.DataType) Kind {
	switch t := dataType.(type) {
	case *arrow.DictionaryType:
		return kindOf(t.ValueType)
	case arrow.ListLikeType:
		if id := t.Elem().ID(); id == arrow.FLOAT32 || id == arrow.FLOAT64 {
			return VectorKind
		}
	}
	switch id := dataType.ID(); {
	case arrow.IsInteger(id) && id != arrow.UINT64:
		return IntKind
	case id == arrow.FLOAT64:
		return FloatKind
	case id == arrow.FLOAT32:
		return Float32Kind
	case id == arrow.BOOL:
		return BoolKind
	case id == arrow.TIMESTAMP || id == arrow.DATE32 || id == arrow.DATE64:
		return TimeKind
	}
	return TextKind
}
