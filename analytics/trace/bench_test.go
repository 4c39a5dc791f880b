package trace

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

// writeRows makes a CSV file in a temporary folder.
func writeRows(b *testing.B, header string, rows int, row func(w *bufio.Writer, i int)) string {
	b.Helper()
	file, err := os.Create(filepath.Join(b.TempDir(), "rows.csv"))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, header)
	for i := range rows {
		row(w, i)
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}

// BenchmarkLoad reads 10 million requests, close to Zipf(0.9) over a million items.
func BenchmarkLoad(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	csv := writeRows(b, "time,item", 10_000_000, func(w *bufio.Writer, i int) {
		fmt.Fprintf(w, "%d,%d\n", 1_700_000_000+i/10, int(math.Pow(1+random.Float64()*(math.Pow(1e6, 0.1)-1), 10)))
	})
	t, err := Load(b.Context(), csv, Options{})
	if err != nil {
		b.Fatal(err)
	}
	for _, format := range []string{"oracleGeneral", "csv", "arrow"} {
		b.Run(format, func(b *testing.B) {
			path := csv
			if format != "csv" {
				path += "." + format
				if err := t.Save(b.Context(), path); err != nil {
					b.Fatal(err)
				}
			}
			for b.Loop() {
				if _, err := Load(b.Context(), path, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkJoin joins catalogs of two sizes to the same 100,000 items.
func BenchmarkJoin(b *testing.B) {
	items := new(Names)
	for i := range 100_000 {
		items.Add(fmt.Sprintf("music/%07d", 5*i))
	}
	for _, rows := range []int{500_000, 5_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			path := writeRows(b, "item,genre,duration_s", rows, func(w *bufio.Writer, i int) { fmt.Fprintf(w, "music/%07d,g%d,%d\n", i, i%14, 100+i%200) })
			b.ReportAllocs()
			for b.Loop() {
				if _, err := LoadCatalog(b.Context(), path, items, CatalogOptions{Labels: []string{"genre"}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
