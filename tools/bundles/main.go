// Bundles regenerates the two bundles that are compiled into Mira, and the
// scores on their pages. From the repository's root:
//
//	go run ./tools/bundles -data "$MIRA_REFERENCE_DATA"
//
// It measures the statistics of choi, and takes the networks of builtin from
// tools/bundles/networks, where tools/trainnet puts them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/tools/internal/corpus"
)

func main() {
	data := flag.String("data", os.Getenv("MIRA_REFERENCE_DATA"), "the `folder` with music/labels.csv and choi/weights_theano.hdf5")
	only := flag.String("only", "", "regenerate just this `bundle`: choi or builtin")
	m := maker{log: os.Stderr, candidates: candidates()}
	flag.StringVar(&m.root, "root", ".", "the repository's `folder`")
	flag.IntVar(&m.jobs, "jobs", 0, "cores to use, 0 for all; the result is the same for any number")
	flag.Parse()
	if err := run(m, *data, *only); err != nil {
		fmt.Fprintln(os.Stderr, "bundles:", err)
		os.Exit(1)
	}
}

func run(m maker, data, only string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if data == "" {
		return errors.New("give -data or set MIRA_REFERENCE_DATA")
	}
	if only != "" && only != "choi" && only != "builtin" {
		return fmt.Errorf("there is no bundle %q", only)
	}
	if _, err := os.Stat(filepath.Join(m.root, "models", "embedded")); err != nil {
		return fmt.Errorf("run this in the repository's root, or give -root: %w", err)
	}
	if m.clips, err = corpus.Load(ctx, filepath.Join(data, "music"), m.jobs); err != nil {
		return err
	}
	if only != "builtin" {
		err = makeChoi(ctx, m, data)
	}
	if only != "choi" && err == nil {
		err = makeBuiltin(ctx, m)
	}
	return err
}

func makeChoi(ctx context.Context, m maker, data string) error {
	weights, err := corpus.PublishedWeights(data)
	if err != nil {
		return err
	}
	statistics, err := convnet.Measure(ctx, weights, corpus.EveryFourth(m.clips), m.jobs)
	if err != nil {
		return err
	}
	network := corpus.Network{Weights: weights, Statistics: statistics}
	return m.make(ctx, choiSpec(), network, network)
}

func makeBuiltin(ctx context.Context, m maker) error {
	dir := filepath.Join(m.root, "tools", "bundles", "networks")
	scored, err := corpus.LoadNetwork(filepath.Join(dir, "train-rows"))
	if err != nil {
		return err
	}
	shipped, err := corpus.LoadNetwork(filepath.Join(dir, "all-rows"))
	if err != nil {
		return err
	}
	return m.make(ctx, builtinSpec(), scored, shipped)
}
