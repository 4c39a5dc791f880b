package popularity

import "github.com/mira/mira/analytics/internal/normal"

// The multivariate model has a weight for every day up to fullAge. The cost grows
// with the square of the weights, so older series have recentDays and one sum.
const (
	fullAge    = 128
	recentDays = 28
)

func weightCount(age int) int {
	if age <= fullAge {
		return age
	}
	return recentDays + 1
}

// inputs writes the multivariate model's inputs for the age days before day end.
func (h history) inputs(x []float64, end, age int) {
	copy(x, h.daily[end-len(x):end])
	if age > fullAge {
		x[0] = h.total[end-recentDays] - h.total[end-age]
	}
}

// linear is both linear models at one age. They predict the day's increase:
// the papers' coefficients for cumulative views are these plus one.
type linear struct {
	series  int // how many they were fitted on
	growth  float64
	weights []float64
}

// reliable reports whether there were enough series for the number of weights.
func (l linear) reliable() bool { return l.series >= 3*len(l.weights) && l.series > 0 }

// evidence is the normal equations of both linear models at one age. Each series
// is divided by its next cumulative count, which makes the error relative.
type evidence struct {
	series int
	xx, xy float64
	system *normal.System
}

func newEvidence(age int) *evidence { return &evidence{system: normal.New(weightCount(age))} }

func (e *evidence) observe(h history, age int, x []float64) {
	scale := 1 / (h.total[age+1] * h.total[age+1])
	e.series++
	e.xx += scale * h.total[age] * h.total[age]
	e.xy += scale * h.total[age] * h.daily[age]
	h.inputs(x, age, age)
	e.system.Observe(x, scale, scale*h.daily[age])
}

// fitWithout fits on every fold but one; -1 leaves out none.
func fitWithout(folds []*evidence, left, age int) linear {
	sum := newEvidence(age)
	for k, e := range folds {
		if k != left {
			sum.series, sum.xx, sum.xy = sum.series+e.series, sum.xx+e.xx, sum.xy+e.xy
			sum.system.Merge(e.system, 1)
		}
	}
	l := linear{series: sum.series, weights: make([]float64, weightCount(age))}
	if sum.xx > 0 {
		l.growth = sum.xy / sum.xx
	}
	sum.system.Solve(l.weights)
	return l
}
