//go:build !cgo

package onnxrt

// Supported reports whether this build can load ONNX Runtime.
const Supported = false

func libraryVersion(string) (string, error) { return "", errNoCgo }

// Ports fails: this build has no cgo.
func (Library) Ports([]byte) (inputs, outputs []Port, err error) { return nil, nil, errNoCgo }

// Session is never made in a build without cgo.
type Session struct{}

// NewSession fails: this build has no cgo.
func (Library) NewSession(Model, string) (*Session, error) { return nil, errNoCgo }

// Run fails: this build has no cgo.
func (*Session) Run([]int64, []float32) ([][]float32, error) { return nil, errNoCgo }

// Close does nothing.
func (*Session) Close() error { return nil }
