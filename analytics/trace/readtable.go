package trace

import (
	"cmp"
	"math"
	"time"

	"github.com/mira/mira/internal/table"
)

// The name and newest version of Mira's trace table.
const (
	tableName    = "trace"
	tableVersion = 1
	zoneKey      = "timezone"
)

// opener opens one table, as often as it takes to find its layout.
type opener func(f Format, expected ...string) (*table.Reader, error)

func (l *loader) readTable(open opener) error {
	r, layout, err := l.openTable(open, l.Format)
	if err != nil {
		if recognised, otherErr := l.readLastfm(open); recognised {
			return otherErr
		}
		return err
	}
	if zone := l.Format.Location; layout.export && zone != nil && zone != time.UTC {
		_ = r.Close()
		if r, layout, err = l.openTable(open, inUTC(l.Format)); err != nil {
			return err
		}
	}
	defer r.Close()
	if guesses := layout.describe(r, l.Columns); guesses != "" && l.times.len() == 0 {
		l.notifyf("%s: reading %s", r.Path(), guesses)
	}
	if zone := r.Meta()[zoneKey]; zone != "" {
		l.zone, _ = table.ParseZone(zone) // An unknown zone leaves UTC.
	}
	l.synthetic = l.synthetic || r.Schema().Synthetic()
	return l.readRows(r, layout)
}

// openTable holds back the reader's notices until it knows that the table is a trace.
func (l *loader) openTable(open opener, f Format) (*table.Reader, *layout, error) {
	var held []string
	notify := func(message string) { held = append(held, message) }
	f.Notify = func(message string) { notify(message) }
	r, err := open(f, l.Columns.expected()...)
	if err != nil {
		return nil, nil, err
	}
	layout, err := findLayout(r, l.Columns, l.With)
	if err = cmp.Or(r.CheckVersion(tableName, tableVersion), err); err != nil {
		_ = r.Close()
		return nil, nil, err
	}
	// An export has dozens of fields that come and go, and none of them matters.
	if !layout.export {
		notify = func(message string) { l.notifyf("%s", message) }
		for _, message := range held {
			notify(message)
		}
	}
	return r, layout, nil
}

func inUTC(f Format) Format {
	f.Location = time.UTC
	return f
}

func (l *loader) readRows(r *table.Reader, layout *layout) error {
	if l.times.len() == 0 {
		l.addColumns(layout)
	}
	for rows := 1; r.Next(); rows++ {
		if err := l.readRow(r, layout); err != nil {
			return err
		}
		if rows%progressEvery == 0 {
			if err := l.tick(); err != nil {
				return err
			}
		}
	}
	return cmp.Or(r.Err(), l.tick())
}

func (l *loader) addColumns(layout *layout) {
	if layout.user >= 0 || layout.export && l.With&WithUser != 0 {
		l.users = newIDColumn()
	}
	if layout.site >= 0 {
		l.sites = newIDColumn()
	}
	if layout.watched >= 0 || layout.outcome >= 0 && l.With&WithWatched != 0 {
		l.watched = new(column[float32])
	}
	if layout.bytes >= 0 {
		l.bytes = new(column[int64])
	}
}

func (l *loader) readRow(r *table.Reader, layout *layout) error {
	item := layout.naming.of(r)
	switch {
	case layout.export && (len(item) == 0 || r.Blank(layout.time)):
		l.skip(r, "they have no title or no time")
		return nil
	case len(item) == 0:
		return r.Errorf(layout.naming.id, "the item is blank; fill it in or remove the row")
	case layout.plays >= 0:
		if plays, err := r.Count(layout.plays); err != nil || !(plays > 0) {
			l.skip(r, "they have no plays")
			return err
		}
	}
	at, err := layout.timeOf(r, l.Format.Location)
	if err != nil {
		return err
	}
	l.times.add(at)
	l.items.addName(item)
	return l.readOptional(r, layout)
}

// soleListener is the user of an export that names none.
const soleListener = "me"

func (l *loader) readOptional(r *table.Reader, layout *layout) error {
	if l.users != nil {
		if user := r.Bytes(layout.user); len(user) > 0 || !layout.export {
			l.users.addName(user)
		} else {
			l.users.addName([]byte(soleListener))
		}
	}
	if l.sites != nil {
		l.sites.addName(r.Bytes(layout.site))
	}
	if l.bytes != nil {
		size, err := r.Count(layout.bytes)
		if err != nil || size < 0 || size > 1<<53 {
			return cmp.Or(err, r.Errorf(layout.bytes, "%v is no size in bytes; correct it, or pass --bytes-column none", size))
		}
		if math.IsNaN(size) {
			size = 0
		}
		l.bytes.add(int64(size))
	}
	if l.watched != nil {
		share, err := r.Float(layout.watched)
		if err != nil || share < 0 || share > 1 {
			return cmp.Or(err, r.Errorf(layout.watched,
				"%v is not a share from 0 to 1; write half as 0.5 or 50%%, or pass --watched-column none", share))
		}
		l.watched.add(float32(share))
		l.playTimes.add(r, layout, l.times.len()-1)
	}
	return nil
}

func (l *layout) timeOf(r *table.Reader, zone *time.Location) (int64, error) {
	var at time.Time
	var err error
	switch {
	case l.time < 0:
		return 0, nil
	case l.time == l.date:
		at, err = r.Date(l.time)
	case l.date >= 0 && isTimeOfDay(r.Bytes(l.time)):
		at, err = l.dateAndTime(r, cmp.Or(zone, time.UTC))
	default:
		at, err = r.Time(l.time)
	}
	if err != nil || l.played < 0 {
		return at.UnixNano(), err
	}
	// Spotify records when a play ended, but the request came at its start.
	played, err := r.Float(l.played)
	if played > 0 && played < float64(24*time.Hour/time.Millisecond) {
		at = at.Add(-time.Duration(played) * time.Millisecond)
	}
	return at.UnixNano(), err
}

func isTimeOfDay(field []byte) bool { return len(field) >= 4 && (field[1] == ':' || field[2] == ':') }

func (l *layout) dateAndTime(r *table.Reader, zone *time.Location) (time.Time, error) {
	date, err := r.Date(l.date)
	if err != nil {
		return date, err
	}
	year, month, day := date.In(zone).Date()
	for _, spelling := range []string{"15:04:05", "15:04", "3:04:05 PM", "3:04 PM"} {
		if t, err := time.Parse(spelling, r.Text(l.time)); err == nil {
			return time.Date(year, month, day, t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone), nil
		}
	}
	return date, r.Errorf(l.time, "%.40q is not a time of day; write it as 14:05:00", r.Bytes(l.time))
}
