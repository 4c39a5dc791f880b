// Package neighbours finds the users whose plays overlap most with a user's own,
// by the Jaccard index, and scores what those users played
// (Koch, Krupii and Hausheer 2017, section 5.2.4).
package neighbours

import "slices"

// Play says how often a user played an item.
type Play struct {
	Item  int32
	Count float32
}

// Matrix is a sparse table of who played what, with an inverted index from
// items to users. The zero value is empty. Any number of goroutines may read it
// while none adds to it.
type Matrix struct {
	plays     [][]Play  // by user, in item order
	listeners [][]int32 // by item
	distinct  []int32   // len(plays[user]), packed for the search's inner loop
}

// Add counts one play.
func (m *Matrix) Add(user, item int32) {
	m.plays, m.distinct = grown(m.plays, int(user)+1), grown(m.distinct, int(user)+1)
	at, found := search(m.plays[user], item)
	if found {
		m.plays[user][at].Count++
		return
	}
	m.plays[user] = slices.Insert(m.plays[user], at, Play{item, 1})
	m.distinct[user]++
	m.listeners = grown(m.listeners, int(item)+1)
	m.listeners[item] = append(m.listeners[item], user)
}

// Plays returns what a user played, in item order. The slice must not be changed.
func (m *Matrix) Plays(user int32) []Play {
	if int(user) >= len(m.plays) {
		return nil
	}
	return m.plays[user]
}

// Listeners returns the users who played an item. The slice must not be changed.
func (m *Matrix) Listeners(item int32) []int32 {
	if int(item) >= len(m.listeners) {
		return nil
	}
	return m.listeners[item]
}

// Played reports whether a user played an item.
func (m *Matrix) Played(user, item int32) bool {
	_, found := search(m.Plays(user), item)
	return found
}

func search(plays []Play, item int32) (int, bool) {
	return slices.BinarySearchFunc(plays, item, func(p Play, item int32) int { return int(p.Item - item) })
}

func grown[T any](s []T, n int) []T {
	if len(s) >= n {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}
