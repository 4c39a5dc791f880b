package source

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mira/mira/internal/table"
)

// file is one file of a trace.
type file struct {
	*session
	name  string
	info  fs.FileInfo
	open  func() (io.ReadCloser, error)
	found bool // in a folder or an archive, and not named by the user

	format     *format
	empty      bool
	claim      claim
	keyColumns string // of a plain table
	listener   string // whom a history names outside its rows

	// These are set while the file is open.
	content   io.ReadCloser
	in        *table.Input
	release   func() bool
	lines     [][]byte      // the first ones
	header    *table.Schema // of the file read as a table
	binary    *table.Reader // of a file that is not text, which has only one
	binaryErr error
}

const sampleLines = 50

func (f *file) start(ctx context.Context) (err error) {
	if f.content != nil {
		return nil
	}
	content, err := f.open()
	if err != nil {
		return table.CannotOpen(f.name, err)
	}
	// Closing the file also ends a read that waits on a pipe.
	f.content, f.release = content, context.AfterFunc(ctx, func() { _ = content.Close() })
	if f.forced == nil && IsOracleGeneral(f.name) || f.forced != nil && f.forced.name == oracleGeneralName {
		return nil
	}
	return f.startInput(content)
}

func (f *file) startInput(content io.ReadCloser) (err error) {
	options := f.Table
	options.Notify = func(message string) { f.notifyOncef(strings.TrimPrefix(message, f.name), "%s", message) }
	if f.in, err = table.NewInput(f.name, content, options); err != nil {
		return err
	}
	f.lines = f.in.FirstLines(sampleLines)
	f.empty = f.in.IsText() && len(f.lines) <= 2 && len(bytes.Trim(bytes.Join(f.lines, nil), "[] \t")) == 0
	return nil
}

func (f *file) close() {
	if f.content == nil {
		return
	}
	if f.release(); f.in != nil {
		_ = f.in.Close()
	} else {
		_ = f.content.Close()
	}
	f.content, f.in, f.lines, f.header, f.binary = nil, nil, nil, nil, nil
}

func (f *file) detect(ctx context.Context) error {
	if err := f.start(ctx); err != nil {
		return err
	}
	if f.format = f.forced; f.format == nil {
		all := formats()
		f.format = all[slices.IndexFunc(all, func(candidate *format) bool { return candidate.matches(f) })]
	}
	return nil
}

func (f *file) read(ctx context.Context) error {
	defer f.close()
	if err := f.start(ctx); err != nil {
		return err
	}
	if f.empty {
		return fmt.Errorf("%s is empty, so it has no requests", f.name)
	}
	if f.format.text && !f.in.IsText() {
		return fmt.Errorf("%s is not text, so it cannot be read as %s; leave out the TraceFormat option", f.name, f.format.title)
	}
	if err := f.format.read(f); err != nil {
		return err
	}
	return f.sink.Tick(f.rows)
}

// preview returns a file whose start can be read, in silence, without consuming this one.
func (f *file) preview() *file {
	if !f.in.IsText() {
		return f
	}
	start := *f
	start.in = f.in.Preview()
	return &start
}

// table reads the file as a table with a header.
func (f *file) table() (*table.Reader, error) {
	if f.in.IsText() {
		return f.in.Table(f.expectedNames()...)
	}
	if f.binary == nil && f.binaryErr == nil {
		if f.binary, f.binaryErr = f.in.Table(f.expectedNames()...); f.binaryErr == nil {
			f.binary.UnfoldStructs()
		}
	}
	return f.binary, f.binaryErr
}

// columns returns those of the file read as a table: none, if it is not one.
func (f *file) columns() *table.Schema {
	if f.header == nil {
		f.header = new(table.Schema)
		if r, err := f.preview().table(); err == nil {
			*f.header = r.Schema()
		}
	}
	return f.header
}

// has reports whether the file is a table with one of these columns.
func (f *file) has(names ...string) bool { return f.columns().Find(names...) >= 0 }

// mostLines reports whether most of the first lines pass a test, comments apart.
func (f *file) mostLines(pass func(line []byte) bool) bool {
	passed, failed := 0, 0
	for _, line := range f.lines {
		if pass(line) {
			passed++
		} else if line[0] != '#' {
			failed++
		}
	}
	return passed > 0 && passed >= failed
}

// addPartitions gives a table the columns that the folders above it stand for, as in site=ams/part-0.parquet.
func (f *file) addPartitions(r *table.Reader) {
	for _, folder := range slices.Backward(strings.Split(filepath.ToSlash(filepath.Dir(f.name)), "/")) {
		name, value, _ := strings.Cut(folder, "=")
		if name == "" || name == folder {
			continue
		}
		if value == "__HIVE_DEFAULT_PARTITION__" || value == "NULL" {
			value = ""
		}
		r.AddConstant(unescaped(name), unescaped(value))
	}
}

// unescaped decodes %20 and the like, and leaves alone a text in which % means something else.
func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
