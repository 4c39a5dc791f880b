package table

import (
	"archive/zip"
	"errors"
	"io"
	"os"
	"slices"
	"strconv"
)

func isWorkbook(file *os.File, size int64) bool {
	archive, err := zip.NewReader(file, size)
	return err == nil && holdsWorkbook(archive)
}

func holdsWorkbook(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(member *zip.File) bool { return member.Name == "xl/workbook.xml" })
}

// sheet is the text of a worksheet's cells, from its first row on.
type sheet struct {
	name string
	rows [][]string
	read int // rows consumed so far
}

func (s *sheet) line() int { return s.read }

func (s *sheet) next(fields [][]byte) error {
	for s.read < len(s.rows) {
		row := s.rows[s.read]
		if s.read++; filled(row) == 0 {
			continue
		}
		for i := range fields {
			if fields[i] = fields[i][:0]; i < len(row) {
				fields[i] = append(fields[i], row[i]...)
			}
		}
		return nil
	}
	return io.EOF
}

// findHeader returns the index of the header row, and how many of the expected names it has.
func (s *sheet) findHeader(expected []string) (header, known int) {
	names := map[string]bool{}
	for _, name := range expected {
		names[foldName(name)] = name != ""
	}
	var top layout
	var positions []int
	for i, row := range s.rows {
		if filled(row) > 0 && len(positions) < sampleRecords {
			top.records, positions = append(top.records, row), append(positions, i)
		}
	}
	top.findHeader(names)
	return positions[top.header], top.known
}

// startWorkbook reads the visible sheet whose header has most of the expected names, or else the first.
func (r *Reader) startWorkbook(file *os.File) error {
	source, others, err := readWorkbook(file, func(s *sheet) int {
		_, known := s.findHeader(r.expected)
		return known
	})
	if err != nil {
		return err
	}
	if source == nil {
		return errors.New("the workbook is empty; a table starts with a header row")
	}
	if others > 0 {
		Notifyf(r.options, "%s: reading the sheet %q; to read another, save it as a file of its own", r.path, source.name)
	}
	header, known := source.findHeader(r.expected)
	names := r.options.Headerless
	if known > 0 || names == nil {
		names, source.read = source.names(header), header+1
	}
	for _, name := range names {
		r.schema.Columns = append(r.schema.Columns, TextColumn(name))
	}
	r.text, r.fields, r.numbers = source, make([][]byte, len(names)), numberStyle{decimal: '.', likely: '.'}
	r.readSyntheticMark()
	return r.checkNamesDiffer()
}

// names also names the columns that have values but no heading.
func (s *sheet) names(header int) []string {
	width := 0
	for _, row := range s.rows[header:] {
		width = max(width, len(row))
	}
	names := make([]string, width)
	copy(names, s.rows[header])
	for i, name := range names {
		if name == "" {
			names[i] = "column_" + strconv.Itoa(i+1)
		}
	}
	return names
}
