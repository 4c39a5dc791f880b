package svm

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestStratifiedFoldsShareEachClass(t *testing.T) {
	data := synthetic(1, 2, 1, 53, 20, 7)
	folds, err := StratifiedFolds(data, 5, 1)
	if err != nil {
		t.Fatal(err)
	}
	_, class := data.classes()
	counts := matrix[int](4, 5) // each class, then all
	for row, fold := range folds {
		counts[class[row]][fold]++
		counts[3][fold]++
	}
	for _, count := range counts {
		if slices.Max(count)-slices.Min(count) > 1 {
			t.Errorf("uneven folds: %v", counts)
		}
	}
	if other, _ := StratifiedFolds(data, 5, 2); slices.Equal(other, folds) {
		t.Error("the seed changes nothing")
	}
}

func TestGroupsStayTogether(t *testing.T) {
	data := synthetic(1, 2, 1, 50, 50)
	data.Groups = make([]string, 100)
	for i := range 70 {
		data.Groups[i] = fmt.Sprint(i % 9)
	}
	folds, err := StratifiedFolds(data, 4, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 70 {
		if folds[i] != folds[i%9] {
			t.Fatalf("group %d is in two folds", i%9)
		}
	}
	if slices.Min(folds[70:]) == slices.Max(folds[70:]) {
		t.Error("rows without a group were kept together")
	}
	if _, err := StratifiedFolds(data, 40, 1); err == nil {
		t.Error("39 groups made 40 folds")
	}
}

// Equality shows that a fold's scaling, pruning and weights never see its test rows.
func TestCrossValidationEqualsSeparateFits(t *testing.T) {
	data := synthetic(2, 8, 0.5, 80, 50, 20, 1)
	data.Rows[0][0] = 1e4
	folds, settings := RowFolds(len(data.Rows), 4), Settings{C: 4, Prune: 0.6}
	predicted, err := CrossValidate(t.Context(), data, settings, folds)
	if err != nil {
		t.Fatal(err)
	}
	for fold := range 4 {
		train, test := folds.Split(fold)
		model := mustFit(t, data.Subset(train), settings)
		for _, row := range test {
			if want := model.Classes()[model.Vote(data.Rows[row])]; predicted[row] != want {
				t.Errorf("row %d is %s, but %s by a separate fit", row, predicted[row], want)
			}
		}
	}
}

func TestWarmStartsAgreeWithColdOnes(t *testing.T) {
	data := synthetic(3, 8, 0.5, 120, 100, 60)
	folds, settings := RowFolds(len(data.Rows), 3), Settings{Tolerance: 1e-6}
	result, err := Search(t.Context(), data, settings, folds, Grid{Log2C: []float64{-3, 0, 3, 6, 9, 12}, Log2Gamma: []float64{-6, 0}})
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range result.Points {
		cold, err := Search(t.Context(), data, settings, folds, Grid{Log2C: []float64{point.Log2C}, Log2Gamma: []float64{point.Log2Gamma}})
		if err != nil || cold.Best != point {
			t.Errorf("warm %+v, cold %+v, %v", point, cold.Best, err)
		}
	}
}

func TestRefinementReachesQuarterPowers(t *testing.T) {
	data, grid, done := synthetic(3, 8, 0.5, 40, 40, 30), FineGrid(), 0.0
	grid.Progress = func(now float64) {
		if now < done {
			t.Errorf("progress fell from %v to %v", done, now)
		}
		done = now
	}
	result, err := Search(t.Context(), data, Settings{}, RowFolds(len(data.Rows), 3), grid)
	if err != nil {
		t.Fatal(err)
	}
	quarter := slices.ContainsFunc(result.Points, func(p Point) bool { return math.Abs(math.Mod(p.Log2C, 0.5)) == 0.25 })
	better := slices.ContainsFunc(result.Points, func(p Point) bool { return p.Accuracy > result.Best.Accuracy })
	if len(result.Points) != 110+3*8 || !quarter || better || done < 0.999 || result.Settings.C != math.Exp2(result.Best.Log2C) {
		t.Errorf("%d points, quarters: %v, best %+v, progress %v", len(result.Points), quarter, result.Best, done)
	}
}

func TestTheLinearKernelHasNoGammaAxis(t *testing.T) {
	result, err := Search(t.Context(), synthetic(3, 8, 3, 20, 20), Settings{Kernel: Linear}, RowFolds(40, 2), CoarseGrid())
	if err != nil || len(result.Points) != 11 {
		t.Fatalf("got %+v, %v; want 11 points", result, err)
	}
}

func TestATieAvoidsFlatDecisions(t *testing.T) {
	data := synthetic(1, 40, 4, 4, 4, 4, 4)
	folds, _ := StratifiedFolds(data, 4, 1)
	result, err := Search(t.Context(), data, Settings{}, folds, CoarseGrid())
	if err != nil {
		t.Fatal(err)
	}
	if flattest := result.Points[0]; flattest.Accuracy != 1 || result.Best == flattest {
		t.Fatalf("the flattest point is %+v and the best %+v", flattest, result.Best)
	}
	if _, right := confidence(mustFit(t, data, result.Settings), data); right != 1 {
		t.Errorf("the most probable class is right for %v of the rows", right)
	}
}
