package trace

import (
	"cmp"
	"slices"
)

// sort puts the requests in time order, stably, and reports whether any moved.
func (t *Trace) sort() bool {
	if slices.IsSorted(t.Time) {
		return false
	}
	order := make([]int32, t.Len())
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(t.Time[a], t.Time[b]), cmp.Compare(a, b))
	})
	*t = *t.pick(order)
	return true
}

// Select returns a trace of the requests i for which keep(i) is true.
// Its items, users and sites are numbered afresh.
func (t *Trace) Select(keep func(i int) bool) *Trace {
	var rows []int32
	for i := range t.Len() {
		if keep(i) {
			rows = append(rows, int32(i))
		}
	}
	return t.pick(rows)
}

func (t *Trace) pick(rows []int32) *Trace {
	p := &Trace{
		Time: gather(t.Time, rows), Item: gather(t.Item, rows),
		User: gather(t.User, rows), Site: gather(t.Site, rows),
		Watched: gather(t.Watched, rows), Bytes: gather(t.Bytes, rows),
		Location: t.Location, Synthetic: t.Synthetic,
	}
	p.Items, p.Users, p.Sites = renumber(p.Item, t.Items), renumber(p.User, t.Users), renumber(p.Site, t.Sites)
	return p
}

func gather[T any](column []T, rows []int32) []T {
	if column == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = column[row]
	}
	return picked
}

// renumber rewrites ids in first-seen order and returns their new names.
func renumber(ids []int32, old *Names) *Names {
	if old == nil {
		return nil
	}
	names := new(Names)
	next := make([]int32, old.Len()) // the new id plus one
	for i, id := range ids {
		if next[id] == 0 {
			next[id] = names.add(old.bytes(id)) + 1
		}
		ids[i] = next[id] - 1
	}
	return names
}
