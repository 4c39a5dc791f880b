package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// natsCluster is three nats-server processes on loopback.
type natsCluster struct {
	t       *testing.T
	url     string
	servers map[string]*process
	js      jetstream.JetStream
}

func freeAddresses(t *testing.T, n int) (addresses []string) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		defer listener.Close()
		addresses = append(addresses, "nats://"+listener.Addr().String())
	}
	return addresses
}

func startNATS(t *testing.T) *natsCluster {
	folder := t.TempDir()
	program := filepath.Join(folder, "nats-server")
	if output, err := exec.Command("go", "build", "-o", program, "github.com/nats-io/nats-server/v2").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	addresses := freeAddresses(t, 6)
	clients, routes := addresses[:3], addresses[3:]
	c := &natsCluster{t: t, url: strings.Join(clients, ","), servers: map[string]*process{}}
	for i, address := range clients {
		name := "server" + strconv.Itoa(i)
		c.servers[name] = start(t, folder, program, "-js", "-sd", name, "-n", name, "-a", "127.0.0.1", "-p", address[strings.LastIndex(address, ":")+1:],
			"--cluster_name", "test", "--cluster", routes[i], "--routes", strings.Join(routes, ","))
	}
	conn, err := nats.Connect(c.url, nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond))
	check(t, err)
	t.Cleanup(conn.Close)
	c.js, err = jetstream.New(conn)
	check(t, err)
	eventually(t, "all three servers take replicas", func(ctx context.Context) bool {
		_, err := c.js.CreateStream(ctx, jetstream.StreamConfig{Name: "PROBE", Replicas: 3})
		return err == nil && c.js.DeleteStream(ctx, "PROBE") == nil
	})
	return c
}

// awaitQueue waits until the number of unfinished batches is from least to most.
func (c *natsCluster) awaitQueue(least, most uint64) (info *jetstream.StreamInfo) {
	eventually(c.t, fmt.Sprintf("the queue holds %d to %d batches", least, most), func(ctx context.Context) bool {
		stream, err := c.js.Stream(ctx, "MIRA_WORK")
		if err == nil {
			info = stream.CachedInfo()
		}
		return err == nil && info.State.Msgs >= least && info.State.Msgs <= most
	})
	return info
}

func (c *natsCluster) expectNoJobs() {
	c.awaitQueue(0, 0)
	eventually(c.t, "no bucket is left", func(ctx context.Context) bool {
		names, left := c.js.ObjectStoreNames(ctx), 0
		for range names.Name() {
			left++
		}
		return left == 0 && names.Error() == nil
	})
}

func TestClusterEqualsALocalRunWhateverIsKilled(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for leader elections")
	}
	t.Parallel()
	const batches = 10
	folder, c := t.TempDir(), startNATS(t)
	writeLibrary(t, filepath.Join(folder, "music"), 32*batches-1)
	check(t, os.WriteFile(filepath.Join(folder, "music", "broken.wav"), []byte("RIFF"), 0o600))
	label := []string{"label", "music", "--model", "builtin", "-o", "cluster.jsonl", "--cluster", c.url}
	worker := []string{"worker", "--cluster", c.url, "--root", "music", "--jobs", "1", "--lease", "2s", "--engine", "go"}
	mira(t, folder, "label", "music", "--model", "builtin", "--engine", "go", "-o", "local.jsonl").wait()

	submitter := mira(t, folder, label...)
	c.awaitQueue(batches, batches)
	first := mira(t, folder, worker...)
	c.awaitQueue(1, batches-2)
	submitter.kill()
	c.awaitQueue(1, batches-3)
	first.kill()

	submitter = mira(t, folder, label...)
	submitter.await("resuming: the server holds")
	queue := c.awaitQueue(3, batches)
	mira(t, folder, worker...)
	mira(t, folder, worker...)
	c.servers[c.awaitQueue(1, queue.State.Msgs-1).Cluster.Leader].kill()
	submitter.wait()
	expectSameFile(t, folder, "cluster.jsonl", "local.jsonl")
	c.expectNoJobs()
}

func TestASweepOnTheEmbeddedServerEqualsALocalOne(t *testing.T) {
	t.Parallel()
	folder, address := t.TempDir(), freeAddresses(t, 1)[0]
	mira(t, folder, "worker", "--serve", "--cluster", address).await("taking work")
	mira(t, folder, "trace", "generate", "--requests", "3000", "--users", "50", "--items", "100",
		"-o", "trace.csv.gz", "--catalog-out", "items.parquet", "--views-out", "views.arrow").wait()
	sweep := strings.Fields("simulate trace.csv.gz --catalog items.parquet --views views.arrow --timezone +08:00 --min-requests 2 " +
		"--policy lru,random,genre,adaptive --size 10,30 --share 0.2,0.6 --caches 2 --seed 7")
	mira(t, folder, append(sweep, "-o", "local.arrow")...).wait()
	mira(t, folder, append(sweep, "-o", "cluster.arrow", "--cluster", address)...).wait()
	expectSameFile(t, folder, "cluster.arrow", "local.arrow")
}
