package generator

import (
	"math"
	"math/rand/v2"
	"sort"
)

// debts sees to Options.EveryItem. Each item has a random deadline after its
// upload. If nobody has asked for it by then, the next listener of its genre does.
type debts struct {
	shelves []shelf
	// open counts the items that nobody has asked for.
	open    int
	settled []bool
	// byHour lists the deadlines, of which the hours before nextHour have passed.
	byHour   [][]debt
	nextHour int
	// due lists, for each genre, the ranks that are past their deadline.
	due [][]int
}

type debt struct{ genre, rank int }

func newDebts(g *Generator, rng *rand.Rand, slots []int) *debts {
	// With fewer requests than this, the debts would flatten the popularity curve.
	const requestsPerItem = 10
	if !g.opts.EveryItem || g.opts.Requests < requestsPerItem*len(g.items) {
		return new(debts)
	}
	hours := g.opts.Days * 24
	d := &debts{shelves: g.shelves, settled: make([]bool, len(g.items)), byHour: make([][]debt, hours), due: make([][]int, len(g.shelves))}
	before := make([]int, hours+1) // requests before each hour
	for slot, count := range slots {
		hour := slot / slotsPerHour
		before[hour+1] = max(before[hour+1], before[hour]) + count
	}
	for genre, s := range g.shelves {
		for rank, t := range s.tracks {
			earliest := before[min(max(int(math.Ceil(t.life.uploaded)), 0), hours)]
			if earliest == g.opts.Requests {
				continue
			}
			deadline := earliest + rng.IntN(g.opts.Requests-earliest)
			hour := sort.SearchInts(before, deadline+1) - 1
			d.byHour[hour] = append(d.byHour[hour], debt{genre, rank})
			d.open++
		}
	}
	return d
}

func (d *debts) fallDue(hour int) {
	for ; d.open > 0 && d.nextHour <= hour; d.nextHour++ {
		for _, owed := range d.byHour[d.nextHour] {
			d.due[owed.genre] = append(d.due[owed.genre], owed.rank)
		}
	}
}

// collect returns an overdue item of the wanted genre, or of any genre once
// only enough requests are left to pay the debts.
func (d *debts) collect(wanted, requestsLeft int) (genre, rank int, ok bool) {
	if rank, ok := d.pop(wanted); ok || requestsLeft > d.open {
		return wanted, rank, ok
	}
	for genre := range d.due {
		if rank, ok := d.pop(genre); ok {
			return genre, rank, true
		}
	}
	return wanted, 0, false
}

func (d *debts) pop(genre int) (rank int, ok bool) {
	for len(d.due[genre]) > 0 {
		rank, d.due[genre] = d.due[genre][0], d.due[genre][1:]
		if !d.settled[d.shelves[genre].tracks[rank].item] {
			return rank, true
		}
	}
	return 0, false
}

func (d *debts) settle(item int32) {
	if d.open > 0 && !d.settled[item] {
		d.settled[item] = true
		d.open--
	}
}
