package table

import flatbuffers "github.com/google/flatbuffers/go"

// The Arrow library allocates whatever a schema's lengths ask for, and running out of memory cannot
// be recovered from. These checks walk the schema first. They panic on damage, and run under guard.

// Field numbers in Arrow's File.fbs, Message.fbs and Schema.fbs.
const (
	footerSchema, footerDictionaries, footerBatches = 1, 2, 3
	messageHeader                                   = 2
	schemaFields, schemaMetadata                    = 1, 2
	fieldTypeTag, fieldChildren, fieldMetadata      = 2, 5, 6
	unionTypeTag                                    = 14
)

type flatTable struct{ flatbuffers.Table }

func flatRoot(data []byte) flatTable {
	return flatTable{flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}}
}

func (t flatTable) slot(field int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(flatbuffers.VOffsetT(4 + 2*field)))
}

func (t flatTable) at(position flatbuffers.UOffsetT) flatTable {
	return flatTable{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(position)}}
}

// elements returns the positions of a vector's elements, each of size bytes.
func (t flatTable) elements(field, size int) []flatbuffers.UOffsetT {
	slot := t.slot(field)
	if slot == 0 {
		return nil
	}
	if n := t.VectorLen(slot); n < 0 || n > len(t.Bytes)/size {
		panic("a list in the schema is longer than the schema")
	}
	positions := make([]flatbuffers.UOffsetT, t.VectorLen(slot))
	for i := range positions {
		positions[i] = t.Vector(slot) + flatbuffers.UOffsetT(i*size)
	}
	return positions
}

func checkArrowFooter(data []byte, fileSize int64) {
	const blockBytes = 24 // int64 offset, int32 metadata length, padding, int64 body length
	footer := flatRoot(data)
	for _, block := range append(footer.elements(footerDictionaries, blockBytes), footer.elements(footerBatches, blockBytes)...) {
		if int64(footer.GetUint32(block+8)) > fileSize || footer.GetUint64(block+16) > uint64(fileSize) {
			panic("a batch is longer than the file")
		}
	}
	checkArrowSchema(footer.at(footer.Pos + footer.slot(footerSchema)))
}

func checkArrowSchemaMessage(data []byte) {
	message := flatRoot(data)
	checkArrowSchema(message.at(message.Pos + message.slot(messageHeader)))
}

func checkArrowSchema(schema flatTable) {
	schema.elements(schemaMetadata, 4)
	pending := schema.elements(schemaFields, 4)
	for i := 0; i < len(pending); i++ {
		if len(pending) > maxColumns {
			panic("the schema has too many columns")
		}
		field := schema.at(pending[i])
		if slot := field.slot(fieldTypeTag); slot != 0 && field.GetByte(field.Pos+slot) == unionTypeTag {
			panic("union columns cannot be read")
		}
		field.elements(fieldMetadata, 4)
		pending = append(pending, field.elements(fieldChildren, 4)...)
	}
}
