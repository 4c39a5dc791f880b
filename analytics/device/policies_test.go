package device

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mira/mira/analytics/trace"
)

var monday = time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)

// script makes a trace from lines such as "ann a b/skip c", one a user and session.
// Plays are a minute apart from 8:00. "day" starts the next day, "evening" jumps to 20:00.
func script(lines ...string) *trace.Trace {
	var requests []trace.Request
	now := monday.Add(8 * time.Hour)
	for _, line := range lines {
		words := strings.Fields(line)
		switch words[0] {
		case "day":
			now = now.Truncate(24 * time.Hour).Add(32 * time.Hour)
		case "evening":
			now = now.Truncate(24 * time.Hour).Add(20 * time.Hour)
		}
		for _, word := range words[1:] {
			item, skipped := strings.CutSuffix(word, "/skip")
			r := trace.Request{Time: now, User: words[0], Item: item, Watched: 1}
			if skipped {
				r.Watched = 0.02
			}
			requests, now = append(requests, r), now.Add(time.Minute)
		}
	}
	return trace.New(requests)
}

// described gives items a genre by their first letter, and descriptors from a table.
func described(t *trace.Trace, descriptors map[string][]float64, names ...string) *trace.Catalog {
	c := trace.NewCatalog(t.Items)
	c.SetLabels("genre", func(item string) string { return item[:1] })
	c.SetLabels("mood", func(item string) string { return item[len(item)-1:] })
	for i, name := range names {
		c.SetNumbers(name, func(item string) float64 {
			if values, ok := descriptors[item]; ok {
				return values[i]
			}
			return math.NaN()
		})
	}
	return c
}

// listOf returns what one policy lists for ann, after the trace.
func listOf(t *testing.T, tr *trace.Trace, c *trace.Catalog, policy string, o Options) string {
	t.Helper()
	o.Policies, o.MinDays, o.MinPerDay, o.Recommend = []string{policy}, 1, 1, true
	result, err := Run(t.Context(), tr, c, o)
	if err != nil {
		t.Fatal(err)
	}
	var items []string
	for _, r := range result.Recommendations {
		if r.User == "ann" {
			items = append(items, r.Item)
		}
	}
	return strings.Join(items, " ")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("listed %q, want %q", got, want)
	}
}

func TestPopularity(t *testing.T) {
	// The last day has c twice, then a, b and d once. Of those, b has more plays in all.
	tr := script("bob old old old old b", "day", "ann a b c", "bob d c")
	expect(t, listOf(t, tr, nil, "popularity", Options{}), "c b a")
	expect(t, listOf(t, tr, nil, "popularity", Options{NewOnly: true}), "d old")
}

func TestGenreAndMood(t *testing.T) {
	// Ann plays genre r and mood 1 in the morning, and genre j and mood 2 at night.
	tr := script("bob r2 r2 r2 r2 r2 j1 j1 j1 j1 p3", "ann r1 r1", "evening", "ann j2", "day", "bob p3")
	c := described(tr, nil)
	expect(t, listOf(t, tr, c, "genre", Options{}), "r2 r1")
	expect(t, listOf(t, tr, c, "mood", Options{}), "j1 r1")
	// Two thirds of her three places go to r.
	expect(t, listOf(t, tr, c, "genre", Options{TopCategories: 2}), "r2 j1 r1")
	// The next of two windows a day is the afternoon and evening. Only j2 is under a day old.
	expect(t, listOf(t, tr, c, "genre", Options{Windows: []Window{{PerDay: 2}}}), "j2 j1")
}

func TestFeature(t *testing.T) {
	// Ann's mean is (10 + 10 + 40) / 3 = 20.
	tr := script("ann a a b", "bob c d e f")
	c := described(tr, map[string][]float64{"a": {10, 1}, "b": {40, 1}, "c": {23, 9}, "d": {18, 5}, "e": {31, 2}}, "spectral_mean", "tempo")
	expect(t, listOf(t, tr, c, "feature", Options{}), "d c a")
	expect(t, listOf(t, tr, c, "feature", Options{NewOnly: true}), "d c e")
	expect(t, listOf(t, tr, c, "feature", Options{Feature: "tempo"}), "a b e")
}

func TestFeatureVector(t *testing.T) {
	// x and y have mean 0 and equal spread. Only a is played twice, and the cosines to it
	// are 1 for a, 0.8 for c, 0 for e and f, -0.8 for d and -1 for b.
	// twin has the ranks of x, so it is pruned; if it were not, f would beat e.
	points := map[string][]float64{
		"a": {2, 1, 2}, "b": {-2, -1, -90}, "c": {1, 2, 1}, "d": {-1, -2, -80}, "e": {-1, 2, -80}, "f": {1, -2, 1},
		"g": {-2, 1, -90}, "h": {2, -1, 2},
	}
	tr := script("ann a a b d", "bob c e f g h")
	// h is at 0.6 and g at -0.6.
	expect(t, listOf(t, tr, described(tr, points, "x", "y", "twin"), "feature-vector", Options{}), "a c h e")

	c := trace.NewCatalog(tr.Items)
	for item := range int32(tr.Items.Len()) {
		point := points[tr.Items.Name(item)]
		c.Embedding = append(c.Embedding, []float32{float32(point[0]), float32(point[1])})
	}
	expect(t, listOf(t, tr, c, "feature-vector", Options{NewOnly: true}), "c h e f")
}

