//go:build cgo && !windows

package onnxrt

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

// The layout of OrtApiBase, which is the same in every release.
typedef struct {
	const void *(*get_api)(unsigned version);
	const char *(*get_version)(void);
} api_base;

// Writes the library's version to text and returns 1, or the error and 0.
static int library_version(const char *path, char *text, size_t size) {
	void *library = dlopen(path, RTLD_LAZY);
	if (!library) {
		snprintf(text, size, "%s", dlerror());
		return 0;
	}
	const api_base *(*get_base)(void) = dlsym(library, "OrtGetApiBase");
	if (!get_base) {
		snprintf(text, size, "it has no OrtGetApiBase");
		dlclose(library);
		return 0;
	}
	snprintf(text, size, "%s", get_base()->get_version());
	return 1;
}
*/
import "C"

import (
	"errors"
	"unsafe"
)

// libraryVersion asks the library for its version. onnxruntime_go cannot: it
// fails on an old library without saying which it is. The library stays
// loaded, so loading it for use costs nothing more.
func libraryVersion(path string) (string, error) {
	if err := silenceTelemetry(); err != nil {
		return "", err
	}
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	var text [512]C.char
	if C.library_version(name, &text[0], C.size_t(len(text))) == 0 {
		return "", errors.New(C.GoString(&text[0]))
	}
	return C.GoString(&text[0]), nil
}
