package svm

import (
	"errors"
	"fmt"
	"slices"
)

// Limits on a problem, and so on a stored model.
const (
	MaxClasses = 500
	MaxDims    = 1 << 16
)

// Data is a set of labelled rows. No function in this package changes it.
type Data struct {
	Rows   [][]float32
	Labels []string
	// Groups is optional. Rows with the same group, unless it is empty, stay in one
	// fold: in StratifiedFolds, and when Fit calibrates probabilities.
	Groups []string
}

// Subset returns the given rows, sharing their values with d.
func (d Data) Subset(rows []int) Data {
	subset := Data{Rows: pick(d.Rows, rows), Labels: pick(d.Labels, rows)}
	if d.Groups != nil {
		subset.Groups = pick(d.Groups, rows)
	}
	return subset
}

func pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}

func sequence(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// classes returns the sorted distinct labels, and each row's place among them.
func (d Data) classes() (names []string, class []int) {
	names = slices.Clone(slices.Compact(slices.Sorted(slices.Values(d.Labels))))
	class = make([]int, len(d.Labels))
	for i, label := range d.Labels {
		class[i], _ = slices.BinarySearch(names, label)
	}
	return names, class
}

func (d Data) checkLengths() error {
	switch {
	case len(d.Rows) == 0:
		return errors.New("there are no rows to train on")
	case len(d.Labels) != len(d.Rows):
		return fmt.Errorf("there are %d rows but %d labels", len(d.Rows), len(d.Labels))
	case d.Groups != nil && len(d.Groups) != len(d.Rows):
		return fmt.Errorf("there are %d rows but %d groups", len(d.Rows), len(d.Groups))
	}
	return nil
}

func (d Data) check() error {
	if err := d.checkLengths(); err != nil {
		return err
	}
	dims := len(d.Rows[0])
	if dims == 0 || dims > MaxDims {
		return fmt.Errorf("rows have %d values: they must have from 1 to %d", dims, MaxDims)
	}
	for i, row := range d.Rows {
		if len(row) != dims {
			return fmt.Errorf("row %d has %d values but row 0 has %d", i, len(row), dims)
		}
		for j, v := range row {
			if !finite(float64(v)) {
				return fmt.Errorf("row %d, column %d is %v: values must be finite", i, j, v)
			}
		}
	}
	return nil
}
