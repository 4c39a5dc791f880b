package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/tools/internal/augment"
)

// recipe is everything that decides the trained network, but the music.
type recipe struct {
	Seed    uint64
	Augment augment.Range
	Mix     float64 // the share of crops that are two clips mixed
	Stages  []stage
}

// stage is a run of steps under one cosine decay of the learning rate.
type stage struct {
	AllRows bool // use the valid rows too
	Frames  int
	Batch   int
	Steps   int
	Rate    float64
	Decay   float64 // of the kernels, as in AdamW
	Frozen  bool    // normalise by the running moments, as labeling will
	Save    string  // the folder to write the network into afterwards, if any
}

// shortestCrop leaves the last block one frame.
const shortestCrop = 320

func readRecipe(path string) (recipe, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return recipe{}, err
	}
	var r recipe
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&r); err != nil {
		return recipe{}, fmt.Errorf("%s: %w", path, err)
	}
	for i, s := range r.Stages {
		if s.Frames < shortestCrop || s.Frames > convnet.Frames || s.Batch < 1 || s.Steps < 1 || s.Rate <= 0 {
			return recipe{}, fmt.Errorf("%s: stage %d needs %d to %d frames, and a batch, steps and a rate above 0", path, i+1, shortestCrop, convnet.Frames)
		}
	}
	if len(r.Stages) == 0 || r.Stages[0].Frozen {
		return recipe{}, fmt.Errorf("%s: there must be a first stage that is not frozen, to measure the moments", path)
	}
	return r, nil
}

// rate warms up over the first fiftieth of the stage.
func (s stage) rate(step int) float64 {
	progress := (float64(step) + 0.5) / float64(s.Steps)
	return s.Rate * min(50*progress, 1) * (1 + math.Cos(math.Pi*progress)) / 2
}
