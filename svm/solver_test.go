package svm

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line is parsed later, and wins
	os.Exit(m.Run())
}

// With one point in each class at -1 and 1, the widest margin is f(x) = -x.
func TestTwoPointsGiveTheWidestMargin(t *testing.T) {
	data := Data{Rows: [][]float32{{-1}, {1}, {-3}, {5}}, Labels: []string{"a", "b", "a", "b"}}
	model := mustFit(t, data, Settings{Kernel: Linear, Scaling: Unscaled, C: 10})
	if got := model.Decisions([]float32{0.25})[0]; math.Abs(got+0.25) > 1e-9 || model.SupportVectors() != 2 {
		t.Errorf("f(0.25) = %v with %d support vectors, want -0.25 with 2", got, model.SupportVectors())
	}
}

// optimalityViolation checks a two-class model against the Karush-Kuhn-Tucker conditions,
// from its decisions alone. It identifies rows by their unscaled values.
func optimalityViolation(data Data, m *Model) float64 {
	vectors, p := m.supportVectors(), m.pairs[0]
	alphas, sum := map[[2]float32]float64{}, 0.0
	for i, v := range p.vectors {
		alphas[[2]float32(vectors[v])], sum = math.Abs(p.beta[i]), sum+p.beta[i]
	}
	worst := math.Abs(sum)
	for i, row := range data.Rows {
		margin, alpha := m.Decisions(row)[0], alphas[[2]float32(row)]
		if data.Labels[i] != m.classes[0] {
			margin = -margin
		}
		if alpha > 0 {
			worst = max(worst, margin-1)
		}
		if alpha < m.settings.C {
			worst = max(worst, 1-margin)
		}
		worst = max(worst, alpha-m.settings.C)
	}
	return worst
}

func TestSolutionsAreOptimal(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		size := rapid.IntRange(1, 150)
		data := synthetic(rapid.Uint64().Draw(r, "seed"), 2, 1, size.Draw(r, "first"), size.Draw(r, "second"))
		settings := Settings{
			Kernel:  rapid.SampledFrom([]Kernel{RBF, Linear, Polynomial, Sigmoid}).Draw(r, "kernel"),
			C:       math.Exp2(rapid.Float64Range(-5, 3).Draw(r, "c")),
			Gamma:   math.Exp2(rapid.Float64Range(-10, -6).Draw(r, "gamma")),
			Scaling: Unscaled, Weights: Plain, Uncalibrated: true,
		}
		model := mustFit(t, data, settings)
		if violation := optimalityViolation(data, model); violation > 2e-3 || !model.Converged() {
			r.Fatalf("optimality is violated by %v; converged: %v", violation, model.Converged())
		}
	})
}

func TestALargeProblemIsOptimalInLittleMemory(t *testing.T) {
	data := synthetic(3, 2, 1, directLimit, 900)
	model := mustFit(t, data, Settings{C: 4, Gamma: 0.2, Scaling: Unscaled, Weights: Plain, Uncalibrated: true, Memory: 48 << 20})
	if violation := optimalityViolation(data, model); violation > 2e-3 {
		t.Errorf("optimality is violated by %v", violation)
	}
}

func TestJobsAndMemoryChangeNothing(t *testing.T) {
	data := synthetic(2, 12, 0.5, 300, 200, 40)
	folds := RowFolds(len(data.Rows), 3)
	grid := Grid{Log2C: []float64{0, 4, 8}, Log2Gamma: []float64{-6, -3}}
	var model []byte
	var points []Point
	for i, settings := range []Settings{{Jobs: 1}, {Jobs: 7}, {Jobs: 2, Memory: 1}, {Jobs: 3, Memory: 1 << 20}, {Jobs: 2, Memory: 2 << 20}} {
		settings.C = 30
		result, err := Search(t.Context(), data, settings, folds, grid)
		if err != nil {
			t.Fatal(err)
		}
		got := encoded(t, mustFit(t, data, settings))
		if i == 0 {
			model, points = got, result.Points
		} else if !bytes.Equal(got, model) || !slices.Equal(result.Points, points) {
			t.Errorf("%d jobs in %d bytes give another result", settings.Jobs, settings.Memory)
		}
	}
}

func TestThePlanKeepsToTheBudget(t *testing.T) {
	data := synthetic(1, 4, 1, 20_000, 16_000, 500)
	for _, memory := range []int64{64 << 20, 1 << 30, 16 << 30} {
		v, err := newValidator(data, Settings{Jobs: 64, Memory: memory}, RowFolds(len(data.Rows), 10))
		if err != nil {
			t.Fatal(err)
		}
		l := v.plan(v.splits)
		if used := 4 * int64(l.folds) * int64(l.perFold()); used > memory || (l.gram > 0) != (memory == 16<<30) {
			t.Errorf("a budget of %d is laid out as %+v", memory, l)
		}
	}
}

func TestAHopelessProblemStopsAndSaysSo(t *testing.T) {
	model := mustFit(t, synthetic(1, 5, 0, 40, 40), Settings{Kernel: Linear, C: 1e12, Uncalibrated: true})
	if model.Converged() {
		t.Error("a hard margin between identical classes converged")
	}
}

func TestOverflowIsAnError(t *testing.T) {
	_, err := Fit(t.Context(), synthetic(1, 5, 1, 20, 20), Settings{Kernel: Polynomial, Degree: 10, Gamma: 1e6})
	if !errors.Is(err, errOverflow) {
		t.Errorf("got %v, want %v", err, errOverflow)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	data, grid := synthetic(1, 5, 1, 30, 30), CoarseGrid()
	grid.Progress = func(float64) { cancel() }
	if _, err := Search(ctx, data, Settings{}, RowFolds(60, 5), grid); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}
