package device

import (
	"math"

	"github.com/mira/mira/analytics/internal/normal"
)

const (
	priorPrecision = 10   // how firmly the starting weights are held
	memory         = 0.95 // the share of its confidence that the model carries to the next window
	newtonSteps    = 4
)

// choiceModel is a conditional logit: a user plays each candidate with a
// probability proportional to exp(weights · signals). Earlier windows are kept
// as a Gaussian around the weights (Laplace's approximation), not as data.
type choiceModel struct {
	weights   signals
	precision *normal.System
}

// lesson is one user's window.
type lesson struct {
	rows   []signals // the candidates
	chosen signals   // the weighted sum of those that were played
	weight float64   // the sum of those weights
}

func newChoiceModel() *choiceModel {
	m := &choiceModel{weights: startingWeights(), precision: normal.New(signalCount)}
	m.precision.Ridge(priorPrecision)
	return m
}

// update finds the most probable weights by Newton's method.
func (m *choiceModel) update(lessons []lesson) {
	if len(lessons) == 0 {
		return
	}
	prior := normal.New(signalCount)
	prior.Merge(m.precision, memory)
	prior.Ridge((1 - memory) * priorPrecision)
	fit := choiceFit{lessons, prior, m.weights}
	system := normal.New(signalCount)
	for range newtonSteps {
		loss := fit.loss(m.weights, system)
		m.precision.Set(system)
		var step signals
		system.Solve(step[:])
		for scale := 1.0; scale > 1e-3; scale /= 2 {
			tried := m.weights
			normal.AddScaled(tried[:], scale, step[:])
			if fit.loss(tried, nil) <= loss {
				m.weights = tried
				break
			}
		}
	}
}

// choiceFit is the problem that one update solves.
type choiceFit struct {
	lessons []lesson
	prior   *normal.System
	centre  signals
}

// loss returns the negative log posterior. If system is not nil, it receives the
// Hessian and the negative gradient.
func (f choiceFit) loss(weights signals, system *normal.System) float64 {
	var pull signals // the prior's precision times the distance from its centre
	loss := 0.0
	for i := range signalCount {
		for j := range signalCount {
			pull[i] += f.prior.A[max(i, j)*signalCount+min(i, j)] * (weights[j] - f.centre[j])
		}
		loss += pull[i] * (weights[i] - f.centre[i]) / 2
	}
	if system != nil {
		system.Set(f.prior)
		clear(system.B)
		normal.AddScaled(system.B, -1, pull[:])
	}
	var shares []float64
	for _, l := range f.lessons {
		var logSum float64
		shares, logSum = softmax(shares[:0], l.rows, &weights)
		loss += l.weight*logSum - normal.Dot(weights[:], l.chosen[:])
		if system != nil {
			l.differentiate(system, shares)
		}
	}
	return loss
}

func (l *lesson) differentiate(system *normal.System, shares []float64) {
	var expected signals
	for i, share := range shares {
		normal.AddScaled(expected[:], share, l.rows[i][:])
		system.Observe(l.rows[i][:], l.weight*share, 0)
	}
	system.Observe(expected[:], -l.weight, -l.weight)
	normal.AddScaled(system.B, 1, l.chosen[:])
}

// softmax appends each row's probability, and returns the log of the normaliser.
func softmax(shares []float64, rows []signals, weights *signals) ([]float64, float64) {
	top, sum := math.Inf(-1), 0.0
	for i := range rows {
		shares = append(shares, normal.Dot(weights[:], rows[i][:]))
		top = max(top, shares[i])
	}
	for i := range shares {
		shares[i] = math.Exp(shares[i] - top)
		sum += shares[i]
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares, top + math.Log(sum)
}
