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
	"slices"
	"strings"
)

var jsonStart = regexp.MustCompile(`^\s*((\[\s*)+(\{|\]\s*$)|\{\s*["}])`)

// Open opens a table of any format, told by its content. expected lists column names that the
// caller knows, by which the header is found below a title.
func Open(path string, options Options, expected ...string) (*Reader, error) {
	in, err := OpenInput(path, options)
	if err != nil {
		return nil, err
	}
	return in.Table(expected...)
}

// OpenText is Open for content that is not a file of its own.
func OpenText(name string, content io.Reader, options Options, expected ...string) (*Reader, error) {
	in, err := NewInput(name, io.NopCloser(content), options)
	if err != nil {
		return nil, err
	}
	return in.Table(expected...)
}

// OpenInput opens a file, and leaves the choice of how to read it to the caller.
func OpenInput(path string, options Options) (*Input, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, CannotOpen(path, err)
	}
	return NewInput(path, file, options)
}

// CannotOpen words a failure to open an input, naming it once.
func CannotOpen(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot open %s: %w; check the path", name, err)
}

// NewInput is OpenInput for any content, such as a member of an archive. It takes over closing it.
func NewInput(name string, content io.ReadCloser, options Options) (*Input, error) {
	in := &Input{r: &Reader{path: name, options: options, closers: []io.Closer{content}}}
	if err := in.sniff(content); err != nil {
		return nil, in.failed(err)
	}
	return in, nil
}

func (in *Input) sniff(content io.Reader) error {
	r, size := in.r, int64(0)
	file, _ := content.(*os.File)
	if file != nil {
		info, err := file.Stat()
		if err != nil {
			return err
		}
		if info.IsDir() {
			return errors.New("it is a folder; name a table file")
		}
		r.rereadable, size = info.Mode().IsRegular(), info.Size()
	}
	raw := bufio.NewReader(content)
	magic, _ := raw.Peek(8)
	// These formats are read from their end, so a pipe is copied to a file first.
	fromFile := func(start func(file *os.File, size int64) error) {
		in.startBinary = func() (err error) {
			if !r.rereadable {
				if file, size, err = r.spool(raw); err != nil {
					return err
				}
			}
			return start(file, size)
		}
	}
	columnar := func(open func(*os.File, int64) (batchSource, error)) {
		fromFile(func(file *os.File, size int64) error {
			return r.startColumnar(func() (batchSource, error) { return open(file, size) })
		})
	}
	switch format, _ := formatOf(r.path); {
	case len(magic) == 0:
		return in.sniffText(raw)
	case bytes.HasPrefix(magic, []byte("ARROW1\x00\x00")):
		columnar(openArrowFile)
	case bytes.HasPrefix(magic, []byte("PAR1")):
		columnar(openParquet)
	case bytes.HasPrefix(magic, []byte("\xff\xff\xff\xff")):
		in.startBinary = func() error {
			return r.startColumnar(func() (batchSource, error) { return openArrowStream(raw, size) })
		}
	case bytes.HasPrefix(magic, []byte("PARE")) && format == parquetFormat:
		return errors.New("it is encrypted Parquet, which Mira does not read; write it again without encryption")
	case format == arrowFormat || format == parquetFormat:
		return errors.New("the content is neither Arrow nor Parquet; restore the file, or rename it if it is text")
	case bytes.HasPrefix(magic, []byte("PK\x03\x04")):
		in.foreign = true
		fromFile(func(file *os.File, size int64) error {
			if !isWorkbook(file, size) {
				return errors.New("it is a ZIP archive, or a workbook other than .xlsx; unpack the archive, or save the sheet as CSV or .xlsx")
			}
			return r.startWorkbook(file)
		})
	case bytes.HasPrefix(magic, []byte("\xd0\xcf\x11\xe0")):
		in.foreign = true
		in.startBinary = func() error {
			return errors.New("it is an .xls workbook, or one with a password; save the sheet as .xlsx without a password, or as CSV")
		}
	default:
		return in.sniffText(raw)
	}
	return nil
}

func (in *Input) sniffText(raw io.Reader) error {
	r := in.r
	plain, err := Decompress(raw)
	if err != nil {
		return err
	}
	r.closers = append(r.closers, plain)
	in.text, err = newTextInput(plain, r.options.Encoding, func(line int) {
		Notifyf(r.options, "%s: line %d is not UTF-8, and is read as Windows-1252 (the Encoding option names another)", r.path, line)
	})
	return err
}

func (r *Reader) startText(input *textInput) error {
	sample := input.unread()
	format, _ := formatOf(r.path)
	nul := bytes.IndexByte(sample[:min(len(sample), 4096)], 0)
	var err error
	switch extension := strings.ToLower(filepath.Ext(r.path)); {
	case input.hole || nul >= 0:
		return fmt.Errorf("line %d has a NUL byte, so this is not a table; use .csv, .tsv, .jsonl, .arrow or .parquet",
			1+bytes.Count(sample[:max(0, nul)], []byte("\n")))
	case len(sample) == 0 && r.options.Headerless == nil && format != jsonFormat:
		return errEmpty
	case extension == ".m3u" || extension == ".m3u8" || bytes.HasPrefix(sample, []byte("#EXTM3U")):
		r.text, r.schema.Columns = &playlist{input: input}, []Column{TextColumn("path")}
	case format == jsonFormat || extension == ".json" || jsonStart.Match(sample) || hasObjectALine(input):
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
	if mark := slices.Index(r.schema.Names(), SyntheticKey); mark >= 0 {
		if r.readAhead = r.Next(); r.readAhead && strings.EqualFold(r.Text(mark), "true") {
			r.schema.Meta = map[string]string{SyntheticKey: "true"}
		}
	}
}
