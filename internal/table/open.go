package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var jsonStart = regexp.MustCompile(`^\s*(\[\s*(\{|\]\s*$)|\{\s*["}])`)

// Open opens a table of any format, told by its content. expected lists column names that the
// caller knows, by which the header is found below a title.
func Open(path string, options Options, expected ...string) (*Reader, error) {
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot open %s: %w; check the path", path, pathErr.Err)
	}
	r := &Reader{path: path, options: options, expected: expected, closers: []io.Closer{file}}
	if err := r.start(file); err != nil {
		_ = r.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// OpenText is Open for a text format that is not a file of its own, such as a member of an archive.
func OpenText(name string, content io.Reader, options Options, expected ...string) (*Reader, error) {
	r := &Reader{path: name, options: options, expected: expected}
	if err := r.startText(bufio.NewReader(content)); err != nil {
		_ = r.Close()
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return r, nil
}

func (r *Reader) start(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return errors.New("it is a folder; name a table file")
	}
	r.rereadable = info.Mode().IsRegular()
	raw := bufio.NewReader(file)
	magic, _ := raw.Peek(8)
	if len(magic) == 0 && r.options.Headerless == nil {
		return errors.New("the file is empty; a table starts with a header row")
	}
	switch format, _ := formatOf(r.path); {
	case bytes.HasPrefix(magic, []byte("ARROW1\x00\x00")):
		return r.startColumnar(func() (batchSource, error) { return openArrowFile(file, info.Size()) })
	case bytes.HasPrefix(magic, []byte("\xff\xff\xff\xff")):
		return r.startColumnar(func() (batchSource, error) { return openArrowStream(raw, info.Size()) })
	case bytes.HasPrefix(magic, []byte("PAR1")):
		return r.startColumnar(func() (batchSource, error) { return openParquet(file, info.Size()) })
	case format == arrowFormat || format == parquetFormat:
		return errors.New("the content is neither Arrow nor Parquet; restore the file, or rename it if it is text")
	case bytes.HasPrefix(magic, []byte("PK\x03\x04")), bytes.HasPrefix(magic, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("it is a workbook or a ZIP archive; save the sheet as CSV, or unpack the archive")
	}
	return r.startText(raw)
}

func (r *Reader) startText(raw *bufio.Reader) error {
	plain, err := Decompress(raw)
	if err != nil {
		return err
	}
	r.closers = append(r.closers, plain)
	input, err := newTextInput(plain, r.options.Encoding, func(line int) {
		r.options.notifyf("%s: line %d is not UTF-8, and is read as Windows-1252 (--encoding names another)", r.path, line)
	})
	if err != nil {
		return err
	}
	sample := input.unread()
	format, _ := formatOf(r.path)
	nul := bytes.IndexByte(sample[:min(len(sample), 4096)], 0)
	switch extension := strings.ToLower(filepath.Ext(r.path)); {
	case nul >= 0:
		return fmt.Errorf("line %d has a NUL byte, so this is not a table; use .csv, .tsv, .jsonl, .arrow or .parquet",
			1+bytes.Count(sample[:nul], []byte("\n")))
	case extension == ".m3u" || extension == ".m3u8" || bytes.HasPrefix(sample, []byte("#EXTM3U")):
		r.text, r.schema.Columns = &playlist{input: input}, []Column{TextColumn("path")}
	case format == jsonFormat || extension == ".json" || jsonStart.Match(sample):
		err = r.startJSON(input)
	default:
		err = r.startDelimited(input)
	}
	if err != nil {
		return err
	}
	r.fields = make([][]byte, len(r.schema.Columns))
	r.readSyntheticMark()
	return nil
}

// readSyntheticMark reads the first row ahead, if it can hold the mark.
func (r *Reader) readSyntheticMark() {
	if last := len(r.schema.Columns) - 1; last >= 0 && r.schema.Columns[last].Name == SyntheticKey {
		if r.readAhead = r.Next(); r.readAhead && strings.EqualFold(r.Text(last), "true") {
			r.schema.Meta = map[string]string{SyntheticKey: "true"}
		}
	}
}
