package device

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/mira/mira/analytics/internal/neighbours"
	"github.com/mira/mira/analytics/trace"
)

const paperUsers, paperItems = 5351, 44_704

// paperTrace has seven plays a user and day for 14 days. Three in ten are replays,
// and the rest are close to Zipf(0.7).
func paperTrace(users int) *trace.Trace {
	random := rand.New(rand.NewPCG(1, 2))
	requests, played := make([]trace.Request, users*7*14), make([][]string, users)
	for i := range requests {
		user := random.IntN(users)
		item := fmt.Sprint(int(math.Pow(1+random.Float64()*(math.Pow(paperItems+1, 0.3)-1), 1/0.3)))
		if own := played[user]; len(own) > 0 && random.Float64() < 0.3 {
			item = own[random.IntN(len(own))]
		}
		played[user] = append(played[user], item)
		at := monday.Add(14 * 24 * time.Hour / time.Duration(len(requests)) * time.Duration(i))
		requests[i] = trace.Request{Time: at, User: fmt.Sprint(user), Item: item, Watched: random.Float32()}
	}
	return trace.New(requests)
}

// BenchmarkPaperSize runs every policy, with 100 uncorrelated descriptors.
func BenchmarkPaperSize(b *testing.B) {
	t := paperTrace(paperUsers)
	c := catalogOf(t)
	for column := range maxDescriptors {
		c.SetNumbers(fmt.Sprint("mfcc_", column), func(string) float64 { return rand.Float64() })
	}
	for b.Loop() {
		if result, err := Run(b.Context(), t, c, Options{}); err != nil || len(result.Skipped) > 0 {
			b.Fatal(err, result)
		}
	}
}

// BenchmarkNeighbours finds every user's neighbours once, after 14 days.
func BenchmarkNeighbours(b *testing.B) {
	for _, users := range []int{paperUsers, 10 * paperUsers} {
		b.Run(fmt.Sprint(users), func(b *testing.B) {
			var plays neighbours.Matrix
			t := paperTrace(users)
			for i, user := range t.User {
				plays.Add(user, t.Item[i])
			}
			var finder neighbours.Finder
			for b.Loop() {
				for user := range int32(users) {
					finder.Nearest(&plays, user, DefaultNeighbours)
				}
			}
		})
	}
}
