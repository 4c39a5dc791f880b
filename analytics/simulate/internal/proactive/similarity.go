package proactive

import (
	"context"
	"slices"
	"sync"

	"github.com/mira/mira/analytics/internal/neighbours"
)

// similarity ranks items by aggregated similarity (Koch, Krupii and Hausheer
// 2017, section 5.2.4): each user scores what their nearest neighbours played
// and they have not, and the scores are summed over all users.
type similarity struct {
	progress func(done, total int, unit string)

	mutex sync.Mutex
	done  map[int][]Scored // by the number of requests that it was made from

	history window // every item so far, in the order first seen
	learned int    // requests in the matrix
	users   []int32
	matrix  *neighbours.Tracker
	finder  neighbours.Finder
	totals  []float64 // by item
	sorter
}

// Similarity returns the ranker for aggregated similarity. A ranking scores
// every user's neighbours, so it is remembered, and all the runs on one
// cache's requests may share the ranker.
// progress hears how far a ranking has come, in requests and then in users.
func Similarity(items int, progress func(done, total int, unit string)) Ranker {
	return &similarity{
		done: map[int][]Scored{}, history: newWindow(items), matrix: neighbours.NewTracker(neighbours.Default), progress: progress,
		totals: make([]float64, items),
	}
}

func (s *similarity) Rank(ctx context.Context, past Requests, next Interval) []Scored {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	ranked, ok := s.done[len(past.Item)]
	if !ok {
		s.learn(ctx, past, next)
		if ranked = s.rank(ctx); ctx.Err() == nil {
			s.done[len(past.Item)] = ranked
		}
	}
	return ranked
}

func (s *similarity) learn(ctx context.Context, past Requests, next Interval) {
	for ; s.learned < len(past.Item); s.learned++ {
		i := s.learned
		if i%(1<<16) == 0 {
			if s.progress(i, len(past.Item), "requests"); ctx.Err() != nil {
				return
			}
		}
		if past.User[i] < 0 {
			continue
		}
		if len(s.matrix.Plays(past.User[i])) == 0 {
			s.users = append(s.users, past.User[i])
		}
		s.matrix.Add(past.User[i], past.Item[i])
	}
	s.history.slide(past, next.Start)
	s.progress(s.learned, s.learned, "requests")
}

func (s *similarity) rank(ctx context.Context) []Scored {
	clear(s.totals)
	s.matrix.Update(func() bool { return ctx.Err() == nil })
	for done, user := range s.users {
		if ctx.Err() != nil {
			return nil
		}
		s.progress(done+1, len(s.users), "users")
		s.finder.AddUnplayed(s.totals, &s.matrix.Matrix, user, s.matrix.Nearest(user))
	}
	var ranked []Scored
	for _, item := range s.history.seen {
		if s.totals[item] > 0 {
			ranked = append(ranked, Scored{item, s.totals[item]})
		}
	}
	s.sort(ranked)
	return slices.Clone(ranked)
}
