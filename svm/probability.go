package svm

import "math"

// A platt maps a decision d to the probability of a pair's first class, 1/(1+exp(a d+b)).
type platt struct{ a, b float64 }

type plattSample struct {
	decision float64
	first    bool
}

func (p platt) probability(decision float64) float64 {
	return 1 / (1 + math.Exp(p.a*decision+p.b))
}

// fitPlatt maximises the likelihood of Platt's smoothed targets by Newton's method with
// backtracking (Lin, Lin and Weng, 2007).
//
// Without held-out rows of both classes it returns a fixed slope. It never returns a
// rising one, which would overturn the pair's vote: on a handful of rows, holding one
// out tilts the fit against it.
func fitPlatt(samples []plattSample) platt {
	var firsts, seconds float64
	for _, s := range samples {
		if s.first {
			firsts++
		} else {
			seconds++
		}
	}
	if firsts == 0 || seconds == 0 {
		return platt{a: -2}
	}
	l := likelihood{samples: samples, high: (firsts + 1) / (firsts + 2), low: 1 / (seconds + 2)}
	prior := platt{b: math.Log((seconds + 1) / (firsts + 1))}
	p := prior
	for range 100 {
		next, improved := l.newtonStep(p)
		if !improved {
			break
		}
		p = next
	}
	if !(p.a < 0) {
		return platt{a: -0.1, b: prior.b}
	}
	return p
}

type likelihood struct {
	samples   []plattSample
	high, low float64 // the targets of the first and the second class
}

func (l likelihood) target(s plattSample) float64 {
	if s.first {
		return l.high
	}
	return l.low
}

// loss is the cross-entropy, in a form that cannot overflow.
func (l likelihood) loss(p platt) float64 {
	var sum float64
	for _, s := range l.samples {
		z := p.a*s.decision + p.b
		sum += l.target(s)*z + max(-z, 0) + math.Log1p(math.Exp(-math.Abs(z)))
	}
	return sum
}

func (l likelihood) newtonStep(p platt) (next platt, improved bool) {
	const ridge = 1e-12
	ga, gb, haa, hab, hbb := 0.0, 0.0, ridge, 0.0, ridge
	for _, s := range l.samples {
		q := p.probability(s.decision)
		miss, weight := l.target(s)-q, q*(1-q)
		ga, gb = ga+s.decision*miss, gb+miss
		haa, hab, hbb = haa+s.decision*s.decision*weight, hab+s.decision*weight, hbb+weight
	}
	if max(math.Abs(ga), math.Abs(gb)) < 1e-5 {
		return p, false
	}
	determinant := haa*hbb - hab*hab
	da, db := (hab*gb-hbb*ga)/determinant, (hab*ga-haa*gb)/determinant
	loss, slope := l.loss(p), ga*da+gb*db
	for step := 1.0; step > 1e-10; step /= 2 {
		next = platt{a: p.a + step*da, b: p.b + step*db}
		if l.loss(next) < loss+1e-4*step*slope {
			return next, true
		}
	}
	return p, false
}

// couple finds the class probabilities p that best agree with the pairwise ones, where
// r[i][j] estimates p[i]/(p[i]+p[j]). It minimises the sum of (r[j][i] p[i] - r[i][j] p[j])²
// on the simplex, one coordinate at a time (Wu, Lin and Weng, 2004, algorithm 2).
func couple(r [][]float64) []float64 {
	k := len(r)
	q, p, qp := matrix[float64](k, k), make([]float64, k), make([]float64, k)
	for i := range k {
		p[i] = 1 / float64(k)
		for j := range k {
			if j != i {
				q[i][i] += r[j][i] * r[j][i]
				q[i][j] = -r[j][i] * r[i][j]
			}
		}
	}
	for range max(100, k) {
		objective, worst := 0.0, 0.0
		for i := range k {
			qp[i] = 0
			for j, v := range q[i] {
				qp[i] += v * p[j]
			}
			objective += p[i] * qp[i]
		}
		for i := range k {
			worst = max(worst, math.Abs(qp[i]-objective))
		}
		if worst < 1e-6 {
			break
		}
		for i := range k {
			delta := (objective - qp[i]) / q[i][i]
			shrink := 1 / (1 + delta)
			p[i] += delta
			objective = (objective + delta*(delta*q[i][i]+2*qp[i])) * shrink * shrink
			for j := range k {
				qp[j], p[j] = (qp[j]+delta*q[i][j])*shrink, p[j]*shrink
			}
		}
	}
	return p
}
