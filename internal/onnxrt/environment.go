//go:build cgo

package onnxrt

import (
	"fmt"
	"os"
	"sync"

	ort "github.com/yalue/onnxruntime_go"
)

// Supported reports whether this build can load ONNX Runtime.
const Supported = true

// environmentLock guards onnxruntime_go's one environment a process, which
// that package does not guard itself.
var environmentLock sync.Mutex

// silenceTelemetry must come before the library starts. DisableTelemetry alone
// is too late: by then the runtime has stored a device id and queued an event.
func silenceTelemetry() error {
	const variable = "ORT_DISABLE_TELEMETRY"
	if os.Getenv(variable) == "1" {
		return nil
	}
	return os.Setenv(variable, "1")
}

// start creates the environment, unless the process has one. It is never
// destroyed: that would unload the library under other users' sessions.
func (l Library) start() error {
	environmentLock.Lock()
	defer environmentLock.Unlock()
	if ort.IsInitialized() {
		return nil
	}
	if err := silenceTelemetry(); err != nil {
		return err
	}
	ort.SetSharedLibraryPath(l.Path)
	// Errors come back as values; logged too, they would be printed twice.
	if err := ort.InitializeEnvironment(ort.WithLogLevelFatal()); err != nil {
		return fmt.Errorf("start ONNX Runtime from %s: %w", l.Path, err)
	}
	return ort.DisableTelemetry()
}

// Ports lists the inputs and outputs of an ONNX file.
func (l Library) Ports(model []byte) (inputs, outputs []Port, err error) {
	if err := l.start(); err != nil {
		return nil, nil, err
	}
	in, out, err := ort.GetInputOutputInfoWithONNXData(model)
	return ports(in), ports(out), err
}

func ports(infos []ort.InputOutputInfo) []Port {
	list := make([]Port, len(infos))
	for i, info := range infos {
		isFloat := info.OrtValueType == ort.ONNXTypeTensor && info.DataType == ort.TensorElementDataTypeFloat
		list[i] = Port{Name: info.Name, Shape: info.Dimensions, Float32: isFloat}
	}
	return list
}
