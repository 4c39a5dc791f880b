package device

// popularity lists what everybody played most in the last 24 hours.
func popularity(p *past) func(*scratch, *list) {
	c := p.chart()
	return func(_ *scratch, l *list) { c.fill(l, c.order) }
}
