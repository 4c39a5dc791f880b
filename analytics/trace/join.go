package trace

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/mira/mira/analytics/trace/internal/source"
	"github.com/mira/mira/internal/table"
)

// catalogVersion is the newest format of Mira's catalog table.
const catalogVersion = 1

// CatalogOptions says which columns to load, besides uploaded and duration_s.
// A column that the file lacks is no error until it is asked for.
type CatalogOptions struct {
	Format     Format
	Labels     []string // text columns
	Numbers    []string // numeric columns
	AllNumbers bool     // every other column that holds only numbers
	Embedding  bool

	// Progress, if not nil, is told now and then how many rows have been read.
	Progress func(rows int)
}

// LoadCatalog reads what a table says of the given items, or of all its own if
// items is nil. It streams the file, so its memory depends on the items alone.
// A row matches by its item column, or else as "artist - title".
func LoadCatalog(ctx context.Context, path string, items *Names, o CatalogOptions) (*Catalog, error) {
	expected := slices.Concat(source.ItemNames(), o.Labels, o.Numbers, uploadedNames, []string{"genre", "mood", "artist"})
	r, err := table.Open(path, o.Format, expected...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if err := r.CheckVersion("catalog", catalogVersion); err != nil {
		return nil, err
	}
	j, err := newJoin(r, items, o)
	if err != nil {
		return nil, err
	}
	for rows := 1; r.Next(); rows++ {
		if err := j.readRow(); err != nil || rows%progressEvery == 0 && ctx.Err() != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
		if rows%progressEvery == 0 && o.Progress != nil {
			o.Progress(rows)
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	return j.finish(), nil
}

// join fills a catalog from a table's rows.
type join struct {
	*Catalog
	r       *table.Reader
	format  Format
	naming  source.Naming
	byTitle bool // some items are named "artist - title"
	open    bool // every row adds an item
	status  int
	fields  []field

	failed      int
	repeats     int
	firstRepeat string
}

// field is one column on its way into a catalog.
type field struct {
	read   func(item int32) error
	finish func(items int)
}

func newJoin(r *table.Reader, items *Names, o CatalogOptions) (*join, error) {
	j := &join{r: r, format: o.Format, naming: source.FindNaming(r), open: items == nil, status: r.Find("status")}
	if j.naming.ID < 0 {
		j.naming.ID = r.Find("id")
	}
	if j.naming.Missing() {
		return nil, source.NoColumn(r, "item column", "name the column of ids item")
	}
	j.Catalog = emptyCatalog(cmp.Or(items, new(Names)))
	j.path, j.header, j.Synthetic = r.Path(), r.Schema().Names(), r.Schema().Synthetic()
	j.Listed = make([]bool, items.Len())
	j.byTitle = bytes.Contains(j.Items.text, []byte(source.TitleSeparator))
	j.addFields(o)
	return j, nil
}

func (j *join) readRow() error {
	name := j.naming.Of(j.r)
	if len(name) == 0 {
		return j.r.Errorf(j.naming.ID, "the item is blank; fill it in or remove the row")
	}
	item, found := j.Items.find(name)
	if !found && j.byTitle {
		item, found = j.Items.find(j.naming.Title(j.r))
	}
	switch {
	case !found && !j.open:
		return nil
	case string(j.r.Bytes(j.status)) == "error":
		j.failed++
		return nil
	case !found:
		item, j.Listed = j.Items.add(name), append(j.Listed, false)
	case j.Listed[item]:
		if j.repeats++; j.repeats == 1 {
			j.firstRepeat = j.r.Place()
		}
		return nil
	}
	j.Listed[item] = true
	for _, f := range j.fields {
		if err := f.read(item); err != nil {
			return err
		}
	}
	return nil
}

func (j *join) finish() *Catalog {
	if j.failed > 0 {
		table.Notifyf(j.format, "%s: left out rows whose status is error (%d)", j.path, j.failed)
	}
	if j.repeats > 0 {
		table.Notifyf(j.format, "%s: left out rows that repeat an item (%d, first on %s); to give several genres, write rock|pop in one row",
			j.path, j.repeats, j.firstRepeat)
	}
	for _, f := range j.fields {
		f.finish(j.Items.Len())
	}
	return j.Catalog
}
