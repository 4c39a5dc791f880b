package catalog

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/mira/mira/internal/extsort"
	"github.com/mira/mira/internal/merge"
	"github.com/mira/mira/internal/table"
)

// Merge joins the shards of one run, or whole catalogs that share no item, into
// the table that a single run would have written, and returns its number of rows.
// It refuses inputs of different models or settings, and an incomplete set of
// shards. It replaces whatever is at output; see [CheckReplaceable]. Memory grows
// with neither the rows nor the number of inputs.
func Merge(ctx context.Context, output string, inputs []string) (rows int, err error) {
	defer func() { err = explainFullDisk(output, err) }()
	if err := table.CheckName(output); err != nil {
		return 0, err
	}
	release, err := lockOutput(output)
	if err != nil {
		return 0, err
	}
	defer release()
	info, err := commonInfo(inputs)
	if err != nil {
		return 0, err
	}
	m := merger{info: info, inputs: inputs, sorter: extsort.New(filepath.Dir(output), merge.SortBytes)}
	defer m.sorter.Close()
	for i := range inputs {
		if err := m.read(ctx, i); err != nil {
			return 0, err
		}
	}
	return m.write(ctx, output)
}

// commonInfo checks the inputs against each other before any work is done.
func commonInfo(inputs []string) (common Info, err error) {
	var shards merge.Shards
	var first string
	for _, path := range inputs {
		r, err := openReader(path)
		if err != nil {
			return Info{}, err
		}
		r.close()
		if !r.isMiras() {
			return Info{}, fmt.Errorf("%s is not Mira's catalog, unlike the other inputs", path)
		}
		shards.Add(path, r.info.Shard, r.pending)
		switch {
		case r.info.Model == "":
		case first == "":
			first, common = path, r.info
		default:
			if err := common.absorb(r.info); err != nil {
				return Info{}, fmt.Errorf("%s and %s %w; label them with the same model and flags", first, path, err)
			}
		}
	}
	common.Shard = Shard{}
	return common, shards.Check()
}

// absorb fills in what one format records and another does not, and reports any
// real difference.
func (info *Info) absorb(other Info) error {
	switch {
	case info.Model != other.Model:
		return fmt.Errorf("were made by different models, %s and %s", info.Model, other.Model)
	case info.Excerpts != other.Excerpts:
		return fmt.Errorf("differ in --excerpts: %d and %d", info.Excerpts, other.Excerpts)
	case info.minConfidence != other.minConfidence && info.minConfidence != "" && other.minConfidence != "":
		return fmt.Errorf("differ in --min-confidence: %s and %s", info.minConfidence, other.minConfidence)
	case info.Descriptors != other.Descriptors:
		return errors.New("differ in --descriptors")
	case info.Embeddings != other.Embeddings:
		return errors.New("do not both have embeddings")
	case !slices.Equal(info.Classifiers, other.Classifiers) || !slices.Equal(info.extras, other.extras):
		return errors.New("have different columns")
	}
	info.minConfidence = cmp.Or(info.minConfidence, other.minConfidence)
	info.Synthetic = info.Synthetic || other.Synthetic
	return nil
}

// merger sorts the rows of all inputs by item. A sorted record is the input's
// number, the length of the row, the row, and its extra cells.
type merger struct {
	info   Info
	inputs []string
	sorter *extsort.Sorter
}

const mergeHeaderBytes = 8

func (m *merger) read(ctx context.Context, input int) error {
	r, err := openReader(m.inputs[input])
	if err != nil {
		return err
	}
	defer r.close()
	record := binary.LittleEndian.AppendUint64(nil, uint64(input))
	for row := range r.rows {
		if row.Model != m.info.Model {
			return r.in.Errorf(r.at.model, "the model is %s, not %s, and one table never mixes two", row.Model, m.info.Model)
		}
		m.info.embeddingSize = cmp.Or(m.info.embeddingSize, len(row.Embedding))
		record = row.appendTo(record[:mergeHeaderBytes])
		binary.LittleEndian.PutUint32(record[4:], uint32(len(record)))
		if err := cmp.Or(ctx.Err(), m.sorter.Add(row.Item, r.appendExtras(record))); err != nil {
			return err
		}
	}
	return r.err
}

func (m *merger) write(ctx context.Context, output string) (rows int, err error) {
	w, err := createWriter(output, m.info)
	if err != nil {
		return 0, err
	}
	defer w.Abort()
	input := func(record []byte) string { return m.inputs[binary.LittleEndian.Uint32(record)] }
	var row Row
	for group, err := range m.sorter.Groups() {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		end := binary.LittleEndian.Uint32(group[0][4:])
		if err := row.UnmarshalBinary(group[0][mergeHeaderBytes:end]); err != nil {
			return 0, err
		}
		if len(group) > 1 {
			return 0, fmt.Errorf("item %q is in both %s and %s; to have Mira tell such tracks apart, label them into one table",
				row.Item, input(group[0]), input(group[1]))
		}
		if err := w.append(&row, group[0][end:]); err != nil {
			return 0, err
		}
		rows++
	}
	return rows, w.Commit()
}
