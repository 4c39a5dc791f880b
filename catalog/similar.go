package catalog

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
)

// A Neighbour is a track near another.
type Neighbour struct {
	Row
	// Similarity is the cosine between the two embeddings, each standardised over
	// the catalog: 1 for the same sound, about 0 for unrelated tracks.
	Similarity float64
}

// Similar returns the n tracks of a catalog that sound most like one of them,
// the nearest first. That track is named by its item, its path, or a part of
// its item, artist or title that fits no other. The catalog is read twice and
// never held in memory.
func Similar(ctx context.Context, catalog, name string, n int) (track Row, nearest []Neighbour, err error) {
	search := newSearch(name)
	var spread moments
	err = eachRow(ctx, catalog, func(row Row) error {
		search.consider(row)
		return spread.add(row)
	})
	if err == nil {
		track, err = search.result()
	}
	if err == nil {
		err = searchable(track)
	}
	if err != nil {
		return Row{}, nil, inFile(catalog, err)
	}
	similarity := spread.cosineWith(track.Embedding)
	err = eachRow(ctx, catalog, func(row Row) error {
		if len(row.Embedding) != len(track.Embedding) || row.Item == track.Item {
			return nil
		}
		candidate := Neighbour{row, similarity(row.Embedding)}
		i, _ := slices.BinarySearchFunc(nearest, candidate, func(a, b Neighbour) int {
			return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), strings.Compare(a.Item, b.Item))
		})
		if i < n {
			nearest = slices.Insert(nearest[:min(len(nearest), n-1)], i, candidate)
		}
		return nil
	})
	return track, nearest, err
}

func inFile(path string, err error) error {
	if strings.Contains(err.Error(), path) {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

func searchable(track Row) error {
	switch {
	case track.Err != "":
		return fmt.Errorf("item %q was not labelled: %s", track.Item, track.Err)
	case track.Embedding == nil:
		return fmt.Errorf("item %q has no embedding: label into a .arrow or .parquet table, or with --embeddings", track.Item)
	}
	return nil
}

// search finds the row that a user means.
type search struct {
	name, lower, path string

	exact, byPath *Row
	partial       []Row // the first few
	partials      int
}

func newSearch(name string) *search {
	path, _ := filepath.Abs(name) // On failure no path matches.
	return &search{name: name, lower: strings.ToLower(name), path: path}
}

func (s *search) consider(row Row) {
	const few = 5
	switch {
	case s.exact != nil:
	case row.Item == s.name:
		s.exact = new(row)
	case row.Path == s.path:
		s.byPath = new(row)
	case strings.Contains(strings.ToLower(row.Item+"\n"+row.Artist+" - "+row.Title), s.lower):
		if s.partials++; s.partials <= few {
			s.partial = append(s.partial, row)
		}
	}
}

func (s *search) result() (Row, error) {
	switch row := cmp.Or(s.exact, s.byPath); {
	case row != nil:
		return *row, nil
	case s.partials == 1:
		return s.partial[0], nil
	case s.partials == 0:
		return Row{}, fmt.Errorf("no item, path, artist or title matches %q; `mira show` lists the items", s.name)
	}
	items := make([]string, len(s.partial))
	for i, row := range s.partial {
		items[i] = row.Item
	}
	return Row{}, fmt.Errorf("%d tracks match %q; name one, such as %s", s.partials, s.name, strings.Join(items, ", "))
}

// moments accumulates each dimension's mean and variance by Welford's method.
type moments struct {
	count         float64
	mean, squares []float64
	embeddingID   string
}

func (m *moments) add(row Row) error {
	if row.Embedding == nil {
		return nil
	}
	if m.count == 0 {
		m.mean, m.squares = make([]float64, len(row.Embedding)), make([]float64, len(row.Embedding))
		m.embeddingID = row.EmbeddingID
	}
	if len(row.Embedding) != len(m.mean) || row.EmbeddingID != m.embeddingID {
		return fmt.Errorf("the embedding of item %q comes from another network than those before it", row.Item)
	}
	m.count++
	for i, v := range row.Embedding {
		step := float64(v) - m.mean[i]
		m.mean[i] += step / m.count
		m.squares[i] += step * (float64(v) - m.mean[i])
	}
	return nil
}

// cosineWith returns the similarity to query. Raw embeddings share a large
// offset that would make every cosine nearly 1, hence the standardising.
func (m *moments) cosineWith(query []float32) func([]float32) float64 {
	weight := make([]float64, len(query))
	for i, squares := range m.squares {
		if squares > 0 {
			weight[i] = m.count / squares
		}
	}
	return func(other []float32) float64 {
		var dot, queryNorm, otherNorm float64
		for i, w := range weight {
			q, o := float64(query[i])-m.mean[i], float64(other[i])-m.mean[i]
			dot, queryNorm, otherNorm = dot+w*q*o, queryNorm+w*q*q, otherNorm+w*o*o
		}
		if queryNorm == 0 || otherNorm == 0 {
			if queryNorm == otherNorm { // Both are the mean itself.
				return 1
			}
			return 0
		}
		return dot / math.Sqrt(queryNorm*otherNorm)
	}
}
