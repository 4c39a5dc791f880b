package popularity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/mira/mira/analytics/trace"
	"github.com/mira/mira/internal/table"
)

const (
	viewsVersion = 1

	maxDays      = 40_000      // of one series
	maxBlankDays = 100_000_000 // that a long table's gaps may add to its rows
)

var (
	itemNames     = []string{"item", "item_id", "video_id", "track_id", "song_id", "video", "track", "id"}
	dateNames     = []string{"date", "day", "time", "timestamp"}
	viewsNames    = []string{"views", "view_count", "daily_views", "plays", "streams", "count"}
	uploadedNames = []string{"uploaded", "upload_date", "uploaded_at", "published", "published_at"}

	dayColumn = regexp.MustCompile(`(?i)^(?:d|day)[ _]?(\d{1,5})$`)
)

// LoadViews reads daily views from a table in any format: wide, as item,d1..dN with
// an optional uploaded date, or long, as item,date,views in any order.
func LoadViews(ctx context.Context, path string, format trace.Format) (*Views, error) {
	r, err := table.Open(path, format, slices.Concat(itemNames, dateNames, viewsNames, uploadedNames, []string{"d1", "d2"})...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	l := &viewsLoader{
		Views: &Views{Items: new(trace.Names), Synthetic: r.Schema().Synthetic()},
		r:     r, clock: trace.NewClock(format.Location), dates: map[string]int{},
	}
	readRow, err := l.chooseLayout()
	if err = cmp.Or(r.CheckVersion("views", viewsVersion), err); err != nil {
		return nil, err
	}
	for rows := 1; r.Next(); rows++ {
		if r.Blank(l.item) {
			return nil, r.Errorf(l.item, "the item is blank; fill it in or remove the row")
		}
		if err := readRow(); err != nil || rows%4096 == 0 && ctx.Err() != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if len(l.Series) == 0 {
		return nil, fmt.Errorf("%s has no rows of views", path)
	}
	if gaps := l.gaps(); gaps > 0 && format.Notify != nil {
		format.Notify(fmt.Sprintf("%s: days without a count inside a series (%d) are taken as no views", path, gaps))
	}
	return l.Views, nil
}

type viewsLoader struct {
	*Views
	r     *table.Reader
	item  int
	clock *trace.Clock
	dates map[string]int // parsed already
	blank int            // days added that no row has filled
}

func (l *viewsLoader) chooseLayout() (readRow func() error, err error) {
	r := l.r
	if l.item, err = r.Require(itemNames...); err != nil {
		return nil, err
	}
	days, err := dayColumns(r)
	uploaded, date, views := r.Find(uploadedNames...), r.Find(dateNames...), r.Find(viewsNames...)
	switch {
	case err != nil:
		return nil, err
	case len(days) > 0:
		return func() error { return l.readWide(days, uploaded) }, nil
	case date >= 0 && views >= 0:
		return func() error { return l.readLong(date, views) }, nil
	}
	return nil, fmt.Errorf("%s is no table of daily views; give it the columns item,d1,d2,... or item,date,views", r.Path())
}

// dayColumns returns the columns d1, d2 and so on, in that order. They may start at d0.
func dayColumns(r *table.Reader) ([]int, error) {
	byDay := map[int]int{}
	for i, column := range r.Columns() {
		if match := dayColumn.FindStringSubmatch(column.Name); match != nil {
			day, _ := strconv.Atoi(match[1]) // It has five digits at most.
			if _, repeated := byDay[day]; repeated {
				return nil, fmt.Errorf("%s has two columns for day %d; remove one", r.Path(), day)
			}
			byDay[day] = i
		}
	}
	var columns []int
	for day := 0; len(columns) < len(byDay); day++ {
		if column, ok := byDay[day]; ok {
			columns = append(columns, column)
		} else if day > 0 {
			return nil, fmt.Errorf("%s has no column d%d, but later days; add it", r.Path(), day)
		}
	}
	return columns, nil
}

func (l *viewsLoader) readWide(days []int, uploaded int) (err error) {
	if int(l.Items.Add(l.r.Text(l.item))) < len(l.Series) {
		return l.r.Errorf(l.item, "%.60q has an earlier row; keep one row an item", l.r.Text(l.item))
	}
	s := Series{Start: NoDate, Daily: make([]float64, len(days))}
	if !l.r.Blank(uploaded) {
		if s.Start, err = l.date(uploaded); err != nil {
			return err
		}
	}
	for i, column := range days {
		if s.Daily[i], err = l.count(column); err != nil {
			return err
		}
	}
	s.Daily = recorded(s.Daily)
	l.Series = append(l.Series, s)
	return nil
}

func (l *viewsLoader) readLong(date, views int) error {
	day, dateErr := l.date(date)
	count, countErr := l.count(views)
	if err := cmp.Or(dateErr, countErr); err != nil {
		return err
	}
	id := l.Items.Add(l.r.Text(l.item))
	if int(id) == len(l.Series) {
		l.Series = append(l.Series, Series{Start: day})
	}
	s := &l.Series[id]
	before, after := max(0, s.Start-day), max(0, day+1-s.Start-len(s.Daily))
	if l.blank += before + after - 1; len(s.Daily)+before+after > maxDays || l.blank > maxBlankDays {
		return l.r.Errorf(date, "%.40q is too far from this item's other dates; correct it", l.r.Text(date))
	}
	if before > 0 {
		s.Start, s.Daily = day, append(slices.Repeat([]float64{math.NaN()}, before), s.Daily...)
	}
	for range after {
		s.Daily = append(s.Daily, math.NaN())
	}
	if !math.IsNaN(s.Daily[day-s.Start]) {
		return l.r.Errorf(date, "%.60q has an earlier row for this day; add the two up in one row", l.r.Text(l.item))
	}
	s.Daily[day-s.Start] = count
	return nil
}

func (l *viewsLoader) count(column int) (float64, error) {
	const most = 1e15
	views, err := l.r.Count(column)
	if err == nil && (views < 0 || views > most) {
		err = l.r.Errorf(column, "%v is not a number of views; correct it, or leave it blank", views)
	}
	return views, err
}

func (l *viewsLoader) date(column int) (int, error) {
	if day, ok := l.dates[string(l.r.Bytes(column))]; ok {
		return day, nil
	}
	at, err := l.r.Date(column)
	if err != nil {
		return 0, err
	}
	day := l.clock.Day(at.UnixNano())
	// Arrow's and Parquet's plain dates arrive as midnight in UTC, and mean that date in any zone.
	if at.Equal(at.Truncate(24 * time.Hour)) {
		day = trace.NewClock(nil).Day(at.UnixNano())
	}
	if len(l.dates) < maxDays {
		l.dates[l.r.Text(column)] = day
	}
	return day, nil
}

func (v *Views) gaps() (days int) {
	for _, s := range v.Series {
		for _, views := range recorded(s.Daily) {
			if math.IsNaN(views) {
				days++
			}
		}
	}
	return days
}
