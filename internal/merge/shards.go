// Package merge joins the tables that the shards of one job wrote.
package merge

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mira/mira/internal/shard"
)

// SortBytes is the memory that a merge may fill with rows before it spills them.
const SortBytes = 16 << 20

// Shards checks that a set of tables is every shard of one job, once each, or
// else holds no shard at all.
type Shards struct {
	named   []part
	whole   string // an input that has rows and is no shard
	unnamed int    // text tables without rows, which cannot say which shard they are
}

type part struct {
	path string
	shard.Shard
}

// Add notes an input. s is the zero Shard if the table names none.
func (c *Shards) Add(path string, s shard.Shard, hasRows bool) {
	switch {
	case s.Count > 0:
		c.named = append(c.named, part{path, s})
	case hasRows:
		c.whole = path
	default:
		c.unnamed++
	}
}

// Check names the shards that are repeated or missing.
func (c *Shards) Check() error {
	if len(c.named) == 0 {
		return nil
	}
	first := c.named[0]
	if c.whole != "" {
		return fmt.Errorf("%s is shard %s, but %s is not a shard; leave one kind out", first.path, first.Shard, c.whole)
	}
	var problems []string
	paths := map[int]string{}
	for _, p := range c.named {
		if p.Count != first.Count {
			return fmt.Errorf("%s is shard %s and %s is shard %s; they are not parts of one job", first.path, first.Shard, p.path, p.Shard)
		}
		if earlier, repeated := paths[p.Index]; repeated {
			problems = append(problems, fmt.Sprintf("shard %s is repeated, in %s and %s", p.Shard, earlier, p.path))
		}
		paths[p.Index] = p.path
	}
	if absent := first.Count - len(paths); absent > c.unnamed {
		problems = append(problems, c.missing(paths, first.Count))
	}
	if problems != nil {
		return fmt.Errorf("%s; give every shard once", strings.Join(problems, "; "))
	}
	return nil
}

func (c *Shards) missing(present map[int]string, count int) string {
	const listed = 50
	var names []string
	for i := 0; i < count && len(names) < listed; i++ {
		if _, ok := present[i]; !ok {
			names = append(names, shard.Shard{Index: i, Count: count}.String())
		}
	}
	text := "missing shard " + strings.Join(names, ", ")
	if more := count - len(present) - len(names); more > 0 {
		text += " and " + strconv.Itoa(more) + " more"
	}
	if c.unnamed > 0 {
		text += fmt.Sprintf(" (%d of these may be among the inputs without rows)", c.unnamed)
	}
	return text
}
