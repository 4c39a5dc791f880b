package reactive

// fifo evicts the object that was stored longest ago.
type fifo struct{ line }

func newFIFO(c Config) Policy { return &fifo{line{newQueues(c)}} }

func (c *fifo) Access(r Request) bool {
	if c.Contains(r.Object) {
		return true
	}
	c.admit(r.Object)
	return false
}
