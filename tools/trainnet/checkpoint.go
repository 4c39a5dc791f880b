package main

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/atomicfile"
)

const checkpointVersion = 1

// checkpoint is the whole state of training: going on from it gives the same
// network, to the bit, as never having stopped.
type checkpoint struct {
	Version     int
	Recipe      recipe
	Stage, Step int // the next to run
	Values      []float32
	Optimiser   optimiser
	Running     convnet.Statistics
}

// resume reads the checkpoint at path into c, if there is one. The recipe may
// have changed only in stages that have not begun.
func (c *checkpoint) resume(path string) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	var saved checkpoint
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&saved); err != nil {
		return fmt.Errorf("%s is damaged (%w): delete it to start again", path, err)
	}
	if saved.Version != checkpointVersion || len(saved.Values) != len(c.Values) {
		return fmt.Errorf("%s is from another version of the trainer: delete it to start again", path)
	}
	if !saved.agreesWith(c.Recipe) {
		return fmt.Errorf("%s is from another recipe: delete it to start again", path)
	}
	copy(c.Values, saved.Values)
	c.Stage, c.Step, c.Optimiser, c.Running = saved.Stage, saved.Step, saved.Optimiser, saved.Running
	return nil
}

func (c *checkpoint) agreesWith(r recipe) bool {
	begun := c.Stage + min(c.Step, 1)
	return r.Seed == c.Recipe.Seed && r.Augment == c.Recipe.Augment && r.Mix == c.Recipe.Mix &&
		begun <= min(len(r.Stages), len(c.Recipe.Stages)) && slices.Equal(r.Stages[:begun], c.Recipe.Stages[:begun])
}

func (c *checkpoint) save(path string) error {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(c); err != nil {
		return err
	}
	return atomicfile.Write(path, buffer.Bytes())
}
