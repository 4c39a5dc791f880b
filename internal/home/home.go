// Package home locates Mira's cache folder.
package home

import (
	"fmt"
	"os"
	"path/filepath"
)

// Dir returns the absolute path of MIRA_HOME, or else of the folder "mira" in
// the user's cache directory. It does not create the folder.
func Dir() (string, error) {
	if dir := os.Getenv("MIRA_HOME"); dir != "" {
		return filepath.Abs(dir)
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no cache folder (%w): set MIRA_HOME", err)
	}
	return filepath.Join(cache, "mira"), nil
}

// Path joins elem to Dir.
func Path(elem ...string) (string, error) {
	dir, err := Dir()
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, filepath.Join(elem...)), nil
}
