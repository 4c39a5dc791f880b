// Package onnxrttest gives tests a copy of ONNX Runtime.
package onnxrttest

import (
	"errors"
	"os"
	"testing"

	"github.com/mira/mira/internal/onnxrt"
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
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI needs ONNX Runtime: %v", err)
	}
	if err != nil {
		t.Skipf("no ONNX Runtime: %v", err)
	}
	return library.Path
}
