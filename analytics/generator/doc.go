// Package generator makes synthetic request traces, each with a catalog and
// daily view counts that agree with it.
//
// Users come from a preference model (package prefs). On top of it lie the
// [Effects] that Koch et al. observed in YouTube music traffic (2017 and 2018).
// Requests are made in time order, in memory that does not grow with their number.
//
// A synthetic trace shows only what was put into it. It can test a program or
// an idea, and is no evidence about real listeners.
package generator
