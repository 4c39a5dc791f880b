// Package simulate replays a request trace through caches, and plans what to prefetch.
//
// [Settings] describe a sweep and list its runs, one for each policy, size and
// proactive share. A [Simulator] executes any subset of them, on all cores. The
// settings, the runs and their results are plain values that encode as JSON,
// and a result does not depend on which other runs were executed with it, so a
// sweep can be divided among machines.
//
// The cache follows Koch, Werner, Rizk and Steinmetz, "MIRA" (2018), sections
// III and IV-B. Reactive policies come from a registry of package reactive.
package simulate
