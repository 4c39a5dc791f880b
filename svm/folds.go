package svm

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Folds gives each row the number, from 0, of the fold that holds it out.
type Folds []int

// RowFolds puts row i in fold i mod k.
func RowFolds(rows, k int) Folds {
	folds := make(Folds, rows)
	for i := range folds {
		folds[i] = i % max(k, 1)
	}
	return folds
}

// StratifiedFolds shuffles the rows into k folds that each hold about the same share
// of every class. The rows of a group stay together.
func StratifiedFolds(data Data, k int, seed uint64) (Folds, error) {
	if err := data.checkLengths(); err != nil {
		return nil, err
	}
	groups := data.groupRows()
	if k < 2 || k > len(groups) {
		return nil, fmt.Errorf("cannot make %d folds: it takes at least 2, and at most one for each of the %d rows or groups", k, len(groups))
	}
	return stratify(data, groups, k, seed), nil
}

func (d Data) groupRows() [][]int {
	var groups [][]int
	place := map[string]int{}
	for i := range d.Rows {
		if d.Groups != nil && d.Groups[i] != "" {
			if g, seen := place[d.Groups[i]]; seen {
				groups[g] = append(groups[g], i)
				continue
			}
			place[d.Groups[i]] = len(groups)
		}
		groups = append(groups, []int{i})
	}
	return groups
}

// stratify gives each group, largest first, to the fold that has the smallest share
// of the group's classes so far, and among equals to the smallest fold.
func stratify(data Data, groups [][]int, k int, seed uint64) Folds {
	names, class := data.classes()
	total := make([]float64, len(names))
	for _, c := range class {
		total[c]++
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })

	folds := make(Folds, len(class))
	held, size := make([]float64, k*len(names)), make([]int, k)
	for _, group := range groups {
		best, bestShare := 0, 0.0
		for fold := range k {
			share := 0.0
			for _, row := range group {
				share += held[fold*len(names)+class[row]] / total[class[row]]
			}
			if fold == 0 || share < bestShare || share == bestShare && size[fold] < size[best] {
				best, bestShare = fold, share
			}
		}
		for _, row := range group {
			folds[row] = best
			held[best*len(names)+class[row]]++
		}
		size[best] += len(group)
	}
	return folds
}

// Split returns the rows outside and inside a fold.
func (f Folds) Split(fold int) (train, test []int) {
	for row, own := range f {
		if own == fold {
			test = append(test, row)
		} else {
			train = append(train, row)
		}
	}
	return train, test
}

// A split names the rows to train on and the rows to predict.
type split struct{ train, test []int }

func (f Folds) splits(rows int) ([]split, error) {
	if len(f) != rows {
		return nil, fmt.Errorf("there are %d rows but folds for %d", rows, len(f))
	}
	var splits []split
	for _, fold := range slices.Compact(slices.Sorted(slices.Values(f))) {
		train, test := f.Split(fold)
		splits = append(splits, split{train, test})
	}
	if len(splits) < 2 {
		return nil, errors.New("all rows are in one fold: cross-validation needs two or more")
	}
	return splits, nil
}
