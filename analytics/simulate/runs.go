package simulate

import (
	"fmt"
	"slices"

	"github.com/mira/mira/analytics/reactive"
)

// Run is one replay of the trace.
type Run struct {
	Policy string  `json:"policy"`
	Size   int64   `json:"size"`
	Share  float64 `json:"share"` // 0 for a policy without a proactive part
}

// Key identifies a run, the same on every machine.
func (r Run) Key() string { return fmt.Sprintf("%s/%d/%g", r.Policy, r.Size, r.Share) }

// Runs lists the sweep's runs by policy, then size, then share, each once and in
// the order given. A policy without a proactive part has one run a size.
func (s Settings) Runs(registry *reactive.Registry) ([]Run, error) {
	if err := s.Check(registry); err != nil {
		return nil, err
	}
	s = s.withDefaults()
	var runs []Run
	for _, name := range s.Policies {
		p, err := s.policy(name, registry)
		if err != nil {
			return nil, err
		}
		shares := s.Shares
		if !p.proactive {
			shares = []float64{0}
		}
		runs = append(runs, grid(p.name, s.Sizes, shares)...)
	}
	return distinct(runs), nil
}

// FigureRuns lists the runs that the paper's figures need and the sweep lacks:
// LRU, random, wholly proactive caches and the oracle, and a range of shares if
// the sweep has only one. Popularity stands in if no policy is proactive.
func (s Settings) FigureRuns(registry *reactive.Registry) ([]Run, error) {
	own, err := s.Runs(registry)
	if err != nil {
		return nil, err
	}
	s = s.withDefaults()
	shares := []float64{1}
	if len(s.Shares) == 1 {
		shares = []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}
	}
	var online []string
	for _, name := range s.Policies {
		if p, _ := s.policy(name, registry); p.proactive && p.name != oraclePolicy {
			online = append(online, p.name)
		}
	}
	if online == nil {
		online, shares = []string{popularityPolicy}, append(shares, s.Shares...)
	}
	all := slices.Concat(own, grid(oraclePolicy, s.Sizes, []float64{1}))
	for _, name := range []string{lruPolicy, "random"} {
		if _, ok := orBuiltin(registry).Find(name); ok {
			all = append(all, grid(name, s.Sizes, []float64{0})...)
		}
	}
	for _, name := range online {
		all = append(all, grid(name, s.Sizes, shares)...)
	}
	return distinct(all)[len(own):], nil
}

func grid(policy string, sizes []int64, shares []float64) []Run {
	var runs []Run
	for _, size := range sizes {
		for _, share := range shares {
			runs = append(runs, Run{policy, size, max(share, 0)}) // max turns -0 into 0
		}
	}
	return runs
}

func distinct[T comparable](values []T) []T {
	seen := make(map[T]bool, len(values))
	return slices.DeleteFunc(values, func(v T) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}
