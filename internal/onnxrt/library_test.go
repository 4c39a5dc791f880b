package onnxrt_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mira/mira/internal/onnxrt"
	"github.com/mira/mira/internal/onnxrt/onnxrttest"
)

func TestRealLibraryLoadsWithTelemetryOff(t *testing.T) {
	t.Setenv("MIRA_ONNXRUNTIME", onnxrttest.Library(t))
	t.Setenv("ORT_DISABLE_TELEMETRY", "")
	library, err := onnxrt.Find()
	if err != nil || !strings.HasPrefix(library.Version, "1.") || library.Origin != "MIRA_ONNXRUNTIME" {
		t.Errorf("got %v, %v", library, err)
	}
	if os.Getenv("ORT_DISABLE_TELEMETRY") != "1" {
		t.Error("the library was loaded with telemetry on")
	}
}

func TestBrokenLibraryIsAnErrorNotACrash(t *testing.T) {
	whole, err := os.ReadFile(onnxrttest.Library(t))
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string][]byte{"empty": nil, "text": []byte("not a library"), "cut": whole[:1<<20]} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o755); err != nil {
			t.Fatal(err)
		}
		t.Setenv("MIRA_ONNXRUNTIME", path)
		if _, err := onnxrt.Find(); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
