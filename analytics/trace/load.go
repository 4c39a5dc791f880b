package trace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mira/mira/analytics/trace/internal/source"
	"github.com/mira/mira/internal/table"
)

// maxRequests keeps the number of a request, and so of an item, within 32 bits.
const maxRequests = math.MaxInt32

const progressEvery = 1 << 16

// Load reads a trace from an access log, a research trace, a listening history or a table in any format.
// The path is a file, a folder or a ZIP archive, and its files are merged by time with those of [Options.More].
func Load(ctx context.Context, path string, o Options) (*Trace, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	l := &loader{Options: o, items: newIDColumn(), cancelled: ctx.Err, sample: newSampler(o.Sample, o.Seed)}
	paths := append([]string{path}, o.More...)
	summary, err := source.Load(ctx, paths, o.settings(), l)
	if err != nil {
		return nil, err
	}
	return l.finish(strings.Join(paths[:min(len(paths), 3)], ", "), summary)
}

// loader collects the requests of one or more files.
type loader struct {
	Options
	cancelled func() error
	sample    *sampler // nil keeps every request
	files     int

	times               column[int64]
	items, users, sites *idColumn
	watched             *column[float32]
	bytes               *column[int64]
	ops                 *column[Op]
	ttls                *column[int32]
	statuses            *column[CacheStatus]
}

// Expect adds the columns that earlier files lacked. Those that a cache alone needs wait for their first value.
func (l *loader) Expect(parts source.Parts) {
	l.files++
	n := l.times.len()
	if parts&source.User != 0 && l.users == nil {
		l.users = blankIDs(n)
	}
	if parts&source.Site != 0 && l.sites == nil {
		l.sites = blankIDs(n)
	}
	if parts&source.Watched != 0 && l.watched == nil {
		l.watched = blanks(n, float32(math.NaN()))
	}
	if parts&source.Bytes != 0 && l.bytes == nil {
		l.bytes = blanks[int64](n, 0)
	}
}

func blankIDs(n int) *idColumn {
	c := newIDColumn()
	for range n {
		c.addName(nil)
	}
	return c
}

func blanks[T any](n int, blank T) *column[T] {
	c := new(column[T])
	for range n {
		c.add(blank)
	}
	return c
}

// Add keeps a request, if its item is in the sample.
func (l *loader) Add(r *source.Request) {
	if l.sample != nil && !l.sample.admits(hashOfName(r.Item), r) {
		return
	}
	l.items.addName(r.Item)
	l.addBesideItem(r)
}

func (l *loader) addBesideItem(r *source.Request) {
	if l.users != nil {
		l.users.addName(r.User)
	}
	if l.sites != nil {
		l.sites.addName(r.Site)
	}
	if l.watched != nil {
		l.watched.add(r.Watched)
	}
	if l.bytes != nil {
		l.bytes.add(r.Bytes)
	}
	if r.Op != 0 || r.TTL != 0 || r.CacheStatus != 0 || l.ops != nil || l.ttls != nil || l.statuses != nil {
		n := l.times.len()
		addIfEverSet(&l.ops, n, Op(r.Op))
		addIfEverSet(&l.ttls, n, r.TTL)
		addIfEverSet(&l.statuses, n, CacheStatus(r.CacheStatus))
	}
	l.times.add(r.Time)
}

// addIfEverSet adds value number n to a column, which exists from its first value that is not zero.
func addIfEverSet[T comparable](c **column[T], n int, value T) {
	var zero T
	if *c == nil && value != zero {
		*c = blanks(n, zero)
	}
	if *c != nil {
		(*c).add(value)
	}
}

// Tick reports progress, and ends a reading that was cancelled or is too long.
func (l *loader) Tick(rows int) error {
	if most := maxRequests - 2*progressEvery; l.times.len() > most {
		return fmt.Errorf("a trace holds at most %d requests; split it by time, or keep a share of its items with the Sample option", most)
	}
	if l.Progress != nil {
		l.Progress(rows)
	}
	return l.cancelled()
}

func (l *loader) finish(name string, summary source.Summary) (*Trace, error) {
	switch {
	case l.times.len() > 0:
	case l.sample != nil && l.sample.all.reads > 0:
		return nil, fmt.Errorf("no item of %s is in a sample of %v; raise the Sample option", name, l.Sample)
	default:
		return nil, fmt.Errorf("%s has no requests", name)
	}
	t := &Trace{Location: cmp.Or(l.Format.Location, summary.Zone), Synthetic: summary.Synthetic, Untimed: summary.Untimed}
	t.Item, t.Items = l.items.ids()
	t.User, t.Users = l.users.ids()
	t.Site, t.Sites = l.sites.ids()
	t.Items = joinSpellings(t.Item, t.Items)
	t.Time, t.Watched, t.Bytes = l.times.finish(), valuesOf(l.watched), valuesOf(l.bytes)
	t.Op, t.TTL, t.CacheStatus = valuesOf(l.ops), valuesOf(l.ttls), valuesOf(l.statuses)
	if err := t.recordSample(l.sample, summary.Meta); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if l.files == 1 && !slices.IsSorted(t.Time) {
		table.Notifyf(l.Format, "%s is not in time order, so it was sorted", name)
	}
	t.sort()
	return t, l.cancelled()
}

func valuesOf[T any](c *column[T]) []T {
	if c == nil {
		return nil
	}
	return c.finish()
}
