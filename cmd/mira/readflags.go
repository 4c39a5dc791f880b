package main

import (
	"errors"
	"strings"
	"time"

	"github.com/mira/mira/internal/table"
	"github.com/spf13/cobra"
)

// addReadFlags adds the flags that settle what a table file leaves open.
func (a *app) addReadFlags(cmd *cobra.Command, options *table.Options) {
	options.Notify = a.noticeOnce
	cmd.Flags().StringVar(&options.Encoding, "encoding", "", "character set of text tables, by `name` (default: detected)")
	addChoiceFlag(cmd, &options.Delimiter, "delimiter", map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|'},
		"what separates the fields of text tables (default: detected)")
	addChoiceFlag(cmd, &options.Decimal, "decimal", map[string]byte{"point": '.', "comma": ','},
		"decimal mark of text tables (default: detected)")
}

// addTimeFlags adds, beside addReadFlags, the flags for tables that hold times.
func addTimeFlags(cmd *cobra.Command, options *table.Options) {
	options.Location = time.UTC
	cmd.Flags().Var(&parsedFlag{text: "UTC", kind: "zone", parse: func(text string) (err error) {
		options.Location, err = parseZone(text)
		return err
	}}, "timezone", "zone of days and hours, and of times that state none: Asia/Shanghai, +08:00 or Local")
	addChoiceFlag(cmd, &options.DateOrder, "date-order", map[string]string{"dmy": "dmy", "mdy": "mdy", "ymd": "ymd"},
		"how to read a date such as 03/04/2024 (default: detected)")
	addChoiceFlag(cmd, &options.TimeUnit, "time-unit",
		map[string]time.Duration{"s": time.Second, "ms": time.Millisecond, "us": time.Microsecond, "ns": time.Nanosecond},
		"unit of numeric times (default: told by their size)")
}

func parseZone(text string) (*time.Location, error) {
	offset := strings.TrimPrefix(strings.TrimPrefix(strings.ToUpper(text), "UTC"), "GMT")
	if hours, _, _ := strings.Cut(offset, ":"); len(hours) == len("+8") {
		offset = offset[:1] + "0" + offset[1:]
	}
	for _, layout := range []string{"Z07:00", "Z0700", "Z07"} {
		if t, err := time.Parse(layout, offset); err == nil {
			_, seconds := t.Zone()
			return time.FixedZone(t.Format("-07:00"), seconds), nil
		}
	}
	if offset == "" {
		return time.UTC, nil
	}
	location, err := time.LoadLocation(text)
	if err != nil {
		return nil, errors.New("name a zone such as Europe/Berlin, or an offset such as +08:00")
	}
	return location, nil
}
