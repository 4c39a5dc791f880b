package main

import (
	"context"
	"net"
	"os"
	"os/exec"

	"github.com/mira/mira/internal/onnxrt"
)

// startPool starts two workers of one job each on loopback. The first runs the server.
func (b *bench) startPool(ctx context.Context) (address string, stop func(), err error) {
	library := "" // The server's data goes into the scratch folder, where there is no ONNX Runtime.
	if found, err := onnxrt.Find(); err == nil {
		library = found.Path
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	address = "nats://" + listener.Addr().String()
	_ = listener.Close()

	var workers []*exec.Cmd
	stop = func() {
		for _, worker := range workers {
			_ = worker.Process.Kill()
			_ = worker.Wait()
		}
	}
	for _, serve := range []string{"--serve=true", "--serve=false"} {
		worker := exec.CommandContext(ctx, b.mira, "worker", serve, "--cluster", address, "--root", b.scratch, "--jobs", "1", "--engine", b.engine)
		worker.Env = append(os.Environ(), "MIRA_HOME="+b.scratch, "MIRA_ONNXRUNTIME="+library)
		if err := worker.Start(); err != nil {
			stop()
			return "", nil, err
		}
		workers = append(workers, worker)
	}
	return address, stop, nil
}
