// Package device decides which few tracks to prefetch to each listener's device,
// and measures how well each policy does so on a trace
// (Koch, Krupii and Hausheer 2017, sections 5 and 6.2).
//
// [Run] replays the trace. At the start of each [Window], every policy fills each
// heavy user's cache from earlier requests alone; the list is then compared with
// what the user plays in that window.
package device
