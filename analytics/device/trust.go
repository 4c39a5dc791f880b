package device

import "math"

// trustSteps is how many steps lead from the starting weights to the learned ones.
const trustSteps = 3

// trust decides how far to move toward the learned weights. On a small trace they
// are mostly noise, so each step is tried on every window before that window is
// learned from, and is taken only if it has gained more F1 than chance explains.
type trust struct{ gain, squares [trustSteps + 1]float64 }

// trial is the F1 that each step would have had for one user's window.
type trial [trustSteps + 1]float64

func stepToward(learned signals, step int) signals {
	weights := startingWeights()
	for i := range weights {
		weights[i] += (learned[i] - weights[i]) * float64(step) / trustSteps
	}
	return weights
}

func trySteps(learned signals, f1 func(weights *signals) float64) trial {
	var t trial
	for step := range t {
		t[step] = f1(new(stepToward(learned, step)))
	}
	return t
}

func (t *trust) record(trials []trial) {
	for _, f1 := range trials {
		for step := range f1 {
			gain := f1[step] - f1[0]
			t.gain[step] += gain
			t.squares[step] += gain * gain
		}
	}
}

// weights takes the step whose gain is highest after one standard error is taken off.
func (t *trust) weights(learned signals) signals {
	best, surest := 0, 0.0
	for step, gain := range t.gain {
		if sure := gain - math.Sqrt(t.squares[step]); sure > surest {
			best, surest = step, sure
		}
	}
	return stepToward(learned, best)
}
