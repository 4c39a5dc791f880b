package stats

import (
	"maps"
	"slices"
	"time"

	"github.com/mira/mira/analytics/trace"
)

// Ages is the distribution of an item's age when it is requested.
type Ages struct {
	Steps   []AgeStep // youngest first; none if no item has an upload date
	Undated int       // requests for items without one, which are left out
	Early   int       // requests before the upload, which count as age 0
}

// AgeStep is one step of the cumulative distribution.
type AgeStep struct {
	Days     int // whole days since the upload
	Requests int
	CDF      float64 // the share of dated requests at this age or less
}

// NewAges measures the ages against the uploaded column of c, which may be nil.
func NewAges(t *trace.Trace, c *trace.Catalog) *Ages {
	if c == nil || c.Uploaded == nil {
		return &Ages{Undated: t.Len()}
	}
	a, counts := new(Ages), map[int]int{}
	for i, item := range t.Item {
		switch uploaded := c.Uploaded[item]; {
		case uploaded == trace.NoTime:
			a.Undated++
		case uploaded > t.Time[i]:
			a.Early++
			counts[0]++
		default:
			counts[int(uint64(t.Time[i]-uploaded)/uint64(24*time.Hour))]++
		}
	}
	sum := 0
	for _, days := range slices.Sorted(maps.Keys(counts)) {
		sum += counts[days]
		a.Steps = append(a.Steps, AgeStep{days, counts[days], float64(sum) / float64(t.Len()-a.Undated)})
	}
	return a
}

// Quantile returns the least age in days at which the distribution reaches p.
func (a *Ages) Quantile(p float64) int {
	days := 0
	for _, s := range a.Steps {
		if days = s.Days; s.CDF >= p {
			break
		}
	}
	return days
}
