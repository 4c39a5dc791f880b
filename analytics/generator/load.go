package generator

import (
	"time"

	"github.com/mira/mira/analytics/trace"
)

// ItemsOf returns the items of a catalog that was loaded with its genre and, if
// it has one, its mood. An item with several of either counts under the first.
func ItemsOf(c *trace.Catalog) ([]Item, error) {
	genres, err := c.Labels("genre")
	if err != nil {
		return nil, err
	}
	moods, _ := c.Labels("mood") // Nil will do.
	items := make([]Item, c.Items.Len())
	for i := range int32(len(items)) {
		items[i] = Item{ID: c.Items.Name(i), Genre: firstClass(genres, i), Mood: firstClass(moods, i)}
		if c.Uploaded != nil && c.Uploaded[i] != trace.NoTime {
			items[i].Uploaded = time.Unix(0, c.Uploaded[i]).UTC()
		}
		if c.Duration != nil && c.Duration[i] > 0 {
			items[i].Seconds = c.Duration[i]
		}
	}
	return items, nil
}

func firstClass(labels *trace.Labels, item int32) string {
	if labels == nil || labels.First(item) == trace.Unknown {
		return ""
	}
	return labels.Classes[labels.First(item)]
}
