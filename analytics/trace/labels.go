package trace

import (
	"slices"
	"strings"

	"github.com/mira/mira/internal/table"
)

// Unknown is the class of an item that has no label. Its name is "unknown".
const Unknown int32 = 0

// Labels is a text column of a catalog, such as genre. A cell may hold several
// classes, separated by "|". Letter case and surrounding spaces do not matter.
type Labels struct {
	// Classes names each class in lower case: Unknown first, then the others
	// in the order of the first item that has them.
	Classes []string

	cell []int32   // for each item, an index into sets
	sets [][]int32 // the classes of each distinct cell
}

// Of returns an item's classes: at least one, and only [Unknown] if it has none.
// The slice must not be changed.
func (l *Labels) Of(item int32) []int32 {
	if int(item) >= len(l.cell) {
		return []int32{Unknown}
	}
	return l.sets[l.cell[item]]
}

// First returns the first of an item's classes.
func (l *Labels) First(item int32) int32 { return l.Of(item)[0] }

// labelBuilder collects cells in any order of items.
type labelBuilder struct {
	texts *Names
	cell  []int32
}

func newLabelBuilder() *labelBuilder { return &labelBuilder{texts: NewNames("")} }

func (b *labelBuilder) set(item int32, text []byte) {
	b.cell = extended(b.cell, int(item)+1, 0)
	b.cell[item] = b.texts.add(text)
}

func (b *labelBuilder) finish(items int) *Labels {
	l := &Labels{cell: extended(b.cell, items, 0), sets: make([][]int32, b.texts.Len())}
	l.sets[0] = []int32{Unknown}
	classes := NewNames("unknown")
	for _, cell := range l.cell {
		if l.sets[cell] == nil {
			l.sets[cell] = splitClasses(b.texts.Name(cell), classes)
		}
	}
	for class := range int32(classes.Len()) {
		l.Classes = append(l.Classes, classes.Name(class))
	}
	return l
}

func splitClasses(text string, classes *Names) []int32 {
	var set []int32
	for name := range strings.SplitSeq(text, "|") {
		if name = table.ClassName(name); name == "" {
			continue
		}
		if class := classes.Add(name); class != Unknown && !slices.Contains(set, class) {
			set = append(set, class)
		}
	}
	if set == nil {
		return []int32{Unknown}
	}
	return set
}

// extended pads a column with blank up to at least n values.
func extended[T any](column []T, n int, blank T) []T {
	for len(column) < n {
		column = append(column, blank)
	}
	return column
}
