package device

import (
	"math"

	"gonum.org/v1/gonum/blas/blas32"
)

// The signals of a candidate. Counts enter as logarithms.
const (
	sigOwn        = iota // the user has played it; the next seven are 0 otherwise
	sigFresh             // its replay score
	sigPlays             // the user's plays of it
	sigDays              // the days on which they fell
	sigAge               // the time since the last
	sigOpens             // the sessions that it opened
	sigSkipped           // the mean share not watched
	sigHabit             // how much this user replays
	sigNeighbours        // its similarity score
	sigFollows           // how closely it followed the user's last tracks
	sigRecent            // everybody's plays in 24 hours
	sigListeners         // everybody who has played it
	sigSticky            // their plays each
	sigArrival           // the time since anybody first played it
	sigContent           // its cosine to the user's tracks

	sigShare = iota // the user's share of plays in its artist, genre and mood

	// What others do, and the artist, say less about a track that the user knows.
	sigOwnListeners = sigShare + facetCount
	sigOwnRecent    = sigOwnListeners + 1
	sigOwnArtist    = sigOwnListeners + 2
	signalCount     = sigOwnListeners + 3
)

type signals [signalCount]float64

// startingWeights put the user's own tracks first, in about replay's order.
func startingWeights() signals {
	return signals{
		sigOwn: 4, sigFresh: 1, sigDays: 0.5, sigSkipped: -0.5, sigHabit: 0.5,
		sigNeighbours: 0.2, sigFollows: 0.2, sigRecent: 0.4, sigListeners: 0.4,
		sigShare + byArtist: 0.4, sigShare + byGenre: 0.1,
		sigOwnListeners: -0.3, sigOwnRecent: -0.3, sigOwnArtist: -0.2,
	}
}

func (b *blend) signalsOf(p *past, u *listener, item int32) signals {
	var x signals
	chart, listeners := p.chart(), float64(len(p.plays.Listeners(item)))
	x[sigNeighbours] = lifted(u.neighbours.find(item), 20)
	x[sigFollows] = lifted(u.follows.find(item), 50)
	x[sigRecent] = math.Log(1 + float64(chart.recent[item]))
	x[sigListeners] = math.Log(1 + listeners)
	x[sigSticky] = math.Log((float64(chart.total[item]) + 2) / (listeners + 2))
	x[sigArrival] = math.Log(1 + p.daysAgo(b.sessions.arrival[item]))
	if len(u.profile) > 0 && b.content.vectors[item] != nil {
		x[sigContent] = float64(blas32.Dot(dense(u.profile), dense(b.content.vectors[item])))
	}
	for facet, labels := range b.facets {
		if labels != nil {
			x[sigShare+facet] = lifted(u.classes[facet].find(labels.First(item)), 30/u.fresh)
		}
	}
	if m := u.own.find(item); m != nil {
		x[sigOwn], x[sigFresh], x[sigHabit] = 1, math.Log(m.fresh), math.Log(u.habit/0.2)
		x[sigPlays], x[sigDays], x[sigOpens] = math.Log(m.plays), math.Log(m.days), math.Log(1+m.opens)
		x[sigAge], x[sigSkipped] = math.Log(0.05+p.daysAgo(m.last)), 1-m.watched/m.plays
		x[sigOwnListeners], x[sigOwnRecent], x[sigOwnArtist] = x[sigListeners], x[sigRecent], x[sigShare+byArtist]
	}
	return x
}

// lifted is log(1 + scale × score), and 0 for no score.
func lifted(score *float64, scale float64) float64 {
	if score == nil {
		return 0
	}
	return math.Log(1 + scale**score)
}
