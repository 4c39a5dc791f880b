package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// BenchmarkSimulate times the whole process on Zipf(0.9) requests over a million
// items, with a cache of 100,000. The largest trace takes 2.4 GB of disk.
func BenchmarkSimulate(b *testing.B) {
	for _, c := range []struct {
		name     string
		requests int
	}{{"10M.oracleGeneral", 10e6}, {"10M.csv", 10e6}, {"100M.oracleGeneral", 100e6}} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), c.name)
			if err := writeZipfTrace(path, c.requests); err != nil {
				b.Fatal(err)
			}
			var peak int64
			for b.Loop() {
				cmd := exec.CommandContext(b.Context(), "mira", "simulate", path, "--policy", "lru", "--size", "100000")
				if out, err := cmd.CombinedOutput(); err != nil {
					b.Fatalf("%v: %s", err, out)
				}
				peak = max(peak, 1024*int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)) //nolint:unconvert // int32 on 32-bit machines
			}
			b.ReportMetric(float64(peak)/float64(c.requests), "peak-bytes/request")
		})
	}
}

// writeZipfTrace spreads the requests evenly over 14 days.
func writeZipfTrace(path string, requests int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w, draw, csv := bufio.NewWriterSize(file, 1<<20), newZipfDraw(1_000_000, 0.9), strings.HasSuffix(path, ".csv")
	record := make([]byte, 0, 64)
	if csv {
		record = append(record, "time,item\n"...)
	}
	for i := range int64(requests) {
		second, id := 1_700_000_000+i*14*86400/int64(requests), draw()*7919%1_000_003
		if le := binary.LittleEndian; csv {
			record = append(strconv.AppendUint(append(strconv.AppendInt(record, second, 10), ','), id, 10), '\n')
		} else {
			record = le.AppendUint64(le.AppendUint32(le.AppendUint64(le.AppendUint32(record, uint32(second)), id), 1), math.MaxUint64)
		}
		_, _ = w.Write(record) // Flush reports any error.
		record = record[:0]
	}
	return errors.Join(w.Flush(), file.Close())
}

// newZipfDraw inverts the cumulative distribution, starting each search from a guide table.
func newZipfDraw(items int, exponent float64) func() uint64 {
	cumulative, total := make([]float64, items), 0.0
	for rank := range cumulative {
		total += math.Pow(float64(rank+1), -exponent)
		cumulative[rank] = total
	}
	guide := make([]int32, items)
	for i, rank := 0, int32(0); i < items; i++ {
		for cumulative[rank] < float64(i)/float64(items)*total {
			rank++
		}
		guide[i] = rank
	}
	rng := rand.New(rand.NewPCG(1, 1))
	return func() uint64 {
		u := rng.Float64()
		rank := guide[int(u*float64(items))]
		for cumulative[rank] < u*total {
			rank++
		}
		return uint64(rank)
	}
}
