package svm

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/mira/mira/internal/npy"
	"github.com/mira/mira/internal/reference"
)

func referenceRecords(t testing.TB, parts ...string) [][]string {
	t.Helper()
	file, err := os.Open(reference.Path(t, parts...))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records[1:]
}

func gtzan(t testing.TB) Data {
	t.Helper()
	features, err := npy.Read(reference.Path(t, "choi", "gtzan_features.npy"))
	if err != nil {
		t.Fatal(err)
	}
	data := Data{Rows: reshape(features.Data, features.Rows, features.Cols)}
	for _, record := range referenceRecords(t, "choi", "gtzan_labels.csv") {
		data.Labels = append(data.Labels, record[1])
	}
	return data
}

func number(t testing.TB, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// The golden accuracies are scikit-learn's, on the same folds.
func TestCoarseGridMatchesScikitLearn(t *testing.T) {
	if testing.Short() {
		t.Skip("49,500 binary fits")
	}
	data := gtzan(t)
	result, err := Search(t.Context(), data, Settings{}, RowFolds(len(data.Rows), 10), CoarseGrid())
	if err != nil {
		t.Fatal(err)
	}
	golden := referenceRecords(t, "golden", "gtzan_grid.csv")
	if len(result.Points) != len(golden) {
		t.Fatalf("%d points, want %d", len(result.Points), len(golden))
	}
	worst := 0.0
	for i, record := range golden {
		got := result.Points[i]
		miss := math.Abs(got.Accuracy - number(t, record[2]))
		if got.Log2C != number(t, record[0]) || got.Log2Gamma != number(t, record[1]) || miss > 0.005 || !got.Converged {
			t.Errorf("got %+v, want %v", got, record)
		}
		worst = max(worst, miss)
	}
	t.Logf("largest difference %.3f", worst)
}
