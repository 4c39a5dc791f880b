package trace

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

const sampleCatalog = `Item,status,artist,title,Genre,uploaded,duration_s,tempo,note,embedding
b,ok,,,Rock | pop,2024-03-04,30,120,x,"[1,2]"
unused,ok,,,jazz,never,,,,
a,ok,,,ROCK ,NA,,90.5,7,
a,ok,,,metal,,,,,
broken,error,,,,,,,,
music/01,ok,Band,Song,,,,,,
`

func TestCatalogJoin(t *testing.T) {
	var requests []Request
	for _, item := range []string{"a", "b", "a", "broken", "absent", "Band - Song"} {
		requests = append(requests, Request{Time: time.Unix(0, 0), Item: item})
	}
	tr, notices := New(requests), ""
	options := CatalogOptions{Labels: []string{"genre", "mood"}, AllNumbers: true, Embedding: true}
	options.Format.Notify = func(message string) { notices += message + "\n" }
	c, err := LoadCatalog(t.Context(), writeFile(t, "c.csv", sampleCatalog), tr.Items, options)
	if err != nil {
		t.Fatal(err)
	}
	genres, err := c.Labels("GENRE")
	if err != nil {
		t.Fatal(err)
	}
	tempo, _ := c.Numbers("tempo")
	got := fmt.Sprint(genres.Classes, genres.Of(0), genres.Of(1), genres.Of(2), c.NumberColumns(), tempo, c.Duration, c.Embedding, c.Coverage(tr))
	if want := "[unknown rock pop] [1] [1 2] [0] [tempo] [90.5 120 NaN NaN NaN] [NaN 30 NaN NaN NaN] [[] [1 2] [] [] []] {5 3 6 4}"; got != want {
		t.Errorf(" got %s\nwant %s", got, want)
	}
	if !slices.Equal(c.Uploaded[:2], []int64{NoTime, 1709510400e9}) {
		t.Errorf("uploaded %v", c.Uploaded)
	}
	if !strings.Contains(notices, "repeat an item (1, first on line 5)") || !strings.Contains(notices, "status is error (1)") {
		t.Errorf("notices %q", notices)
	}
	if _, err := c.Labels("mood"); err == nil || !strings.Contains(err.Error(), "mira label") {
		t.Errorf("missing column: %v", err)
	}
	if _, err := LoadCatalog(t.Context(), c.path, nil, options); err == nil || !strings.Contains(err.Error(), `line 3, column "uploaded"`) {
		t.Errorf("reading every row: %v", err)
	}
}

func FuzzLoadCatalog(f *testing.F) {
	f.Add(sampleCatalog)
	f.Add("item,genre,x\na,b|c,1\n")
	f.Fuzz(func(t *testing.T, content string) {
		options := CatalogOptions{Labels: []string{"genre"}, AllNumbers: true, Embedding: true}
		c, err := LoadCatalog(t.Context(), writeFile(t, "c.csv", content), nil, options)
		if err != nil {
			return
		}
		for _, name := range c.NumberColumns() {
			if values, _ := c.Numbers(name); len(values) != c.Items.Len() || len(c.Listed) != len(values) {
				t.Errorf("%s has %d values for %d items", name, len(values), c.Items.Len())
			}
		}
	})
}
