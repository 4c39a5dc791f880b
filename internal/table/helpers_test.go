package table

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// readAll returns the named columns, or all, as text.
func readAll(path string, options Options, names ...string) ([][]string, error) {
	r, err := Open(path, options, names...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var columns []int
	for _, name := range names {
		i, err := r.Require(name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, i)
	}
	for i := range r.Columns() {
		if names == nil {
			columns = append(columns, i)
		}
	}
	var rows [][]string
	for r.Next() {
		var row []string
		for _, i := range columns {
			row = append(row, r.Text(i))
		}
		rows = append(rows, row)
	}
	return rows, r.Err()
}

// firstRow returns a reader on the first row of a CSV file.
func firstRow(t *testing.T, content string, options Options) *Reader {
	t.Helper()
	r, err := Open(writeFile(t, "t.csv", content), options, "v")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	if !r.Next() {
		t.Fatalf("no row: %v", r.Err())
	}
	return r
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error = %v, want it to mention %q", err, part)
		}
	}
}
