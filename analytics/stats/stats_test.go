package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mira/mira/analytics/trace"
)

var monday = time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)

// byLetter labels an item with the first letter of its name.
func byLetter(t *testing.T, tr *trace.Trace) *trace.Labels {
	t.Helper()
	c := trace.NewCatalog(tr.Items)
	c.SetLabels("genre", func(item string) string { return item[:1] })
	labels, err := c.Labels("genre")
	if err != nil {
		t.Fatal(err)
	}
	return labels
}

// sessions makes a week in which each session keeps to one genre, j or r.
func sessions(seed uint64, perHour, length int, jazz func(hour int) float64) *trace.Trace {
	random := rand.New(rand.NewPCG(seed, 1))
	var requests []trace.Request
	for hour := range 7 * 24 {
		for range perHour {
			r := trace.Request{Time: monday.Add(time.Duration(hour) * time.Hour), Item: "r", User: fmt.Sprint(random.IntN(5000))}
			if random.Float64() < jazz(hour%24) {
				r.Item = "j"
			}
			requests = append(requests, slices.Repeat([]trace.Request{r}, length)...)
		}
	}
	return trace.New(requests)
}

func TestPlantedShiftIsRecovered(t *testing.T) {
	planted := func(hour int) float64 { return 0.1 + 0.4*float64(hour/12) }
	tr := sessions(1, 600, 1, planted)
	tr.Location = time.FixedZone("", 3*3600)
	mix := NewMix(tr, byLetter(t, tr))
	for hour, share := range mix.Classes[1].Hourly {
		if want := planted((hour + 21) % 24); mix.Classes[1].Name != "j" || math.Abs(share-want) > 0.025 {
			t.Errorf("hour %d: share %.3f, want %.1f", hour, share, want)
		}
	}
	// Every hour is 0.2 from the day's share of 0.3.
	if v := mix.Variation; math.Abs(v.Real-0.2) > 0.005 || !v.Significant {
		t.Errorf("variation %+v, want 0.2", v)
	}
}

func TestSessionsAreNotMistakenForAShift(t *testing.T) {
	var observed, noise float64
	for seed := range uint64(8) {
		tr := sessions(seed, 8, 15, func(int) float64 { return 0.3 })
		v := NewMix(tr, byLetter(t, tr)).Variation
		if v.Significant {
			t.Errorf("seed %d: a flat mix has variation %+v", seed, v)
		}
		observed, noise = observed+v.Observed, noise+v.Noise
	}
	if ratio := observed / noise; ratio < 0.85 || ratio > 1.15 {
		t.Errorf("a flat mix varies %.2f times as much as the noise predicts", ratio)
	}
}

// regulars each listen to one genre, for three hours of their own every day.
func regulars(users int, start func(user int) int) *trace.Trace {
	var requests []trace.Request
	for day := range 14 {
		for user := range users {
			for hour := range 3 {
				requests = append(requests, trace.Request{Time: monday.Add(time.Duration(24*day+start(user)+hour) * time.Hour), Item: "jr"[user%2:][:1], User: fmt.Sprint(user)})
			}
		}
	}
	return trace.New(requests)
}

func TestTheVerdictFollowsTheEvidence(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	anyHour := random.Perm(3000)
	apart := func(user int) int { return 12*(user%2) + user/2%4*3 }
	for name, c := range map[string]struct {
		trace *trace.Trace
		want  string
	}{
		"four users' habits prove nothing":    {regulars(4, apart), "cannot tell"},
		"forty users with those habits do":    {regulars(40, apart), "shifts"},
		"thirty at any hour could hide a lot": {regulars(30, func(user int) int { return anyHour[user] % 24 }), "cannot tell"},
		"three thousand could not":            {regulars(3000, func(user int) int { return anyHour[user] % 24 }), "steady"},
	} {
		if v := NewMix(c.trace, byLetter(t, c.trace)).Variation; v.Verdict() != c.want {
			t.Errorf("%s: %s, with %+v", name, v.Verdict(), v)
		}
	}
	// One listener's own days are turned.
	alone := regulars(8, apart)
	alone.User, alone.Users = make([]int32, alone.Len()), trace.NewNames("me")
	if v := NewMix(alone, byLetter(t, alone)).Variation; v.Verdict() != "shifts" {
		t.Errorf("one user with a daily habit: %+v", v)
	}
}

