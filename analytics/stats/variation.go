package stats

import "math"

// Variation says how much a mix changes over the day. Each figure is the share
// of requests that would have to change class for every hour to have the same mix:
// the total variation distance from the whole day's mix, averaged over requests.
type Variation struct {
	Observed float64
	Noise    float64 // what sampling alone would give a mix that never changes
	Real     float64 // the rest: sqrt(Observed² - Noise²), or 0

	Significant bool // Observed is well beyond Noise
}

// groupCount is how many groups the days, or the users, are dealt into.
const groupCount = 64

// groups counts requests by group, hour and class. One user's or one day's requests
// are alike, so the noise is judged by how much such groups disagree.
type groups struct {
	classes int
	counts  []float64
}

func newGroups(classes int) *groups {
	return &groups{classes, make([]float64, groupCount*hours*classes)}
}

func (g *groups) cell(group, hour int) []float64 {
	return g.counts[((group&(groupCount-1))*hours+hour)*g.classes:][:g.classes]
}

func (g *groups) add(group, hour, class int, weight float64) { g.cell(group, hour)[class] += weight }

// variances returns the cluster-robust variance of each class's count in an hour.
func (g *groups) variances(m *Mix, hour int) []float64 {
	variances := make([]float64, g.classes)
	for group := range groupCount {
		counts, total := g.cell(group, hour), 0.0
		for _, count := range counts {
			total += count
		}
		// A large group pulls the hour's share toward its own, which hides part of its residual.
		if rest := 1 - total/float64(m.Requests[hour]); rest > 1e-9 {
			for class, count := range counts {
				residual := count - total*m.Classes[class].Hourly[hour]
				variances[class] += residual * residual / rest
			}
		}
	}
	return variances
}

func (m *Mix) variation(requests int, groupings ...*groups) Variation {
	var v Variation
	for hour, n := range m.Requests {
		for _, c := range m.Classes {
			v.Observed += float64(n) * math.Abs(c.Hourly[hour]-c.Share) / 2 / float64(requests)
		}
	}
	for _, g := range groupings {
		v.Noise = max(v.Noise, m.noise(g, requests))
	}
	v.Real = math.Sqrt(max(0, v.Observed*v.Observed-v.Noise*v.Noise))
	v.Significant = v.Observed > (1+m.margin())*v.Noise && v.Observed > 1e-9
	return v
}

// margin is by what fraction the noise may be exceeded by chance. The size of one
// normal error deviates by 0.76 of its mean, and Observed averages one for each
// hour and class; the margin is 3.5 such deviations, and a quarter at least.
func (m *Mix) margin() float64 {
	concentration, busyHours := 0.0, 0.0
	for _, c := range m.Classes {
		concentration += c.Share * c.Share
	}
	for _, requests := range m.Requests {
		busyHours += float64(min(1, requests))
	}
	return max(0.25, 3.5*0.76/math.Sqrt(busyHours*max(1, 1/concentration-1)))
}

// noise takes each count as normal, with no less variance than independent requests have.
func (m *Mix) noise(g *groups, requests int) float64 {
	sum := 0.0
	for hour, n := range m.Requests {
		if n == 0 {
			continue
		}
		for class, variance := range g.variances(m, hour) {
			share := m.Classes[class].Share
			variance = max(variance, float64(n)*share*(1-share)) * (1 - float64(n)/float64(requests))
			sum += math.Sqrt(2 / math.Pi * variance)
		}
	}
	return sum / 2 / float64(max(1, requests))
}
