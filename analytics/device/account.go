package device

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mira/mira/analytics/internal/neighbours"
)

// account is how one policy has served one user.
type account struct {
	hits           []uint16 // for each window in which the user played
	listed, played int      // over those windows

	cached        []cached
	fetched, used int64 // bytes, over every window
}

type cached struct {
	item int32
	used bool
}

// record enters a window. An item that stays in the cache is not fetched again.
func (a *account) record(picks []neighbours.Scored, played []int32, sizes []int64) {
	now, hits := make([]cached, len(picks)), 0
	for i, pick := range picks {
		now[i].item = pick.Item
		if kept := slices.IndexFunc(a.cached, func(c cached) bool { return c.item == pick.Item }); kept >= 0 {
			now[i] = a.cached[kept]
		} else {
			a.fetched += sizes[pick.Item]
		}
		if _, hit := slices.BinarySearch(played, pick.Item); hit {
			hits++
			if !now[i].used {
				now[i].used, a.used = true, a.used+sizes[pick.Item]
			}
		}
	}
	a.cached = now
	if len(played) > 0 {
		a.hits, a.listed, a.played = append(a.hits, uint16(hits)), a.listed+len(picks), a.played+len(played)
	}
}

func (a *account) score(user string) UserScore {
	hits := 0.0
	for _, h := range a.hits {
		hits += float64(h)
	}
	return UserScore{
		User: user, hits: a.hits,
		Precision: hits / float64(max(1, a.listed)), Recall: hits / float64(a.played),
		F1: 2 * hits / float64(a.listed+a.played),
	}
}

func (e *experiment) scores() []Score {
	var scores []Score
	for i, entrant := range e.entrants {
		s := Score{Policy: entrant.name, Window: e.window, Needs: entrant.needs}
		for u, a := range e.accounts[i] {
			s.BytesPrefetched, s.BytesWasted = s.BytesPrefetched+a.fetched, s.BytesWasted+a.fetched-a.used
			if a.played > 0 {
				s.Users = append(s.Users, a.score(e.users[u].ID))
			}
		}
		if len(s.Users) == 0 {
			return nil
		}
		s.Precision = estimate(s.Users, func(u UserScore) float64 { return u.Precision })
		s.Recall = estimate(s.Users, func(u UserScore) float64 { return u.Recall })
		s.F1 = estimate(s.Users, func(u UserScore) float64 { return u.F1 })
		scores = append(scores, s)
	}
	rankFeatures(scores)
	return scores
}

// rankFeatures orders the rows of single descriptors, which are adjacent, best first.
func rankFeatures(scores []Score) {
	single := func(s Score) bool { return strings.HasPrefix(s.Policy, "feature:") }
	if first := slices.IndexFunc(scores, single); first >= 0 {
		end := first
		for end < len(scores) && single(scores[end]) {
			end++
		}
		slices.SortStableFunc(scores[first:end], func(a, b Score) int { return cmp.Compare(b.F1.Mean, a.F1.Mean) })
	}
}

// estimate returns a mean over users with Student's interval, cut to the range from 0 to 1.
func estimate(users []UserScore, of func(UserScore) float64) Estimate {
	values := make([]float64, len(users))
	for i, u := range users {
		values[i] = of(u)
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	if len(users) < 2 {
		return Estimate{mean, 0, 1}
	}
	n := float64(len(users))
	margin := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * deviation / math.Sqrt(n)
	return Estimate{mean, max(0, mean-margin), min(1, mean+margin)}
}
