package onnxrt

import (
	"debug/elf"
	"fmt"
	"os"
)

// checkWhole refuses a file that the dynamic loader would hang or crash on:
// a pipe, or an ELF library that was cut short.
func checkWhole(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()

	var magic [len(elf.ELFMAG)]byte
	if n, _ := file.ReadAt(magic[:], 0); string(magic[:n]) != elf.ELFMAG {
		return nil
	}
	// The section table ends the file, so parsing it finds any truncation.
	if _, err := elf.NewFile(file); err != nil {
		return fmt.Errorf("%s is cut short or damaged", path)
	}
	return nil
}
