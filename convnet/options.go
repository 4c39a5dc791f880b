package convnet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Kind names an engine. A *Kind is a [flag.Value].
type Kind string

// The engines.
const (
	Auto Kind = "auto" // ONNX Runtime if it can be had, else Go
	ONNX Kind = "onnx"
	Go   Kind = "go"
)

// Device names an execution provider of ONNX Runtime. A *Device is a [flag.Value].
type Device string

// The devices. All but CPU need a build of ONNX Runtime that has their provider.
const (
	CPU      Device = "cpu"
	CUDA     Device = "cuda"
	TensorRT Device = "tensorrt"
	CoreML   Device = "coreml"
	DirectML Device = "directml"
)

// gpuBatch is the default number of tracks in one run on a GPU.
const gpuBatch = 16

// Options choose where a network runs. The zero value is Auto on the CPU.
type Options struct {
	Engine Kind
	Device Device

	// Batch is the most spectrograms that ONNX Runtime takes in one run, from
	// calls to Embed that overlap. 0 means 1 on the CPU and 16 on a GPU.
	Batch int

	// Notice, if set, is told in one line of an install or a fallback.
	Notice func(line string)
	// Progress, if set, is told the bytes of an install. total is -1 if unknown.
	Progress func(done, total int64)
}

func (o Options) withDefaults() (Options, error) {
	if err := cmp.Or(o.Engine.Set(o.Engine.String()), o.Device.Set(o.Device.String())); err != nil {
		return o, err
	}
	if o.Batch <= 0 && o.Device != CPU {
		o.Batch = gpuBatch
	}
	o.Batch = max(o.Batch, 1)
	if o.Notice == nil {
		o.Notice = func(string) {}
	}
	return o, nil
}

// String returns the engine's name.
func (k Kind) String() string { return string(cmp.Or(k, Auto)) }

// Set chooses the engine by name.
func (k *Kind) Set(name string) error { return choose(k, "engine", name, Auto, ONNX, Go) }

// Type names the value in a flag's help.
func (Kind) Type() string { return "engine" }

// String returns the device's name.
func (d Device) String() string { return string(cmp.Or(d, CPU)) }

// Set chooses the device by name.
func (d *Device) Set(name string) error {
	return choose(d, "device", name, CPU, CUDA, TensorRT, CoreML, DirectML)
}

// Type names the value in a flag's help.
func (Device) Type() string { return "device" }

func choose[T ~string](dst *T, what, name string, choices ...T) error {
	if choice := T(strings.ToLower(name)); slices.Contains(choices, choice) {
		*dst = choice
		return nil
	}
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return fmt.Errorf("unknown %s %q: choose one of %s", what, name, strings.Join(names, ", "))
}
