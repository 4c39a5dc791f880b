package trace

import (
	"bytes"
	"math"
	"slices"
	"unicode"

	"github.com/mira/mira/internal/table"
)

var (
	uploadedNames = []string{"uploaded", "uploaded_at", "upload_date", "upload_time", "published", "published_at"}
	durationNames = []string{"duration_s", "duration_sec", "duration_seconds"}

	// textNames are never numeric columns, whatever they hold.
	textNames = []string{"path", "status", "error", "artist", "album", "title", "tags", "model", "embedding"}
)

func (j *join) addFields(o CatalogOptions) {
	r := j.r
	taken := map[int]bool{j.naming.ID: true}
	find := func(names ...string) (int, bool) {
		column := r.Find(names...)
		taken[column] = true
		return column, column >= 0
	}
	for _, name := range o.Labels {
		if column, ok := find(name, name+"s"); ok {
			j.addLabels(name, column)
		}
	}
	for _, name := range o.Numbers {
		if column, ok := find(name); ok {
			j.addNumbers(column, func(values []float64) { j.putNumbers(name, values) })
		}
	}
	if column, ok := find(uploadedNames...); ok {
		j.addUploaded(column)
	}
	if column, ok := find(durationNames...); ok {
		j.addNumbers(column, func(values []float64) { j.Duration = values })
	}
	if column, ok := find("embedding"); ok && o.Embedding {
		j.addEmbedding(column)
	}
	for _, name := range textNames {
		find(name)
	}
	for i, column := range r.Columns() {
		if o.AllNumbers && !taken[i] && (column.Numeric() || column.Kind == table.TextKind) {
			j.addIfNumeric(i)
		}
	}
}

func (j *join) addLabels(name string, column int) {
	b := newLabelBuilder()
	j.fields = append(j.fields, field{
		read:   func(item int32) error { b.set(item, j.r.Bytes(column)); return nil },
		finish: func(items int) { j.labels[columnKey(name)] = b.finish(items) },
	})
}

func (j *join) addNumbers(column int, keep func([]float64)) {
	var values []float64
	j.fields = append(j.fields, field{
		read: func(item int32) error {
			x, err := j.r.Float(column)
			if !math.IsNaN(x) && !math.IsInf(x, 0) {
				values = extended(values, int(item)+1, math.NaN())
				values[item] = x
			}
			return err
		},
		finish: func(items int) { keep(extended(values, items, math.NaN())) },
	})
}

// addIfNumeric gives up on a column at its first value that is no number.
func (j *join) addIfNumeric(column int) {
	numeric, rows := true, 0
	j.addNumbers(column, func(values []float64) {
		if numeric && slices.ContainsFunc(values, func(x float64) bool { return !math.IsNaN(x) }) {
			j.putNumbers(j.header[column], values)
		}
	})
	f := &j.fields[len(j.fields)-1]
	read := f.read
	f.read = func(item int32) error {
		if !numeric || j.r.Blank(column) {
			return nil
		}
		err := read(item)
		numeric, rows = err == nil, rows+1
		if err != nil && (rows > 3 || !bytes.ContainsFunc(j.r.Bytes(column), isWordy)) {
			table.Notifyf(j.format, "%v (the column is left out)", err)
		}
		return nil
	}
}

func isWordy(r rune) bool { return unicode.IsLetter(r) || r == '|' }

func (j *join) addUploaded(column int) {
	j.fields = append(j.fields, field{
		read: func(item int32) error {
			if j.r.Blank(column) {
				return nil
			}
			at, err := j.r.Date(column)
			if err == nil {
				j.Uploaded = extended(j.Uploaded, int(item)+1, NoTime)
				j.Uploaded[item] = at.UnixNano()
			} else if x, numberErr := j.r.Float(column); numberErr == nil && math.IsNaN(x) {
				return nil // NA and the like
			}
			return err
		},
		finish: func(items int) { j.Uploaded = extended(j.Uploaded, items, NoTime) },
	})
}

func (j *join) addEmbedding(column int) {
	width := 0
	j.fields = append(j.fields, field{
		read: func(item int32) error {
			vector, err := j.r.Vector(column, make([]float32, 0, width))
			if err != nil || len(vector) == 0 {
				return err
			}
			if width != 0 && len(vector) != width {
				return j.r.Errorf(column, "%d values, where earlier rows have %d; label all tracks with one model", len(vector), width)
			}
			width, j.Embedding = len(vector), extended(j.Embedding, int(item)+1, nil)
			j.Embedding[item] = vector
			return nil
		},
		finish: func(items int) {
			if width > 0 {
				j.Embedding = extended(j.Embedding, items, nil)
			}
		},
	})
}
