// Package extsort sorts more records than fit in memory: it writes sorted runs
// to a temporary file and merges them.
package extsort

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
)

// Sorter collects records and returns them grouped by key, in byte order.
// Records with equal keys keep the order in which they were added.
type Sorter struct {
	dir    string
	budget int

	arena []byte
	index []span

	file *Scratch
	ends []int64 // where each run ends in file
}

// span locates a record in the arena.
type span struct{ start, keyEnd, end uint32 }

const spanBytes = 12

// New returns a Sorter that holds about budget bytes in memory and the rest in
// a temporary file in dir.
func New(dir string, budget int) *Sorter {
	return &Sorter{dir: dir, budget: budget}
}

// Add copies a record into the Sorter.
func (s *Sorter) Add(key string, value []byte) error {
	if len(s.arena)+spanBytes*len(s.index)+len(key)+len(value) > s.budget {
		if err := s.spill(); err != nil {
			return err
		}
	}
	start := len(s.arena)
	if start > s.budget/16 { // Growing step by step would leave several times the budget as garbage.
		s.arena = slices.Grow(s.arena, max(s.budget-start, 0))
	}
	s.arena = append(append(s.arena, key...), value...)
	s.index = append(s.index, span{uint32(start), uint32(start + len(key)), uint32(len(s.arena))})
	return nil
}

func (s *Sorter) sortArena() {
	slices.SortFunc(s.index, func(a, b span) int {
		if c := bytes.Compare(s.arena[a.start:a.keyEnd], s.arena[b.start:b.keyEnd]); c != 0 {
			return c
		}
		return cmp.Compare(a.start, b.start)
	})
}

// spill moves the records in memory to the end of the file, as one sorted run.
func (s *Sorter) spill() (err error) {
	if len(s.index) == 0 {
		return nil
	}
	if s.file == nil {
		if s.file, err = NewScratch(s.dir); err != nil {
			return fmt.Errorf("making room to sort: %w", err)
		}
	}
	s.sortArena()
	end := int64(len(s.arena) + headerBytes*len(s.index))
	if len(s.ends) > 0 {
		end += s.ends[len(s.ends)-1]
	}
	w := bufio.NewWriterSize(s.file, 256<<10)
	var header [headerBytes]byte
	for _, r := range s.index {
		binary.LittleEndian.PutUint32(header[:], r.keyEnd-r.start)
		binary.LittleEndian.PutUint32(header[4:], r.end-r.keyEnd)
		_, _ = w.Write(header[:]) // Flush reports the first error.
		_, _ = w.Write(s.arena[r.start:r.end])
	}
	if err := w.Flush(); err != nil {
		return fmt.Errorf("making room to sort: %w", err)
	}
	s.ends = append(s.ends, end)
	s.arena, s.index = s.arena[:0], s.index[:0]
	return nil
}

// Groups yields the values of each key in turn. A group is valid until the next
// one. Add must not be called afterwards.
func (s *Sorter) Groups() iter.Seq2[[][]byte, error] {
	return func(yield func([][]byte, error) bool) {
		var key, data []byte
		var group [][]byte
		for r, err := range s.records() {
			if err != nil {
				yield(nil, fmt.Errorf("sorting: %w", err))
				return
			}
			if len(group) > 0 && !bytes.Equal(key, r.key) {
				if !yield(group, nil) {
					return
				}
				group, data = group[:0], data[:0]
			}
			key = append(key[:0], r.key...)
			data = append(data, r.value...)
			group = append(group, data[len(data)-len(r.value):len(data):len(data)])
		}
		if len(group) > 0 {
			yield(group, nil)
		}
	}
}

type record struct{ key, value []byte }

func (s *Sorter) records() iter.Seq2[record, error] {
	if s.file != nil {
		return s.mergedRuns
	}
	return func(yield func(record, error) bool) {
		s.sortArena()
		for _, r := range s.index {
			if !yield(record{s.arena[r.start:r.keyEnd], s.arena[r.keyEnd:r.end]}, nil) {
				return
			}
		}
	}
}

// Close frees the memory and the temporary file. It may be called twice.
func (s *Sorter) Close() {
	if s.file != nil {
		s.file.Close()
	}
	*s = Sorter{dir: s.dir, budget: s.budget}
}
