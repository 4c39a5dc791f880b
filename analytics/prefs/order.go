package prefs

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// orderSampler draws ranking orders with the law of Algorithm 1.
//
// The algorithm goes round the genres, the first genre first and the others
// shuffled, and admits genre g with probability P_ap(g) P(R_g <= S) until it
// has S. With rare genres that takes any number of rounds, or never ends. But
// the round in which a genre is admitted is a geometric variable, so one draw
// per genre gives the same list in bounded time.
type orderSampler struct {
	// wait[S-1][g] times an exponential variable, rounded down, is that round.
	wait [][]float64
	// rankCDF[g][i] is P(R_g <= i+1).
	rankCDF [][]float64
}

func newOrderSampler(genres []Genre, longest int) *orderSampler {
	s := &orderSampler{wait: make([][]float64, longest), rankCDF: make([][]float64, len(genres))}
	for g, genre := range genres {
		s.rankCDF[g] = floats.CumSum(make([]float64, longest), genre.Rank.PMF(len(genres))[:longest])
	}
	for size := range s.wait {
		s.wait[size] = make([]float64, len(genres))
		for g, genre := range genres {
			// A genre that cannot be admitted comes last, if the list needs it.
			admit := min(max(genre.Appearance*s.rankCDF[g][size], 1e-300), 1)
			s.wait[size][g] = -1 / math.Log1p(-admit)
		}
	}
	return s
}

type admission struct {
	key   float64
	genre int
}

// sample fills order with genres, favourite first. scratch has room for as many.
func (s *orderSampler) sample(rng *rand.Rand, order []int, scratch []admission) {
	size := len(order)
	list := scratch[:0]
	for g, wait := range s.wait[size-1] {
		turn := math.Floor(rng.ExpFloat64() * wait)
		if len(list) == size && turn >= list[size-1].key {
			continue
		}
		if g > 0 {
			turn += rng.Float64()
		}
		list = insertBounded(list, admission{turn, g}, size)
	}
	for i, admitted := range list {
		cdf := s.rankCDF[admitted.genre][:size]
		rank := sort.SearchFloat64s(cdf, rng.Float64()*cdf[size-1])
		// Sorting on this number breaks ties toward the lower index.
		order[i] = rank*maxGenres + admitted.genre
	}
	slices.Sort(order)
	for i := range order {
		order[i] %= maxGenres
	}
}

// insertBounded keeps the limit smallest keys, in order.
func insertBounded(list []admission, a admission, limit int) []admission {
	if len(list) < limit {
		list = append(list, a)
	} else if a.key >= list[limit-1].key {
		return list
	}
	i := len(list) - 1
	for ; i > 0 && list[i-1].key > a.key; i-- {
		list[i] = list[i-1]
	}
	list[i] = a
	return list
}
