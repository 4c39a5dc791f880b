package present

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/mira/mira/analytics/trace"
	"github.com/mira/mira/internal/table"
)

// TraceSummary says what a trace holds, in one line.
func TraceSummary(t *trace.Trace, path string) string {
	text := Plural(t.Len(), "request") + " for " + Plural(t.Items.Len(), "item")
	if t.Users != nil {
		text += " by " + Plural(t.Users.Len(), "user")
	}
	return fmt.Sprintf("%s in %s, from %s to %s (%s)", text, filepath.Base(path),
		t.At(0).Format(time.DateOnly), t.At(t.Len()-1).Format(time.DateOnly), t.Zone())
}

// TraceCoverage says how much of a trace a catalog lists.
func TraceCoverage(c trace.Coverage) string {
	text := fmt.Sprintf("the catalog covers %s of the requests, and %s of %s",
		Percent(float64(c.ListedRequests)/float64(c.Requests)), Count(c.ListedItems), Plural(c.Items, "item"))
	if c.ListedItems < c.Items {
		text += "; the rest is genre unknown"
	}
	return text
}

// traceResultTable starts a table, and marks it if it comes from made-up data.
func traceResultTable(schema table.Schema, synthetic bool) *table.Table {
	t := table.New(schema)
	if synthetic {
		t.Set(table.SyntheticKey, "true")
	}
	return t
}
