package cnn

// Map is a feature map laid out as (band, frame, channel), inside a border of
// zeros that serves as the convolution's padding. The zero value is empty.
type Map struct {
	Bands, Frames, Channels int
	data                    []float32
}

// Resize gives the map a shape. Its values are kept only if the shape is.
func (m *Map) Resize(bands, frames, channels int) {
	if m.Bands == bands && m.Frames == frames && m.Channels == channels {
		return
	}
	*m = Map{bands, frames, channels, make([]float32, (bands+2)*(frames+2)*channels)}
}

// Load makes the map a one-channel copy of a spectrogram, stored band by band.
func (m *Map) Load(spectrogram []float32, bands int) {
	frames := len(spectrogram) / bands
	m.Resize(bands, frames, 1)
	for band := range bands {
		copy(m.Row(band), spectrogram[band*frames:])
	}
}

// Clear sets every value to zero, the border's too.
func (m *Map) Clear() { clear(m.data) }

// Stride is the distance from a value to the same one in the next band.
func (m *Map) Stride() int { return (m.Frames + 2) * m.Channels }

// Row returns one band, without its border.
func (m *Map) Row(band int) []float32 {
	return m.data[(band+1)*m.Stride()+m.Channels:][:m.Frames*m.Channels]
}

// Above returns the values from the first corner of the kernel that is centred
// on a band's first frame.
func (m *Map) Above(band int) []float32 { return m.data[band*m.Stride():] }
