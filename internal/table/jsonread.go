package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// jsonRecords reads objects, one a line or in an array. A nested object's fields become columns
// named "outer.inner". An array of strings is joined with "|", and any other array stays JSON.
type jsonRecords struct {
	input     *textInput
	firstLine int
	columns   map[string]int
	key       []byte
	object    []byte // the current row
	// oneALine is set if the file begins with one object a line, and byLine if a broken one is to spoil no other.
	oneALine, byLine bool
	// onNewKey hears, once, of each key that the start of the file did not have.
	onNewKey func(key string) error
}

func (r *Reader) startJSON(input *textInput) error {
	source := &jsonRecords{input: input, columns: map[string]int{}, oneALine: hasObjectALine(input)}
	if !source.oneALine {
		if _, _, err := source.frame(); err != nil && !errors.Is(err, io.EOF) { // Buffers the first object, however long.
			return err
		}
	}
	sample := &jsonRecords{input: input.buffered(), columns: source.columns, byLine: source.oneALine}
	sample.onNewKey = func(key string) error {
		sample.columns[key] = len(r.schema.Columns)
		r.schema.Columns = append(r.schema.Columns, TextColumn(key))
		return nil
	}
	for err := error(nil); err == nil; {
		err = sample.next(nil)
		if _, passing := errors.AsType[malformedLine](err); passing {
			err = nil
		} else if len(r.schema.Columns) == 0 && err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	source.onNewKey = func(key string) error {
		if slices.ContainsFunc(r.expected, func(name string) bool { return foldName(name) == foldName(key) }) {
			return fmt.Errorf("field %q first appears here; add it to the first object too, as null if need be", key)
		}
		Notifyf(r.options, "%s: field %q first appears on line %d, too late to be a column", r.path, key, source.firstLine)
		return nil
	}
	r.text, r.numbers = source, numberStyle{decimal: r.options.Decimal, likely: '.'}
	return nil
}

func (j *jsonRecords) line() int { return j.firstLine }

func (j *jsonRecords) next(fields [][]byte) error {
	if err := j.nextObject(); err != nil {
		return err
	}
	clear(fields)
	j.key = j.key[:0]
	if err := j.readObject(j.object, fields); err != nil {
		return fmt.Errorf("line %d: %w", j.firstLine, err)
	}
	return nil
}

func (j *jsonRecords) nextObject() error {
	if j.byLine {
		return j.nextLine()
	}
	object, lines, err := j.frame()
	if err != nil {
		return err
	}
	j.input.start += len(object)
	j.input.line += lines
	if j.object = j.input.toUTF8(object); !json.Valid(j.object) {
		return fmt.Errorf("line %d: invalid JSON (%w); correct or remove the object", j.firstLine, json.Unmarshal(j.object, new(json.RawMessage)))
	}
	return nil
}

// frame moves to the next object and returns it, unconsumed, with the number of line breaks in it.
func (j *jsonRecords) frame() (object []byte, lines int, err error) {
	in := j.input
	for {
		data := in.unread()
		rest := bytes.TrimLeft(data, " \t\r\n,[]")
		in.line += bytes.Count(data[:len(data)-len(rest)], []byte{in.newline})
		in.start += len(data) - len(rest)
		j.firstLine = in.line + 1
		if len(rest) > 0 && rest[0] != '{' {
			return nil, 0, fmt.Errorf("line %d: expected a JSON object; write each row as {...}", j.firstLine)
		}
		if n := valueLength(rest); n > 0 {
			return rest[:n], bytes.Count(rest[:n], []byte{in.newline}), nil
		}
		switch more, err := in.fill(); {
		case err != nil:
			return nil, 0, fmt.Errorf("line %d: %w", j.firstLine, err)
		case !more && len(rest) > 0:
			return nil, 0, fmt.Errorf("line %d: the JSON object never ends; complete or remove it", j.firstLine)
		case !more:
			return nil, 0, io.EOF
		}
	}
}

// maxKeyBytes also bounds how deep objects are unfolded.
const maxKeyBytes = 1024

// readObject stores the members of a valid JSON object in fields.
func (j *jsonRecords) readObject(object []byte, fields [][]byte) error {
	prefix, rest := len(j.key), object[1:]
	take := func() []byte {
		rest = bytes.TrimLeft(rest, " \t\r\n,:")
		value := rest[:valueLength(rest)]
		rest = rest[len(value):]
		return value
	}
	for name := take(); len(name) > 0; name = take() {
		j.key = append(j.key[:prefix], jsonText(name)...)
		var err error
		if value := take(); value[0] == '{' && len(j.key) < maxKeyBytes {
			j.key = append(j.key, '.')
			err = j.readObject(value, fields)
		} else {
			err = j.store(jsonText(value), fields)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *jsonRecords) store(value []byte, fields [][]byte) error {
	column, known := j.columns[string(j.key)]
	if !known {
		if len(j.columns) >= maxColumns {
			return fmt.Errorf("more than %d fields; remove those that are not needed", maxColumns)
		}
		j.columns[string(j.key)] = -1
		return j.onNewKey(string(j.key))
	}
	if column >= 0 && column < len(fields) {
		fields[column] = value
	}
	return nil
}
