package reactive

// scoreGatedLRU is LRU behind a gate (Hasslinger et al. 2014): a missed object
// replaces the oldest one only if its score is at least as high. Otherwise the
// oldest is renewed, so that the next contest has another defender. A score is
// the object's requests, fading by 1/e over ten capacities' worth of requests.
type scoreGatedLRU struct {
	line
	scores []float64
	weight float64 // of a request now; growing it fades every score at once
}

const (
	gateMemory    = 10
	gateMaxWeight = 1e300
)

func newScoreGatedLRU(c Config) Policy {
	return &scoreGatedLRU{line: line{newQueues(c)}, scores: make([]float64, c.Objects), weight: 1}
}

func (c *scoreGatedLRU) Access(r Request) bool {
	size := c.Size(r.Object)
	if size > c.Capacity {
		return false
	}
	c.record(r.Object, size)
	if c.Contains(r.Object) {
		c.renew(inLine, r.Object)
		return true
	}
	if c.used[inLine] > c.Capacity-size && c.scores[r.Object] < c.scores[c.oldest(inLine)] {
		c.renew(inLine, c.oldest(inLine))
	} else {
		c.admit(r.Object)
	}
	return false
}

func (c *scoreGatedLRU) record(object int32, size int64) {
	c.scores[object] += c.weight
	c.weight *= 1 + float64(size)/(gateMemory*float64(c.Capacity))
	if c.weight > gateMaxWeight {
		for i := range c.scores {
			c.scores[i] /= c.weight
		}
		c.weight = 1
	}
}
