package table

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// alignedRows is how many rows are held back to measure the columns.
const alignedRows = 500

type printer struct {
	out     *bufio.Writer
	columns []Column
	widths  []int
	pending [][]string
}

func newPrinter(out io.Writer, schema Schema) *printer {
	p := &printer{out: bufio.NewWriter(out), columns: schema.Columns, widths: make([]int, len(schema.Columns))}
	p.hold(headerRow(schema))
	return p
}

func (p *printer) hold(row []Cell) {
	texts := make([]string, len(row))
	for i, cell := range row {
		texts[i] = cell.Short()
		p.widths[i] = max(p.widths[i], displayWidth(texts[i]))
	}
	p.pending = append(p.pending, texts)
}

func (p *printer) encode(row []Cell) error {
	if p.hold(row); len(p.pending) < alignedRows {
		return nil
	}
	return p.finish()
}

func (p *printer) finish() error {
	for _, texts := range p.pending {
		padded := make([]string, len(texts))
		for i, text := range texts {
			padding := strings.Repeat(" ", p.widths[i]-displayWidth(text))
			if padded[i] = text + padding; p.columns[i].Numeric() {
				padded[i] = padding + text
			}
		}
		fmt.Fprintln(p.out, strings.TrimRight(strings.Join(padded, "  "), " "))
	}
	p.pending = p.pending[:0]
	return p.out.Flush()
}

// Numeric reports whether the column holds numbers.
func (c Column) Numeric() bool { return c.Kind.numeric() }

// Short returns the value for people to read: rounded, and on one line.
func (c Cell) Short() string {
	switch c.kind {
	case TextKind:
		return Printable(c.text)
	case FloatKind, Float32Kind:
		return shortFloat(c.Float())
	case TimeKind:
		return c.time().Format("2006-01-02 15:04:05Z")
	case VectorKind:
		return fmt.Sprintf("[%d values]", len(c.vector))
	}
	return c.String()
}

func shortFloat(x float64) string {
	switch size := math.Abs(x); {
	case size >= 1e15 || size != 0 && size < 1e-3:
		return strconv.FormatFloat(x, 'e', 2, 64)
	case size >= 10:
		return strconv.FormatFloat(x, 'f', 2, 64)
	}
	return strconv.FormatFloat(x, 'f', 4, 64)
}

// Printable replaces the characters that would act on a terminal rather than show on it.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\r' || r == '\t':
			return ' '
		case unicode.IsControl(r):
			return '\ufffd'
		}
		return r
	}, text)
}

func displayWidth(text string) (cells int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		case r < 0x300 || !unicode.Is(unicode.Mn, r):
			cells++
		}
	}
	return cells
}
