//go:build cgo

package onnxrt

import (
	"fmt"

	ort "github.com/yalue/onnxruntime_go"
)

const gpuBuild = "install the GPU build of ONNX Runtime (onnxruntime-*-gpu) with "

// useDevice adds the device's execution provider to options.
func (l Library) useDevice(options *ort.SessionOptions, device string) error {
	var (
		err  error
		cure string
	)
	switch device {
	case "cpu":
	case "cuda":
		err, cure = useCUDA(options), gpuBuild+"the CUDA and cuDNN that it names"
	case "tensorrt":
		err, cure = useTensorRT(options), gpuBuild+"the TensorRT, CUDA and cuDNN that it names"
	case "coreml":
		err = options.AppendExecutionProviderCoreMLV2(map[string]string{"ModelFormat": "MLProgram"})
		cure = "on macOS 12 or later, install a build of ONNX Runtime with Core ML"
	case "directml":
		err = options.AppendExecutionProviderDirectML(0)
		cure = "on Windows with DirectX 12, install the DirectML build of ONNX Runtime (Microsoft.ML.OnnxRuntime.DirectML)"
	default:
		return fmt.Errorf("unknown device %q", device)
	}
	if err != nil {
		return fmt.Errorf("device %s is not available with %s: %s, and set %s to its library (ONNX Runtime said: %w)",
			device, l.Path, cure, libraryVariable, err)
	}
	return nil
}

func useCUDA(options *ort.SessionOptions) error {
	cuda, err := ort.NewCUDAProviderOptions()
	if err != nil {
		return err
	}
	defer func() { _ = cuda.Destroy() }()
	// TF32 would round away more than a bundle's check vector allows, and the
	// default search for an algorithm starts again at each new batch size.
	if err := cuda.Update(map[string]string{"use_tf32": "0", "cudnn_conv_algo_search": "HEURISTIC"}); err != nil {
		return err
	}
	return options.AppendExecutionProviderCUDA(cuda)
}

func useTensorRT(options *ort.SessionOptions) error {
	tensorRT, err := ort.NewTensorRTProviderOptions()
	if err != nil {
		return err
	}
	defer func() { _ = tensorRT.Destroy() }()
	if err := options.AppendExecutionProviderTensorRT(tensorRT); err != nil {
		return err
	}
	return useCUDA(options) // for the nodes that TensorRT leaves
}
