package reactive

// lru evicts the object that was requested longest ago.
type lru struct{ line }

func newLRU(c Config) Policy { return &lru{line{newQueues(c)}} }

func (c *lru) Access(r Request) bool {
	if c.Contains(r.Object) {
		c.renew(inLine, r.Object)
		return true
	}
	c.admit(r.Object)
	return false
}
