package main

import (
	"math"
	"math/rand/v2"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/tools/internal/augment"
)

// lessons makes one stage's crops, and the teacher's answers to them.
type lessons struct {
	recipe  recipe
	stage   int
	clips   [][]float32
	teacher []cnn.Conv

	mean, deviation [width]float32 // of the teacher's embedding
}

// desk holds the buffers for making one lesson at a time.
type desk struct {
	crop, other []float32
	pass        cnn.Forward
}

// standardise measures the teacher's embedding on crops that no step uses.
func (l *lessons) standardise(count int) {
	var (
		d    desk
		sums [cnn.Depth]cnn.Sums
	)
	embedding := make([]float32, width)
	for i := range count {
		l.teach(&d, embedding, -1-i)
		for b := range sums {
			block := embedding[b*cnn.Channels:][:cnn.Channels]
			sums[b].Add(block, block)
		}
	}
	for b := range sums {
		moments := sums[b].Moments()
		for c, variance := range moments.Variance {
			l.mean[b*cnn.Channels+c] = moments.Mean[c]
			l.deviation[b*cnn.Channels+c] = float32(math.Sqrt(float64(variance) + 1e-6))
		}
	}
}

// prepare gives x the stage's lesson of that number, which alone decides it.
func (l *lessons) prepare(d *desk, x *sample, number int) {
	l.teach(d, x.target[:], number)
	for i := range x.target {
		x.target[i] = (x.target[i] - l.mean[i]) / l.deviation[i]
	}
	x.maps[0].Load(d.crop, convnet.Bands)
}

func (l *lessons) teach(d *desk, embedding []float32, number int) {
	if size := convnet.Bands * l.recipe.Stages[l.stage].Frames; len(d.crop) != size {
		d.crop, d.other = make([]float32, size), make([]float32, size)
	}
	random := seeded(l.recipe.Seed, l.stage, number)
	l.recipe.Augment.Vary(d.crop, l.clips[random.IntN(len(l.clips))], random)
	if random.Float64() < l.recipe.Mix {
		l.recipe.Augment.Vary(d.other, l.clips[random.IntN(len(l.clips))], random)
		augment.Mix(d.crop, d.other, -12*random.Float32())
	}
	// Most passages peak near their track's maximum, and a few far below it.
	quiet := random.Float32()
	augment.Normalise(d.crop, -10*quiet*quiet*quiet)
	d.pass.Embed(embedding, l.teacher, d.crop, convnet.Bands)
}

func seeded(seed uint64, stage, number int) *rand.Rand {
	return rand.New(rand.NewPCG(seed+uint64(stage)<<32, uint64(number)))
}
