package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func normalValues(seed uint64, n int) []float32 {
	random := rand.New(rand.NewPCG(seed, 0))
	values := make([]float32, n)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

func wantTwin(t *testing.T, name string, got, want []float32, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
			t.Fatalf("%s: value %d of %d is %v, and the twin's %v", name, i, len(want), got[i], want[i])
		}
	}
}

func TestConvRowMatchesTwin(t *testing.T) {
	for _, inputs := range []int{1, 3, Channels} {
		for pixels := range 28 {
			stride := (pixels + 3) * inputs
			src, kernel, bias := normalValues(1, 3*stride), normalValues(2, 9*inputs*Channels), Pixel(normalValues(3, Channels))
			// The last pixel is a guard that must stay zero.
			got, want := make([]float32, (pixels+1)*Channels), make([]float32, (pixels+1)*Channels)
			ConvRow(got[:pixels*Channels], src, stride, inputs, kernel, &bias)
			convRowGo(want[:pixels*Channels], src, stride, inputs, kernel, &bias)
			wantTwin(t, "ConvRow", got, want, 1e-4)
		}
	}
}

var poolWindows = [][2]int{{1, 1}, {2, 4}, {3, 4}, {2, 5}, {4, 1}, {4, 4}}

func TestPoolsMatchTwins(t *testing.T) {
	const size = 7 * Channels
	for _, window := range poolWindows {
		src := normalValues(1, size*window[0]*window[1])
		for i := range src {
			src[i] = float32(math.Round(float64(2 * src[i]))) // makes ties
		}
		got, want := make([]float32, size), make([]float32, size)
		MaxPool(got, src, window[0], window[1])
		maxPoolGo(want, src, window[0], window[1])
		wantTwin(t, "MaxPool", got, want, 0)

		clear(got)
		winners, wantWinners := make([]int32, size), make([]int32, size)
		ArgMaxPool(got, winners, src, window[0], window[1])
		wantTwin(t, "ArgMaxPool", got, want, 0)
		argMaxPoolGo(want, wantWinners, src, window[0], window[1])
		if !slices.Equal(winners, wantWinners) {
			t.Errorf("window %v: winners differ", window)
		}
	}
}

func TestChannelKernelsMatchTwins(t *testing.T) {
	const size = 50 * Channels
	x, y := normalValues(1, size), normalValues(2, size)
	m := ChannelMap{Pixel(normalValues(3, Channels)), Pixel(normalValues(4, Channels)), Pixel(normalValues(5, Channels))}

	got := slices.Clone(x)
	copy(got, []float32{0, -1e-9, -5, -17, -29, -100, -1e30, 1e30})
	want := slices.Clone(got)
	ELU(got)
	eluGo(want)
	wantTwin(t, "ELU", got, want, 3e-7)

	got, want = slices.Clone(x), slices.Clone(x)
	ELUGradient(got, y, &m.X)
	eluGradientGo(want, y, &m.X)
	wantTwin(t, "ELUGradient", got, want, 1e-6)

	m.Apply(got, x, y)
	channelMapGo(want, x, y, &m)
	wantTwin(t, "ChannelMap", got, want, 1e-5)

	var values, products, wantValues, wantProducts Pixel
	ChannelSums(&values, &products, x, y)
	channelSumsGo(&wantValues, &wantProducts, x, y)
	wantTwin(t, "ChannelSums values", values[:], wantValues[:], 1e-4)
	wantTwin(t, "ChannelSums products", products[:], wantProducts[:], 1e-4)
}

func randomPoolGradient(window [2]int, inputs int) PoolGradient {
	const pixels = 3
	p := PoolGradient{Values: normalValues(1, pixels*Channels), Rows: window[0], Columns: window[1], Stride: (pixels*window[1] + 2) * inputs}
	p.Input = normalValues(2, (p.Rows+2)*p.Stride)
	random := rand.New(rand.NewPCG(3, 0))
	for range p.Values {
		p.Winners = append(p.Winners, random.Int32N(int32(p.Rows*p.Columns)))
	}
	return p
}

func TestPoolGradientMatchesTwins(t *testing.T) {
	for _, window := range poolWindows {
		p := randomPoolGradient(window, Channels)
		kernel := normalValues(4, 9*Channels*Channels)
		dKernel, dInput := normalValues(5, len(kernel)), normalValues(6, len(p.Input))
		wantKernel, wantInput := slices.Clone(dKernel), slices.Clone(dInput)
		p.Backward(dKernel, dInput, kernel)
		poolBackwardGo(&p, wantKernel, wantInput, kernel)
		wantTwin(t, "Backward kernel", dKernel, wantKernel, 1e-4)
		wantTwin(t, "Backward input", dInput, wantInput, 1e-4)

		p = randomPoolGradient(window, 1)
		p.BackwardFirst(dKernel)
		poolBackwardFirstGo(&p, wantKernel)
		wantTwin(t, "BackwardFirst", dKernel, wantKernel, 1e-4)
	}
}

func TestPooledConvRowMatchesTwin(t *testing.T) {
	for size := range 26 {
		stride := size + 1 + size%3
		src, kernel := normalValues(1, (PooledRows+2)*PooledColumns*stride), (*[9]float32)(normalValues(2, 9))
		// The last value is a guard that must stay zero.
		got, want := make([]float32, size+1), make([]float32, size+1)
		PooledConvRow(got[:size], src, stride, kernel, -0.5)
		pooledConvRowGo(want[:size], src, stride, kernel, -0.5)
		wantTwin(t, "PooledConvRow", got, want, 1e-5)
	}
}
