// Package reactive holds cache policies that store only what has been requested.
//
// A [Policy] is made for a [Config] and is then handed requests one at a time.
// Objects are dense numbers, so the built-in policies keep their state in
// arrays and allocate nothing per request. [Builtin] lists them by name, and
// [Registry.Register] adds one of your own for package simulate to run.
// [LRUStack] gives LRU's hits at every cache size from one pass.
package reactive
