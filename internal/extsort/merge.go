package extsort

import (
	"bufio"
	"bytes"
	"container/heap"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// headerBytes precede each record of a run: the lengths of its key and value.
const headerBytes = 8

// run reads one sorted run, a record at a time.
type run struct {
	record
	order  int
	reader *bufio.Reader
	buffer []byte
}

// advance reads the next record, or returns io.EOF after the last.
func (r *run) advance() error {
	r.buffer = slices.Grow(r.buffer[:0], headerBytes)[:headerBytes]
	if _, err := io.ReadFull(r.reader, r.buffer); err != nil {
		return err
	}
	keyLen := int(binary.LittleEndian.Uint32(r.buffer))
	size := keyLen + int(binary.LittleEndian.Uint32(r.buffer[4:]))
	r.buffer = slices.Grow(r.buffer[:0], size)[:size]
	if _, err := io.ReadFull(r.reader, r.buffer); err != nil {
		if errors.Is(err, io.EOF) {
			return io.ErrUnexpectedEOF
		}
		return err
	}
	r.record = record{r.buffer[:keyLen], r.buffer[keyLen:]}
	return nil
}

type runHeap []*run

func (h runHeap) Len() int      { return len(h) }
func (h runHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(r any)   { *h = append(*h, r.(*run)) }

func (h runHeap) Less(i, j int) bool {
	c := bytes.Compare(h[i].key, h[j].key)
	return c < 0 || c == 0 && h[i].order < h[j].order
}

func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// openRuns trades the arena for a read buffer on each run.
func (s *Sorter) openRuns() (runHeap, error) {
	if err := s.spill(); err != nil {
		return nil, err
	}
	s.arena, s.index = nil, nil
	size := min(max(s.budget/len(s.ends), 4<<10), 256<<10)
	runs := make(runHeap, len(s.ends))
	var start int64
	for i, end := range s.ends {
		runs[i] = &run{order: i, reader: bufio.NewReaderSize(io.NewSectionReader(s.file, start, end-start), size)}
		if err := runs[i].advance(); err != nil {
			return nil, err
		}
		start = end
	}
	heap.Init(&runs)
	return runs, nil
}

func (s *Sorter) mergedRuns(yield func(record, error) bool) {
	runs, err := s.openRuns()
	for err == nil && len(runs) > 0 {
		if !yield(runs[0].record, nil) {
			return
		}
		if err = runs[0].advance(); err == nil {
			heap.Fix(&runs, 0)
		} else if errors.Is(err, io.EOF) {
			heap.Pop(&runs)
			err = nil
		}
	}
	if err != nil {
		yield(record{}, err)
	}
}
