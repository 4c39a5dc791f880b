package table

import (
	"fmt"
	"time"
)

// Limits on input, far above real use. Past one, reading stops with an error.
const (
	maxRecordBytes = 16 << 20
	maxColumns     = 20_000
	maxBatchBytes  = 2 << 30
	// A compressed file may expand to freeExpansion plus maxExpansionRatio times its own size.
	freeExpansion     = 256 << 20
	maxExpansionRatio = 200
)

// Days is the TimeUnit of a spreadsheet's day numbers.
const Days = 24 * time.Hour

// Options settle what a file leaves open. The zero value detects everything that can be detected.
type Options struct {
	// Encoding names a text file's character set. By default it is UTF-8, UTF-16 or UTF-32,
	// and lines that are none of these are Windows-1252.
	Encoding string
	// Delimiter separates the fields of a text file.
	Delimiter byte
	// Decimal is '.' or ','.
	Decimal byte
	// DateOrder is "dmy", "mdy" or "ymd", for dates such as 03/04/2024.
	DateOrder string
	// TimeUnit is the unit of numeric times. By default each value's size tells.
	// 24 hours means a spreadsheet's day numbers.
	TimeUnit time.Duration
	// Location is the zone of times that state none. The default is UTC.
	Location *time.Location
	// Headerless names the columns of a text file in which no expected column name is found.
	// With one name, each whole line is a value.
	Headerless []string
	// Notify, if set, hears of guesses that the user may want to overrule.
	Notify func(message string) `json:"-"`
}

// Notifyf tells o.Notify, if there is one. As a method it would be public, through the aliases of Options.
func Notifyf(o Options, format string, args ...any) {
	if o.Notify != nil {
		o.Notify(fmt.Sprintf(format, args...))
	}
}

func (o Options) location() *time.Location {
	if o.Location == nil {
		return time.UTC
	}
	return o.Location
}
