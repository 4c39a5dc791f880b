// Package trace loads request traces and joins item catalogs to them.
//
// A [Trace] holds its requests as columns, in time order. Items, users and
// sites are numbered in the order in which they first appear, so nothing
// computed from the numbers depends on how an id is spelled, and changing
// later requests never renumbers earlier ones.
package trace
