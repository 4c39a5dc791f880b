package convnet

import (
	"fmt"
	"slices"

	"github.com/mira/mira/internal/onnxrt"
)

// onnxRunner is the engine on ONNX Runtime.
type onnxRunner struct {
	session *onnxrt.Session
	layout  layout
}

func openONNX(library onnxrt.Library, n *Network, opts Options) (*Engine, error) {
	model, layout, err := n.prepare(library, opts.Device)
	if err != nil {
		return nil, err
	}
	session, err := library.NewSession(model, string(opts.Device))
	if err != nil {
		return nil, err
	}
	var r runner = &onnxRunner{session, layout}
	if !layout.batches() {
		opts.Batch = 1
	}
	// Even alone, runs on a GPU must take turns: DirectML allows one at a time.
	if opts.Batch > 1 || opts.Device != CPU {
		r = newBatcher(r, opts.Batch)
	}
	return &Engine{kind: ONNX, batch: opts.Batch, signature: n.signature, runner: r}, nil
}

// prepare returns the model to load, and the layout of its input.
func (n *Network) prepare(library onnxrt.Library, device Device) (onnxrt.Model, layout, error) {
	if n.model == nil {
		model := onnxrt.Model{Data: n.graph(device == CPU), Input: inputName, Outputs: []string{embeddingName}}
		if n.tagBias != nil {
			model.Outputs = append(model.Outputs, tagsName)
		}
		return model, layout{shape: []int64{free, 1, Bands, Frames}}, nil
	}
	inputs, outputs, err := library.Ports(n.model)
	if err != nil {
		return onnxrt.Model{}, layout{}, fmt.Errorf("ONNX Runtime cannot read the network: %w", err)
	}
	input, output, err := n.signature.ports(inputs, outputs)
	if err != nil {
		return onnxrt.Model{}, layout{}, err
	}
	layout, err := n.signature.layout(input)
	return onnxrt.Model{Data: n.model, Input: input.Name, Outputs: []string{output.Name}}, layout, err
}

func (r *onnxRunner) run(spectrograms [][]float32) ([]Output, error) {
	results, err := r.session.Run(r.layout.pack(spectrograms))
	if err != nil {
		return nil, fmt.Errorf("ONNX Runtime: %w", err)
	}
	outputs := make([]Output, len(spectrograms))
	for i := range outputs {
		outputs[i].Embedding = share(results[0], i, len(outputs))
		if len(results) > 1 {
			outputs[i].Tags = share(results[1], i, len(outputs))
		}
	}
	return outputs, nil
}

// share returns the i-th of n equal parts of values.
func share(values []float32, i, n int) []float32 {
	size := len(values) / n
	return slices.Clip(values[i*size : (i+1)*size])
}

func (r *onnxRunner) close() error { return r.session.Close() }
