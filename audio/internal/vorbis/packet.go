package vorbis

import "bytes"

// maxPacketBytes is more than any setup header or audio packet takes. Only the
// comments, with their cover art, are longer, and those are not needed.
const maxPacketBytes = 1 << 20

// packetReader joins the segments of one logical stream into packets.
type packetReader struct {
	pageReader
	serial   uint32
	page     page // less what has been read of it
	packet   []byte
	jumped   bool // whether the next page need not follow from the last
	headless bool // whether the start of the current packet is missing
	lost     bool // set when pages are missing; the caller clears it
}

// jump makes reading go on at a page.
func (r *packetReader) jump(offset int64) {
	r.page, r.jumped, r.lost = page{endOffset: offset}, true, false
}

// next returns the next whole packet, which lasts until the next call.
func (r *packetReader) next() ([]byte, bool) {
	r.packet = r.packet[:0]
	for {
		for len(r.page.segments) == 0 {
			if !r.turnPage() {
				return nil, false
			}
		}
		n := int(r.page.segments[0])
		if len(r.packet) < maxPacketBytes && !r.headless {
			r.packet = append(r.packet, r.page.body[:n]...)
		}
		r.page.segments, r.page.body = r.page.segments[1:], r.page.body[n:]
		if n < fullSegment && !r.headless {
			return r.packet, true
		}
		r.headless = r.headless && n == fullSegment
	}
}

func (r *packetReader) turnPage() bool {
	if r.page.last {
		return false
	}
	p, ok := r.findOf(r.serial, r.page.endOffset, r.file.Size())
	if !ok {
		return false
	}
	if r.jumped || p.sequence != r.page.sequence+1 {
		r.packet, r.headless, r.lost = r.packet[:0], p.continues, r.lost || !r.jumped
	}
	r.page, r.jumped = p, false
	return true
}

// granule is the stream's position after the packet just read, if the page
// states it, and otherwise negative.
func (r *packetReader) granule() int64 {
	if len(r.page.segments) > bytes.Count(r.page.segments, []byte{fullSegment}) {
		return -1
	}
	return r.page.granule
}
