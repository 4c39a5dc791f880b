package table

import (
	"fmt"
	"os"
	"slices"
)

// signatureColumns is how many leading column names identify a table in a text format.
const signatureColumns = 3

// CheckReplaceable returns an error if path holds anything but an earlier table of this schema's kind.
// A text file has no metadata, so it passes if its header starts as the schema does.
func CheckReplaceable(path string, schema Schema) error {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() && info.Size() == 0 {
		return nil //nolint:nilerr // There is nothing to lose.
	} else if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	r, err := Open(path, Options{})
	if err == nil {
		defer r.Close()
		if r.isEarlier(schema) {
			return r.CheckVersion(schema.Name, schema.Version)
		}
	}
	return fmt.Errorf("%s exists and is not Mira's %s table", path, schema.Name)
}

func (r *Reader) isEarlier(schema Schema) bool {
	if r.columnar != nil {
		return r.schema.Name == schema.Name && schema.Name != ""
	}
	want, have := schema.Names(), r.schema.Names()
	n := min(len(want), signatureColumns)
	return n > 0 && len(have) >= n && slices.Equal(have[:n], want[:n])
}
