// Trainnet trains the network of the builtin bundle from a random start, with
// the published network as its teacher. From the repository's root:
//
//	go run ./tools/trainnet -data "$MIRA_REFERENCE_DATA"
//
// It follows tools/trainnet/recipe.json. If it is stopped, the same command
// goes on from its checkpoint. docs/model-builtin.md describes the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/mira/mira/tools/internal/corpus"
)

func main() {
	t := trainer{log: os.Stderr, saveEvery: 500, probes: 512}
	data := flag.String("data", os.Getenv("MIRA_REFERENCE_DATA"), "the `folder` with music/labels.csv and choi/weights_theano.hdf5")
	recipe := flag.String("recipe", "tools/trainnet/recipe.json", "the recipe `file`")
	flag.StringVar(&t.output, "o", "tools/bundles/networks", "the `folder` to save networks into")
	flag.StringVar(&t.checkpoint, "checkpoint", "trainnet.checkpoint", "the `file` that holds the state of training")
	flag.IntVar(&t.jobs, "jobs", runtime.GOMAXPROCS(0), "cores to use; the result is the same for any number")
	flag.Parse()
	if err := run(t, *data, *recipe); err != nil {
		fmt.Fprintln(os.Stderr, "trainnet:", err)
		os.Exit(1)
	}
}

func run(t trainer, data, recipePath string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if data == "" || t.jobs < 1 {
		return errors.New("give -data or set MIRA_REFERENCE_DATA, and at least one job")
	}
	r, err := readRecipe(recipePath)
	if err != nil {
		return err
	}
	if t.teacher, err = corpus.PublishedWeights(data); err != nil {
		return err
	}
	if t.clips, err = corpus.Load(ctx, filepath.Join(data, "music"), t.jobs); err != nil {
		return err
	}
	return t.train(ctx, r)
}
