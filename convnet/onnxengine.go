package convnet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mira/mira/internal/onnxrt"
)

// onnxRunner is the engine on ONNX Runtime.
type onnxRunner struct {
	session *onnxrt.Session
	layout  layout
	batch   int         // the most spectrograms in one run
	first   *firstBlock // nil if the graph takes spectrograms

	embedding, tags result
}

// result says how to read one output.
type result struct {
	name   string
	size   int
	rows   bool // it may hold several rows of size values
	logits bool
}

func openONNX(library onnxrt.Library, n *Network, f form, opts Options) (*Engine, error) {
	model, inner, err := n.prepare(library, f)
	if err != nil {
		return nil, err
	}
	if !inner.layout.batches() {
		opts.Batch = 1
	}
	inner.batch = cmp.Or(inner.layout.fixedBatch, opts.Batch)
	model.Smallest, model.Largest = inner.layout.shapeOf(1), inner.layout.shapeOf(inner.batch)
	if model.Outputs = []string{inner.embedding.name}; inner.tags.name != "" && inner.tags.name != inner.embedding.name {
		model.Outputs = append(model.Outputs, inner.tags.name)
	}
	if inner.session, err = library.NewSession(model, string(opts.Device)); err != nil {
		return nil, err
	}
	var r runner = inner
	// Even alone, runs on a GPU must take turns: DirectML allows one at a time.
	if opts.Batch > 1 || opts.Device != CPU {
		r = newBatcher(r, opts.Batch)
	}
	return &Engine{kind: ONNX, batch: opts.Batch, signature: n.signature, runner: r}, nil
}

// prepare returns the model to load, and a runner that knows its ports.
func (n *Network) prepare(library onnxrt.Library, f form) (onnxrt.Model, *onnxRunner, error) {
	if n.model == nil {
		r := &onnxRunner{layout: layout{shape: []int64{free, 1, Bands, Frames}}, embedding: result{name: embeddingName, size: EmbeddingSize}}
		if n.tagBias != nil {
			r.tags = result{name: tagsName, size: len(n.tagBias)}
		}
		if f == afterFirstPool {
			r.first = newFirstBlock(&n.convs[0])
		}
		return onnxrt.Model{Data: n.graph(f), Input: inputName}, r, nil
	}
	inputs, outputs, err := library.Ports(n.model)
	if err != nil {
		return onnxrt.Model{}, nil, fmt.Errorf("ONNX Runtime cannot read the network: %w", err)
	}
	input, output, err := n.signature.ports(inputs, outputs)
	if err != nil {
		return onnxrt.Model{}, nil, err
	}
	r := &onnxRunner{embedding: n.signature.result(output, n.signature.EmbeddingSize)}
	if n.tags.Output != "" {
		if output, err = pickPort("output", n.tags.Output, outputs); err != nil {
			return onnxrt.Model{}, nil, err
		}
		r.tags = n.signature.result(output, len(n.tags.Names))
		r.tags.logits = n.tags.Logits
	}
	r.layout, err = n.signature.layout(input)
	return onnxrt.Model{Data: n.model, Input: input.Name}, r, err
}

// result allows no rows in the two-axis output of a spectrogram: they would be
// the sign of a network for waveforms that took the bands for a batch.
func (s Signature) result(port onnxrt.Port, size int) result {
	axes := len(port.Shape)
	return result{name: port.Name, size: size, rows: (axes > 2 || axes == 2 && s.Waveform) && port.Shape[axes-1] == int64(size)}
}

func (r *onnxRunner) run(spectrograms [][]float32) (outputs []Output, err error) {
	for batch := range slices.Chunk(spectrograms, r.batch) {
		results, err := r.runBatch(batch)
		if err != nil {
			return nil, fmt.Errorf("ONNX Runtime: %w", err)
		}
		count := max(len(batch), r.layout.fixedBatch)
		for i := range batch {
			output := Output{Embedding: r.embedding.share(results[0], i, count)}
			if r.tags.name != "" {
				if output.Tags = r.tags.share(results[len(results)-1], i, count); len(output.Tags) != r.tags.size {
					return nil, fmt.Errorf("the network's output %q has %d values, but the tags have %d names", r.tags.name, len(output.Tags), r.tags.size)
				}
			}
			outputs = append(outputs, output)
		}
	}
	return outputs, nil
}

func (r *onnxRunner) runBatch(batch [][]float32) ([][]float32, error) {
	if r.first != nil {
		return r.first.feed(batch, r.session.Run)
	}
	return r.session.Run(r.layout.pack(batch))
}

// share returns the i-th of n equal parts of values, as one row.
func (r result) share(values []float32, i, n int) []float32 {
	size := len(values) / n
	values = slices.Clone(values[i*size : (i+1)*size]) // The embedding and the tags may be one output.
	if r.logits {
		for j, logit := range values {
			values[j] = sigmoid(logit)
		}
	}
	if r.rows && size > 0 && size%r.size == 0 {
		return mean(slices.Collect(slices.Chunk(values, r.size)))
	}
	return values
}

func (r *onnxRunner) close() error { return r.session.Close() }
