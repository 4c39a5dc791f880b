package popularity

import (
	"math"
	"slices"

	"github.com/mira/mira/analytics/trace"
)

// NoDate marks a series whose first day has no known date.
const NoDate = math.MinInt32

// Series is one item's views, day by day.
type Series struct {
	Start int       // the date of Daily[0] in days since 1 January 1970, or NoDate
	Daily []float64 // NaN marks a day without a record, which counts as no views
}

// Views is a table of daily views.
type Views struct {
	Items     *trace.Names
	Series    []Series // indexed like Items
	Synthetic bool     // the views are made up
}

// before returns the days that were complete, and on record, when day began.
func (s Series) before(day int) []float64 {
	if s.Start == NoDate || day <= s.Start {
		return nil
	}
	return recorded(s.Daily[:min(day-s.Start, len(s.Daily))])
}

// recorded drops the unrecorded days at the end of a series.
func recorded(daily []float64) []float64 {
	for len(daily) > 0 && math.IsNaN(daily[len(daily)-1]) {
		daily = daily[:len(daily)-1]
	}
	return daily
}

// Dated returns views in which a series without a date starts on its item's upload
// day in c, or else on the day of its first request in t. The real upload was no
// later, so no day counts as complete too early. c may be nil.
func (v *Views) Dated(t *trace.Trace, c *trace.Catalog) *Views {
	dated := &Views{Items: v.Items, Series: slices.Clone(v.Series), Synthetic: v.Synthetic}
	clock := t.Clock()
	date := func(name string, at int64) {
		if id, ok := v.Items.Find(name); ok && dated.Series[id].Start == NoDate {
			dated.Series[id].Start = clock.Day(at)
		}
	}
	if c != nil {
		for item, at := range c.Uploaded {
			if at != trace.NoTime {
				date(c.Items.Name(int32(item)), at)
			}
		}
	}
	next := int32(0)
	for i, item := range t.Item {
		if item >= next {
			date(t.Items.Name(item), t.Time[i])
			next = item + 1
		}
	}
	return dated
}

// history is a series ready for arithmetic.
type history struct {
	daily []float64
	total []float64 // total[a] is the sum of the first a days
}

func newHistory(daily []float64) history {
	h := history{daily: daily, total: make([]float64, len(daily)+1)}
	if slices.ContainsFunc(daily, math.IsNaN) {
		h.daily = slices.Clone(daily)
	}
	for i, views := range h.daily {
		if math.IsNaN(views) {
			h.daily[i] = 0
		}
		h.total[i+1] = h.total[i] + h.daily[i]
	}
	return h
}

// teaches reports whether the series has a relative error at an age:
// it needs one more day, and a view by then.
func (h history) teaches(age int) bool { return age < len(h.daily) && h.total[age+1] > 0 }

// loss is the squared relative error in cumulative views of a predicted next day.
func (h history) loss(age int, predicted float64) float64 {
	relative := (predicted - h.daily[age]) / h.total[age+1]
	return relative * relative
}

func (v *Views) histories(part func(Series) []float64) []history {
	all := make([]history, len(v.Series))
	for i, s := range v.Series {
		all[i] = newHistory(part(s))
	}
	return all
}

func whole(s Series) []float64 { return recorded(s.Daily) }
