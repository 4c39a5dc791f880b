// Package source reads requests from logs, research traces, listening histories and tables.
// Each format is one file, and one line in registry.go.
package source

import (
	"io"
	"time"

	"github.com/mira/mira/internal/table"
)

// Parts is a set of the things that a source need not say of a request. The bits are those of trace.Optional.
type Parts uint8

// The parts.
const (
	User Parts = 1 << iota
	Watched
	Site
	Bytes
	PlayCounts // a table may give each user's plays of an item in place of requests
	Op
	TTL
	CacheStatus
)

// The values of trace.Op.
const (
	Read uint8 = iota
	Write
	Delete
)

// The values of trace.CacheStatus.
const (
	NotLogged uint8 = iota
	Hit
	Miss
)

// Request is one request, whose text is valid until the next.
type Request struct {
	Time             int64 // Unix nanoseconds
	Item, User, Site []byte
	Bytes            int64
	Watched          float32
	TTL              int32
	Op, CacheStatus  uint8
}

// Sink collects requests.
type Sink interface {
	// Expect announces a file, and which parts its requests have.
	Expect(Parts)
	Add(*Request)
	// AddOracleGeneral takes libCacheSim's records, and their length in bytes if that is known.
	AddOracleGeneral(records io.Reader, length int64) error
	// Tick is called every few thousand rows with the number read so far. An error ends the reading.
	Tick(rows int) error
}

// Columns names columns, or numbers them from 1. An empty name is recognised, and "none" ignores a column.
type Columns struct{ Time, Item, User, Watched, Site, Bytes, Op, TTL, CacheStatus string }

// Settings are those of trace.Options that say how to read.
type Settings struct {
	Table   table.Options
	Columns Columns
	Wanted  Parts

	TraceFormat, LogFormat, Delimiter string
	NoHeader                          bool

	Methods, Statuses    []string
	ItemPattern          string
	StripQuery, KeepHost bool
	MinPlayed            time.Duration

	BeforeReading func(path string) error
}

// Check returns an error for settings that no file could be read with.
func (s Settings) Check() error {
	_, err := newSession(s, nil)
	return err
}

// Summary is what the files say of their requests as a whole.
type Summary struct {
	Zone      *time.Location    // that a file states, or nil
	Meta      map[string]string // that Mira stored with the first table
	Synthetic bool
	Untimed   bool
}

// session is the reading of one trace.
type session struct {
	Settings
	Summary
	sink      Sink
	forced    *format
	logFormat *logFormat
	answers   answerRule
	items     itemRule
	leftOut   leftOut
	spotify   spotifyPlays

	rows, requests int
	timed          string // the name of a file that has times
	hasPlayTimes   bool
	firstHost      []byte
	said           map[string]bool
}

func newSession(settings Settings, sink Sink) (s *session, err error) {
	s = &session{Settings: settings, sink: sink, said: map[string]bool{}}
	if s.forced, err = forcedFormat(settings); err != nil {
		return nil, err
	}
	if settings.LogFormat != "" {
		if s.logFormat, err = parseLogFormat(settings.LogFormat); err != nil {
			return nil, err
		}
	}
	if s.answers, err = newAnswerRule(settings.Methods, settings.Statuses); err != nil {
		return nil, err
	}
	s.items, err = newItemRule(settings.ItemPattern, settings.StripQuery)
	return s, err
}

func (s *session) notifyf(format string, args ...any) { table.Notifyf(s.Table, format, args...) }

// notifyOncef gives only the first notice on a subject, as the other files mostly repeat it.
func (s *session) notifyOncef(subject, format string, args ...any) {
	if !s.said[subject] {
		s.said[subject] = true
		s.notifyf(format, args...)
	}
}
