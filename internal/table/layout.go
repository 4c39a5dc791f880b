package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
)

const (
	sampleRecords = 200
	// maxTitleRecords is how many rows may stand above the header.
	maxTitleRecords = 30
)

var errEmpty = errors.New("the file is empty; a table starts with a header row")

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t]*[\r\n]`)

// layout is one way to read the start of a delimited file.
type layout struct {
	delimiter byte
	records   [][]string
	header    int // index into records
	known     int // expected names in the header
	regular   int // records with the commonest number of fields, if that is more than one
}

func (r *Reader) startDelimited(input *textInput) error {
	best := chooseLayout(input, r.delimiters(input), r.expected)
	source := &delimited{input: input, delimiter: best.delimiter}
	r.text = source
	names := r.options.Headerless
	if best.known > 0 || names == nil {
		var err error
		if names, err = r.readHeader(source, best.header); err != nil {
			return err
		}
	}
	if len(names) == 1 && (best.known == 0 || len(best.records[best.header]) == 1) {
		source.delimiter = noDelimiter
	}
	for _, name := range names {
		r.schema.Columns = append(r.schema.Columns, TextColumn(name))
	}
	r.numbers = newNumberStyle(r.options.Decimal, best.delimiter, best.records)
	return r.checkNamesDiffer()
}

func chooseLayout(input *textInput, delimiters []byte, expected []string) layout {
	known := map[string]bool{}
	for _, name := range expected {
		known[foldName(name)] = name != ""
	}
	var best layout
	for i, delimiter := range delimiters {
		candidate := layout{delimiter: delimiter, records: sampleOf(input, delimiter)}
		candidate.findHeader(known)
		if i == 0 || candidate.known > best.known || candidate.known == best.known && candidate.regular > best.regular {
			best = candidate
		}
	}
	return best
}

func sampleOf(input *textInput, delimiter byte) [][]string {
	source := delimited{input: input.sample(), delimiter: delimiter}
	var records [][]string
	for len(records) < sampleRecords {
		record, err := source.nextRecord()
		if err != nil {
			break
		}
		records = append(records, toStrings(record))
	}
	return records
}

// findHeader takes the row with the most known names; failing that, the first that is as wide as the data.
func (l *layout) findHeader(known map[string]bool) {
	top := l.records[:min(len(l.records), maxTitleRecords)]
	for i, record := range top {
		found := map[string]bool{}
		for _, field := range record {
			if name := foldName(field); known[name] {
				found[name] = true
			}
		}
		if len(found) > l.known {
			l.header, l.known = i, len(found)
		}
	}
	counts, width := map[int]int{}, 0
	for _, record := range l.records {
		if counts[len(record)]++; counts[len(record)] >= counts[width] {
			width = len(record)
		}
	}
	if l.known == 0 && width > 1 {
		l.header = max(0, slices.IndexFunc(top, func(record []string) bool { return len(record) >= width && filled(record) > 1 }))
	}
	if width > 1 && len(l.records[l.header]) > 1 {
		l.regular = counts[width]
	}
}

func filled(record []string) (n int) {
	for _, field := range record {
		if field != "" {
			n++
		}
	}
	return n
}

func (r *Reader) readHeader(source *delimited, titleRecords int) ([]string, error) {
	var header [][]byte
	for range titleRecords + 1 {
		var err error
		if header, err = source.nextRecord(); errors.Is(err, io.EOF) {
			return nil, errEmpty
		} else if err != nil {
			return nil, err
		}
	}
	if titleRecords > 0 {
		Notifyf(r.options, "%s: the header is on line %d; the text above it is taken as a title", r.path, source.line())
	}
	for len(header[len(header)-1]) == 0 {
		header = header[:len(header)-1]
	}
	names := make([]string, len(header))
	for i, field := range header {
		if names[i] = string(bytes.TrimSpace(unguardFormula(field))); names[i] == "" {
			names[i] = "column_" + strconv.Itoa(i+1)
		}
	}
	return names, nil
}

// checkNamesDiffer refuses a header that has a wanted column twice.
func (r *Reader) checkNamesDiffer() error {
	seen := map[string]int{}
	for i, column := range r.schema.Columns {
		wanted := func(name string) bool { return foldName(name) == foldName(column.Name) }
		if first, repeated := seen[column.Name]; repeated && slices.ContainsFunc(r.expected, wanted) {
			return fmt.Errorf("columns %d and %d are both named %q; rename or remove one", first+1, i+1, column.Name)
		}
		seen[column.Name] = i
	}
	return nil
}

func toStrings(fields [][]byte) []string {
	texts := make([]string, len(fields))
	for i, field := range fields {
		texts[i] = string(field)
	}
	return texts
}
