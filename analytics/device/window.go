package device

import (
	"fmt"
	"strings"
	"time"
)

// History is how far back the policies look at a refill.
type History int

// The histories.
const (
	AllPast    History = iota // every earlier request
	DaySoFar                  // since midnight; at midnight, the day that just ended
	LastWindow                // since the previous refill
)

var historySuffixes = [...]string{"", "-day", "-last"}

// Window is a schedule of refills. It divides the hours from StartHour until
// midnight into PerDay equal windows; plays before StartHour are not scored.
type Window struct {
	PerDay    int // 1 to 4
	StartHour int // 0 or 6
	History   History
}

// Daily returns the default schedule: one refill at midnight, from all earlier requests.
func Daily() Window { return Window{PerDay: 1} }

// PaperWindows returns the schedules of the paper's Figure 11.
func PaperWindows() []Window {
	windows := []Window{Daily()}
	for _, history := range []History{DaySoFar, LastWindow} {
		for perDay := 2; perDay <= 4; perDay++ {
			windows = append(windows, Window{perDay, 0, history}, Window{perDay, 6, history})
		}
	}
	return windows
}

// String returns a name such as "daily" or "3tw-6-last".
func (w Window) String() string {
	if w.PerDay == 1 && w.StartHour == 0 {
		return "daily" + historySuffixes[w.History]
	}
	return fmt.Sprintf("%dtw-%d%s", w.PerDay, w.StartHour, historySuffixes[w.History])
}

// ParseWindow is the inverse of [Window.String]. It also takes the paper's
// spellings, such as "OD" and "3-TW_6".
func ParseWindow(name string) (Window, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "")
	wanted := plain.Replace(strings.ToLower(name))
	if wanted == "od" {
		return Daily(), nil
	}
	for perDay := 1; perDay <= 4; perDay++ {
		for history := range History(len(historySuffixes)) {
			for _, w := range []Window{{perDay, 0, history}, {perDay, 6, history}} {
				if plain.Replace(w.String()) == wanted {
					return w, nil
				}
			}
		}
	}
	return Window{}, fmt.Errorf("unknown window %q; give daily, or a name like 3tw-6-last: "+
		"2 to 4 windows a day, from hour 0 or 6, then -day or -last to limit the history", name)
}

func (w Window) valid() bool {
	return w.PerDay >= 1 && w.PerDay <= 4 && (w.StartHour == 0 || w.StartHour == 6) &&
		w.History >= AllPast && w.History <= LastWindow
}

// span is one window, in Unix nanoseconds.
type span struct{ since, start, end int64 } // since is where the history begins

// after returns the first window that starts later than t.
func (w Window) after(t int64, zone *time.Location) span {
	year, month, day := time.Unix(0, t).In(zone).Date()
	edge := func(day, k int) int64 {
		minute := w.StartHour*60 + k*(24-w.StartHour)*60/w.PerDay
		return time.Date(year, month, day, 0, minute, 0, 0, zone).UnixNano()
	}
	k := 0
	for edge(day, k) <= t {
		if k++; k == w.PerDay {
			day, k = day+1, 0
		}
	}
	s := span{since: -1 << 63, start: edge(day, k), end: edge(day, k+1)}
	switch {
	case w.History == LastWindow && k > 0:
		s.since = edge(day, k-1)
	case w.History == LastWindow:
		s.since = edge(day-1, w.PerDay-1)
	case w.History == DaySoFar:
		if k == 0 && w.StartHour == 0 {
			day--
		}
		s.since = time.Date(year, month, day, 0, 0, 0, 0, zone).UnixNano()
	}
	return s
}
