package trace

import (
	"math"
	"time"
)

const nanosPerDay = int64(24 * time.Hour)

// Clock turns Unix nanoseconds into local days and hours, in a few nanoseconds
// a call. It remembers the current offset from UTC, so give each goroutine its own.
type Clock struct {
	zone        *time.Location
	from, until int64 // the span over which offset holds
	offset      int64
}

// NewClock returns a clock for a time zone; nil means UTC.
func NewClock(zone *time.Location) *Clock {
	if zone == nil {
		zone = time.UTC
	}
	return &Clock{zone: zone}
}

// Wall returns what a local wall clock shows at t, as nanoseconds since it
// showed midnight on 1 January 1970.
func (c *Clock) Wall(t int64) int64 {
	if t < c.from || t >= c.until {
		c.lookUp(t)
	}
	return t + c.offset
}

// Day returns the local date at t as a number of days since 1 January 1970.
func (c *Clock) Day(t int64) int {
	wall := c.Wall(t)
	if wall < 0 {
		wall -= nanosPerDay - 1
	}
	return int(wall / nanosPerDay)
}

// TimeOfDay returns the local time of day at t.
func (c *Clock) TimeOfDay(t int64) time.Duration {
	return time.Duration((c.Wall(t)%nanosPerDay + nanosPerDay) % nanosPerDay)
}

// Hour returns the local hour of the day at t, from 0 to 23.
func (c *Clock) Hour(t int64) int { return int(c.TimeOfDay(t) / time.Hour) }

// Weekday returns the local day of the week at t.
func (c *Clock) Weekday(t int64) time.Weekday {
	return time.Weekday((c.Day(t)%7 + 7 + int(time.Thursday)) % 7)
}

func (c *Clock) lookUp(t int64) {
	local := time.Unix(0, t).In(c.zone)
	_, seconds := local.Zone()
	c.offset = int64(seconds) * int64(time.Second)
	c.from, c.until = math.MinInt64, math.MaxInt64
	start, end := local.ZoneBounds()
	if !start.IsZero() && representable(start) {
		c.from = start.UnixNano()
	}
	if !end.IsZero() && representable(end) {
		c.until = end.UnixNano()
	}
}

// representable reports whether t fits in Unix nanoseconds, with days to spare.
func representable(t time.Time) bool {
	const limit = 9_200_000_000
	return t.Unix() > -limit && t.Unix() < limit
}
