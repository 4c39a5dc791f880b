package convnet

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/mira/mira/internal/onnxrt"
)

// Output is a network's result for one spectrogram.
type Output struct {
	Embedding []float32
	Tags      []float32 // from 0 to 1, in the order of [Network.Tags]
}

// runner computes a batch. Each result depends on its own spectrogram alone.
type runner interface {
	run(spectrograms [][]float32) ([]Output, error)
	close() error
}

// Engine runs a network. It is safe for concurrent use: open one, and call
// Embed from as many goroutines as there are cores.
type Engine struct {
	kind      Kind
	batch     int
	signature Signature

	mu     sync.RWMutex // Close waits for the calls under way
	runner runner       // nil once closed
}

// Open starts an engine. Unless opts asks for the Go engine, it finds ONNX
// Runtime or installs it into Mira's cache, which ctx can interrupt.
func Open(ctx context.Context, n *Network, opts Options) (*Engine, error) {
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	goRefusal := goEngineRefusal(n, opts.Device)
	if opts.Engine == Go && goRefusal != nil {
		return nil, goRefusal
	}
	if opts.Engine != Go {
		required := opts.Engine == ONNX || goRefusal != nil
		library, err := onnxrt.Setup(ctx, onnxrt.Options{Notice: opts.Notice, Progress: opts.Progress, Retry: required})
		if err == nil {
			return openONNX(library, n, formFor(opts.Device), opts)
		}
		if required || ctx.Err() != nil {
			return nil, err
		}
		opts.Notice("using the Go engine: " + err.Error())
	}
	return &Engine{kind: Go, batch: 1, signature: n.signature, runner: newGoRunner(n)}, nil
}

func goEngineRefusal(n *Network, device Device) error {
	if n.model != nil {
		return errors.New("the Go engine runs only Choi's architecture, and cannot run a network from an ONNX file or a checkpoint: use the onnx engine")
	}
	if device != CPU {
		return fmt.Errorf("the Go engine runs only on the CPU: use the onnx engine for %s", device)
	}
	return nil
}

// Kind returns the engine in use: ONNX or Go.
func (e *Engine) Kind() Kind { return e.kind }

// Batch returns the most calls to Embed that the engine joins into one run.
func (e *Engine) Batch() int { return e.batch }

// Embed runs the network on one spectrogram, stored band by band. The result
// is the caller's to keep, and does not depend on any other call.
func (e *Engine) Embed(spectrogram []float32) (Output, error) {
	return e.EmbedPatches([][]float32{spectrogram})
}

// EmbedPatches returns the mean of what [Engine.Embed] gives for each of one or more inputs.
func (e *Engine) EmbedPatches(patches [][]float32) (Output, error) {
	if len(patches) == 0 {
		return Output{}, errors.New("there is no patch to embed")
	}
	for _, patch := range patches {
		if err := checkSpectrogram(patch, e.signature.Bands, e.signature.Frames); err != nil {
			return Output{}, err
		}
	}
	e.mu.RLock()
	defer e.mu.RUnlock()
	if e.runner == nil {
		return Output{}, errors.New("the engine is closed")
	}
	outputs, err := e.runner.run(patches)
	if err != nil {
		return Output{}, err
	}
	var embeddings, tags [][]float32
	for _, output := range outputs {
		if err := checkValues("the network's embedding", output.Embedding, e.signature.EmbeddingSize); err != nil {
			return Output{}, err
		}
		embeddings, tags = append(embeddings, output.Embedding), append(tags, output.Tags)
	}
	return Output{Embedding: mean(embeddings), Tags: mean(tags)}, nil
}

// mean averages rows of one length into the first.
func mean(rows [][]float32) []float32 {
	sum := rows[0]
	for _, row := range rows[1:] {
		for i, v := range row {
			sum[i] += v
		}
	}
	for i := range sum {
		sum[i] /= float32(len(rows))
	}
	return sum
}

// Close frees the engine, once the calls under way have returned.
func (e *Engine) Close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.runner == nil {
		return nil
	}
	err := e.runner.close()
	e.runner = nil
	return err
}