func TestWorkingSet(t *testing.T) {
	tr := trace.New([]trace.Request{
		{Time: monday, Item: "a"}, {Time: monday, Item: "a", Bytes: 30}, {Time: monday, Item: "a", Bytes: 10}, {Time: monday, Item: "b", Bytes: 10},
	})
	if got, want := newWorkingSet(tr, Popularity(tr)), (WorkingSet{Items: 2, Bytes: 40, Once: 0.5, HitRate: 0.5, ByteHitRate: 0.6}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	// A quarter of the items had an eighth of the requests.
	tr.Sample, tr.SampledRequests = 0.25, 0.125
	if got := newWorkingSet(tr, Popularity(tr)); got.Items != 8 || got.Bytes != 160 || got.HitRate != 0.75 {
		t.Errorf("from a sample: %+v", got)
	}
}

func TestWorkedDescription(t *testing.T) {
	at := func(day, minute int) time.Time {
		return monday.AddDate(0, 0, day).Add(time.Duration(minute) * time.Minute)
	}
	tr := trace.New([]trace.Request{
		{Time: at(0, 1), Item: "a", User: "ann"}, {Time: at(0, 9), Item: "b", User: "ann"},
		{Time: at(1, 15), Item: "b", User: "bob"}, {Time: at(7, 5), Item: "b", User: "ann"}, {Time: at(7, 6), Item: "c", User: "ann"},
	})
	c := trace.NewCatalog(tr.Items)
	c.SetLabels("genre", func(item string) string { return map[string]string{"a": "Rock ", "b": "rock|POP"}[item] })
	c.Uploaded = []int64{at(3, 0).UnixNano(), at(-2, 0).UnixNano(), trace.NoTime}
	d, err := Describe(tr, c, Options{MinDays: 2})
	if err != nil {
		t.Fatal(err)
	}
	var shares []string
	for _, class := range d.Mixes[0].Classes {
		shares = append(shares, fmt.Sprint(class.Name, " ", class.Share))
	}
	if want := []string{"rock 0.5", "pop 0.3", "unknown 0.2"}; !slices.Equal(shares, want) {
		t.Errorf("shares %v, want %v", shares, want)
	}
	if len(d.Load) != 7*144 || d.Load[0] != (Slot{time.Monday, 0, 4, 2}) || d.Load[145] != (Slot{time.Tuesday, LoadStep, 1, 1}) {
		t.Errorf("load has %d slots: %v, %v", len(d.Load), d.Load[0], d.Load[145])
	}
	if want := (Curve{{1, 3}, {0, 1}, {2, 1}}); !slices.Equal(d.Popularity, want) || d.Popularity.TopShare(1) != 0.6 {
		t.Errorf("popularity %v, want %v", d.Popularity, want)
	}
	steps := []AgeStep{{0, 1, 0.25}, {2, 1, 0.5}, {3, 1, 0.75}, {9, 1, 1}}
	if a := d.Ages; !slices.Equal(a.Steps, steps) || a.Early != 1 || a.Undated != 1 || a.Quantile(0.5) != 2 {
		t.Errorf("ages %+v, want %v", a, steps)
	}
	if users, requests := d.Heavy(); users != 1 || requests != 4 {
		t.Errorf("%d heavy users make %d requests, want 1 and 4", users, requests)
	}
}

func TestZipfExponent(t *testing.T) {
	var curve Curve
	for rank := 1.0; rank < 1000; rank++ {
		curve = append(curve, Ranked{Requests: int(1e6 * math.Pow(rank, -0.8))})
	}
	if s := curve.ZipfExponent(); math.Abs(s-0.8) > 1e-3 {
		t.Errorf("exponent %v, want 0.8", s)
	}
}

func TestSaveWritesTheShares(t *testing.T) {
	tr := trace.New([]trace.Request{{Time: monday, Item: "a"}, {Time: monday.Add(time.Hour), Item: "b"}})
	c := trace.NewCatalog(tr.Items)
	c.SetLabels("genre", func(item string) string { return "genre of " + item })
	d, err := Describe(tr, c, Options{})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "shares.csv")
	if err := d.Save(path); err != nil {
		t.Fatal(err)
	}
	if text, err := os.ReadFile(path); err != nil || !strings.Contains(string(text), "genre of b") || !strings.Contains(string(text), "share") {
		t.Errorf("got %q, %v", text, err)
	}
}
