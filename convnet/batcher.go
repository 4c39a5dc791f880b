package convnet

import "slices"

// batcher joins overlapping calls into one run, which keeps a GPU busy. It
// never waits for a batch to fill: the calls that arrive during one run make
// up the next.
type batcher struct {
	inner    runner
	size     int
	requests chan request
}

type request struct {
	spectrograms [][]float32
	reply        chan<- reply
}

type reply struct {
	outputs []Output
	err     error
}

func newBatcher(inner runner, size int) *batcher {
	b := &batcher{inner: inner, size: size, requests: make(chan request, size)}
	go func() {
		for first := range b.requests {
			b.serve(b.gather(first))
		}
	}()
	return b
}

func (b *batcher) gather(first request) []request {
	batch := []request{first}
	for len(batch) < b.size && len(b.requests) > 0 {
		batch = append(batch, <-b.requests)
	}
	return batch
}

func (b *batcher) serve(batch []request) {
	var spectrograms [][]float32
	for _, r := range batch {
		spectrograms = append(spectrograms, r.spectrograms...)
	}
	outputs, err := b.inner.run(spectrograms)
	for _, r := range batch {
		if err != nil {
			r.reply <- reply{err: err}
			continue
		}
		r.reply <- reply{outputs: slices.Clip(outputs[:len(r.spectrograms)])}
		outputs = outputs[len(r.spectrograms):]
	}
}

func (b *batcher) run(spectrograms [][]float32) ([]Output, error) {
	done := make(chan reply, 1)
	b.requests <- request{spectrograms, done}
	r := <-done
	return r.outputs, r.err
}

func (b *batcher) close() error {
	close(b.requests)
	return b.inner.close()
}
