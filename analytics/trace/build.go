package trace

import (
	"math"
	"slices"
	"time"
)

// Request is one request, for making a trace in code.
type Request struct {
	Time       time.Time
	Item       string
	User, Site string
	Watched    float32 // from 0 to 1, or NaN if unknown
	Bytes      int64
}

// New makes a trace from requests, sorted stably by time, in UTC.
// An optional column is kept if any request sets it.
func New(requests []Request) *Trace {
	has := func(set func(Request) bool) bool { return slices.ContainsFunc(requests, set) }
	t := &Trace{Items: new(Names)}
	if has(func(r Request) bool { return r.User != "" }) {
		t.Users = new(Names)
	}
	if has(func(r Request) bool { return r.Site != "" }) {
		t.Sites = new(Names)
	}
	watched := has(func(r Request) bool { return r.Watched != 0 && !math.IsNaN(float64(r.Watched)) })
	sized := has(func(r Request) bool { return r.Bytes != 0 })
	for _, r := range requests {
		t.Time = append(t.Time, r.Time.UnixNano())
		t.Item = append(t.Item, t.Items.Add(r.Item))
		if t.Users != nil {
			t.User = append(t.User, t.Users.Add(r.User))
		}
		if t.Sites != nil {
			t.Site = append(t.Site, t.Sites.Add(r.Site))
		}
		if watched {
			t.Watched = append(t.Watched, r.Watched)
		}
		if sized {
			t.Bytes = append(t.Bytes, r.Bytes)
		}
	}
	t.sort()
	return t
}
