package prefs

import (
	"fmt"
	"slices"
)

// Limits that bound the memory a model can ask for.
const (
	maxGenres = 4096
	maxItems  = 50_000_000
	maxLoad   = 10_000_000
)

type check struct {
	ok      bool
	problem string
}

func (m *Model) validate() error {
	t := m.Taste
	checks := []check{
		{m.GenreCount >= 1 && m.GenreCount <= maxGenres, fmt.Sprintf("genre_count must be from 1 to %d", maxGenres)},
		{m.Size.Valid(), "size is not a valid law"},
		{m.MaxSize >= 1, "max_size must be at least 1"},
		{m.Loading.Valid(), "loading needs gamma >= 0 and q > -1"},
		{m.MinLoad >= 1 && m.MinLoad <= m.MaxLoad && m.MaxLoad <= maxLoad,
			fmt.Sprintf("min_load and max_load must be in order, from 1 to %d", maxLoad)},
		{isShare(t.NonNegativeShare), "taste.non_negative_share must be from 0 to 1"},
		{t.NonNegativeShare == 0 || t.Gamma.Valid() && t.Q.Valid(), "taste.gamma or taste.q is not a valid law"},
		{t.NonNegativeShare == 1 || t.NegativeGamma.Valid() && t.NegativeQ.Valid(),
			"taste.negative_gamma or taste.negative_q is not a valid law"},
		{areCorrelations(append(t.Correlations.pairs(), t.NegativeCorrelations.pairs()...)...),
			"the correlations of taste must be from -1 to 1"},
		{m.Appearance == nil || m.Appearance.Valid(), "appearance needs a positive scale"},
		{m.Items == nil || m.Items.valid(), "items is not a valid law"},
		{m.Ranking == nil || m.Ranking.valid(), "ranking is not a valid law"},
		{len(m.Genres) == m.GenreCount || len(m.Genres) == 0 && m.hasGenreLaws(),
			"genres must list genre_count genres, unless appearance, items and ranking are all given"},
	}
	for _, c := range checks {
		if !c.ok {
			return fmt.Errorf("invalid preference model: %s", c.problem)
		}
	}
	for _, g := range m.Genres {
		if g.Items < 1 || g.Items > maxItems || !g.Popularity.Valid() || !g.Rank.Valid() || !isShare(g.Appearance) {
			return fmt.Errorf("invalid preference model: genre %q needs 1 to %d items, gamma >= 0, q > -1 and an appearance from 0 to 1", g.Name, maxItems)
		}
	}
	return nil
}

func (m *Model) hasGenreLaws() bool { return m.Appearance != nil && m.Items != nil && m.Ranking != nil }

func (l *ItemLaw) valid() bool {
	return isShare(l.NonNegativeShare) && areCorrelations(l.Correlation, l.NegativeCorrelation) &&
		(l.NonNegativeShare == 0 || l.Gamma.Valid() && l.Q.Valid()) &&
		(l.NonNegativeShare == 1 || l.NegativeGamma.Valid() && l.NegativeQ.Valid())
}

func (l *RankingLaw) valid() bool {
	return l.A.Valid() && l.B.Valid() && areCorrelations(l.AB, l.ARank, l.BRank)
}

func isShare(x float64) bool { return x >= 0 && x <= 1 }

func areCorrelations(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !isShare(x * x) })
}
