package reactive

// lfu evicts the object with the fewest requests since it was stored, and of
// those the one requested longest ago. A count is forgotten on eviction.
type lfu struct{ keyed }

func newLFU(c Config) Policy { return &lfu{newKeyed(c)} }

func (c *lfu) Access(r Request) bool {
	if c.Contains(r.Object) {
		c.rekey(r.Object, lfuKey(c.key(r.Object)>>32+1, r))
		return true
	}
	c.admit(r.Object, lfuKey(1, r))
	return false
}

func lfuKey(count uint64, r Request) uint64 { return count<<32 | uint64(r.Index) }
