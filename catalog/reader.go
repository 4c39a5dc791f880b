package catalog

import (
	"cmp"
	"context"
	"iter"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/mira/mira/internal/columns"
	"github.com/mira/mira/internal/shard"
	"github.com/mira/mira/internal/table"
	"github.com/mira/mira/models"
)

// Rows streams the rows of a catalog in any table format. Only the item column
// is required: what a table lacks stays zero. An error ends the sequence.
func Rows(path string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		r, err := openReader(path)
		if err == nil {
			defer r.close()
			for row := range r.rows {
				if !yield(row, nil) {
					return
				}
			}
			err = r.err
		}
		if err != nil {
			yield(Row{}, err)
		}
	}
}

func eachRow(ctx context.Context, path string, visit func(Row) error) error {
	for row, err := range Rows(path) {
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = visit(row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// reader reads a catalog. It has always looked at the first row.
type reader struct {
	in      *table.Reader // nil for an empty file, which is what JSON Lines makes of no rows
	at      positions
	info    Info
	pending bool // whether in stands on a row
	err     error
}

func openReader(path string) (*reader, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return &reader{}, nil
	}
	in, err := table.Open(path, table.Options{}, columns.Item, columns.Path, columns.Status)
	if err != nil {
		return nil, err
	}
	if len(in.Columns()) == 0 {
		return &reader{}, in.Close()
	}
	r := &reader{in: in, at: locate(in.Schema())}
	_, err = in.Require(columns.Item)
	if err = cmp.Or(in.CheckVersion(tableName, tableVersion), err); err == nil {
		r.pending = in.Next()
		err = cmp.Or(in.Err(), r.readInfo())
	}
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (r *reader) close() {
	if r.in != nil {
		_ = r.in.Close()
	}
}

// isMiras tells a table that a run wrote from somebody's own with the same first columns.
func (r *reader) isMiras() bool {
	if r.in == nil {
		return true
	}
	name := r.in.Schema().Name
	return (name == "" || name == tableName) && min(r.at.path, r.at.status, r.at.model, r.at.embeddingID, r.at.fingerprint) >= 0
}

func (r *reader) readInfo() (err error) {
	setting := func(name string) string {
		if column := r.in.Find(name); r.pending && !r.in.Blank(column) {
			return r.in.Text(column)
		}
		return r.in.Meta()[name]
	}
	r.info = Info{
		Model: setting(columns.Model), EmbeddingID: setting(columns.EmbeddingID), minConfidence: r.in.Meta()[minConfidenceKey],
		Descriptors: r.at.descriptors != nil, Embeddings: r.at.embedding >= 0, Synthetic: r.in.Schema().Synthetic(),
	}
	r.info.Excerpts, _ = strconv.Atoi(setting(columns.Excerpts)) // Zero if it is unknown.
	all := r.in.Columns()
	for _, pair := range r.at.labels {
		r.info.Classifiers = append(r.info.Classifiers, all[pair.class].Name)
	}
	for _, column := range r.at.extras {
		r.info.extras = append(r.info.extras, all[column])
	}
	if r.info.Embeddings {
		r.info.embeddingSize = all[r.at.embedding].Width
	}
	if text := setting(shard.MetaKey); text != "" && r.isMiras() {
		if r.info.Shard, err = shard.Parse(text); err != nil {
			return r.in.Errorf(-1, "the shard is %q; %w", text, err)
		}
	}
	return nil
}

// rows is an iterator; afterwards err says whether it ended early.
func (r *reader) rows(yield func(Row) bool) {
	for ; r.pending; r.pending = r.in.Next() {
		if row := r.row(); r.err != nil || !yield(row) {
			return
		}
	}
	if r.in != nil {
		r.err = r.in.Err()
	}
}

func (r *reader) row() Row {
	in, at := r.in, &r.at
	row := Row{
		Track: Track{Item: in.Text(at.item), Path: unescapeName(in.Text(at.path)), Size: int64(r.number(at.size))},
		Err:   in.Text(at.err), Warning: in.Text(at.warning), Seconds: r.number(at.duration),
		Artist: in.Text(at.artist), Title: in.Text(at.title), GenreTag: in.Text(at.genreTag),
		Model: in.Text(at.model), EmbeddingID: in.Text(at.embeddingID), Excerpts: int(r.number(at.excerpts)),
		Fingerprint: in.Text(at.fingerprint),
	}
	if !in.Blank(at.modified) {
		row.Modified, _ = in.Time(at.modified) // A time that a spreadsheet spoilt only means a changed file.
	}
	if row.Err == "" && string(in.Bytes(at.status)) == statusError {
		row.Err = "unreadable"
	}
	if row.Err == "" {
		r.readResults(&row)
	}
	r.err = cmp.Or(in.Err(), r.err)
	return row
}

func (r *reader) readResults(row *Row) {
	in, at := r.in, &r.at
	row.Labels = slices.Grow(row.Labels, len(at.labels))
	for i, pair := range at.labels {
		row.Labels = append(row.Labels, models.Label{Classifier: r.info.Classifiers[i], Class: in.Text(pair.class), P: r.number(pair.p)})
	}
	if !in.Blank(at.tags) {
		row.Tags = strings.Split(in.Text(at.tags), tagSeparator)
	}
	if slices.ContainsFunc(at.descriptors, func(column int) bool { return !in.Blank(column) }) {
		row.Descriptors = make([]float64, len(at.descriptors))
		for i, column := range at.descriptors {
			row.Descriptors[i] = r.number(column)
		}
	}
	if !in.Blank(at.embedding) {
		var err error
		row.Embedding, err = in.Vector(at.embedding, nil)
		r.err = cmp.Or(r.err, err)
		if slices.ContainsFunc(row.Embedding, func(v float32) bool { return v-v != 0 }) { //nolint:staticcheck // True of NaN and the infinities.
			r.err = in.Errorf(at.embedding, "a value is not a finite number; delete the row")
		}
	}
}

// number reads a blank as zero.
func (r *reader) number(column int) float64 {
	value, err := r.in.Float(column)
	if r.err = cmp.Or(r.err, err); math.IsNaN(value) {
		return 0
	}
	return value
}

// appendExtras encodes the current row's cells in the columns that a user added.
func (r *reader) appendExtras(dst []byte) []byte {
	for _, column := range r.at.extras {
		dst = r.in.Cell(column).Encode(dst)
	}
	return dst
}