func TestFeatureRange(t *testing.T) {
	// Ann has mean 20 and deviation 10. Bob (mean 22) and cy (15) are in range; dan (50) is not.
	tr := script("ann a b", "bob c c c", "cy d d", "dan e e e e")
	c := described(tr, map[string][]float64{"a": {10}, "b": {30}, "c": {22}, "d": {15}, "e": {50}}, "spectral_mean")
	expect(t, listOf(t, tr, c, "feature-range", Options{}), "c d")
	expect(t, listOf(t, tr, c, "feature-range", Options{Neighbours: 1}), "c")
}

func TestMatrixFactorisation(t *testing.T) {
	// Ann's circle plays a, b and c; she has yet to find c.
	tr := script("ann a b", "bob a b c", "cy a b c", "dan x y z", "eve x y z", "fay x y z")
	expect(t, listOf(t, tr, nil, "mf-implicit", Options{NewOnly: true, MaxSize: 1}), "c")

	// Her circle starts s more often than c, but skips it.
	tr = script("ann a b", "bob a b c s/skip s/skip s/skip", "cy a b c s/skip s/skip s/skip")
	expect(t, listOf(t, tr, nil, "mf-implicit", Options{NewOnly: true}), "s c")
	expect(t, listOf(t, tr, nil, "mf-explicit", Options{NewOnly: true}), "c s")

	// Plays more than seven days old are forgotten.
	tr = script(slices.Concat([]string{"bob a old"}, slices.Repeat([]string{"day"}, 7), []string{"ann a a", "bob a new"})...)
	expect(t, listOf(t, tr, nil, "mf-implicit", Options{NewOnly: true}), "new")
}

func TestNeighbourPolicies(t *testing.T) {
	// Ann's Jaccard index is 2/5 with bob, 1/6 with cy and 0 with dan. The scores are
	// c 2/5 x 3 = 1.2, then a and d 2/5 + 1/6, b 2/5, and e and f 1/6.
	tr := script("ann a b z", "bob a b c c c d", "cy a d e f", "dan q q q q")
	expect(t, listOf(t, tr, nil, "similarity", Options{}), "c a d")
	expect(t, listOf(t, tr, nil, "similarity", Options{NewOnly: true}), "c d e")
	// Both neighbours played a and d, and d later. The latest of the rest is f.
	expect(t, listOf(t, tr, nil, "cpsys", Options{}), "d a f")

	// Ann's mean is 10, so feature lists a, z and d.
	c := described(tr, map[string][]float64{"a": {10}, "z": {10}, "d": {11}, "c": {90}, "q": {50}}, "spectral_mean")
	expect(t, listOf(t, tr, c, "similarity-or-feature", Options{}), "c a d")
	// Places count 3, 2 and 1: a has 5, c has 3, and z and d tie at 2, where z was seen first.
	expect(t, listOf(t, tr, c, "similarity-and-feature", Options{}), "a c z")

	alone := script("ann a a", "bob d c")
	c = described(alone, map[string][]float64{"a": {10}, "d": {11}, "c": {90}}, "spectral_mean")
	expect(t, listOf(t, alone, c, "similarity", Options{}), "")
	expect(t, listOf(t, alone, c, "similarity-or-feature", Options{}), "a d")
	expect(t, listOf(t, alone, c, "similarity-and-feature", Options{}), "a d")
}

func TestReplay(t *testing.T) {
	// The plays are 2.7 and 0.7 days old: a scores 3/3.7, c 1/1.7 and b 2/3.7.
	tr := script("ann a a a b b", "bob x x x x x x", "day", "day", "ann c")
	expect(t, listOf(t, tr, nil, "replay", Options{}), "a c b")
	expect(t, listOf(t, tr, nil, "replay", Options{NewOnly: true}), "")
	expect(t, listOf(t, tr, nil, "replay", Options{Windows: []Window{{PerDay: 1, History: LastWindow}}}), "c")
}

func TestBlend(t *testing.T) {
	// Before it has learned anything: her own tracks, beside which the others are long shots.
	// Without them: her neighbour's track, then a stranger's.
	tr := script("ann a a b", "bob a c", "cy x")
	expect(t, listOf(t, tr, nil, "blend", Options{}), "a b")
	expect(t, listOf(t, tr, nil, "blend", Options{NewOnly: true}), "c x")
}

func TestBlendLearnsThatNobodyReplays(t *testing.T) {
	// Each day everybody plays the two tracks that a scout found the day before.
	var lines []string
	for today := 'a'; today < 'h'; today++ {
		for _, user := range []string{"ann", "bob", "cy", "dan", "eve", "fay"} {
			lines = append(lines, user+" "+string(today)+"1 "+string(today)+"2")
		}
		lines = append(lines, "scout "+string(today+1)+"1 "+string(today+1)+"2", "day")
	}
	tr := script(lines...)
	got := strings.Fields(listOf(t, tr, nil, "blend", Options{}))
	slices.Sort(got)
	expect(t, strings.Join(got, " "), "h1 h2")
}
