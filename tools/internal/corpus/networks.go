package corpus

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/atomicfile"
)

// PublishedWeights reads Choi's weights from the reference data's folder.
func PublishedWeights(data string) (*convnet.Weights, error) {
	file, err := os.ReadFile(filepath.Join(data, "choi", "weights_theano.hdf5"))
	if err != nil {
		return nil, err
	}
	return convnet.ReadPublished(file)
}

// Network is what the trainer hands to the maker of bundles.
type Network struct {
	Weights    *convnet.Weights
	Statistics convnet.Statistics
}

const weightsFile, statisticsFile = "weights.bin", "statistics.json"

// Save writes the network into a folder.
func (n Network) Save(dir string) error {
	weights, err := n.Weights.MarshalBinary()
	if err != nil {
		return err
	}
	statistics, err := json.Marshal(n.Statistics)
	if err != nil {
		return err
	}
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, weightsFile), weights),
		atomicfile.Write(filepath.Join(dir, statisticsFile), statistics))
}

// LoadNetwork reads what Save wrote.
func LoadNetwork(dir string) (n Network, err error) {
	weights, err := os.ReadFile(filepath.Join(dir, weightsFile))
	if err != nil {
		return n, err
	}
	statistics, err := os.ReadFile(filepath.Join(dir, statisticsFile))
	if err != nil {
		return n, err
	}
	n.Weights, err = convnet.ReadWeights(weights)
	if err := errors.Join(err, json.Unmarshal(statistics, &n.Statistics)); err != nil {
		return n, fmt.Errorf("%s: %w", dir, err)
	}
	return n, nil
}
