package main

import (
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
		options.Location, err = table.ParseZone(text)
		return err
	}}, "timezone", "zone of days and hours, and of times that state none: Asia/Shanghai, +08:00 or Local")
	addChoiceFlag(cmd, &options.DateOrder, "date-order", map[string]string{"dmy": "dmy", "mdy": "mdy", "ymd": "ymd"},
		"how to read a date such as 03/04/2024 (default: detected)")
	addChoiceFlag(cmd, &options.TimeUnit, "time-unit",
		map[string]time.Duration{"s": time.Second, "ms": time.Millisecond, "us": time.Microsecond, "ns": time.Nanosecond, "days": table.Days},
		"unit of numeric times; days are a spreadsheet's (default: told by their size)")
}
