package vorbis

import (
	"math"
	"slices"
)

const residuePasses = 8

// The types of residue, which differ in where a vector's values go.
const (
	stridedResidue = iota
	plainResidue
	interleavedResidue // plain, over all channels at once
)

// residue is the fine structure of the spectrum, coded in partitions that each
// pass refines.
type residue struct {
	kind, begin, end, partitionSize int
	classBook                       *codebook
	books                           [][residuePasses]*codebook // by class; nil where a pass adds nothing
	passes                          int
}

func (r *setupReader) residue() residue {
	x := residue{kind: r.read(16), begin: r.read(24), end: r.read(24), partitionSize: r.read(24) + 1, passes: 1}
	r.require(x.kind <= interleavedResidue)
	x.books = make([][residuePasses]*codebook, r.read(6)+1)
	x.classBook = r.book(r.read(8))
	used := make([]int, len(x.books))
	for class := range used {
		used[class] = r.read(3)
		used[class] |= r.read(5*r.read(1)) << 3
	}
	for class := range used {
		for pass := range residuePasses {
			if used[class]>>pass&1 == 1 {
				book := r.book(r.read(8))
				r.require(len(book.vectors) > 0 && x.partitionSize%book.dimensions == 0)
				x.books[class][pass], x.passes = book, max(x.passes, pass+1)
			}
		}
	}
	return x
}

// residueDecoder holds the memory that decoding needs.
type residueDecoder struct {
	classes     []uint8
	interleaved []float32
}

// decode adds to the vectors. The packet may end at any point.
func (d *residueDecoder) decode(r *bitReader, x *residue, vectors [][]float32) {
	if x.kind != interleavedResidue || len(vectors) == 1 {
		d.partitions(r, x, vectors)
		return
	}
	all := resize(d.interleaved, len(vectors)*len(vectors[0]))
	clear(all)
	d.partitions(r, x, [][]float32{all})
	for channel, vector := range vectors {
		for i := range vector {
			vector[i] = all[i*len(vectors)+channel]
		}
	}
	d.interleaved = all
}

func (d *residueDecoder) partitions(r *bitReader, x *residue, vectors [][]float32) {
	count, perWord := max(min(x.end, len(vectors[0]))-x.begin, 0)/x.partitionSize, x.classBook.dimensions
	stride := count + perWord
	d.classes = resize(d.classes, stride*len(vectors))
	for pass := range x.passes {
		for p, nextWord := 0, 0; p < count && !r.overran(); p++ {
			if pass == 0 && p == nextWord {
				nextWord += perWord
				for v := range vectors {
					x.readClasses(r, d.classes[v*stride+p:][:perWord])
				}
			}
			for v, vector := range vectors {
				if book := x.books[d.classes[v*stride+p]][pass]; book != nil {
					x.addPartition(r, book, vector[x.begin+p*x.partitionSize:][:x.partitionSize])
				}
			}
		}
	}
}

func (x *residue) readClasses(r *bitReader, classes []uint8) {
	word := x.classBook.decode(r)
	for i := len(classes) - 1; i >= 0; i-- {
		classes[i], word = uint8(word%len(x.books)), word/len(x.books)
	}
}

func (x *residue) addPartition(r *bitReader, book *codebook, out []float32) {
	n := book.dimensions
	advance, stride, end := n, 1, len(out)
	if x.kind == stridedResidue {
		advance, stride, end = 1, len(out)/n, len(out)/n
	}
	for at := 0; at < end; at += advance {
		vector := book.vectors[book.decode(r)*n:][:n]
		if r.overran() {
			return
		}
		for i, value := range vector {
			out[at+i*stride] += value
		}
	}
}

// uncouple turns magnitudes and angles back into two channels. The signs are
// unpredictable, so it uses masks where the standard branches.
func uncouple(magnitudes, angles []float32) {
	notPositive := func(x float32) uint32 { return uint32((int64(int32(math.Float32bits(x))) - 1) >> 32) }
	angles = angles[:len(magnitudes)]
	for i, magnitude := range magnitudes {
		offset, toFirst := math.Float32bits(angles[i])^notPositive(magnitude)<<31, notPositive(angles[i])
		magnitudes[i] = magnitude + math.Float32frombits(offset&toFirst)
		angles[i] = magnitude - math.Float32frombits(offset&^toFirst)
	}
}

func resize[T uint8 | float32](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
