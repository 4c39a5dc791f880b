// Package onnxrttest gives tests a copy of ONNX Runtime.
package onnxrttest

import (
	"errors"
	"testing"

	"github.com/mira/mira/internal/onnxrt"
	"github.com/mira/mira/internal/reference"
)

// Library returns a value for MIRA_ONNXRUNTIME. It finds the library or
// installs it through npm, once, into the user's cache, so call it before
// changing MIRA_HOME. Without the library the test is skipped; in CI it fails.
func Library(t testing.TB) string {
	t.Helper()
	if !onnxrt.Supported {
		t.Skip("ONNX Runtime needs cgo")
	}
	library, err := onnxrt.Find()
	if errors.Is(err, onnxrt.ErrNotFound) {
		library, err = onnxrt.InstallFromNPM(t.Context())
	}
	if err != nil {
		reference.Skip(t, "no ONNX Runtime: %v", err)
	}
	return library.Path
}
