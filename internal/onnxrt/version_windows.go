//go:build cgo

package onnxrt

/*
#include <stdint.h>

// The layout of OrtApiBase, which is the same in every release.
typedef struct {
	const void *(*get_api)(unsigned version);
	const char *(*get_version)(void);
} api_base;

static const char *library_version(uintptr_t get_base) {
	return ((const api_base *(*)(void))get_base)()->get_version();
}
*/
import "C"

import (
	"errors"

	"golang.org/x/sys/windows"
)

// libraryVersion asks the library for its version. It stays loaded, with the
// DLLs beside it that it needs.
func libraryVersion(path string) (string, error) {
	if err := silenceTelemetry(); err != nil {
		return "", err
	}
	library, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	if err != nil {
		return "", err
	}
	getBase, err := windows.GetProcAddress(library, "OrtGetApiBase")
	if err != nil {
		_ = windows.FreeLibrary(library)
		return "", errors.New("it has no OrtGetApiBase")
	}
	return C.GoString(C.library_version(C.uintptr_t(getBase))), nil
}
