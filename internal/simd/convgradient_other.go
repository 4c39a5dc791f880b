//go:build !amd64 || purego

package simd

func poolBackward(p *PoolGradient, dKernel, dInput, kernel []float32) {
	poolBackwardGo(p, dKernel, dInput, kernel)
}

func poolBackwardFirst(p *PoolGradient, dKernel []float32) { poolBackwardFirstGo(p, dKernel) }
