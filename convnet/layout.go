package convnet

import (
	"fmt"
	"slices"

	"github.com/mira/mira/internal/onnx"
	"github.com/mira/mira/internal/onnxrt"
)

const free = onnx.Free

// layout is how a network wants its spectrograms arranged.
type layout struct {
	shape []int64 // the first axis is free if the network takes batches

	// transposedBands is the number of bands if frames come first, else 0.
	transposedBands int
}

func (l layout) batches() bool { return l.shape[0] == free }

// pack returns the spectrograms as one tensor.
func (l layout) pack(spectrograms [][]float32) (shape []int64, data []float32) {
	shape = slices.Clone(l.shape)
	if l.batches() {
		shape[0] = int64(len(spectrograms))
	}
	bands := l.transposedBands
	switch {
	case bands == 0 && len(spectrograms) == 1:
		return shape, spectrograms[0]
	case bands == 0:
		return shape, slices.Concat(spectrograms...)
	}
	frames := len(spectrograms[0]) / bands
	data = make([]float32, 0, len(spectrograms)*bands*frames)
	for _, spectrogram := range spectrograms {
		for frame := range frames {
			for band := range bands {
				data = append(data, spectrogram[band*frames+frame])
			}
		}
	}
	return shape, data
}

// ports picks the input and the output that the signature names.
func (s Signature) ports(inputs, outputs []onnxrt.Port) (input, output onnxrt.Port, err error) {
	if len(inputs) != 1 {
		return input, output, fmt.Errorf("the network has %d inputs, and must have one: the spectrogram", len(inputs))
	}
	if input, err = pickPort("input", s.Input, inputs); err != nil {
		return input, output, err
	}
	output, err = pickPort("output", s.Output, outputs)
	return input, output, err
}

func pickPort(what, name string, ports []onnxrt.Port) (onnxrt.Port, error) {
	var names []string
	for _, port := range ports {
		if name != "" && name != port.Name {
			names = append(names, port.Name)
			continue
		}
		if !port.Float32 {
			return port, fmt.Errorf("the network's %s %q is not a float32 tensor", what, port.Name)
		}
		return port, nil
	}
	return onnxrt.Port{}, fmt.Errorf("the network has no %s %q: it has %q", what, name, names)
}

// layout finds the first arrangement that the input's fixed axes allow.
func (s Signature) layout(input onnxrt.Port) (layout, error) {
	var candidates []layout
	add := func(rows, columns int64, transposedBands int) {
		for _, shape := range [][]int64{{rows, columns}, {1, rows, columns}, {1, 1, rows, columns}, {1, rows, columns, 1}} {
			candidates = append(candidates, layout{shape, transposedBands})
		}
	}
	if !s.FramesFirst {
		add(int64(s.Bands), int64(s.Frames), 0)
	}
	add(int64(s.Frames), int64(s.Bands), s.Bands)

	for _, l := range candidates {
		if slices.EqualFunc(input.Shape, l.shape, func(has, wants int64) bool { return has < 0 || has == wants }) {
			if len(l.shape) > 2 && input.Shape[0] < 0 {
				l.shape[0] = free
			}
			return l, nil
		}
	}
	return layout{}, fmt.Errorf("the network's input %q has the shape %v, which does not take one spectrogram of %d bands by %d frames: check the front-end settings",
		input.Name, input.Shape, s.Bands, s.Frames)
}
