package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/tools/internal/corpus"
)

// logFunc is told each line of the trainer's log.
type logFunc func(line string)

func (f logFunc) Write(p []byte) (int, error) {
	f(string(p))
	return len(p), nil
}

func testTrainer(t *testing.T, jobs int) trainer {
	dir := t.TempDir()
	tr := trainer{
		teacher: convnet.RandomWeights(99), jobs: jobs, output: dir, checkpoint: filepath.Join(dir, "checkpoint"),
		log: logFunc(func(string) {}), saveEvery: 2, probes: 8,
	}
	for i := range 4 {
		tr.clips = append(tr.clips, corpus.Clip{Spectrogram: noise(uint64(i), convnet.Frames), Valid: i == 0})
	}
	return tr
}

func testRecipe(t *testing.T) recipe {
	r, err := readRecipe("recipe.json")
	if err != nil {
		t.Fatal(err)
	}
	r.Stages = []stage{
		{Frames: 320, Batch: 2, Steps: 3, Rate: 0.01, Save: "train"},
		{AllRows: true, Frames: 330, Batch: 2, Steps: 2, Rate: 0.001, Frozen: true, Save: "all"},
	}
	return r
}

func trained(t *testing.T, tr trainer, r recipe) (networks [2]corpus.Network) {
	t.Helper()
	err := tr.train(t.Context(), r)
	for i, name := range []string{"train", "all"} {
		if err == nil {
			networks[i], err = corpus.LoadNetwork(filepath.Join(tr.output, name))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return networks
}

func TestResumingOnOtherJobsChangesNothing(t *testing.T) {
	r := testRecipe(t)
	want := trained(t, testTrainer(t, 1), r)

	tr := testTrainer(t, 3)
	ctx, stop := context.WithCancel(t.Context())
	tr.log = logFunc(func(string) { stop() })
	if err := tr.train(ctx, r); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want an interruption", err)
	}
	var lines []string
	tr.log = logFunc(func(line string) { lines = append(lines, line) })
	if !reflect.DeepEqual(trained(t, tr, r), want) || !strings.Contains(lines[0], "step 3 of 3") {
		t.Errorf("the resumed run differs; it logged %q", lines)
	}

	r.Seed++
	if err := tr.train(t.Context(), r); err == nil || !strings.Contains(err.Error(), "another recipe") {
		t.Errorf("another seed on the same checkpoint: %v", err)
	}
	if err := errors.Join(os.Truncate(tr.checkpoint, 100), tr.train(t.Context(), r)); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("a cut checkpoint: %v", err)
	}
}

func TestValidRowsReachOnlyTheStagesThatAskForThem(t *testing.T) {
	r := testRecipe(t)
	r.Stages[1].Steps = 6
	before := trained(t, testTrainer(t, 1), r)
	tr := testTrainer(t, 1)
	tr.clips[0].Spectrogram = noise(50, convnet.Frames)
	after := trained(t, tr, r)
	if !reflect.DeepEqual(before[0], after[0]) || reflect.DeepEqual(before[1], after[1]) {
		t.Error("a valid clip must change the second network, and not the first")
	}
}

func TestLossFalls(t *testing.T) {
	if testing.Short() {
		t.Skip("trains for 80 steps")
	}
	r, tr := testRecipe(t), testTrainer(t, 1)
	r.Stages, tr.saveEvery, tr.probes = []stage{{Frames: 320, Batch: 4, Steps: 80, Rate: 0.01}}, 20, 32
	var losses []float64
	tr.log = logFunc(func(line string) {
		var loss float64
		_, _ = fmt.Sscan(line[strings.LastIndex(line, " "):], &loss)
		losses = append(losses, loss)
	})
	if err := tr.train(t.Context(), r); err != nil || !(losses[3] < 0.8*losses[0]) || slices.Min(losses) <= 0 {
		t.Errorf("losses %v, error %v", losses, err)
	}
}
