package device

// replay lists the user's own tracks, by how often and how recently they were played.
func replay(p *past) func(*scratch, *list) {
	return func(s *scratch, l *list) {
		tallyReplays(p, l.user, &s.tally)
		offerTally(l, &s.tally)
	}
}

func tallyReplays(p *past, user int32, tally *sparse[float64]) {
	tally.reset()
	for _, request := range p.own(user) {
		*tally.at(p.t.Item[request]) += freshness(p.daysAgo(request))
	}
}

// freshness is what a play still counts for. A power of its age, unlike an
// exponential decay, suits a history of days as well as one of years.
func freshness(days float64) float64 { return 1 / (1 + days) }
