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

	maxDays = 40_000 // of one series
)

var (
	itemNames     = []string{"item", "item_id", "video_id", "track_id", "song_id", "video", "track", "id"}
	dateNames     = []string{"date", "day", "time", "timestamp"}
	viewsNames    = []string{"views", "view_count", "daily_views", "plays", "streams", "count"}
	uploadedNames = []string{"uploaded", "upload_date", "uploaded_at", "published", "published_at"}

	dayColumn = regexp.MustCompile(`(?i)^(?:d|day)[ _]?(\d{1,5})$`)
)

// LoadViews reads daily views from a table in any format: wide, as item,d1..dN with
// an optional uploaded date, or long, as item,date,views in any order. In a long table, every series
// runs to the last date, and a day without a row has no views. A total of the other items is left out.
func LoadViews(ctx context.Context, path string, format trace.Format) (*Views, error) {
	return Work{}.LoadViews(ctx, path, format)
}

// LoadViews is [LoadViews] with progress.
func (w Work) LoadViews(ctx context.Context, path string, format trace.Format) (*Views, error) {
	r, err := table.Open(path, format, slices.Concat(itemNames, dateNames, viewsNames, uploadedNames, []string{"d1", "d2"})...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	l := &viewsLoader{
		Views: &Views{Items: new(trace.Names), Synthetic: r.Schema().Synthetic()},
		r:     r, format: format, clock: trace.NewClock(format.Location), dates: map[string]int{},
	}
	readRow, err := l.chooseLayout()
	if err = cmp.Or(r.CheckVersion("views", viewsVersion), err); err != nil {
		return nil, err
	}
	for rows := 1; r.Next(); rows++ {
		if err := readRow(); err != nil {
			return nil, err
		}
		if rows%1024 == 0 {
			if w.report(rows, 0); ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	return l.finish()
}

type viewsLoader struct {
	*Views
	longRows
	r         *table.Reader
	format    trace.Format
	item      int
	clock     *trace.Clock
	dates     map[string]int // parsed already
	totalRows int
}

func (l *viewsLoader) notifyf(format string, args ...any) {
	table.Notifyf(l.format, "%s: %s", l.r.Path(), fmt.Sprintf(format, args...))
}

func (l *viewsLoader) finish() (*Views, error) {
	if len(l.Series) == 0 {
		return nil, fmt.Errorf("%s has no rows of views", l.r.Path())
	}
	if l.totalRows > 0 {
		l.notifyf("left out rows of totals, which have no date (%d)", l.totalRows)
	}
	if l.rows != nil {
		if err := l.spreadRows(); err != nil {
			return nil, err
		}
	} else if gaps := l.gaps(); gaps > 0 {
		l.notifyf("days without a count inside a series (%d) are taken as no views", gaps)
	}
	l.dropTotals()
	return l.Views, nil
}

func (l *viewsLoader) checkItem() error {
	if l.r.Blank(l.item) {
		return l.r.Errorf(l.item, "the item is blank; fill it in or remove the row")
	}
	return nil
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
	if err := l.checkItem(); err != nil {
		return err
	}
	if int(l.Items.Add(l.r.Text(l.item))) < len(l.Series) {
		return l.r.Errorf(l.item, "%.60q has an earlier row; keep one row an item", l.r.Text(l.item))
	}
	s := Series{Start: NoDate, Daily: make([]float64, len(days))}
	if !l.r.Blank(uploaded) && string(l.r.Bytes(uploaded)) != "-" {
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
